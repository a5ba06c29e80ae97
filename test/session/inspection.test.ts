// SUMMARIZE, DESCRIBE and SHOW as subqueries, and names that an inferred schema lacks.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const RECORDS = [
  { id: 1, level: 'info', who: { name: 'Ada' }, items: [{ sku: 'tea' }], never: null },
  { id: 2, level: 'error', error: { code: 7 }, items: [] },
];

async function withLog(records: readonly object[] = RECORDS) {
  const opened = newSession();
  const path = join(newFolder(), 'log.jsonl');
  writeFileSync(path, records.map((record) => JSON.stringify(record)).join('\n'));
  await opened.lines(`CREATE TEMP VIEW log USING json OPTIONS (path r'${path}')`);
  const rows = (sql: string): Promise<Record<string, unknown>[]> => opened.session.sql(sql).collect();
  return { ...opened, path, rows, conditionOf: async (sql: string) => (await failure(rows(sql))).condition };
}

describe('a description in FROM', () => {
  test.for([
    'SUMMARIZE log',
    "SUMMARIZE SELECT * FROM log WHERE level = 'error'",
    'SUMMARIZE FROM log |> WHERE id > 9',
    'DESCRIBE log',
    'DESC QUERY SELECT id + 1 AS next FROM log',
    'DESCRIBE FUNCTION abs',
    'SHOW TABLES',
    "SHOW VIEWS LIKE 'none'",
    'SHOW COLUMNS IN log',
    'SHOW DATABASES',
    "SHOW FUNCTIONS LIKE 'json*'",
  ])('gives the rows of %s', async (statement) => {
    const { rows } = await withLog();
    expect(await rows(`FROM (${statement})`)).toEqual(await rows(statement));
  });

  test('sees common tables, joins, and follows the data through a view', async () => {
    const { rows, path } = await withLog();
    const sql = `WITH c AS (SELECT id FROM log)
      SELECT d.data_type, s.max FROM (DESCRIBE c) d JOIN (SUMMARIZE c) s ON path = col_name`;
    await rows(`CREATE TEMP VIEW v AS ${sql}`);
    expect(await rows('FROM v')).toEqual([{ data_type: 'bigint', max: '2' }]);
    writeFileSync(path, '{"id":"x"}');
    expect(await rows('FROM v')).toEqual([{ data_type: 'string', max: 'x' }]);
  });

  test.for(['path FROM (SUMMARIZE log)', 'col_name AS path FROM (DESCRIBE log)'])(
    '%s has the late keys',
    async (sql) => {
      const { rows } = await withLog([...Array(2000).fill({ a: 1 }), { z: 1 }]);
      await rows('SET jsql.scan.guessBytes = 64');
      expect(await rows(`SELECT ${sql}`)).toEqual([{ path: 'a' }, { path: 'z' }]);
    },
  );

  test('leaves tables with such names alone', async () => {
    const { rows } = await withLog();
    const tables = 'WITH show AS (SELECT 1 a), describe AS (SELECT 2 b)';
    expect(await rows(`${tables} FROM (describe d JOIN (show))`)).toEqual([{ a: 1, b: 2 }]);
  });

  test('works in a sandbox, which still reads no file', async () => {
    const { session } = newSession({ sandbox: true });
    const rows = (sql: string): Promise<unknown[]> => session.sql(sql).collect();
    expect(await rows('SELECT max FROM (SUMMARIZE FROM range(3))')).toEqual([{ max: '2' }]);
    expect((await failure(rows("FROM (DESCRIBE 'x.json')"))).condition).toBe('NOT_ALLOWED_IN_SANDBOX');
  });
});

test('SUMMARIZE leaves out the paths that never occur only behind a filter', async () => {
  const { rows } = await withLog();
  const paths = async (sql: string): Promise<unknown[]> => (await rows(sql)).map(({ path }) => path);
  await rows("CREATE TEMP VIEW errors AS FROM log |> WHERE level = 'error'");
  expect(await paths('SUMMARIZE errors')).toEqual(['error', 'error.code', 'id', 'items', 'level']);
  expect(await paths('SUMMARIZE SELECT * FROM log')).toContain('never');
});

describe('jsql.missingFields = null', () => {
  async function lenient(records?: readonly object[]) {
    const log = await withLog(records);
    await log.rows('SET jsql.missingFields = null');
    return log;
  }

  test('is off by default', async () => {
    const { conditionOf } = await withLog();
    expect(await conditionOf('SELECT who.age FROM log')).toBe('FIELD_NOT_FOUND');
    expect(await conditionOf('SET jsql.missingFields = zero')).toMatch(/^INVALID_CONF_VALUE/);
  });

  test('gives NULL under the written name, with one warning', async () => {
    const { rows, warnings } = await lenient();
    const sql = 'SELECT gone, l.lost.deep, who.age, items.qty, never.x FROM log l WHERE id = 1';
    expect(await rows(sql)).toEqual([{ gone: null, deep: null, age: null, qty: null, x: null }]);
    expect(warnings).toHaveLength(1);
    expect(warnings[0].message).toMatch(/gone, lost, .*who\.age/);
  });

  test.for([
    ['SELECT count(*) AS n FROM log WHERE gone > 1 OR who.age IS NULL', 2],
    ['SELECT count(*) AS n FROM (SELECT * FROM log) GROUP BY gone ORDER BY gone', 2],
    ['SELECT id AS n FROM log WHERE id = 1 ORDER BY who.age, gone', 1],
    ['SELECT coalesce(i.qty, 5) AS n FROM log LATERAL VIEW explode(items) AS i', 5],
    ['SELECT count(*) AS n FROM log l WHERE EXISTS (SELECT 1 FROM range(1) WHERE l.gone IS NULL)', 2],
    [`SELECT coalesce(from_json('{"a":1}').b, 3) AS n`, 3],
    ['SELECT count(*) AS n FROM log LATERAL VIEW OUTER explode(gone) AS g WHERE g.sku IS NULL', 2],
    ['SELECT count(*) AS n FROM (SELECT explode(who.pets) FROM log)', 0],
    ['SELECT count(*) AS n FROM log, LATERAL explode(gone)', 0],
    ['SELECT count(*) AS n FROM log WHERE exists(gone, g -> g.qty > 1) OR array_contains(lost, 1) OR id = 1', 1],
    ['SELECT n FROM (SELECT array(id) AS ids, explode(ids) AS n FROM log WHERE id = 2)', 2],
  ] as const)('%s', async ([sql, n]) => {
    expect(await (await lenient()).rows(sql)).toEqual([{ n }]);
  });

  test.for([
    'SELECT level FROM (SELECT id FROM log)',
    'SELECT r.gone FROM log, range(1) r',
    "SELECT named_struct('a', id).b FROM log",
    'SELECT id.x FROM log',
    'SELECT gone FROM declared',
  ])('still refuses %s', async (sql) => {
    const { rows, conditionOf, path } = await lenient();
    await rows(`CREATE TEMP VIEW declared (id INT) USING json OPTIONS (path r'${path}')`);
    expect(await conditionOf(sql)).toMatch(/^(UNRESOLVED_COLUMN|FIELD_NOT_FOUND|INVALID_EXTRACT)/);
  });

  test('reads a key that comes late, with no warning, also from a cache', async () => {
    const { rows, warnings } = await lenient([...Array(2000).fill({ a: 1 }), { z: 4 }]);
    await rows('SET jsql.scan.guessBytes = 64');
    expect(await rows('SELECT sum(z) AS z FROM log')).toEqual([{ z: 4 }]);
    expect(warnings).toEqual([]);
    await rows('CACHE TABLE log');
    expect(await rows('SELECT max(y) AS y FROM log')).toEqual([{ y: null }]);
  });
});
