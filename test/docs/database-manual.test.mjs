// Runs the example and the samples of the pages on databases, writing and places. A comment in a sample is its result.
import Database from 'better-sqlite3';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { EXAMPLE_LINES, runDatabaseExample } from '../support/samples.js';
import { newFolder } from '../support/sessions.mjs';

const run = promisify(execFile);
const CLI = resolve('dist/cli.js');

const RUNNERS = {
  sh: {
    command: (code) => ['sh', ['-ec', `jsql() { "${process.execPath}" "${CLI}" "$@"; }\n${code}`]],
    results: /^# (.*)$/gm,
  },
  sql: { command: (code) => [process.execPath, [CLI, '--format', 'hive', '-e', code]], results: /^-- (.*)$/gm },
  js: {
    command(code) {
      const head = `const session = (await import('${pathToFileURL('dist/index.js')}')).createSession();\n`;
      return [
        process.execPath,
        ['--input-type=module', '-e', head + code.replace(/^(.*); \/\/.*$/gm, 'console.log(JSON.stringify($1));')],
      ];
    },
    results: /; \/\/ (.*)$/gm,
    normalize: (text) => text.replaceAll("'", '"').replaceAll(', ', ','),
  },
};

// A block of plain text needs a server.
const SAMPLES = ['docs/databases.md', 'docs/writing.md', 'docs/places.md'].flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(sh|sql|js)\n([^]*?)^```/gm)].map(([, language, code]) => [
    page,
    language,
    code,
  ]),
);

test.each(SAMPLES)('%s: a sample in %s', async (_, language, code) => {
  const cwd = newFolder();
  writeFileSync(
    join(cwd, 'orders.jsonl'),
    '{"id":1,"city":"Lyon","tags":["a","b"]}\n{"id":2,"city":"Osaka","tags":["c"]}\n',
  );
  new Database(join(cwd, 'app.db'))
    .exec(
      `CREATE TABLE items (id INTEGER, info JSON); INSERT INTO items VALUES (1, '{"type":"visit"}'), (2, '{"type":"order","cents":450}');
      CREATE TABLE visits (at DATETIME DEFAULT CURRENT_TIMESTAMP); INSERT INTO visits VALUES ('2024-05-01 09:00:00')`,
    )
    .close();
  const { command, results, normalize = String } = RUNNERS[language];
  const { stdout } = await run(...command(code), { cwd });
  expect(stdout.trimEnd().split('\n')).toEqual([...code.matchAll(results)].map(([, text]) => normalize(text)));
});

test('the example infers a nested schema and joins a file, on SQLite', async () => {
  const output = await runDatabaseExample('sqlite');
  for (const line of EXAMPLE_LINES) expect(output).toContain(line);
});
