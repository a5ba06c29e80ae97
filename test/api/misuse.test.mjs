// Calls that JavaScript allows, and that must not quietly lose or change data.
import { expect, test } from 'vitest';
import { col, filter, transform } from '../../dist/functions.js';
import { query } from '../../dist/index.js';
import { newSession } from '../support/sessions.mjs';

test.for([
  () => filter('items', (x) => x.getField('qty') > 1),
  () => transform('items', (x) => x + 1),
  () => transform('items', (x) => `${x}!`),
  () => col('a') * 2,
  () => -col('a'),
])('an operator of JavaScript on a Column names the methods: %s', (build) => {
  expect(build).toThrow(/x\.gt\(1\).*x\.plus\(1\)/);
});

test('a frame that is given as a table keeps its columns and their types', async () => {
  const { session } = newSession();
  const empty = session.createDataFrame([], 'age int');
  expect(await query('SELECT count(age) AS n FROM t', { tables: { t: empty } })).toEqual([{ n: 0 }]);
  const t = session.sql(
    "SELECT DATE'2026-01-02' AS d, 1.50 AS n, map(1, 2) AS m, TIMESTAMP'2026-01-02 00:00:00.000001Z' AS at",
  );
  const sql = 'SELECT typeof(struct(d, n, m)) AS type, unix_micros(at) % 10 AS micros FROM t';
  expect(await query(sql, { tables: { t } })).toEqual([
    { type: 'struct<d:date,n:decimal(3,2),m:map<int,int>>', micros: 1 },
  ]);
  expect(await session.createDataFrame(t).dtypes()).toEqual(await t.dtypes());
});

test('a frame that is given as a table is read whole', async () => {
  const t = newSession().session.range(20_000).selectExpr('id', 'string(id) AS text');
  const rows = await query('SELECT sum(id) AS total, count(DISTINCT text) AS n FROM t', { tables: { t } });
  expect(rows).toEqual([{ total: 199_990_000, n: 20_000 }]);
});
