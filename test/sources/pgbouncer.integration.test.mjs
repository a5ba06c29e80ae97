import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startPostgres } from '../../scripts/postgres.mjs';
import { newCertificate } from '../support/certificates.mjs';
import { CLI } from '../support/command.js';
import { startPgBouncer } from '../support/pgbouncer.mjs';
import { failure, newSession } from '../support/sessions.mjs';

const SLEEPERS = `FROM pg_stat_activity WHERE wait_event = 'PgSleep'`;

let server;
beforeAll(async () => void (server = await startPostgres()));
afterEach(() => server.query(`SELECT pg_terminate_backend(pid) ${SLEEPERS}`));
afterAll(() => server?.stop());

const untilSleepers = (count) =>
  vi.waitFor(async () => expect(await server.query(`SELECT pid ${SLEEPERS}`)).toHaveLength(count), {
    timeout: 10_000,
    interval: 10,
  });

describe.each(['plain', 'with TLS'])('through PgBouncer, %s', (kind) => {
  let pooler;
  beforeEach(async () => {
    pooler = await startPgBouncer(server, kind === 'plain' ? undefined : newCertificate('localhost'));
  });
  afterEach(() => pooler?.stop());
  const load = (query) => newSession().session.read.format('jdbc').options({ url: pooler.url, query }).load();

  test('rows stream, scan after scan', async () => {
    const frame = load('SELECT n FROM generate_series(1, 10000) n');
    for (const least of [0, 5000]) expect(await frame.where(`n > ${least}`).count()).toBe(10_000 - least);
  });

  test('a signal stops the query on the server', async () => {
    // The server would otherwise notice the closed connection, even if the cancel request were lost.
    await server.query(`ALTER ROLE jsql SET client_connection_check_interval = '1h'`);
    onTestFinished(() => server.query('ALTER ROLE jsql RESET ALL'));
    const controller = new AbortController();
    const stopped = failure(load('SELECT pg_sleep(600)').collect({ signal: controller.signal }));
    await untilSleepers(1);
    controller.abort();
    expect((await stopped).condition).toBe('QUERY_CANCELED');
    await untilSleepers(0);
  });

  test('interrupting the command stops the query on the server', async () => {
    const sql = `CREATE TEMP VIEW v USING jdbc OPTIONS (url '${pooler.url}', query 'SELECT pg_sleep(600)'); SELECT * FROM v`;
    const command = spawn(process.execPath, [CLI, '-e', sql], { stdio: 'ignore' });
    onTestFinished(() => void command.kill('SIGKILL'));
    await untilSleepers(1);
    command.kill('SIGINT');
    await once(command, 'exit');
    await untilSleepers(0);
  });
});
