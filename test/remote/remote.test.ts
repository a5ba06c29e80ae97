import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { inspect } from 'node:util';
import { ServerCredentials, status } from '@grpc/grpc-js';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSession, type Session, type SessionOptions } from '../../src/api/index.js';
import { parseSchema } from '../../src/parser/index.js';
import { parseAddress } from '../../src/remote/address.js';
import { readArrow } from '../../src/formats/arrow/read.js';
import { writeArrow } from '../../src/formats/arrow/write.js';
import { typeFromWire, typeToWire } from '../../src/remote/wire-type.js';
import type { StructType } from '../../src/types/data-type.js';
import { redactSecrets } from '../../src/types/redact.js';
import type { Value } from '../../src/types/value.js';
import { decimalVariant, objectVariant, VARIANT_NULL } from '../../src/types/variant.js';
import { fromRows } from '../../src/vectors/build.js';
import { toRows } from '../../src/vectors/read.js';
import { COMPLETE, MockServer, numbers, SCHEMA, send, sparkFailure } from '../support/connect-server.js';

let server: MockServer;
beforeEach(async () => {
  vi.stubEnv('SPARK_CONNECT_AUTHENTICATE_TOKEN', '');
  server = await new MockServer().start();
});
afterEach(() => server.stop());

function connect(parameters = '', options: SessionOptions = {}): Session {
  const session = createSession({ remote: `${server.url}/${parameters}`, ...options });
  onTestFinished(() => session.close());
  return session;
}

function node(args: string[], env: object = {}): Promise<{ status: unknown; stdout: string; stderr: string }> {
  return new Promise((resolve) =>
    execFile(process.execPath, args, { env: { ...process.env, ...env }, timeout: 20_000 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

const ANY = 'SELECT 1 AS n';

describe('the address', () => {
  test('gives the endpoint, and TLS for a token that leaves the machine', () => {
    expect(parseAddress('sc://spark.test')).toMatchObject({ endpoint: 'spark.test:15002', useTls: false });
    expect(parseAddress('sc://spark.test:443/;token=a%3Bb==')).toMatchObject({ useTls: true, token: 'a;b==' });
    expect(parseAddress('sc://[::1]:1/;token=a')).toMatchObject({ endpoint: '[::1]:1', useTls: false });
    expect(parseAddress('sc://127.0.0.256/;token=a').useTls).toBe(true);
    expect(parseAddress('sc://localhost/;use_ssl=true').useTls).toBe(true);
  });

  test.each([
    'http://h/;token=hush',
    'sc://h/path/;token=hush',
    'sc://h:70000/;token=hush',
    'sc://h/;hush',
    'sc://h/;token=hush%',
    'sc://h/;token=hush%0A',
    'sc://h/;use_ssl=hush',
    'sc://h/;session_id=hush',
  ])('%s is refused without being quoted', (text) => {
    expect(() => parseAddress(text)).toThrow('INVALID_CONNECT_URL');
    expect(() => parseAddress(text)).not.toThrow('hush');
  });

  test('loses its token where text is shown or kept', () => {
    expect(redactSecrets('sc://h:1/;user_id=u;token=hush;use_ssl=true')).toBe(
      'sc://h:1/;user_id=u;token=***;use_ssl=true',
    );
  });
});

test('every type survives Arrow and the protocol', () => {
  const schema =
    parseSchema(`a BOOLEAN, a TINYINT, c BIGINT, d FLOAT, e DECIMAL(38,2), f STRING, g BINARY, h DATE, i TIMESTAMP,
    j INTERVAL MONTH, k INTERVAL HOUR TO SECOND, l INTERVAL, m VARIANT, n VOID, o ARRAY<ARRAY<SMALLINT>>, p MAP<INT, STRUCT<x: DOUBLE, x: STRING>>`) as StructType;
  const variant = objectVariant(
    ['k', 'é'],
    [{ variant: 'array', items: [VARIANT_NULL] }, decimalVariant(-(10n ** 30n) - 1n, 3)],
    () => {},
  );
  const row: Value[] = [
    true,
    -128,
    -(2n ** 63n),
    Math.fround(0.1),
    1n - 10n ** 38n,
    'é😀',
    Uint8Array.of(0, 255),
    -719162,
    253402300799999999n,
    -3,
    -1,
    { months: -1, days: 2, micros: -3 },
    variant,
    null,
    [[1, null], null, []],
    { keys: [1, 2], values: [[-0, 'y'], null] },
  ];
  const rows = [row.map(() => null), row];
  const bytes = writeArrow(schema, [
    fromRows(
      schema.fields.map(({ type }) => type),
      rows,
    ),
  ]);
  expect(readArrow(bytes, schema).flatMap(toRows)).toEqual(rows);
  expect(typeFromWire(typeToWire(schema))).toEqual(schema);
});

describe('a result', () => {
  test('is put together from chunks and from several streams', async () => {
    const { rows } = numbers(1, 2, 3);
    const chunk = (index: number, arrow: Uint8Array): object => ({
      id: `chunk${index}`,
      rows: { ...rows, arrow, chunk: index, chunks: 2 },
    });
    server.onQuery = (stream, { after }) =>
      after
        ? send(stream, chunk(1, rows.arrow.subarray(9)), COMPLETE)
        : send(stream, SCHEMA, numbers(0, 1), chunk(0, rows.arrow.subarray(0, 9)));
    const session = connect();
    expect(await session.sql(ANY).collect()).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
    await session.close();
    expect(server.of('ReattachExecute')).toMatchObject([
      { after: 'chunk0', operation: server.of('ExecutePlan')[0].operation },
    ]);
    expect(server.requests.slice(-2).map(({ method }) => method)).toEqual(['ReleaseExecute', 'ReleaseSession']);
  });

  test.each([
    ['never completes', [SCHEMA, numbers(0, 1)]],
    ['skips a batch', [SCHEMA, numbers(0, 1), numbers(2, 3), COMPLETE]],
    ['lacks a chunk', [SCHEMA, { rows: { ...numbers(0, 1).rows, chunks: 2 } }, COMPLETE]],
    ['has fewer rows than it says', [SCHEMA, { rows: { ...numbers(0, 1).rows, count: 2 } }, COMPLETE]],
  ])('that %s is an error', async (_, replies) => {
    server.onQuery = (stream, { method }) => send(stream, ...(method === 'ExecutePlan' ? replies : []));
    await expect(connect().sql(ANY).collect()).rejects.toThrow(/CLUSTER_UNAVAILABLE.*incomplete/);
  });

  test('is an error if the server dies midway', async () => {
    server.onQuery = (stream) => [SCHEMA, numbers(0, 1)].forEach((reply) => stream.write(reply));
    const rows = connect(';retry_seconds=0').sql(ANY).stream();
    expect((await rows.next()).value).toEqual({ n: 1 });
    server.stop();
    await expect(rows.next()).rejects.toThrow(/CLUSTER_UNAVAILABLE.*was lost/);
  });

  test.each(['a signal', 'a timeout', 'leaving the loop'])('is interrupted by %s', async (how) => {
    server.onQuery = (stream) => [SCHEMA, numbers(0, 1)].forEach((reply) => stream.write(reply));
    const stop = new AbortController();
    const session = connect('', how === 'a timeout' ? { timeout: 2000 } : {});
    const rows = session.sql(ANY).stream({ signal: stop.signal });
    await rows.next();
    if (how === 'a signal') stop.abort();
    if (how === 'leaving the loop') await rows.return();
    else await expect(rows.next()).rejects.toThrow(how === 'a signal' ? 'QUERY_CANCELED' : 'limit of 2000 ms');
    await session.close();
    expect(server.of('Interrupt')).toMatchObject([{ operation: server.of('ExecutePlan')[0].operation }]);
  });
});

describe('a failure', () => {
  test("of Spark's keeps its condition", async () => {
    server.onQuery = (stream) =>
      stream.emit('error', sparkFailure('DIVIDE_BY_ZERO', '[DIVIDE_BY_ZERO] By zero. SQLSTATE: 22012\nplan'));
    await expect(connect().sql(ANY).collect()).rejects.toMatchObject({
      name: 'JsqlError',
      condition: 'DIVIDE_BY_ZERO',
      reason: 'By zero.',
    });
  });

  test('to connect names the endpoint', async () => {
    server.stop();
    await expect(connect().sql(ANY).collect()).rejects.toThrow(`Cannot reach Spark at 127.0.0.1:${server.port}`);
  });

  test('never shows the token', async () => {
    server.onQuery = (stream, { headers }) =>
      stream.emit('error', { code: status.UNAUTHENTICATED, details: `Not ${headers.authorization}` });
    const session = connect(';token=hush');
    const error = await session
      .sql(ANY)
      .collect()
      .catch((reason: unknown) => reason);
    expect(error).toMatchObject({ condition: 'CLUSTER_ACCESS_DENIED', message: expect.stringContaining('Bearer ***') });
    expect(inspect([error, session], { depth: 9 })).not.toContain('hush');
    const run = await node(['dist/cli.js', '--debug', '--remote', `${server.url}/;token=hush`, '-e', ANY]);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('Bearer ***') });
    expect(run.stderr).not.toContain('hush');
  });
});

describe('the server is sent', () => {
  test('who calls, and leaves a shared session open', async () => {
    const id = '11111111-2222-4333-8444-555555555555';
    const session = connect(`;token=hush;user_id=reader;session_id=${id};x-team=blue`);
    await session.sql(ANY).collect();
    await session.close();
    for (const request of server.requests)
      expect(request).toMatchObject({
        session: id,
        user: { id: 'reader' },
        headers: { authorization: 'Bearer hush', 'x-team': 'blue' },
      });
    expect(server.of('ReleaseSession')).toEqual([]);
  });

  test('the local time zone, and each change of a setting', async () => {
    const session = connect();
    for (const sql of [ANY, 'SET spark.sql.legacy.sizeOfNull=true', 'SET jsql.batchSize=5', 'RESET'])
      await session.sql(sql).collect();
    const [first, ...later] = server.of('Config').map(({ change }) => change);
    expect(first?.set?.pairs).toContainEqual({
      key: 'spark.sql.session.timeZone',
      value: Intl.DateTimeFormat().resolvedOptions().timeZone,
    });
    expect(later).toEqual([
      { set: { pairs: [{ key: 'spark.sql.legacy.sizeOfNull', value: 'true' }] } },
      { unset: { keys: ['spark.sql.legacy.sizeOfNull'] } },
    ]);
  });

  test('parameters apart from the text', async () => {
    await connect().sql('SELECT n FROM t WHERE n = ?', ["it's"]).collect();
    expect(server.of('ExecutePlan')[0].plan?.query?.sql).toEqual({
      text: 'SELECT n FROM t WHERE n = :p0',
      arguments: [{ name: 'p0', value: { literal: { string: "it's" } } }],
    });
  });

  test("extensions in plain Spark, by the server's schema", async () => {
    server.schema = parseSchema('r STRUCT<`0`: STRUCT<rate: DOUBLE>, `$os`: STRING>') as StructType;
    await connect().sql('SELECT r.**, r.0.rate + 1 FROM t').collect();
    expect(server.queries).toEqual([
      'SELECT r.`0`.rate AS `0.rate`, r.`$os` AS `$os`, r.`0`.rate + 1 AS `(r.0.rate + 1)` FROM t',
    ]);
  });

  test('changes with their extensions spelt out, and no COPY INTO', async () => {
    server.schema = parseSchema('n INT, j STRING, r STRUCT<`$os`: STRING>') as StructType;
    const session = connect();
    await session.sql('WITH k AS (SELECT 1) UPDATE t SET j = r.$os WHERE n IN (TABLE k)').collect();
    await session.sql('MERGE INTO t USING VALUES (1) v(k) ON n = k WHEN MATCHED THEN DELETE').collect();
    await session.sql('SELECT 1 AS a UNION BY NAME SELECT 2 AS b').collect();
    expect(server.queries).toEqual([
      'WITH k AS (SELECT 1 AS `1`) UPDATE t SET j = r.`$os` WHERE n IN (TABLE k)',
      'MERGE INTO t USING (SELECT * FROM VALUES (1) AS v (k)) AS v ON n = k WHEN MATCHED THEN DELETE',
      'SELECT a AS a, CAST(NULL AS INT) AS b FROM (SELECT 1 AS a) UNION SELECT CAST(NULL AS INT) AS a, b AS b FROM (SELECT 2 AS b)',
    ]);
    await expect(session.sql("COPY INTO t FROM 'a.json'").collect()).rejects.toThrow('UNSUPPORTED_ON_CLUSTER');
  });

  test('paths as they are, and a local table once', async () => {
    const session = connect();
    const joined = session.createDataFrame([{ n: 5 }]).join(session.read.json('s3a://bucket/logs'), ['n']);
    await joined.collect();
    await joined.collect();
    expect(server.requests.flatMap(({ plan }) => plan?.command ?? [])).toMatchObject([
      { view: { input: { upload: { schema: 'STRUCT<n: BIGINT>' } } } },
      { view: { input: { read: { files: { format: 'json', paths: ['s3a://bucket/logs'] } } } } },
    ]);
  });

  test('no table above the limit', async () => {
    const text = 'x'.repeat(2 ** 20);
    await expect(
      connect()
        .createDataFrame(Array.from({ length: 33 }, () => ({ text })))
        .count(),
    ).rejects.toThrow('32 MB');
    expect(server.of('ExecutePlan')).toEqual([]);
  });
});

test('what cannot be sent is refused by name, before any request', async () => {
  const session = connect();
  session.udf.register('twice', (n: number) => n * 2, 'INT');
  const files = session.read.json('a.json');
  for (const [frame, name] of [
    [files.selectExpr('twice(n)'), '`twice`'],
    [files.selectExpr('bar(n, 0, 9)'), '`bar`'],
    [session.sql('FROM (SHOW TABLES)'), 'SHOW as a subquery'],
    [files.filter(() => true), 'filter(callback)'],
    [files.map((row) => row), 'map(callback)'],
    [session.sql("FROM 'a.csv'"), 'layout of CSV'],
    [session.sql("FROM read_csv('a.txt')"), '`read_csv`'],
    [session.sql("FROM read_json('a.json', maxStructKeys => 5)"), '`maxStructKeys`'],
  ] as const)
    await expect(frame.collect()).rejects.toMatchObject({
      condition: 'UNSUPPORTED_ON_CLUSTER',
      message: expect.stringContaining(name),
    });
  expect(() => connect('', { db: 'saved.db' })).toThrow('--db');
  expect(() => connect('', { sandbox: true })).toThrow('sandbox');
  expect(server.requests).toEqual([]);
});

test('a session that is left open lets the process end', async () => {
  const program = `import { createSession } from './dist/index.js';
    console.log(await createSession({ remote: '${server.url}' }).sql('${ANY}').collect());`;
  expect(await node(['--input-type=module', '-e', program])).toMatchObject({ status: 0, stdout: '[ { n: 1 } ]\n' });
});

test('TLS needs a certificate that Node trusts', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'jsql-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  expect(
    spawnSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate]).status,
    'This test needs openssl.',
  ).toBe(0);
  server.stop();
  server = await new MockServer().start(
    ServerCredentials.createSsl(null, [{ private_key: readFileSync(key), cert_chain: readFileSync(certificate) }]),
  );
  const remote = `sc://localhost:${server.port}/;use_ssl=true;token=hush`;
  await expect(connect('', { remote }).sql(ANY).collect()).rejects.toThrow('a certificate that Node trusts');
  expect(server.requests).toEqual([]);
  // Some machines give gRPC roots of its own, which must not displace Node's.
  const otherRoots = join(folder, 'other.pem');
  writeFileSync(otherRoots, rootCertificates[0]);
  const env = { NODE_EXTRA_CA_CERTS: certificate, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: otherRoots };
  expect(await node(['dist/cli.js', '--remote', remote, '-e', ANY], env)).toEqual({
    status: 0,
    stdout: '{"n":1}\n',
    stderr: '',
  });
});

test("jsql's own hidden columns and reader options are refused by name", async () => {
  const session = connect();
  await expect(session.sql('SELECT t._raw FROM range(1) t').collect()).rejects.toThrow(/hidden column `_raw`/);
  await expect(session.sql("FROM read_json('a', keyOrder => 'file')").collect()).rejects.toThrow(/option `keyOrder`/i);
});
