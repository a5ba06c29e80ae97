import { expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import type { SessionOptions } from '../../src/api/index.js';

const memoryLimit = 256 * 1024;

async function answer(sql: string, options: SessionOptions): Promise<string> {
  const session = createSession(options);
  try {
    return (await session.sql(sql).render('hive')).trim();
  } finally {
    await session.close();
  }
}

test('rows that were spilled meet their own window results', async () => {
  const sql = `SELECT count(*), count_if(total = (id % 20000) * (id % 20000 + 1) / 2), count_if(next = concat('row ', id + 1))
    FROM (SELECT id, sum(id % 20000) OVER w total, lead(concat('row ', id)) OVER w next
      FROM range(50000) WINDOW w AS (PARTITION BY id DIV 20000 ORDER BY id))`;
  expect(await answer(sql, { memoryLimit })).toBe('50000\t50000\t49997');
});

test('a partition that outgrows the memory of a sandbox is refused', async () => {
  const sql = 'SELECT max(id + total) FROM (SELECT id, sum(id) OVER () total FROM range(100000))';
  await expect(answer(sql, { memoryLimit, sandbox: true })).rejects.toMatchObject({
    condition: 'RESOURCE_LIMIT_EXCEEDED',
  });
  expect(await answer(sql, { memoryLimit })).toBe('5000049999');
});

test.each(['4GB', '6MB', '1MB'])(
  'many rows keep to their partitions and their order, within %s',
  async (memoryLimit) => {
    const session = createSession({ memoryLimit });
    const rows = "SELECT id, id % 1000 AS n, IF(id % 7 = 0, NULL, concat('k', id % 7)) AS s FROM range(150000)";
    const steps = [
      ['n', 1000],
      ['s', 7],
      ['n, s', 7000],
    ] as const;
    for (const [keys, step] of steps) {
      const gaps = `SELECT id, id - lag(id) OVER (PARTITION BY ${keys} ORDER BY 0) AS gap FROM (${rows})`;
      const counts = await session
        .sql(`SELECT count_if(gap = ${step}) AS later, count(*) AS total FROM (${gaps})`)
        .first();
      expect(counts).toEqual({ later: 150_000 - step, total: 150_000 });
    }
    await session.close();
  },
);
