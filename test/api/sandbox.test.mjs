import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession({ sandbox: true, timeout: 30_000, memoryLimit: '8MB', config: { 'app.key': 'hidden' } });
afterAll(() => session.close());

const notes = session.createDataFrame([
  { owner: 'me', text: '1' },
  { owner: 'other', text: 'private' },
]);
notes.filter("lower(owner) = 'me'").createOrReplaceTempView('notes');
session.read.json('examples/students/students.json').createOrReplaceTempView('students');

const outcome = (sql) =>
  session
    .sql(sql)
    .collect()
    .catch(({ condition }) => condition);
const repeated = (count, part) => Array.from({ length: count }, (_, i) => part(i));
/** `count` subqueries inside each other, each with this select list over the column `a`. */
const layered = (count, items, first = 'id') =>
  repeated(count, () => items).reduce(
    (inner, item) => `SELECT ${item} AS a FROM (${inner})`,
    `SELECT ${first} AS a FROM range(300)`,
  );

test('registered views, and views and functions of its own, can be used', async () => {
  await outcome('CREATE TEMP FUNCTION twice(x INT) RETURN x * 2');
  await outcome('CREATE TEMP VIEW mine AS SELECT twice(size(scores)) AS n FROM students');
  expect(await outcome("SELECT max(n) > 0 AS ok, '${app.key}' AS key FROM mine")).toEqual([
    { ok: true, key: '${app.key}' },
  ]);
  expect(await outcome('DROP VIEW mine')).toEqual([]);
});

test.each([
  "SELECT * FROM 'package.json'",
  'SELECT * FROM json.`package.json`',
  "SELECT * FROM read_json('package.json')",
  'SELECT * FROM stdin',
  'SELECT input_file_name() FROM students',
  "CREATE TEMP VIEW v USING json OPTIONS (path 'package.json')",
  'CREATE TABLE t AS SELECT 1',
  'CREATE VIEW v AS SELECT 1',
  'CREATE DATABASE d',
  "INSERT OVERWRITE DIRECTORY '.cache/sandbox' USING json SELECT 1",
  'DROP VIEW notes',
  'DROP TABLE NOTES',
  'CREATE OR REPLACE TEMP VIEW notes AS SELECT 1',
  'CREATE TEMP FUNCTION range(n INT) RETURNS TABLE (id INT) RETURN SELECT 7',
  "CREATE TEMP FUNCTION lower(x STRING) RETURN 'me'",
  'SET',
  'SET jsql.batchSize=10000000',
  'SET spark.sql.ansi.enabled=false',
  "SET TIME ZONE 'Asia/Tokyo'",
  'RESET',
  'CACHE TABLE notes',
  'CLEAR CACHE',
  'EXPLAIN SELECT * FROM students',
])('%s is not allowed', async (sql) => {
  expect(await outcome(sql)).toBe('NOT_ALLOWED_IN_SANDBOX');
});

test('a condition never sees a row that the view leaves out', async () => {
  session
    .createDataFrame([{ owner: 'me' }])
    .join(notes, 'owner')
    .createOrReplaceTempView('joined');
  for (const view of ['notes', 'joined'])
    expect(await outcome(`SELECT text FROM ${view} WHERE int(text) > 0`)).toEqual([{ text: '1' }]);
});

const TOO_MUCH = {
  'a large result': 'SELECT id FROM range(100000000)',
  'a large sort': 'SELECT id FROM range(100000000) ORDER BY -id LIMIT 2000000000',
  'a large aggregate': 'SELECT size(collect_list(uuid())) FROM range(100000000)',
  'a growing window': 'SELECT max(size(l)) FROM (SELECT collect_list(id) OVER (ORDER BY id) l FROM range(10000))',
  'a long string': "SELECT repeat('ab', 100000000)",
  'a long sequence': 'SELECT sequence(1, 100000000)',
  'many large values': `SELECT ${repeated(500, (i) => `repeat('x', 10000 - ${i} + int(id))`)} FROM range(300)`,
  'shared parts': 'SELECT string(array_repeat(array_repeat(array_repeat(1, 10000), 10000), 10000))',
  'a list for each of its elements':
    'SELECT max(size(l) + x) FROM (SELECT l, explode(l) x FROM (SELECT sequence(id, 10000) l FROM range(1)))',
  'a list for each partner':
    'SELECT max(l[int(b.id)]) FROM (SELECT sequence(id, 10000) l FROM range(1)) CROSS JOIN range(10000) b',
  'a string that doubles': layered(40, 'a || a', 'string(id)'),
  'a constant that doubles': "SELECT aggregate(sequence(1, 60), 'x', (s, i) -> s || s)",
  'a list that doubles': 'SELECT aggregate(sequence(1, 60), array(1), (s, i) -> concat(s, s))',
  'a type that doubles': layered(60, 'struct(a AS x, a AS y)'),
  'nested lambdas': 'SELECT transform(sequence(1, 10000), x -> transform(sequence(1, 10000), y -> x))',
  'operands that double': `SELECT ${'CASE '.repeat(50)}id${' WHEN 1 THEN 1 WHEN 2 THEN 2 END'.repeat(50)} FROM range(1)`,
  'many rows for each row': 'SELECT count(*) FROM (SELECT stack(10000, id) FROM range(10000))',
  'columns that double': repeated(40, () => 0).reduce((inner) => `SELECT *, * FROM (${inner})`, 'SELECT 1'),
  'grouping sets that double': `SELECT count(*) FROM range(1) GROUP BY ${repeated(8, (i) => `CUBE(${repeated(8, (j) => `id + ${i * 8 + j}`)})`)}`,
  'a long statement': `SELECT '${'x'.repeat(200_000)}'`,
};

test.each(Object.entries(TOO_MUCH))('%s is stopped by its size', async (_, sql) => {
  const { condition, message } = await session
    .sql(sql)
    .collect()
    .catch((error) => error);
  expect(condition).toBe('RESOURCE_LIMIT_EXCEEDED');
  expect(message).not.toContain('30000 ms');
});

const TOO_SLOW = {
  'a long scan': 'SELECT sum(id) FROM range(1000000000000)',
  'a join without matches': 'SELECT count(*) FROM range(1000000) a JOIN range(100000) b ON a.id + b.id < 0',
  'a slow lambda': 'SELECT exists(sequence(1, 100000), x -> exists(sequence(1, 100000), y -> x + y < 0))',
  'endless recursion':
    'WITH RECURSIVE r(n) MAX RECURSION LEVEL 2000000000 AS (SELECT 1 UNION ALL SELECT n FROM r) SELECT max(n) FROM r',
  'tables that double': `WITH t0 AS (SELECT 1 a), ${repeated(40, (i) => `t${i + 1} AS (TABLE t${i} UNION ALL TABLE t${i})`)} SELECT count(*) FROM t40`,
};

test.each(Object.entries(TOO_SLOW))('%s is stopped in time', async (_, sql) => {
  const stopped = createSession({ sandbox: true, timeout: 50 }).sql(sql).collect();
  await expect(stopped).rejects.toMatchObject({ condition: 'RESOURCE_LIMIT_EXCEEDED' });
});

test('a condition over expressions that double is not written out', async () => {
  expect(await outcome(`SELECT count(*) AS n FROM (${layered(50, 'greatest(a, a)')}) WHERE a > 297`)).toEqual([
    { n: 2 },
  ]);
});

test('a regular expression does not backtrack', async () => {
  expect(await outcome("SELECT repeat('a', 100) || '!' RLIKE '^(a+)+$' AS found")).toEqual([{ found: false }]);
});
