// Shapes of query that are easily quadratic, or worse, each at one and ten times its size.
import { col } from '../dist/functions.js';
import { createSession } from '../dist/index.js';
import { printTable } from './measure.mjs';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sql = (text) => (session, n) => session.sql(text(n));
const counted = (from) => sql((n) => `SELECT count(*) FROM ${from(`range(${n})`, n)}`);
const chained = (step) => (session, n) =>
  times(n, (i) => i).reduce((frame, i) => step(frame, i, session), session.range(3));

/** The name, the smaller size, and a function from a session and a size to a DataFrame. */
const SHAPES = [
  [
    'an equality in each branch of an OR',
    30_000,
    counted((t) => `${t} a, ${t} b WHERE (a.id = b.id AND a.id % 2 = 0) OR (a.id = b.id AND b.id % 3 = 0)`),
  ],
  ['BETWEEN', 30_000, counted((t) => `${t} a JOIN ${t} b ON a.id BETWEEN b.id - 1 AND b.id + 1`)],
  ['overlapping intervals', 30_000, counted((t) => `${t} a LEFT JOIN ${t} b ON a.id < b.id + 2 AND b.id < a.id + 2`)],
  [
    'a key and a range',
    30_000,
    counted((t) => `${t} a JOIN ${t} b ON a.id % 2 = b.id % 2 AND b.id BETWEEN a.id AND a.id + 4`),
  ],
  ['EXISTS with an inequality', 30_000, counted((t) => `${t} a WHERE EXISTS (SELECT 1 FROM ${t} b WHERE b.id > a.id)`)],
  ['an OR of equalities', 30_000, counted((t) => `${t} a JOIN ${t} b ON a.id = b.id OR a.id + 1 = b.id * 2`)],
  ['array_contains', 30_000, counted((t) => `${t} a JOIN ${t} b ON array_contains(array(a.id, a.id + 1), b.id)`)],
  ['a prefix with LIKE', 8000, counted((t) => `${t} a JOIN ${t} b ON string(a.id) LIKE concat(string(b.id), '%')`)],
  [
    'a count below each value',
    30_000,
    sql((n) => `SELECT sum((SELECT count(*) FROM range(${n}) b WHERE b.id < a.id)) FROM range(${n}) a`),
  ],
  [
    'a recursion that joins a table',
    8000,
    sql(
      (n) =>
        `WITH RECURSIVE r(id) AS (SELECT 0L UNION ALL SELECT t.id FROM range(${n}) t JOIN r ON t.id - 1 = r.id) SELECT count(*) FROM r`,
    ),
  ],
  [
    'aliases',
    30,
    sql((n) => `SELECT id a0, ${times(n, (i) => `if(a${i} > 3, a${i} - 1, a${i} + 1) a${i + 1}`)} FROM range(9)`),
  ],
  [
    'self-joining CTEs',
    16,
    sql(
      (n) =>
        `WITH t0 AS (SELECT * FROM range(9)), ${times(n, (i) => `t${i + 1} AS (SELECT id FROM t${i} a JOIN t${i} b USING (id))`)} SELECT * FROM t${n}`,
    ),
  ],
  ['withColumn that adds', 60, chained((frame, i) => frame.withColumn(`c${i}`, col('id').plus(i)))],
  ['withColumn that replaces', 60, chained((frame) => frame.withColumn('id', col('id').plus(1)))],
  ['union', 500, chained((frame, i, session) => frame.union(session.range(i % 3)))],
  ['union, nested to the right', 50, chained((frame, i, session) => session.range(i % 3).union(frame))],
  ['unionByName', 500, chained((frame, i, session) => frame.unionByName(session.range(i % 3)))],
];

/** The seconds of processor time, on every thread. */
async function secondsOf(run) {
  const before = process.cpuUsage();
  await run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export async function benchShapes({ only }) {
  const session = createSession({ config: { 'spark.sql.cteRecursionLevelLimit': -1 } });
  const rows = [];
  for (const [shape, size, frameOf] of SHAPES.filter(([name]) => name.includes(only))) {
    const measure = (n) => secondsOf(() => frameOf(session, n).collect());
    await measure(size);
    const [once, tenfold] = [await measure(size), await measure(10 * size)];
    rows.push({ shape, size, '1×': once.toFixed(3), '10×': tenfold.toFixed(3), growth: (tenfold / once).toFixed(1) });
    console.error(Object.values(rows.at(-1)).join('  '));
  }
  await session.close();
  console.log('Seconds of processor time. A growth of 10 is linear:\n');
  printTable(rows);
}
