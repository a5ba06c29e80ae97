/** The formats `raw` and `pretty`, and editing a file in place. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, jsql } from '../support/command.js';

test('raw writes a string as it is, and anything else as JSON', async () => {
  const sql = `SELECT explode(array('a"\\tb', NULL, '')); SELECT named_struct('a', 1.50, 'b', NULL); SELECT NULL`;
  expect((await jsql(['-r', '-e', sql])).stdout).toBe('a"\tb\nnull\n\n{"a":1.50,"b":null}\nnull\n');
  expect((await jsql(['-r', '-e', 'SELECT 1, 2'])).stderr).toContain('one column, but the result has 2');
});

test('pretty indents each row', async () => {
  const { stdout } = await jsql([
    '--format',
    'pretty',
    '--no-nulls',
    '-e',
    'SELECT struct(id) s, NULL n FROM range(2)',
  ]);
  expect(stdout).toBe([0, 1].map((id) => `${JSON.stringify({ s: { id } }, null, 2)}\n`).join(''));
});

test.for([
  '{\n\t"z": 1.0,\n\t"version": "old"\n}\n',
  '{"version":"old"}',
  '\ufeff{\r\n  "version" : "old"\r\n}\r\n\r\n',
  '{"version":"old"}\r\n{"version":"old"}\r\n',
  '/* a */\n// b\n{"version":"old","u":"//"}\n// c\n',
])('an edit of %j changes no other byte', async (text, context) => {
  const folder = folderWith(context, { 'f.json': text });
  await jsql(['-r', '-o', 'f.json', '-e', "SELECT json_set(_raw, '$.version', 'new') FROM 'f.json'"], folder);
  expect(readFileSync(join(folder, 'f.json'), 'utf8')).toBe(text.replaceAll('old', 'new'));
});

test('an array is edited as one document, or else with a warning', async (context) => {
  const folder = folderWith(context, { 'f.json': '[ {"a":1},\n{"a":2} ]' });
  const edit = (sql: string): ReturnType<typeof jsql> => jsql(['-r', '-o', 'f.json', '-e', sql], folder);
  await edit("SELECT json_set(_raw, '$[*].a', 0) FROM read_json('f.json', singleVariantColumn => 'v')");
  expect(readFileSync(join(folder, 'f.json'), 'utf8')).toBe('[ {"a":0},\n{"a":0} ]');
  expect((await edit("SELECT _raw FROM 'f.json'")).stderr).toContain('held a JSON array');
});
