// Generated SQL has long chains. They work, or they are refused at once.
import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession();
afterAll(() => session.close());

const chain = (count, separator, link) => Array.from({ length: count }, (_, i) => link(i)).join(separator);
const run = async (sql) => (await session.sql(sql).render('hive')).trim();
const doublings = chain(60, ', ', (i) => `c${i} + c${i} c${i + 1}`);
const steps = (count, body) =>
  `WITH t0 AS (SELECT 1 id), ${chain(count, ', ', (i) => `t${i + 1} AS (${body(`t${i}`)})`)} SELECT * FROM t${count}`;

test.each([
  ['ORs', `SELECT count(*) FROM range(9) WHERE ${chain(3000, ' OR ', (i) => `id = ${i + 2}`)}`, '7'],
  ['ANDs', `SELECT count(*) FROM range(9) WHERE ${chain(3000, ' AND ', (i) => `id <> ${i + 2}`)}`, '2'],
  ['UNION ALLs', `SELECT sum(a) FROM (${chain(3000, ' UNION ALL ', (i) => `SELECT ${i % 3} a`)})`, '3000'],
  ['UNIONs', `SELECT sum(a) FROM (${chain(3000, ' UNION ', (i) => `SELECT ${i % 3} a`)})`, '3'],
  ['both unions', 'SELECT count(*) FROM (SELECT 1 UNION ALL SELECT 1 UNION SELECT 1 UNION ALL SELECT 1)', '2'],
  ['common tables', steps(200, (before) => `SELECT id + 1 id FROM ${before}`), '201'],
  ['self-joins', steps(60, (before) => `SELECT a.id + 1 id FROM ${before} a JOIN ${before} b USING (id)`), '61'],
  [
    'doubling unions',
    `${steps(40, (before) => `SELECT * FROM ${before} UNION ALL SELECT * FROM ${before}`)} LIMIT 1`,
    '1',
  ],
  ['aliases', `SELECT max(c60) FROM (SELECT id c0, ${doublings} FROM range(2))`, String(2n ** 60n)],
  ['constant aliases', `SELECT c60 FROM (SELECT 1L c0, ${doublings})`, String(2n ** 60n)],
  [
    'aliases of a key',
    `SELECT max(c60) FROM (SELECT id c0, ${doublings} FROM range(2) GROUP BY id ORDER BY c59)`,
    String(2n ** 60n),
  ],
  [
    'aliases of a sum',
    `SELECT c60 FROM (SELECT sum(id) c0, ${doublings} FROM range(2) HAVING c50 > 0)`,
    String(2n ** 60n),
  ],
  [
    'aliases that are keys',
    `SELECT max(c60) FROM (SELECT id c0, ${doublings}, count(*) FROM range(2) GROUP BY ALL)`,
    String(2n ** 60n),
  ],
])('a chain of %s is answered', async (_, sql, expected) => expect(await run(sql)).toBe(expected));

test.each([
  ['CASE operands', `SELECT ${'CASE '.repeat(40)}id${' WHEN 0 THEN 1 WHEN 1 THEN 0 END'.repeat(40)} x FROM range(2)`],
])('%s that double at each step are refused', (_, sql) => expect(run(sql)).rejects.toThrow(/too large/));

test('a huge constant is not spelt out in a plan', async () => {
  const plan = await run("EXPLAIN SELECT sequence(1, 100000)[id], substr(repeat('ab', 100000), id) FROM range(2)");
  expect(plan.length).toBeLessThan(1000);
});
