import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

describe.each([false, true])('with worker: %s', (worker) => {
  let session, warnings;
  const own = (sql) => session.unrestricted.sql(sql).collect();
  const theirs = (sql) => session.sql(sql).collect();
  const failure = (sql) => theirs(sql).catch((error) => error);
  const offered = async (sql, cursor) => (await session.complete(sql, cursor)).map(({ text }) => text);

  beforeEach(async () => {
    warnings = [];
    session = createSession({ sandbox: true, worker, timeout: 60_000, onWarning: (warning) => warnings.push(warning) });
    await own("CREATE TABLE secrets AS FROM VALUES (1, '10', 'p'), (2, 'hidden', 'q') AS t(tenant, total, pin)");
    await own(
      "CREATE TEMP VIEW orders AS SELECT total, named_struct('city', 'Oslo') AS ship FROM secrets WHERE tenant = 1",
    );
  });
  afterEach(() => session[Symbol.asyncDispose]());

  describe('unrestricted', () => {
    test('changes the tables under a registered view, and reads files', async () => {
      await own("INSERT INTO secrets VALUES (1, '5', 'r')");
      expect(await theirs('SELECT total FROM orders WHERE int(total) > 0')).toEqual([{ total: '10' }, { total: '5' }]);
      await own("CREATE TEMP VIEW manifest AS SELECT name FROM 'package.json'");
      expect(await theirs('FROM manifest')).toEqual([{ name: 'jsql' }]);
      expect((await failure("FROM 'package.json'")).condition).toBe('NOT_ALLOWED_IN_SANDBOX');
    });

    test.each([
      'FROM secrets',
      'FROM default.secrets',
      'DESCRIBE secrets',
      'SHOW COLUMNS IN secrets',
      'DROP TABLE secrets',
      'CREATE TEMP VIEW v AS FROM secrets',
    ])('end users find no table in %s', async (sql) =>
      expect((await failure(sql)).condition).toBe('TABLE_OR_VIEW_NOT_FOUND'),
    );

    test('no listing, hint or completion shows its tables', async () => {
      await own('CREATE DATABASE private');
      expect((await theirs('FROM (SHOW TABLES)')).map(({ tableName }) => tableName)).toEqual(['orders']);
      expect(await theirs('SHOW DATABASES')).toEqual([{ namespace: 'default' }]);
      expect((await failure('FROM secret')).message).not.toContain('secrets');
      expect(await offered('SELECT * FROM ')).toEqual(['orders']);
      expect(await offered('SELECT  FROM secrets', 7)).toEqual(['total', 'ship']);
      expect(await offered("SELECT * FROM './")).toEqual([]);
      expect(await offered("SELECT  FROM 'package.json'", 7)).not.toContain('version');
      await expect(session.check('FROM secrets')).rejects.toMatchObject({ condition: 'TABLE_OR_VIEW_NOT_FOUND' });
    });

    test("end users can neither change nor shadow the program's names", async () => {
      await own('CREATE TEMPORARY FUNCTION twice(x INT) RETURNS INT RETURN 2 * x');
      for (const sql of [
        'DROP VIEW orders',
        'CREATE OR REPLACE TEMP VIEW orders AS SELECT 1',
        'DROP TEMPORARY FUNCTION twice',
        'CREATE VIEW v AS SELECT 1',
      ])
        expect((await failure(sql)).condition).toBe('NOT_ALLOWED_IN_SANDBOX');
      await theirs("CREATE TEMP VIEW secrets AS SELECT 1 AS tenant, 'forged' AS total");
      expect(await theirs('SELECT total, twice(2) AS n FROM orders')).toEqual([{ total: '10', n: 4 }]);
      await own('DELETE FROM secrets WHERE tenant = 1');
      expect(await theirs('FROM orders')).toEqual([]);
    });
  });

  test('catalog', async () => {
    const { catalog } = session;
    expect(await catalog.listTables()).toEqual([{ name: 'orders', database: null, isTemporary: true }]);
    expect((await catalog.listColumns('orders'))[1]).toMatchObject({ name: 'ship', dataType: 'struct<city:string>' });
    expect(await Promise.all(['ORDERS', 'secrets', 'no.such'].map((name) => catalog.tableExists(name)))).toEqual([
      true,
      false,
      false,
    ]);
    expect([await catalog.dropTempView('orders'), await catalog.dropTempView('orders')]).toEqual([true, false]);
    expect((await failure('FROM orders')).condition).toBe('TABLE_OR_VIEW_NOT_FOUND');
  });

  test('conf', async () => {
    session.conf.set('spark.sql.ansi.enabled', false);
    expect([session.conf.get('spark.sql.ansi.enabled'), session.conf.get('unset', 'x')]).toEqual(['false', 'x']);
    expect(await theirs('SELECT 1 / 0 AS q')).toEqual([{ q: null }]);
    expect(() => session.conf.set('spark.sql.ansi.enabled', 'maybe')).toThrow(/true or false/);
  });

  test('check runs nothing', async () => {
    expect(
      await session.check("SELECT total, raise_error('ran') IS NULL AS e FROM orders WHERE total > :least LIMIT :n"),
    ).toMatchObject({
      columns: [
        { name: 'total', type: 'string' },
        { name: 'e', type: 'boolean' },
      ],
      parameters: ['least', 'n'],
    });
    expect(await session.check('SELECT ? AS a, ? AS b', [1.5])).toMatchObject({
      columns: [{ type: 'double' }, { type: 'void' }],
      parameters: [0, 1],
    });
    expect(await session.check('CREATE TEMP VIEW v AS FROM orders')).toEqual({ columns: [], parameters: [] });
    expect(await session.catalog.tableExists('v')).toBe(false);
    await expect(session.check('SELECT totl FROM orders')).rejects.toMatchObject({ at: { start: 7 } });
    await expect(session.check('SET a = b')).rejects.toMatchObject({ condition: 'NOT_ALLOWED_IN_SANDBOX' });
  });

  test('complete', async () => {
    expect(await session.complete('SELECT ship.c FROM orders', 13)).toEqual([
      { text: 'city', kind: 'field', type: 'string', start: 12 },
    ]);
    expect((await session.complete('SELECT to')).slice(0, 2).map(({ kind }) => kind)).toEqual(['column', 'function']);
    await expect(session.complete('SELECT', 7)).rejects.toThrow(/cursor/);
  });

  test('errors tell time, memory and size apart', async () => {
    const endless = session.sql('SELECT count(*) FROM range(1000000000000) WHERE id % 7 = 9');
    await expect(endless.collect({ timeout: 20 })).rejects.toMatchObject({
      condition: 'RESOURCE_LIMIT_EXCEEDED',
      limit: 'time',
    });
    expect((await failure("SELECT repeat('x', 1000000000)")).limit).toBe('size');
    expect((await failure('SELECT nope')).limit).toBeUndefined();
    const small = createSession({ sandbox: true, worker, memoryLimit: '1MB', timeout: 60_000 });
    await expect(small.sql('FROM range(10000000) ORDER BY -id').collect()).rejects.toMatchObject({ limit: 'memory' });
    await small.close();
  });

  test('an unknown option of an action gets a warning', async () => {
    expect(await session.table('orders').count({ timeOut: 1 })).toBe(1);
    expect(warnings).toEqual([{ condition: 'OPTION_IGNORED', message: expect.stringMatching(/`timeOut`.*`timeout`/) }]);
  });
});

test('outside a sandbox, the catalog has the saved tables', async () => {
  const session = createSession();
  session.sql('CREATE TABLE t AS SELECT 1 AS a');
  expect(await session.catalog.listTables()).toEqual([{ name: 't', database: 'default', isTemporary: false }]);
  expect(await session.catalog.tableExists('t', 'default')).toBe(true);
  await session[Symbol.asyncDispose]();
  await expect(session.check('SELECT 1')).rejects.toMatchObject({ condition: 'SESSION_CLOSED' });
});
