import { expect, test, vi } from 'vitest';
import { newFile } from '../support/saved-files.mjs';
import { newSession } from '../support/sessions.mjs';

const QUERIES = [
  'SELECT * FROM t WHERE id % 997 = 0',
  'SELECT s.tags[0], count(*), sum(n), count(later) FROM t WHERE id > 9000 GROUP BY ALL ORDER BY ALL',
  'SELECT count(*) FROM t',
  'SELECT count(*) FROM t WHERE id < 0',
  'SELECT sum(b.n) FROM t a JOIN t b ON a.id = b.id + 1',
];

test('threads share the scan of a saved table, and give the same rows', { timeout: 60_000 }, async () => {
  const db = newFile();
  const alone = newSession({ db, threads: 1 });
  for (const sql of [
    `CREATE TABLE t AS SELECT id, int(nullif(id % 9, 0)) AS n, concat('name ', id) AS name,
      if(id % 5 = 0, NULL, named_struct('x', id / 4, 'tags', array(string(id % 3)))) AS s FROM range(50000)`,
    'INSERT WITH SCHEMA EVOLUTION INTO t BY NAME SELECT 50000 AS id, 1.5 AS n, true AS later',
  ])
    await alone.lines(sql);
  const { session, lines } = newSession({ db, threads: 2, config: { 'jsql.scan.pieceBytes': 100_000 } });
  // The calling thread may finish a small stage before a worker has started.
  const analyze = async () => expect(await session.sql(QUERIES[1]).explainString('analyze')).toMatch(/threads=2/);
  await vi.waitFor(analyze, { timeout: 30_000 });
  for (const sql of QUERIES) expect(await lines(sql), sql).toEqual(await alone.lines(sql));
});
