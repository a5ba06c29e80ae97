// What the tests of Parquet share.
import { DuckDBInstance } from '@duckdb/node-api';
import { expect } from 'vitest';
import { linesOf } from './sessions.mjs';

export const quote = (text) => `'${text.replaceAll('\\', '/')}'`;

/** NULLs and empty lists at every level, with values that repeat and values that do not. */
export const MANY_ROWS = (count) => `SELECT id,
  IF(id % 7 = 0, NULL, transform(slice(sequence(1, 4), 1, int(id % 5)), i -> IF((id + i) % 11 = 0, NULL, named_struct(
    'n', IF(i = 3, NULL, id * i), 'tags', IF(id % 3 = 0, NULL, slice(array('a', NULL, 'c' || id % 9), 1, i - 1)))))) AS items,
  IF(id % 4 = 0, NULL, named_struct('inner', IF(id % 6 = 1, NULL, named_struct('word', 'é' || id, 'even', id % 2 = 0)))) AS nest,
  IF(id % 13 = 0, NULL, map('k' || id % 3, id / 4)) AS pairs, CAST(id % 50 AS DECIMAL(7, 2)) AS price
  FROM range(${count})`;

export async function expectSameRows(frame, expected) {
  expect(await frame.dtypes()).toEqual(await expected.dtypes());
  expect(await linesOf(frame)).toEqual(await linesOf(expected));
}

/** The rows of the last statement. */
export async function askDuckDb(sql) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRowsJson();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
