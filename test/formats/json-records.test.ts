/** The hidden columns give each record as it stands in the input, however the input is laid out, cut or read. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { RECORD_COLUMNS } from '../../src/json/record-columns.js';
import { structType } from '../../src/types/data-type.js';
import { jsonText } from '../json/arbitraries.js';
import { folderOf, read, readTable, tableOf, type Content } from '../support/json-input.js';

const LAYOUTS = {
  lines: ['', '\n', '\n'],
  'CRLF and blank lines': ['\r\n', '\r\n\r\n', ''],
  'back to back': ['', '', ''],
  'an inline array': ['[', ',', ']'],
  'an indented array': ['[\n  ', ',\n  ', '\n]\n'],
};

/** The text, and the `_raw` and `_line` of each record. */
function layOut(records: readonly string[], [head, gap, tail]: string[]): { text: string; rows: [string, number][] } {
  const breaks = (text: string): number => text.split('\n').length - 1;
  let line = 1 + breaks(head);
  const rows = records.map((record): [string, number] => {
    const row: [string, number] = [record, line];
    line += breaks(record + gap);
    return row;
  });
  return { text: head + records.join(gap) + tail, rows };
}

async function query(content: Content, sql: string, threads = 1): Promise<unknown[][]> {
  const path = `${folderOf({ t: content })}/t`.replaceAll('\\', '/');
  const config = { 'jsql.scan.pieceBytes': 3000, 'jsql.scan.guessBytes': 500 };
  const session = createSession({ threads, config, onWarning() {} });
  try {
    return (await session.sql(sql.replaceAll('$t', `'${path}'`)).collect()).map(Object.values);
  } finally {
    await session.close();
  }
}

const record = jsonText.map((value) => `{"v" :${value}}`);
const sample = fc.sample(record, { numRuns: 1500, seed: 16 });

test('at any chunk boundary', async () => {
  const layout = fc.constantFrom(...Object.values(LAYOUTS));
  const records = fc.array(record, { minLength: 1, maxLength: 200, size: 'max' });
  const chunk = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 4096, max: 6000 }));
  const property = fc.asyncProperty(records, layout, chunk, async (texts, parts, chunkBytes) => {
    const { text, rows } = layOut(texts, parts);
    const table = tableOf(text, {}, structType([]), chunkBytes);
    expect((await readTable(table, { hidden: RECORD_COLUMNS })).rows).toEqual(rows);
  });
  await fc.assert(property, { numRuns: 40, seed: 16 });
});

describe.each([1, 3])('on %i threads', (threads) => {
  test.each(Object.entries(LAYOUTS))('%s', async (_, parts) => {
    const { text, rows } = layOut(sample, parts);
    expect(await query(text, 'SELECT _raw, _line FROM $t', threads)).toEqual(rows);
  });

  test('where morsels start inside records', async () => {
    const { text, rows } = layOut(
      Array.from({ length: 600 }, (_, i) => (i < 2 ? '{"a":[]}' : `{"a":[\n{"n":${i}},\n{"n":0}]}`)),
      LAYOUTS.lines,
    );
    expect(await query(text, 'SELECT _raw, _line FROM $t', threads)).toEqual(rows);
  });
});

test.each([
  ['gzip', (text: string) => gzipSync(text)],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['a byte-order mark', (text: string) => `\ufeff${text}`],
])('through %s', async (_, encode) => {
  const { text, rows } = layOut(sample, LAYOUTS.lines);
  expect(await query(encode(text), 'SELECT _raw, _line FROM $t')).toEqual(rows);
});

test('of a giant record, and after it', async () => {
  const giant = `{"a":[${Array(500_000).fill('1234').join(',\n')}]}`;
  const { text, rows } = layOut(['{"a":[]}', giant, '{"a":[1]}'], LAYOUTS.lines);
  expect(await query(text, 'SELECT _raw, _line FROM $t')).toEqual(rows);
  const counts = 'SELECT _line, count(*) FROM $t LATERAL VIEW explode(a) AS x GROUP BY 1 ORDER BY 1';
  expect(await query(gzipSync(text), counts)).toEqual([
    [2, 500_000],
    [500_002, 1],
  ]);
});

test('_corrupt_record can be read whether or not a record is bad', async () => {
  const sql = 'SELECT _raw, _corrupt_record FROM $t';
  expect(await query('{"a":1}', sql)).toEqual([['{"a":1}', null]]);
  const late = await query(`${'{"a":1}\n'.repeat(2000)}oops\r\n`, `${sql} WHERE _line > 2000`);
  expect(late).toEqual([['oops', 'oops']]);
});

test('a real key wins, even one that comes late', async () => {
  const text = `${'{"a":1}\n'.repeat(2000)}{"_raw":"mine"}`;
  expect(await query(text, 'SELECT DISTINCT _raw FROM $t ORDER BY 1')).toEqual([[null], ['mine']]);
});

test('each side of a join has its own', async () => {
  const sql = 'SELECT a._line, b._raw, b._metadata.file_name FROM $t a JOIN $t b ON a.n = b.n + 1';
  expect(await query('{"n":1}\n{"n":2}', sql)).toEqual([[2, '{"n":1}', 't']]);
});

test('keyOrder=file keeps the order in which keys are first seen', async () => {
  const text = `${'{"z":1,"m":{"y":1}}\n'.repeat(500)}{'q':1,'m':{'b':1}}\n${'{"a":1}\n'.repeat(500)}`;
  expect((await read(text, { keyOrder: 'file' })).schema).toBe(
    'z:bigint,m:struct<y:bigint,b:bigint>,q:bigint,a:bigint',
  );
  await expect(read(text, { keyOrder: 'size' })).rejects.toThrow(/name or file/);
});
