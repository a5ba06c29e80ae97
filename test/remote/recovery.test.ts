import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { status } from '@grpc/grpc-js';
import protobuf from 'protobufjs';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSession } from '../../src/api/index.js';
import { parseSchema } from '../../src/parser/index.js';
import type { StructType } from '../../src/types/data-type.js';
import { COMPLETE, MockServer, numbers, SCHEMA, send, sparkFailure } from '../support/connect-server.js';
import { startRelay } from '../support/relay.mjs';

const ANY = 'SELECT 1 AS n';

let server: MockServer;
let warnings: string[];
beforeEach(async () => {
  server = await new MockServer().start();
  warnings = [];
});
afterEach(() => {
  server.stop();
  vi.unstubAllEnvs();
});

function connect(remote = server.url) {
  const session = createSession({ remote, onWarning: ({ message }) => warnings.push(message) });
  onTestFinished(() => session.close());
  return { session, run: (sql: string) => session.sql(sql).collect() };
}

test.each(['grpc_proxy', 'https_proxy', 'http_proxy'])('loopback is not reached through %s', async (variable) => {
  let connections = 0;
  const proxy = createServer((socket) => {
    connections++;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => void proxy.close());
  for (const other of ['grpc_proxy', 'https_proxy', 'no_proxy', 'no_grpc_proxy']) vi.stubEnv(other, '');
  vi.stubEnv(variable, `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  expect(await connect(`${server.url}/;token=hush`).run(ANY)).toEqual([{ n: 1 }]);
  expect(connections).toBe(0);
});

describe('after a dropped connection', () => {
  test('a result goes on after the last reply', async () => {
    const relay = await startRelay(server.port);
    server.onQuery = (stream, { after }) =>
      after ? send(stream, numbers(1, 2), COMPLETE) : [SCHEMA, numbers(0, 1)].forEach((reply) => stream.write(reply));
    const rows = [];
    for await (const row of connect(`sc://127.0.0.1:${relay.port}`).session.sql(ANY).stream())
      if (rows.push(row) === 1) relay.cut();
    expect(rows).toEqual([{ n: 1 }, { n: 2 }]);
    expect(server.of('ReattachExecute')).toMatchObject([{ after: 'rows0' }]);
  });

  test('a statement that may have run is not repeated in a new session', async () => {
    const lost = sparkFailure('INVALID_HANDLE.SESSION_NOT_FOUND', 'Session not found.');
    server.onQuery = (stream, { method }) =>
      stream.emit('error', method === 'ExecutePlan' ? { code: status.UNAVAILABLE, details: 'Gone' } : lost);
    await expect(connect().run('INSERT INTO t VALUES (1)')).rejects.toThrow('a write may have taken effect');
    expect(server.of('ExecutePlan')).toHaveLength(1);
  });

  test('a signal ends the retries', async () => {
    const stop = new AbortController();
    server.onQuery = (stream, { method }) => {
      stream.emit('error', { code: status.UNAVAILABLE, details: 'Gone' });
      if (method === 'ReattachExecute') stop.abort();
    };
    await expect(connect().session.sql(ANY).collect({ signal: stop.signal })).rejects.toThrow('QUERY_CANCELED');
  });
});

describe('a lost session', () => {
  test.each(['SESSION_CLOSED', 'SESSION_CHANGED'])('is replaced after %s, and gets the settings again', async (how) => {
    const { run } = connect();
    await run('SET spark.sql.legacy.sizeOfNull=true');
    const lost = server.requests[0].session;
    server.onQuery = (stream, { session }) =>
      session === lost
        ? stream.emit('error', sparkFailure(`INVALID_HANDLE.${how}`, 'Gone.'))
        : send(stream, SCHEMA, numbers(0, 1), COMPLETE);
    expect(await run(ANY)).toEqual([{ n: 1 }]);
    const renewed = server.of('Config').find(({ session }) => session !== lost);
    expect(renewed?.change?.set?.pairs).toContainEqual({ key: 'spark.sql.legacy.sizeOfNull', value: 'true' });
    expect(warnings).toEqual([expect.stringContaining('opened a new one')]);
  });

  test('names once what cannot be restored', async () => {
    const { run } = connect();
    await run('CREATE TEMPORARY FUNCTION one() RETURNS INT RETURN 1');
    const lost = server.requests[0].session;
    server.onQuery = (stream, { session, plan }) => {
      if (session === lost) stream.emit('error', sparkFailure('INVALID_HANDLE.SESSION_CLOSED', 'Gone.'));
      else if (plan?.query?.sql.text === ANY) send(stream, SCHEMA, numbers(0, 1), COMPLETE);
      else stream.emit('error', sparkFailure('TABLE_OR_VIEW_NOT_FOUND', 'No table.'));
    };
    await expect(run(ANY)).rejects.toThrow('could not restore the function one');
    expect(await run(ANY)).toEqual([{ n: 1 }]);
  });
});

test("a deep type crosses the protocol, and protobufjs keeps the host's limit", async () => {
  const limit = protobuf.util.recursionLimit;
  server.schema = parseSchema(`a ${'STRUCT<a: '.repeat(60)}INT${'>'.repeat(60)}`) as StructType;
  await connect().run('SELECT a.** FROM t');
  expect(server.queries[0]).toContain(`SELECT a${'.a'.repeat(60)} AS`);
  expect([protobuf.util.recursionLimit, protobuf.Reader.recursionLimit]).toEqual([limit, limit]);
});

describe('a server that locks a setting', () => {
  /** Without a value, the server does not show the setting either. */
  function lock(key: string, value?: string): void {
    server.onConfig = ({ change }) => {
      if (change?.get && value !== undefined) return [{ key, value }];
      if (JSON.stringify(change).includes(key)) throw sparkFailure('CONFIG_NOT_AVAILABLE', `${key} is not available.`);
      return [];
    };
  }

  test('runs queries, and refuses only another value', async () => {
    lock('spark.sql.caseSensitive');
    const { run } = connect();
    expect(await run(ANY)).toEqual([{ n: 1 }]);
    await expect(run('SET spark.sql.caseSensitive=true')).rejects.toThrow('CONFIG_NOT_AVAILABLE');
    expect(await run(ANY)).toEqual([{ n: 1 }]);
    expect(warnings).toEqual([]);
  });

  test('gives one warning if answers may differ', async () => {
    lock('spark.sql.ansi.enabled', 'false');
    const { run } = connect();
    await run(ANY);
    await run(ANY);
    expect(warnings).toEqual([expect.stringContaining('spark.sql.ansi.enabled to true, and keeps false')]);
  });

  test('is sent no text in which it would substitute variables', async () => {
    lock('spark.sql.variable.substitute');
    const { run } = connect();
    await run('SET spark.sql.variable.substitute=false');
    expect(await run(ANY)).toEqual([{ n: 1 }]);
    await expect(run('SELECT 1 AS `${n}`')).rejects.toThrow('UNSUPPORTED_ON_CLUSTER');
  });
});
