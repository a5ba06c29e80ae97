/** What keeps the start of the command and of the library quick. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('a small query runs from the code cache alone', () => {
  const program = `process.argv = ['node', 'jsql', '-e', 'SELECT 1 AS n'];
    const { script, loaded } = require('./dist/launch.cjs').launch('command');
    const separate = require('node:fs').readdirSync('dist/command');
    process.on('exit', () => console.log(script.cachedDataRejected, separate.filter((name) => loaded.has(name))));`;
  expect(execFileSync(process.execPath, [], { input: program }).toString()).toBe('{"n":1}\nfalse []\n');
});

test('importing the library loads few files', () => {
  const files = new Set(['index.js']);
  for (const file of files)
    for (const [, name] of readFileSync(`dist/${file}`, 'utf8').matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g))
      files.add(name);
  expect(files.size).toBeGreaterThan(1);
  expect(files.size).toBeLessThan(10);
});

test("no module exports a variable, which the command's chunks would copy", () => {
  const sources = readdirSync('src', { recursive: true }).filter(
    (path) => path.endsWith('.ts') && !/kernel[\\/]/.test(path),
  );
  expect(sources.filter((path) => /^export (let|var) /m.test(readFileSync(`src/${path}`, 'utf8')))).toEqual([]);
});
