import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createSession } from '../../dist/index.js';

let session, warnings, folder;
beforeEach(() => {
  warnings = [];
  session = createSession({ onWarning: ({ condition }) => warnings.push(condition) });
  folder = mkdtempSync(join(tmpdir(), 'jsql-session-'));
});
afterEach(async () => {
  await session.close();
  rmSync(folder, { recursive: true });
});

const valueOf = async (sql, params) => Object.values(await session.sql(sql, params).first())[0];
const conditionOf = (promise) =>
  promise.then(
    () => 'no error',
    ({ condition }) => condition,
  );
const ENDLESS = 'SELECT max(id % 7) FROM range(1000000000000)';

describe('order', () => {
  test('a frame keeps the views of its moment, and commands need no await', async () => {
    session.sql('CREATE TEMP VIEW v AS SELECT 1 AS a');
    const before = session.table('v');
    session.sql('SET spark.step=10');
    before.withColumn('a', before.col('a').plus(1)).createOrReplaceTempView('v');
    session.sql('CREATE TABLE copy AS SELECT a + ${spark.step} AS a FROM v');
    expect(await Promise.all([before.first(), session.table('v').first(), session.table('copy').first()])).toEqual([
      { a: 1 },
      { a: 2 },
      { a: 12 },
    ]);
  });

  test('a failure goes to the actions of its frame, or else to onWarning', async () => {
    expect(await conditionOf(session.sql('DROP VIEW missing').select('*').collect())).toBe('TABLE_OR_VIEW_NOT_FOUND');
    session.sql('CREATE VIEW');
    expect(await valueOf('SELECT 1')).toBe(1);
    await vi.waitFor(() => expect(warnings).toEqual(['PARSE_SYNTAX_ERROR']));
  });

  test('bad options and a closed session are errors', async () => {
    expect(() => createSession({ sandBox: true })).toThrow(/sandbox/);
    expect(() => createSession({ memoryLimit: 'lots' })).toThrow(/INVALID_ARGUMENT/);
    await session.close();
    expect(await conditionOf(session.sql('SELECT 1').collect())).toBe('SESSION_CLOSED');
  });
});

describe('stopping', () => {
  test('a signal stops a query, which meanwhile lets others run', async () => {
    const stop = new AbortController();
    const endless = conditionOf(session.sql(ENDLESS).collect({ signal: stop.signal }));
    await sleep(30);
    expect(await valueOf('SELECT 2')).toBe(2);
    stop.abort();
    expect(await endless).toBe('QUERY_CANCELED');
  });

  test('a signal stops a query that waits for a silent stream', async () => {
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    expect(await conditionOf(session.createDataFrame(silent).count({ signal: AbortSignal.timeout(20) }))).toBe(
      'QUERY_CANCELED',
    );
  });

  test.each(['', '{"a":1}'])('so does a timeout, and closing ends the stream that began with "%s"', async (start) => {
    const [timed, stream] = [createSession({ timeout: 30 }), new Readable({ read() {} })];
    stream.push(start);
    const frame = timed.createDataFrame(stream);
    expect(await conditionOf(frame.count())).toBe('RESOURCE_LIMIT_EXCEEDED');
    expect(await conditionOf(frame.schema({ signal: AbortSignal.abort() }))).toBe('QUERY_CANCELED');
    await timed.close();
    expect(stream.destroyed).toBe(true);
  });

  test("the signal of a command's action stops the command, whether it runs or waits", async () => {
    const signal = AbortSignal.timeout(20);
    const running = conditionOf(session.sql(`CREATE TABLE a AS ${ENDLESS}`).first({ signal }));
    const waiting = conditionOf(session.sql('CREATE TABLE b (n INT)').collect({ signal: AbortSignal.abort() }));
    expect([await running, await waiting]).toEqual(['QUERY_CANCELED', 'QUERY_CANCELED']);
    expect([await session.sql('SHOW TABLES').collect(), warnings]).toEqual([[], []]);
  });

  test('a timeout stops a query', async () => {
    expect(await conditionOf(createSession({ timeout: 30 }).sql(ENDLESS).collect())).toBe('RESOURCE_LIMIT_EXCEEDED');
  });

  test('a loop computes only what it asks for', async () => {
    const seen = vi.fn(() => true);
    for await (const { id } of session.range(1e12).filter(seen)) if (id === 10) break;
    await sleep(10);
    expect(seen.mock.calls.length).toBeLessThan(10_000);
  });
});

describe('parameters and prepared queries', () => {
  test('values never become SQL', async () => {
    const text = "'; DROP TABLE t; -- ${x} \\";
    expect(await valueOf('SELECT struct(? AS a, ?[1] AS b, ?.k AS c)', [text, [1, 2], { k: new Date(5) }])).toEqual({
      a: text,
      b: 2,
      c: new Date(5),
    });
    expect(await conditionOf(session.sql('SELECT :a', {}).collect())).toBe('UNBOUND_SQL_PARAMETER');
  });

  test('each run has its own values, types, views and settings', async () => {
    const prepared = session.prepare('SELECT sum(id) / :by AS x FROM t WHERE id >= :least');
    expect(await conditionOf(prepared.collect({ by: 1, least: 0 }))).toBe('TABLE_OR_VIEW_NOT_FOUND');
    session.createDataFrame([{ id: 1 }, { id: 3 }]).createOrReplaceTempView('t');
    const run = async (by, least) => (await prepared.first({ by, least })).x;
    expect(await Promise.all([run(1, 0), run(2, 2), run(0.5, '3'), run(null, 0)])).toEqual([4, 1.5, 6, null]);
    expect(await conditionOf(run(0, 0))).toBe('DIVIDE_BY_ZERO');
    session.sql('SET spark.sql.ansi.enabled=false');
    expect(await run(0, 0)).toBe(null);
    session.range(5).createOrReplaceTempView('t');
    expect(await run(1, 0)).toBe(10);
  });

  test.each([
    'SELECT id FROM range(9) LIMIT :n',
    'SELECT round(1.2345, :n) AS x',
    'SELECT id % :n AS k, count(*) AS n FROM range(9) GROUP BY id % :n',
    'SELECT :n, lag(id, :n) OVER (ORDER BY id) AS x FROM range(4)',
    "SELECT substr('abcdef', :n) AS x, 2 IN (:n, 7) AS y, (SELECT max(id) FROM range(9) WHERE id < :n) AS z",
  ])('%s gives what it gives unprepared', async (sql) => {
    const prepared = session.prepare(sql);
    for (const n of [1, 2, 3]) expect(await prepared.collect({ n })).toEqual(await session.sql(sql, { n }).collect());
  });

  test('random numbers, commands, IDENTIFIER and changing files', async () => {
    const random = session.prepare('SELECT rand() AS x');
    expect(await random.first()).not.toEqual(await random.first());
    session.sql('CREATE TABLE log (a INT)');
    const [add, read] = ['INSERT INTO log VALUES (?)', 'SELECT sum(a) AS s FROM log'].map((sql) =>
      session.prepare(sql),
    );
    for (const a of [1, 2]) expect([await add.collect([a]), await read.first()]).toEqual([[], { s: a === 1 ? 1 : 3 }]);
    expect(await session.prepare('SELECT count(*) AS n FROM IDENTIFIER(:t)').first({ t: 'log' })).toEqual({ n: 2 });
    const path = join(folder, 'a.json');
    session.read.json(path).createOrReplaceTempView('file');
    const whole = session.prepare('SELECT * FROM file');
    for (const row of [{ a: 1 }, { b: 'two' }]) {
      writeFileSync(path, JSON.stringify(row));
      expect(await whole.collect()).toEqual([row]);
    }
  });
});

describe('JavaScript in queries', () => {
  test('scalar functions see JavaScript values', async () => {
    const pair = session.udf.register(
      'Pair',
      (a, b) => ({ a: a?.k ?? -1, year: b.getUTCFullYear() }),
      'a INT, year INT',
    );
    expect(await valueOf("SELECT transform(array(struct(1 AS k), NULL), x -> pair(x, TIMESTAMP'2020-06-01'))")).toEqual(
      [
        { a: 1, year: 2020 },
        { a: -1, year: 2020 },
      ],
    );
    expect(
      await session
        .range(1)
        .select(pair(null, new Date(0)).getField('year').as('y'))
        .first(),
    ).toEqual({ y: 1970 });
  });

  test('what a function throws is the cause of the error', async () => {
    const cause = new Error('no');
    session.udf.register('boom', () => {
      throw cause;
    });
    session.udf.register('later', async () => 1);
    session.udf.register('wrong', () => 'one', 'int');
    await expect(valueOf('SELECT boom()')).rejects.toMatchObject({ condition: 'FAILED_EXECUTE_UDF', cause });
    expect(await conditionOf(valueOf('SELECT later()'))).toBe('FAILED_EXECUTE_UDF');
    expect(await conditionOf(valueOf('SELECT wrong()'))).toBe('CANNOT_ACCEPT_OBJECT_IN_TYPE');
  });

  test('aggregates work in windows, and when their states spill', async () => {
    const small = createSession({ memoryLimit: 100_000 });
    const aggregator = {
      zero: () => new Set(),
      reduce: (set, x) => set.add(x),
      merge: (a, b) => new Set([...a, ...b]),
      finish: (set) => set.size,
    };
    small.udf.registerAggregate('kinds', aggregator, 'int');
    const grouped = small.sql('SELECT kinds(id DIV 4000) AS n FROM range(8000) GROUP BY id % 2000');
    expect(await grouped.groupBy('n').count().collect()).toEqual([{ n: 2, count: 2000 }]);
    expect(await small.sql('SELECT kinds(id % 2) OVER (ORDER BY id) FROM range(3)').render('hive')).toBe('1\n2\n2\n');
    await small.close();
  });

  test('map calls once for each row, and flatMap with a schema streams', async () => {
    const change = vi.fn(({ id }) => (id === 2 ? { late: true } : { id }));
    const mapped = session.range(3).map(change);
    expect(await mapped.columns()).toEqual(['id', 'late']);
    expect(await mapped.filter('late').count()).toBe(1);
    expect(change).toHaveBeenCalledTimes(3);
    expect(
      await session
        .range(1e12)
        .flatMap(({ id }) => [[id], [-id]], 'x INT')
        .take(4),
    ).toEqual([{ x: 0 }, { x: 0 }, { x: 1 }, { x: -1 }]);
    expect(
      await conditionOf(
        session
          .range(1)
          .map(async (row) => row)
          .collect(),
      ),
    ).toBe('FAILED_EXECUTE_UDF');
  });
});

describe('caches', () => {
  test('CACHE TABLE keeps rows until REFRESH or UNCACHE', async () => {
    const path = join(folder, 'a.json');
    const write = (a) => writeFileSync(path, JSON.stringify({ s: { a, b: 'x' } }));
    const after = async (sql) => (await session.sql(sql).collect(), valueOf('SELECT t.s.a FROM t'));
    write(1);
    session.read.json(path).createOrReplaceTempView('t');
    expect(await after('CACHE TABLE t')).toBe(1);
    rmSync(path);
    expect(await after('CREATE TEMP VIEW other AS SELECT 1')).toBe(1);
    write('two');
    expect(await after('REFRESH TABLE t')).toBe('two');
    write(333);
    expect(await after('SELECT 1')).toBe('two');
    expect(await after('UNCACHE TABLE t')).toBe(333);
    expect(await conditionOf(after('CACHE TABLE missing'))).toBe('TABLE_OR_VIEW_NOT_FOUND');
  });

  test('a cache follows the tables and views under it', async () => {
    for (const sql of [
      'CREATE TABLE t AS SELECT 1 AS a',
      'CACHE LAZY TABLE t',
      'CREATE TEMP VIEW v AS TABLE t',
      'CACHE TABLE total AS SELECT sum(a) AS a FROM v',
    ])
      await session.sql(sql).collect();
    session.sql('INSERT INTO t VALUES (2)');
    expect(await valueOf('TABLE total')).toBe(3);
    session.sql('CREATE OR REPLACE TEMP VIEW v AS SELECT 7 AS a');
    expect(await valueOf('TABLE total')).toBe(7);
    await session
      .sql('CREATE OR REPLACE TEMP VIEW v AS TABLE total')
      .collect()
      .catch(() => {});
    expect(await conditionOf(valueOf('TABLE total'))).toBe('RECURSIVE_VIEW');
  });

  test('columns of one name stay apart in a cache and under a callback', async () => {
    const twins = () => session.sql("SELECT 1 AS a, 2 AS a, named_struct('c', 3, 'c', 4, 'd', 5) AS b");
    for (const frame of [twins().cache(), twins().filter(() => true)]) {
      const renamed = frame.toDF('x', 'y', 'z');
      expect(await renamed.select('y').first()).toEqual({ y: 2 });
      expect(await renamed.select('z.*').toDF('x', 'y', 'z').select('y').first()).toEqual({ y: 4 });
    }
  });

  test('a cached frame is computed once', async () => {
    const seen = vi.fn(() => true);
    const frame = session.range(3).filter(seen).cache();
    expect(await Promise.all([frame.count(), frame.union(frame).count()])).toEqual([3, 6]);
    expect(seen).toHaveBeenCalledTimes(3);
    await frame.unpersist().count();
    expect(seen).toHaveBeenCalledTimes(6);
  });

  test('rows beyond the memory limit are not kept', async () => {
    const small = createSession({ memoryLimit: 100_000, onWarning: ({ condition }) => warnings.push(condition) });
    expect(await small.range(100_000).cache().count()).toBe(100_000);
    expect(warnings).toEqual(['CACHE_TOO_LARGE']);
  });
});
