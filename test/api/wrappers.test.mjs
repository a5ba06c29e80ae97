import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as wrappers from '../../dist/functions.js';
import { WRAPPER_FOLDER, wrapperModules } from '../../scripts/wrapper-modules.mjs';
import { functionNames } from '../../src/functions/registry.js';

test('the wrappers are those that `npm run wrappers` writes', async () => {
  const read = (file) => readFileSync(new URL(file, WRAPPER_FOLDER), 'utf8').replaceAll('\r\n', '\n');
  const written = new Map(readdirSync(WRAPPER_FOLDER).map((file) => [file, read(file)]));
  expect(written).toEqual(await wrapperModules());
});

test('every built-in with a name has a wrapper, except syntax and the functions of FROM', () => {
  const lacking = functionNames().filter((name) => /^[a-z]/.test(name) && typeof wrappers[name] !== 'function');
  expect(lacking).toEqual([
    'case',
    'cast',
    'json_table',
    'range',
    'read_csv',
    'read_files',
    'read_json',
    'read_parquet',
    'read_text',
    'sql_keywords',
    'unnest',
  ]);
});
