// Dropped connections, expired sessions, deep types and refused settings, on a real Spark Connect server.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { startLocal } from '../../scripts/spark/cluster.mjs';
import { cutAt, startRelay } from '../support/relay.mjs';
import { newFolder } from '../support/sessions.mjs';

const IDLE_SECONDS = 20;

let server;
beforeAll(async () => {
  server = await startLocal({
    'spark.connect.session.manager.defaultSessionTimeout': `${IDLE_SECONDS}s`,
    'spark.connect.session.manager.maintenanceInterval': '1s',
  });
}, 600_000);
afterAll(() => server?.stop());

async function connect(parameters = '') {
  const relay = await startRelay(Number(new URL(server.url).port));
  const warnings = [];
  const remote = `sc://127.0.0.1:${relay.port}/${parameters}`;
  const session = createSession({ remote, onWarning: ({ condition }) => warnings.push(condition) });
  onTestFinished(() => session.close());
  return { session, relay, warnings, run: (sql) => session.sql(sql).collect() };
}

describe('a dropped connection', () => {
  test('loses and repeats no row of a result', async () => {
    const { session, relay } = await connect();
    // A whole result may arrive before the first pause ends, so one cut comes while it is on its way.
    relay.onReply = cutAt(relay, 'x'.repeat(500));
    let count = 0;
    for await (const { id } of session.sql("SELECT id, repeat('x', 500) FROM range(0, 100000, 1, 10)").stream()) {
      if (id !== count++) expect.fail(`Row ${count} has the id ${id}.`);
      if (count % 30_000 !== 1) continue;
      // The pause lets the server run ahead of the reader.
      await sleep(500);
      relay.cut();
    }
    expect(count).toBe(100_000);
    expect(relay.connections).toBeGreaterThan(1);
  });

  test('runs a write once, whether its request or its reply was lost', async () => {
    const { relay, run } = await connect();
    await run('CREATE TABLE once (n INT) USING json');
    relay.onRequest = cutAt(relay, 'INSERT');
    await run('INSERT INTO once VALUES (1)');
    relay.onRequest = (bytes) => {
      // The first UUID of a request is its session's, which every reply repeats.
      if (bytes.includes('INSERT')) relay.onReply = cutAt(relay, /[\da-f-]{36}/.exec(bytes.toString('latin1'))[0]);
      return bytes;
    };
    await run('INSERT INTO once VALUES (2)');
    expect(await run('SELECT n FROM once ORDER BY n')).toEqual([{ n: 1 }, { n: 2 }]);
    expect(relay.connections).toBe(3);
  });

  test('does not lose a setting', async () => {
    const { relay, run } = await connect();
    await run('SELECT 1');
    relay.onRequest = cutAt(relay, 'Asia/Tokyo');
    await run("SET TIME ZONE 'Asia/Tokyo'");
    expect(await run('SELECT current_timezone() AS zone')).toEqual([{ zone: 'Asia/Tokyo' }]);
    expect(relay.connections).toBe(2);
  });
});

test('an expired session is replaced, with its views, functions, settings and database', async () => {
  const [own, shared] = [await connect(), await connect(';session_id=11111111-2222-4333-8444-555555555555')];
  own.session.createDataFrame([{ n: 4 }]).createOrReplaceTempView('uploaded');
  for (const sql of [
    "SET TIME ZONE 'Asia/Tokyo'",
    'CREATE DATABASE kept',
    'USE kept',
    'CREATE TEMPORARY FUNCTION twice(n BIGINT) RETURNS BIGINT RETURN 2 * n',
    'CREATE TEMPORARY VIEW doubled AS SELECT twice(n) AS n FROM uploaded',
  ])
    await own.run(sql);
  await shared.run('SELECT 1');
  await sleep((IDLE_SECONDS + 5) * 1000);
  const query = 'SELECT n, current_timezone() AS zone, current_database() AS db FROM doubled';
  const rows = [{ n: 8, zone: 'Asia/Tokyo', db: 'kept' }];
  expect(await Promise.all([own.run(query), own.run(query)])).toEqual([rows, rows]);
  expect(own.warnings).toEqual(['CLUSTER_SESSION_RENEWED']);
  await expect(shared.run('SELECT 1')).rejects.toMatchObject({
    condition: 'INVALID_HANDLE.SESSION_CLOSED',
    hint: expect.stringContaining('session_id'),
  });
}, 180_000);

test('JSON that is nested deeply is read and uploaded', async () => {
  const { session } = await connect();
  const nested = (depth) => JSON.parse(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`);
  const path = join(newFolder(), 'deep.json');
  writeFileSync(path, JSON.stringify(nested(120)));
  expect(await session.read.json(path).collect()).toEqual([nested(120)]);
  expect(await session.createDataFrame([nested(40)]).collect()).toEqual([nested(40)]);
});

describe('a setting that the server refuses', () => {
  test('does not stop queries if jsql chose it', async () => {
    const { relay, run, warnings } = await connect();
    // Spark takes any of jsql's settings, so the relay swaps in a static one whose name is as long.
    relay.onRequest = (bytes) =>
      Buffer.from(bytes.toString('latin1').replaceAll('spark.sql.caseSensitive', 'spark.sql.warehouse.dir'), 'latin1');
    expect(await run('SELECT 1 AS n')).toEqual([{ n: 1 }]);
    expect(warnings).toEqual(['CLUSTER_SETTING_REFUSED']);
  });

  test('is an error if the user chose it, unless the server has that value', async () => {
    const { run } = await connect();
    await expect(run('SET spark.sql.catalogImplementation=hive')).rejects.toThrow('CANNOT_MODIFY');
    await run('SET spark.sql.catalogImplementation=in-memory');
    await run('RESET');
    expect(await run('SELECT 1 AS n')).toEqual([{ n: 1 }]);
  });
});
