/** A value of any type crosses every exchange unchanged, as a key and beside one. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { everyType, SPARK_ONLY } from '../support/every-type.mjs';

const MORSELS = { 'jsql.scan.pieceBytes': 100, 'jsql.batchSize': 4 };
const UNORDERED = ['pairs', 'record', 'keyed', 'loose', 'inside'];
const SCALARS = 'flag whole big single real cents wider widest text bytes day moment clock months span'.split(' ');
const KEYS = [...SCALARS, 'lists', 'array(cents)', 'struct(bytes, widest)'];

let alone, shared;

async function sessionOn(threads) {
  const session = createSession({ threads, config: MORSELS });
  await session
    .sql(`CACHE TABLE t AS SELECT e.*, r.id * 4 + e.id AS n FROM range(20) r, (${everyType(SPARK_ONLY)}) e`)
    .collect();
  return session;
}

beforeAll(async () => void ([alone, shared] = [await sessionOn(1), await sessionOn(2)]));
afterAll(() => Promise.all([alone.close(), shared.close()]));

async function expectSame(sql, exchange) {
  expect(await shared.sql(sql).explainString()).toContain(`Exchange ${exchange}`);
  expect(await shared.sql(sql).render('hive'), sql).toBe(await alone.sql(sql).render('hive'));
}

test.each(KEYS)('%s is a key', async (column) => {
  const keyed = `(SELECT n, id, ${column} AS k FROM t)`;
  const few = `(SELECT * FROM ${keyed} WHERE n < 7 AND id <> 1)`;
  for (const condition of ['a.k = b.k', 'a.k <=> b.k AND a.n % 3 = b.n % 3'])
    await expectSame(`SELECT a.n, b.n, b.k FROM ${keyed} a LEFT JOIN ${few} b ON ${condition}`, 'broadcast');
  await expectSame(`SELECT n, k IN (SELECT k FROM ${few}) FROM ${keyed}`, 'broadcast');
  await expectSame(`SELECT k, count(*), max(k), count(DISTINCT k) FROM ${keyed} GROUP BY k`, 'repartition');
  await expectSame(`SELECT n, lag(n) OVER (PARTITION BY k ORDER BY n) FROM ${keyed} ORDER BY n`, 'repartition');
  await expectSame(`SELECT n, k FROM ${keyed} ORDER BY k DESC`, 'merge');
});

test('every type is carried', async () => {
  await expectSame('SELECT b.* FROM t a JOIN t b ON a.n = b.n + 1', 'broadcast');
  await expectSame('SELECT * FROM t ORDER BY n % 7', 'merge');
  const firsts = UNORDERED.map((column) => `first(${column}), collect_list(${column})`);
  await expectSame(`SELECT ${firsts.join(', ')} FROM t GROUP BY n % 7`, 'repartition');
});
