import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** A statement that starts a line with `await`, and the comment that gives its value. */
const CLAIM = /^(await (?:(?!^await )[^])*?);\n\/\/ => (.*)$/gm;

test.each(['docs/library.md', 'docs/serving.md'])('the samples of %s run, and give what their comments say', (path) => {
  const page = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  const code = [...page.matchAll(/^```js\n([^]*?)^```/gm)].map(([, sample]) => sample).join('\n');
  const program = `import assert from 'node:assert';\n${code.replace(CLAIM, "assert.deepStrictEqual($1, $2); console.log('ok');")}`;
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input: program, encoding: 'utf8' });
  expect(printed).toBe('ok\n'.repeat(page.match(/^\/\/ => /gm).length));
});
