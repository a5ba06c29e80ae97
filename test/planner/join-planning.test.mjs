import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const folder = mkdtempSync(join(tmpdir(), 'jsql-joins-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function file(name, count, record) {
  const path = join(folder, `${name}.jsonl`);
  writeFileSync(path, Array.from({ length: count }, (_, id) => `${JSON.stringify(record(id))}\n`).join(''));
  return path;
}

async function run(sql, options = {}) {
  const session = createSession({ threads: 1, ...options });
  try {
    return (await session.sql(sql).collect()).map(Object.values);
  } finally {
    await session.close();
  }
}

const sales = (name) => file(name, 20_000, (id) => ({ id, by: { shop: (id * 7) % 50 }, item: (id * 13) % 1000 }));
const shops = file('shops', 50, (id) => ({ id, city: `c${id % 5}` }));
const items = file('items', 1000, (id) => ({ id, name: `n${id}` }));
const star = (path) =>
  `SELECT s.id, city FROM '${shops}' h, '${path}' s, '${items}' i WHERE s.by.shop = h.id AND item = i.id AND name LIKE '%77'`;

describe('a join of large tables', () => {
  test('starts with the table that filters most, and probes with the largest', async () => {
    const [[plan]] = await run(`EXPLAIN ${star(sales('ordered'))}`);
    const scans = plan.split('Physical Plan')[1].match(/\w+(?=\.jsonl)/g);
    expect(scans.indexOf('items')).toBe(scans.indexOf('ordered') + 1);
  });

  test('gives its rows in one order at any number of threads', async () => {
    const sql = `${star(sales('threads'))} AND EXISTS (SELECT 1 FROM '${items}' o WHERE o.id BETWEEN item + 1 AND item + 2)`;
    const config = { 'jsql.scan.pieceBytes': 20_000 };
    expect(await run(sql, { threads: 3, config })).toEqual(await run(sql, { config }));
  });
});

test('a search for existence goes on past the candidates that fail the rest of the condition', async () => {
  const sql = 'SELECT count(*) FROM range(40) a ANTI JOIN range(1500) b ON b.id > a.id AND b.id - a.id * a.id = 1';
  expect(await run(sql)).toEqual([[1]]);
});

describe('a shared common table', () => {
  test('spills past the memory limit', async () => {
    const sql = 'WITH c AS (SELECT uuid() u FROM range(15000)) SELECT count(*) FROM c a JOIN c b USING (u)';
    expect(await run(sql, { memoryLimit: 100_000 })).toEqual([[15_000]]);
  });

  test.each([
    [
      'WITH c AS (SELECT id, sum(10 div id) q FROM range(4) GROUP BY id) SELECT a.q + b.q FROM c a, c b WHERE a.id = 1 AND b.id = 2',
      15,
    ],
    [
      'WITH c AS (SELECT id, 10 div id q FROM range(3) a JOIN range(3) b USING (id)) SELECT sum(q) FROM (SELECT q FROM c WHERE id > 0 UNION ALL SELECT id FROM c)',
      18,
    ],
  ])('raises no error for a row that no mention keeps: %s', async (sql, value) =>
    expect(await run(sql)).toEqual([[value]]),
  );
});

test('a key is not computed for the groups that HAVING drops', async () => {
  const groups = 'SELECT id FROM range(900) GROUP BY id HAVING min(id) > 0';
  const sql = `SELECT r.id, g.id AS g FROM range(3) r LEFT JOIN (${groups}) g ON r.id = g.id AND r.id = 1 DIV g.id ORDER BY 1`;
  expect(await run(sql, { config: { 'jsql.optimizer.smallBytes': 1 } })).toEqual([
    [0, null],
    [1, 1],
    [2, null],
  ]);
});
