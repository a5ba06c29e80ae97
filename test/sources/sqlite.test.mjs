import Database from 'better-sqlite3';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/command.js';
import { failure, linesOf, newFolder, newSession } from '../support/sessions.mjs';

function database(setup) {
  const path = join(newFolder(), 'app.db');
  new Database(path).exec(setup).close();
  const { session, ...rest } = newSession();
  const load = (options) =>
    session.read
      .format('jdbc')
      .options({ url: `jdbc:sqlite:${path}`, ...options })
      .load();
  return { path, load, ...rest };
}

test('a declared type settles the type, and otherwise the values do', async () => {
  const cases = [
    ['INTEGER', '-9223372036854775807', '1', 'bigint', '-9223372036854775807', '1'],
    ['VARCHAR(3)', "'é😀'", "x'41'", 'string', 'é😀', 'A'],
    ['REAL', '0.1', '9e999', 'double', '0.1', 'Infinity'],
    ['BLOB', "x'41'", "'b'", 'binary', 'A', 'b'],
    ['BOOLEAN', '1', "'false'", 'boolean', 'true', 'false'],
    ['DECIMAL(6,2)', '19.99', '3', 'decimal(6,2)', '19.99', '3.00'],
    ['JSON', `'{"a": 1.10000000000000000001}'`, "'12'", 'string', '{"a": 1.10000000000000000001}', '12'],
    ['JSONB', `jsonb('[1.50]')`, 'NULL', 'string', '[1.50]', 'NULL'],
    ['DATE', "'2024-02-29'", 'NULL', 'date', '2024-02-29', 'NULL'],
    [
      'DATETIME',
      "'2024-01-01 10:00:00.5'",
      "'2024-01-01T10:00:00Z'",
      'timestamp',
      '2024-01-01 10:00:00.5',
      '2024-01-01 02:00:00',
    ],
    [
      'DATETIME',
      "'0000-00-00 00:00:00'",
      "'2024-01-01 10:00:00'",
      'string',
      '0000-00-00 00:00:00',
      '2024-01-01 10:00:00',
    ],
    ['DATETIME', "'2024-01-01 24:00:00'", 'NULL', 'string', '2024-01-01 24:00:00', 'NULL'],
    ['DATETIME', "'2024-01-01 or later'", 'NULL', 'string', '2024-01-01 or later', 'NULL'],
    ['DATETIME', "'2024-01-01 10:00:00 UTC'", 'NULL', 'timestamp', '2024-01-01 02:00:00', 'NULL'],
    ['DATE', "'2023-02-29'", "'2024-02-29'", 'string', '2023-02-29', '2024-02-29'],
    ['TIMESTAMP', '1700000000', '0', 'bigint', '1700000000', '0'],
    ['NUMERIC', '1', '2.5', 'double', '1.0', '2.5'],
    ['', '9007199254740993', '2.5', 'string', '9007199254740993', '2.5'],
    ['', '1', "'one'", 'string', '1', 'one'],
    ['', 'NULL', 'NULL', 'string', 'NULL', 'NULL'],
  ];
  const { load } = database(`CREATE TABLE t (${cases.map(([type], i) => `c${i} ${type}`).join()});
    INSERT INTO t VALUES (${cases.map((each) => each[1]).join()}), (${cases.map((each) => each[2]).join()})`);
  const frame = load({ dbtable: 't' });
  const [types, rows] = [await frame.dtypes(), (await linesOf(frame)).map((line) => line.split('\t'))];
  expect(cases.map((each, i) => [...each.slice(0, 3), types[i][1], rows[0][i], rows[1][i]])).toEqual(cases);
});

test('a value that does not fit its column is an error, with or without a filter', async () => {
  const { load } = database(`CREATE TABLE t (n INTEGER); INSERT INTO t VALUES (1), ('n/a')`);
  for (const frame of [load({ dbtable: 't' }), load({ dbtable: 't' }).where('n < 5')])
    expect((await failure(frame.collect())).message).toMatch(
      /`n` of 't' holds 'n\/a', which does not fit BIGINT[^]*customSchema/,
    );
  expect(await linesOf(load({ dbtable: 't', customSchema: 'n STRING' }))).toEqual(['1', 'n/a']);
});

test('pushing filters down changes no answer', async () => {
  const { load } =
    database(`CREATE TABLE "order" (id INTEGER PRIMARY KEY, s TEXT COLLATE NOCASE, j JSON, x, r REAL, n INTEGER);
    INSERT INTO "order" VALUES (1, 'a', '1', 1, 0.5, 9007199254740993), (2, 'B', '1.5', '1', 9e999, 9007199254740992),
      (3, x'61', '"1"', 'a', -0.0, NULL), (4, 'A', NULL, 2.5, NULL, -1)`);
  for (const condition of [
    "s = 'a'",
    "s < 'a'",
    "s IN ('B', 'it\\'s')",
    "j = '1'",
    "x = '1'",
    "x IN ('2.5', 'a')",
    "r < double('NaN')",
    'r = 0D',
    'n = 9007199254740993',
    'n IN (-1, 5) AND j IS NULL',
    'id >= 2 AND r IS NOT NULL',
  ]) {
    const ids = (pushDownPredicate) =>
      linesOf(load({ dbtable: 'order', pushDownPredicate }).where(condition).select('id').orderBy('id'));
    const expected = await ids(false);
    expect(expected, condition).not.toEqual([]);
    expect(await ids(true), condition).toEqual(expected);
  }
});

test("a column with an application's collation can be read and filtered", async () => {
  const { path, load } =
    database(`CREATE TABLE t (s TEXT COLLATE NOCASE, n INTEGER COLLATE NOCASE, x COLLATE NOCASE, d DATE COLLATE NOCASE);
    CREATE INDEX by_s ON t (s); INSERT INTO t VALUES ('a', 1, 1, '2024-01-01'), ('A', 2, 2, '2024-01-02')`);
  // better-sqlite3 cannot define a collation, so the schema is edited to name one.
  new Database(path)
    .unsafeMode()
    .exec(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED')`)
    .close();
  for (const source of [
    { dbtable: 't' },
    { query: 'SELECT s COLLATE BINARY AS s, n COLLATE BINARY AS n, x COLLATE BINARY AS x FROM t' },
  ])
    for (const condition of ["s = 'A'", "s IN ('A', 'b')", 'n > 1', 'x = 2'])
      expect(await linesOf(load(source).where(condition).select('s')), condition).toEqual(['A']);
  expect(await load({ dbtable: 't' }).count()).toBe(2);
  // SQLite itself refuses such a column in a subquery or a view.
  expect((await failure(load({ query: 'SELECT * FROM t' }).count())).message).toMatch(/LOCALIZED[^]*COLLATE BINARY/);
});

test('a query that SQLite never finishes can be stopped, and the next one runs', async () => {
  const { load } = database('CREATE TABLE t AS SELECT 1 AS n');
  const query = 'WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s) SELECT max(n) AS n FROM s';
  const error = await failure(load({ query }).collect({ signal: AbortSignal.timeout(300) }));
  expect(error.condition).toBe('QUERY_CANCELED');
  expect(await linesOf(load({ dbtable: 't' }))).toEqual(['1']);
});

test('many scans can be open at once', async () => {
  const { load } = database(
    'CREATE TABLE t AS WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT 500) SELECT n FROM s',
  );
  const frame = load({ dbtable: 't' });
  const least = Array.from({ length: 12 }, (_, i) => i);
  expect(await Promise.all(least.map((n) => frame.where(`n > ${n}`).count()))).toEqual(least.map((n) => 500 - n));
});

test('columns, filters and limits reach SQLite', async () => {
  const { load } = database(`CREATE TABLE t (id INTEGER, n INTEGER); INSERT INTO t VALUES (1, 10), (2, 'bad')`);
  const frame = load({ dbtable: 't' });
  expect(await linesOf(frame.select('id'))).toEqual(['1', '2']);
  expect(await linesOf(frame.where('id = 1'))).toEqual(['1\t10']);
  expect(await linesOf(frame.limit(1))).toEqual(['1\t10']);
});

test('a query streams, sees later changes, and leaves the file as it was', async () => {
  const { path, lines } = database(`CREATE TABLE t AS
    WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 10000) SELECT n FROM s`);
  const before = readFileSync(path);
  await lines(
    `CREATE TEMP VIEW v USING jdbc OPTIONS (url 'jdbc:sqlite:${path}', query 'SELECT n * 2 AS twice FROM t -- all')`,
  );
  expect(await lines('SELECT count(*), sum(twice) FROM v a JOIN v b USING (twice)')).toEqual(['10000\t100010000']);
  expect(readFileSync(path).equals(before)).toBe(true);
  new Database(path).exec('DELETE FROM t; INSERT INTO t VALUES (0.25)').close();
  expect(await lines('SELECT * FROM v')).toEqual(['0.5']);
});

test('the command reads a file whose name has the signs of a URI, or ends in a space', () => {
  const { path } = database('CREATE TABLE t AS SELECT 1 AS n');
  const odd = `${path} #%41 `;
  renameSync(path, odd);
  expect(execFileSync(process.execPath, [CLI, odd, '-e', 'SELECT n FROM t']).toString()).toBe('{"n":1}\n');
});

test('each failure says what happened', async () => {
  const { path, load } = database('CREATE TABLE items (a)');
  writeFileSync(`${path}.txt`, 'plain text, and no database at all');
  for (const [options, message] of [
    [{ dbtable: 'item' }, /TABLE_OR_VIEW_NOT_FOUND[^]*Did you mean `items`/],
    [{ query: 'DELETE FROM items' }, /syntax error/],
    [{ dbtable: 'items; DROP TABLE items' }, /more than one statement/],
    [{ dbtable: 'items', customSchema: 'b INT' }, /has no column `b`/],
    [{ url: `jdbc:sqlite:${path}.txt`, dbtable: 't' }, /not a database/],
    [{ url: `jdbc:sqlite:${path}.absent`, dbtable: 't' }, /PATH_NOT_FOUND/],
  ])
    expect((await failure(load(options).collect())).message).toMatch(message);
  expect(existsSync(`${path}.absent`)).toBe(false);
});

test('numbers that become text are announced', async () => {
  const { load, warnings } = database(`CREATE TABLE t (id, n, s);
    INSERT INTO t VALUES (9007199254740993, 1, 'a'), (1.5, 2.5, 'b')`);
  expect(await linesOf(load({ dbtable: 't', customSchema: 'id DECIMAL(20, 1)' }).select('id'))).toHaveLength(2);
  expect(warnings).toEqual([]);
  expect(await linesOf(load({ dbtable: 't' }).select('id'))).toEqual(['9007199254740993', '1.5']);
  expect(warnings).toEqual([{ condition: 'NUMBERS_READ_AS_TEXT', message: expect.stringContaining('`id`') }]);
});
