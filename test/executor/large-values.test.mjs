// Queries whose batches would be huge if they were bounded only in rows. bench/memory-shapes.mjs measures them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, newSession } from '../support/sessions.mjs';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

function fileOf(records) {
  const path = join(newFolder(), 't.jsonl');
  writeFileSync(path, records.map((each) => `${JSON.stringify(each)}\n`).join(''));
  return `'${path}'`;
}

describe('expressions that make large values', () => {
  test.each([
    ['an aggregate', `SELECT sum(size(array_repeat(id, if(id < 96, 1, 2000)))) FROM range(4096)`, 96 + 4000 * 2000],
    [
      'a filter',
      `SELECT count(*) FROM range(4096) WHERE startswith(substr(repeat(string(id % 2), 9000), 8999), '1')`,
      2048,
    ],
    [
      'a generator',
      'SELECT sum(x) FROM range(600) LATERAL VIEW explode(sequence(id, id + 9999)) AS x',
      10_000 * 179_700 + 600 * 49_995_000,
    ],
    [
      'grouping sets',
      'SELECT sum(n) FROM (SELECT count(*) n FROM range(2000) GROUP BY ROLLUP(repeat(string(id % 2), 9000)))',
      4000,
    ],
    ['a sort', 'SELECT id FROM range(2000) ORDER BY repeat(string(id % 1000), 3000) DESC LIMIT 1 OFFSET 1', 1999],
  ])('keep every row in %s', async (_, sql, expected) => {
    expect(await newSession().lines(sql)).toEqual([String(expected)]);
  });

  test('leave the generator of random numbers where it was', async () => {
    const { lines } = newSession();
    const sql = (size) => `SELECT rand(7), size(sequence(0, id + ${size})) > 0 FROM range(600)`;
    expect(await lines(sql(20_000))).toEqual(await lines(sql(0)));
  });

  test('make a filter ask for its rows in slices', async () => {
    // The whole batch would fail at its last row.
    const sql = 'SELECT id FROM range(4000) WHERE size(sequence(0, 9000 + id)) > 1 div (3999 - id) LIMIT 1';
    expect(await newSession().lines(sql)).toEqual(['0']);
  });
});

describe('explode', () => {
  test('shares a large parent among its elements, in order, beside small ones', async () => {
    const arrays = [[1, 2], times(30_000, (i) => i), null, [], times(500, (i) => -i), [7]];
    const from = fileOf(arrays.map((a, id) => ({ id, a, s: { text: 'é'.repeat(id * 400) } })));
    const got = await newSession().lines(
      `SELECT id, x, size(a), get(a, p), array_max(a), length(s.text), aggregate(a, 0L, (n, y) -> n + y)
       FROM ${from} LATERAL VIEW OUTER posexplode(a) AS p, x`,
    );
    const expected = arrays.flatMap((a, id) => {
      const rest = [a?.length ? Math.max(...a) : null, id * 400, a && sum(a)];
      return (a?.length ? a : [null]).map((x) => [id, x, a && a.length, x, ...rest].map((v) => v ?? 'NULL').join('\t'));
    });
    expect(got).toEqual(expected);
  });

  test.each([
    'SELECT id, key, value FROM t LATERAL VIEW explode(s) AS key, value WHERE value IS NOT NULL',
    'SELECT id, key, value FROM t LATERAL VIEW OUTER explode(s) AS key, value WHERE value > 40',
    'SELECT count(value), sum(value) FROM t LATERAL VIEW explode(s) AS key, value',
  ])('makes no row for a NULL field in %s', async (text) => {
    const records = times(90, (id) => ({ id, s: id % 9 ? { [`k${id % 50}`]: id, z: id % 4 ? null : 0.5 } : null }));
    const sql = text.replace(' t ', ` ${fileOf(records)} `);
    const { session, lines } = newSession();
    const plain = newSession({ config: { 'jsql.optimizer.excludedRules': 'skipNullFields' } });
    expect(await session.sql(sql).explainString()).toContain('struct_as_map');
    expect(await lines(sql)).toEqual(await plain.lines(sql));
  });
});

describe('a window', () => {
  test('gives growing lists beside other calls', async () => {
    const got = await newSession().lines(
      `SELECT id, size(l), element_at(l, -1), previous, size(later), n FROM (
         SELECT id, collect_list(id) OVER w l, lag(id) OVER w previous, count(*) OVER w n,
           collect_list(id) OVER (ORDER BY id ROWS BETWEEN 1000 PRECEDING AND 1000 FOLLOWING) later
         FROM range(2200) WINDOW w AS (ORDER BY id))`,
    );
    const around = (id) => Math.min(id + 1000, 2199) - Math.max(id - 1000, 0) + 1;
    expect(got).toEqual(times(2200, (id) => [id, id + 1, id, id ? id - 1 : 'NULL', around(id), id + 1].join('\t')));
  });

  test.each([
    ['UNBOUNDED PRECEDING AND CURRENT ROW', 'b.id <= a.id'],
    ['7 PRECEDING AND 3 FOLLOWING', 'b.id BETWEEN a.id - 7 AND a.id + 3'],
    ['2 FOLLOWING AND UNBOUNDED FOLLOWING', 'b.id >= a.id + 2'],
  ])('gives the percentiles of the rows between %s', async (frame, condition) => {
    const { lines } = newSession();
    const rows = `WITH t AS (SELECT id, id % 4 times,
      CASE id % 11 WHEN 0 THEN NULL WHEN 1 THEN double('NaN') ELSE hash(id) % 20 END x FROM range(300))`;
    const calls = ['percentile(b.x, array(0, 0.3, 1))', 'percentile(b.x, 0.5, b.times)'];
    const over = calls.map((call) => `${call} OVER (PARTITION BY id div 100 ORDER BY id ROWS BETWEEN ${frame})`);
    expect(await lines(`${rows} SELECT id, ${over} FROM t b ORDER BY id`)).toEqual(
      await lines(
        `${rows} SELECT a.id, ${calls} FROM t a LEFT JOIN t b ON a.id div 100 = b.id div 100 AND ${condition} GROUP BY 1 ORDER BY 1`,
      ),
    );
  });
});

test('a sparse schema keeps its values through a sort, a cache and a union', async () => {
  const records = times(1500, (id) => ({ id, [`a${id % 50}`]: { [`b${Math.floor(id / 50)}`]: [{ n: id }] } }));
  const { session, lines } = newSession({ config: { 'jsql.batchSize': 20 } });
  await session.sql(`CACHE TABLE t AS SELECT * FROM ${fileOf(records)}`).collect();
  const got = await lines(
    'SELECT to_json(struct(*)) FROM (SELECT * FROM t UNION ALL SELECT * FROM t WHERE id < 0 ORDER BY id DESC LIMIT 60)',
  );
  expect(got.map((line) => JSON.parse(line))).toEqual(records.slice(-60).reverse());
});

test('a low memory limit allows fewer threads', async () => {
  const from = fileOf(times(20_000, (id) => ({ id })));
  const { session } = newSession({ threads: 16, memoryLimit: '256MB', config: { 'jsql.scan.pieceBytes': 1000 } });
  const plan = await session.sql(`SELECT id % 3, count(*) FROM ${from} GROUP BY 1`).explainString('analyze');
  expect(plan).toMatch(/threads=[12]\b/);
  expect(plan).not.toMatch(/threads=(?![12]\b)/);
});
