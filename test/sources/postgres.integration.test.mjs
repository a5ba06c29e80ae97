import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { freePort, startPostgres } from '../../scripts/postgres.mjs';
import { failure, linesOf, newFolder, newSession } from '../support/sessions.mjs';

let server;
beforeAll(async () => {
  server = await startPostgres();
  await server.query(`
    CREATE TYPE mood AS ENUM ('calm', 'wild');
    CREATE TYPE pair AS (a int, b text);
    CREATE DOMAIN price AS numeric(6, 2);
    CREATE TABLE numbers AS SELECT n FROM generate_series(1, 20000) n;
    CREATE TABLE "user" ("Odd ""name""" int);
    INSERT INTO "user" VALUES (7);
    -- Settings that change the text of values must not change what is read.
    ALTER ROLE jsql SET DateStyle = 'German';
    ALTER ROLE jsql SET bytea_output = 'escape';
    ALTER ROLE jsql SET extra_float_digits = 0;
    ALTER ROLE jsql SET TimeZone = 'Asia/Kolkata'`);
});
afterAll(() => server?.stop());
afterEach(() => vi.unstubAllEnvs());

const load = (session, options) =>
  session.read
    .format('jdbc')
    .options({ url: server.url, ...options })
    .load();
const backends = () => server.query(`SELECT pid, query FROM pg_stat_activity WHERE application_name = 'jsql'`);
const noBackends = () =>
  vi.waitFor(async () => expect(await backends()).toEqual([]), { timeout: 20_000, interval: 10 });

describe('types', () => {
  const CASES = [
    ['boolean', 't', 'boolean', 'true'],
    ['smallint', '-32768', 'smallint', '-32768'],
    ['integer', '2147483647', 'int', '2147483647'],
    ['bigint', '-9223372036854775807', 'bigint', '-9223372036854775807'],
    ['real', '0.1', 'float', '0.1'],
    ['real', '-Infinity', 'float', '-Infinity'],
    ['double precision', '0.30000000000000004', 'double', '0.30000000000000004'],
    ['double precision', 'NaN', 'double', 'NaN'],
    [
      'numeric(38, 10)',
      '1234567890123456789012345678.0123456789',
      'decimal(38,10)',
      '1234567890123456789012345678.0123456789',
    ],
    ['numeric', '1.5', 'decimal(38,18)', '1.500000000000000000'],
    ['numeric(3, -2)', '12345', 'decimal(5,0)', '12300'],
    ['numeric(2, 4)', '0.0012', 'decimal(4,4)', '0.0012'],
    ['numeric(45, 10)', '1.5', 'decimal(38,3)', '1.500'],
    ['price', '3.5', 'decimal(6,2)', '3.50'],
    ['oid', '4294967295', 'decimal(20,0)', '4294967295'],
    ['char(4)', 'é', 'string', 'é   '],
    ['json', '{"a":  1.10000000000000000001, "a": 1e400}', 'string', '{"a":  1.10000000000000000001, "a": 1e400}'],
    ['jsonb', '{"a":12345678901234567890123}', 'string', '{"a": 12345678901234567890123}'],
    ['bytea', 'a\\\\b', 'binary', 'a\\b'],
    ['bit(1)', '1', 'boolean', 'true'],
    ['bit(3)', '101', 'binary', '101'],
    ['date', '2024-02-29', 'date', '2024-02-29'],
    ['date', '0044-03-15 BC', 'date', '-0043-03-15'],
    ['date', 'infinity', 'date', '9999-12-31'],
    ['timestamp', '2024-07-01 12:00:00.000001', 'timestamp', '2024-07-01 12:00:00.000001'],
    ['timestamptz', '2024-07-01 12:00:00.25+02', 'timestamp', '2024-07-01 03:00:00.25'],
    ['timestamptz', '1890-01-01 08:00:00+00', 'timestamp', '1890-01-01 00:00:00'],
    ['timestamptz', 'infinity', 'timestamp', '9999-12-31 15:59:59.999'],
    ['time', '17:22:31.5', 'timestamp', '1970-01-01 17:22:31.5'],
    ['timetz', '17:00:00+01', 'timestamp', '1970-01-01 08:00:00'],
    ['interval', '1 day 2 hours', 'string', '1 day 02:00:00'],
    ['mood', 'wild', 'string', 'wild'],
    ['pair', '(1,x)', 'string', '(1,x)'],
    ['int2vector', '1 2', 'string', '1 2'],
    ['bigint[]', '[0:1]={9007199254740993,NULL}', 'array<bigint>', '[9007199254740993,null]'],
    ['int[][]', '{{1,2},{3,4}}', 'array<array<int>>', '[[1,2],[3,4]]'],
    ['int[][]', '{}', 'array<array<int>>', '[]'],
    ['text[]', '{"a,}","NULL",NULL,"","q\\"\\\\"}', 'array<string>', '["a,}","NULL",null,"","q"\\"]'],
    ['price[]', '{1.5}', 'array<decimal(6,2)>', '[1.50]'],
    ['mood[]', '{calm}', 'array<string>', '["calm"]'],
    ['box[]', '{(1,1),(0,0);(2,2),(0,0)}', 'array<string>', '["(1,1),(0,0)","(2,2),(0,0)"]'],
    ['timestamptz[]', '{"2024-01-01 08:00:00+00"}', 'array<timestamp>', '[2024-01-01 00:00:00]'],
  ];

  test('map as in Spark, and values arrive exactly', async () => {
    await server.query(`CREATE TABLE every (${CASES.map(([type], i) => `c${i} ${type}`).join()})`);
    await server.query(
      `INSERT INTO every VALUES (${CASES.map((_, i) => `$${i + 1}`).join()}), (${CASES.map(() => 'NULL').join()})`,
      CASES.map(([, text]) => text),
    );
    const frame = load(newSession().session, { dbtable: 'every' });
    const [types, [values, nulls]] = [await frame.dtypes(), await linesOf(frame)];
    expect(CASES.map(([type, text], i) => [type, text, types[i][1], values.split('\t')[i]])).toEqual(CASES);
    expect(new Set(nulls.split('\t'))).toEqual(new Set(['NULL']));
  });

  test('preferTimestampNTZ and customSchema choose others', async () => {
    const query = `SELECT timestamp '2024-03-10 02:30:00' AS t, 1e50 AS n, '{{1}}'::int[] AS a`;
    const frame = load(newSession().session, {
      query,
      preferTimestampNTZ: true,
      customSchema: 'N DOUBLE, a ARRAY<ARRAY<INT>>',
    });
    expect(await frame.collect()).toEqual([{ t: expect.stringMatching(/^2024-03-10.02:30:00/), n: 1e50, a: [[1]] }]);
  });

  test('an array keeps its dimensions through a view, a copy and an expression', async () => {
    await server.query(`CREATE TABLE grids (a int[][], flat int[]);
      INSERT INTO grids VALUES (NULL, NULL), ('{}', '{}'), ('{{1,2},{3,4}}', '{5}');
      CREATE VIEW grid_view AS SELECT * FROM grids; CREATE TABLE grid_copy AS SELECT * FROM grids`);
    for (const dbtable of ['grid_view', 'grid_copy', '(SELECT a[:][:], flat FROM grids) t'])
      expect(await linesOf(load(newSession().session, { dbtable }))).toEqual([
        'NULL\tNULL',
        '[]\t[]',
        '[[1,2],[3,4]]\t[5]',
      ]);
  });

  test('an array that cannot be looked at does not fail a query that leaves it out', async () => {
    const query = 'SELECT n, ARRAY[1 / (n - n)] AS never FROM numbers';
    expect(await linesOf(load(newSession().session, { query }).select('n').limit(1))).toEqual(['1']);
  });

  test.each([
    ['America/Los_Angeles', {}, '2024-06-30 17:00:00-07'],
    ['+05:45', {}, '2024-07-01 05:45:00+05:45'],
    ['GMT-3', {}, '2024-06-30 21:00:00-03'],
    ['UTC', {}, '2024-07-01 00:00:00+00'],
    ['UTC', { options: '-c TimeZone=Asia/Tokyo' }, '2024-07-01 09:00:00+09'],
  ])('in a session in %s, with the options %j, the server computes %s', async (zone, options, text) => {
    const { session, warnings } = newSession({ config: { 'spark.sql.session.timeZone': zone } });
    const query = `SELECT (timestamptz '2024-07-01 00:00+00')::text AS t`;
    expect(await linesOf(load(session, { query, ...options }))).toEqual([text]);
    expect(warnings).toEqual([]);
  });

  test('a zone that the server does not know is sent as an offset, with a warning', async () => {
    // Node still has this name, for a zone six hours west all year. The tz database dropped it in 2017.
    const { session, warnings } = newSession({ config: { 'spark.sql.session.timeZone': 'Canada/East-Saskatchewan' } });
    const query = `SELECT (timestamptz '2024-07-01 00:00+00')::text AS t`;
    expect(await linesOf(load(session, { query }))).toEqual(['2024-06-30 18:00:00-06']);
    expect(warnings[0].message).toMatch(/does not know the time zone/);
  });

  test('a value that does not fit is an error, and one that is rounded a warning', async () => {
    const { session, warnings } = newSession();
    for (const value of [`'NaN'::numeric`, '1e30', `unnest(ARRAY['{1}', '{{1}}'])::int[]`]) {
      const error = await failure(load(session, { query: `SELECT ${value} AS odd` }).collect());
      expect(error.message).toMatch(/CAST_INVALID_INPUT.*`odd`[^]*customSchema/);
    }
    expect(await linesOf(load(session, { query: 'SELECT 2 / 3.0 AS third' }))).toEqual(['0.666666666666666667']);
    expect(warnings.map(({ condition }) => condition)).toEqual(['VALUE_ROUNDED']);
  });
});

describe('pushing down', () => {
  test('changes no answer', async () => {
    await server.query(`
      CREATE TABLE mixed (id int, s text COLLATE "und-x-icu", c char(3), f real, n numeric(5, 2), d date, t timestamp, z timestamptz, p pair, u uuid);
      INSERT INTO mixed VALUES
        (1, 'a', 'a', 'NaN', 1.5, 'infinity', '2024-03-10 02:30', '2024-01-01 08:00+00', '(,)', 'a0000000-0000-0000-0000-000000000000'),
        (2, 'B', 'a b', '-0', -1, '2024-01-01', '2024-11-03 01:30', 'infinity', '(1,)', '10000000-0000-0000-0000-000000000000'),
        (3, 'it''s', '', 0.1, 0, '-infinity', '2024-01-01', '2024-01-01 07:59:59.999999+00', NULL, NULL),
        (4, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)`);
    const { session } = newSession();
    const [pushed, whole] = [
      load(session, { dbtable: 'mixed' }),
      load(session, { dbtable: 'mixed', pushDownPredicate: false }),
    ];
    const held = session.createDataFrame(await whole.collect(), await whole.schema());
    for (const condition of [
      "s < 'a'",
      "s IN ('it\\'s', 'b')",
      "s > '\\u0000'",
      "c = 'a  '",
      "c > 'a'",
      'f > 1e30F',
      'f IN (0.0F, 0.1F)',
      'n <= 0.00',
      "d = DATE'9999-12-31'",
      "d < DATE'2024-01-02'",
      "t = TIMESTAMP'2024-03-10 03:30:00'",
      "t >= TIMESTAMP'2024-03-10 03:15:00'",
      "z >= TIMESTAMP'2024-01-01 00:00:00'",
      'p IS NOT NULL',
      "u > 'A'",
      "u = 'a0000000-0000-0000-0000-000000000000'",
      'id < 3000000000 AND s IS NULL',
    ]) {
      const ids = (frame) => linesOf(frame.where(condition).select('id'));
      const expected = await ids(held);
      expect(expected, condition).not.toEqual([]);
      expect(await ids(pushed), condition).toEqual(expected);
    }
  });

  test('keeps columns, rows and values from the server', async () => {
    // Whatever is not left out on the server divides by zero.
    const query = `SELECT n, 1 / (n - n) AS never, 10 / (3 - n) AS early, 
      (SELECT string_agg(statement, '') FROM pg_cursors) AS sent FROM numbers;`;
    const frame = load(newSession().session, { query });
    expect(await linesOf(frame.select('early').limit(2))).toEqual(['5', '10']);
    const { sent } = await frame.where('n = 12345').select('early', 'sent').first();
    expect(sent).toMatch(/WHERE \("n" = \$1::int4\)/);
    expect(await frame.count()).toBe(20_000);
  });

  test('quotes names', async () => {
    const { session } = newSession();
    expect(await session.read.jdbc(server.url, 'USER').where('`Odd "name"` = 7').collect()).toEqual([
      { 'Odd "name"': 7 },
    ]);
    expect(await session.read.jdbc(server.url, '(SELECT FROM public.numbers WHERE n > 19998) t').count()).toBe(2);
  });
});

describe('connecting', () => {
  test('takes a JDBC URL with options, or the PG variables', async () => {
    const { lines } = newSession();
    const { port, user, password } = server;
    await lines(`CREATE TEMP VIEW a USING jdbc OPTIONS (url 'jdbc:postgresql://127.0.0.1:${port}/postgres?user=${user}',
      password '${password}', driver 'org.postgresql.Driver', dbtable 'public.numbers', fetchsize 10000)`);
    const variables = { PGHOST: '127.0.0.1', PGPORT: port, PGUSER: user, PGPASSWORD: password, PGDATABASE: 'postgres' };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, String(value));
    await lines(`CREATE TEMP VIEW b USING jdbc OPTIONS (dbtable 'numbers')`);
    expect(await lines('SELECT sum(n) FROM a JOIN b USING (n)')).toEqual(['200010000']);
    await noBackends();
  });

  test('each failure says what happened, and none shows the password', async () => {
    const { lines } = newSession();
    const { url, password, port } = server;
    const closed = await freePort();
    vi.stubEnv('PGPASSWORD', '');
    vi.stubEnv('PGPASSFILE', join(newFolder(), 'absent'));
    for (const [options, message] of [
      [`url '${url.replace(`:${port}/`, `:${closed}/`)}', dbtable 't'`, /FAILED_JDBC.CONNECTION.*refused/],
      [`url '${url}', password '${password}x', dbtable 't'`, /password authentication failed/],
      [`url '${url.replace(`:${password}`, '')}', dbtable 't'`, /wants a password/],
      [`url '${url}?sslmode=require', dbtable 't'`, /does not support SSL/],
      [`url '${url}x', dbtable 't'`, /database "postgresx" does not exist/],
      [`url '${url}', dbtable 'absent'`, /TABLE_OR_VIEW_NOT_FOUND.*"absent"/],
      [`url '${url}', query 'SELECT 1 a, 2 a'`, /COLUMN_ALREADY_EXISTS/],
      [`url '${url}', dbtable 'numbers; DROP TABLE numbers; SELECT 1'`, /multiple commands/],
      [`url '${url}', dbtabel 'numbers'`, /Did you mean `dbtable`/],
      [`'${url}' 't'`, /no jdbc option/],
      [`url '${url}'`, /either the option/],
      [`url '${url.replace('postgres:', 'mysql:')}', dbtable 't'`, /mysql: is not supported/],
      [`url '${url.replace('@', '/x@')}', dbtable 't'`, /INVALID_JDBC_URL/],
      [`password '${password}' dbtable 't'`, /PARSE_SYNTAX_ERROR/],
    ]) {
      const error = await failure(lines(`CREATE TEMP VIEW v USING jdbc OPTIONS (${options})`));
      expect(error.message).toMatch(message);
      expect(inspect(error, { depth: 9 })).not.toContain(password.slice(0, 8));
    }
    await noBackends();
  });

  test('takes the password from a password file that only its owner may read', async () => {
    const [file, { url, port, user, password }] = [join(newFolder(), 'pgpass'), server];
    writeFileSync(file, `*:*:other:*:wrong\r\n127.0.0.1:${port}:*:${user}:\\${password}\r\n`, { mode: 0o600 });
    vi.stubEnv('PGPASSWORD', '');
    vi.stubEnv('PGPASSFILE', file);
    const options = { url: url.replace(`:${password}`, ''), dbtable: 'USER', fetchsize: 5e9, connectTimeout: 1e7 };
    const frame = load(newSession().session, options);
    expect(await frame.count()).toBe(1);
    chmodSync(file, 0o644);
    expect((await failure(frame.count())).message).toMatch(/wants a password/);
  });

  test('a query cannot change the database', async () => {
    await server.query('CREATE SEQUENCE counter');
    const error = await failure(load(newSession().session, { query: `SELECT nextval('counter')` }).collect());
    expect(error.message).toMatch(/read-only transaction/);
  });

  test('a connection that is lost midway is an error', async () => {
    const rows = load(newSession().session, { dbtable: 'numbers', fetchsize: 100 }).stream();
    await rows.next();
    for (const { pid } of await backends()) await server.query('SELECT pg_terminate_backend($1)', [pid]);
    const error = await failure(
      (async () => {
        while (!(await rows.next()).done);
      })(),
    );
    expect(error.message).toMatch(/FAILED_JDBC.CONNECTION.*was lost/);
  });

  test("the server's timeouts count its own work, and not a reader's pauses", async () => {
    const { session } = newSession();
    const options = { queryTimeout: 1, options: '-c idle_in_transaction_session_timeout=1000', fetchsize: 1000 };
    let count = 0;
    for await (const _ of load(session, { dbtable: 'numbers', ...options })) if (++count === 1) await sleep(1500);
    expect(count).toBe(20_000);
    const error = await failure(load(session, { query: 'SELECT pg_sleep(600)', ...options }).collect());
    expect(error.message).toMatch(/statement timeout/);
  });

  test('a failure on the server midway is an error', async () => {
    const error = await failure(load(newSession().session, { query: 'SELECT 1 / (15000 - n) FROM numbers' }).collect());
    expect(error.message).toMatch(/division by zero/);
  });

  test('stopping a query, or leaving it early, frees the server', async () => {
    const { session } = newSession();
    const controller = new AbortController();
    // With this option, only a cancel request stops the server in time.
    const options = '-c client_connection_check_interval=1h';
    const stopped = failure(
      load(session, { query: 'SELECT pg_sleep(600)', options }).collect({ signal: controller.signal }),
    );
    const sleepers = () => server.query(`SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'`);
    await vi.waitFor(async () => expect(await sleepers()).toHaveLength(1), { timeout: 20_000, interval: 10 });
    controller.abort();
    expect((await stopped).condition).toBe('QUERY_CANCELED');
    for await (const _ of load(session, { dbtable: 'numbers' })) break;
    const slow = load(newSession({ timeout: 300 }).session, { query: 'SELECT pg_sleep(600)' });
    expect((await failure(slow.collect())).condition).toBe('RESOURCE_LIMIT_EXCEEDED');
    await noBackends();
  });

  test('a session that is never closed, with rows left unread, lets the process end', () => {
    const script = `import { createSession } from 'jsql'; const frame = createSession().read.jdbc(process.argv[1], 'numbers');
      await frame.stream().next(); console.log(await frame.count())`;
    const { stdout, stderr, status } = spawnSync(process.execPath, ['--input-type=module', '-e', script, server.url], {
      encoding: 'utf8',
      timeout: 30_000,
      env: { ...process.env, NO_COLOR: '1' },
    });
    expect({ stdout, stderr, status }).toEqual({ stdout: '20000\n', stderr: '', status: 0 });
  });

  test('a password reaches neither a plan nor a database file', async () => {
    const db = join(newFolder(), 'saved.db');
    const { session, lines, warnings } = newSession({ db });
    const { url, password } = server;
    await lines(
      `CREATE TABLE t USING jdbc OPTIONS (url ' ${url}?password=${password}', password '${password}', dbtable 'numbers')`,
    );
    expect(await lines('SELECT count(*) FROM t')).toEqual(['20000']);
    expect(inspect(load(session, { dbtable: 't' }), { depth: 20 })).toBe('DataFrame {}');
    expect((await lines('EXPLAIN EXTENDED SELECT * FROM t')).join()).not.toContain(password);
    expect(
      [...(await lines(`SET pg.password=${password}`)), ...(await lines(`SET pg.url=${url}`))].join(),
    ).not.toContain(password);
    expect(warnings.map(({ condition }) => condition)).toEqual(['PASSWORD_NOT_SAVED']);
    await session.close();
    expect(readFileSync(db, 'latin1')).not.toContain(password);
    vi.stubEnv('PGPASSWORD', password);
    expect(await newSession({ db }).lines('SELECT count(*) FROM t')).toEqual(['20000']);
  });
});
