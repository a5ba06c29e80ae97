import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { findPostgres, startPostgres } from '../../scripts/postgres.mjs';
import { newCertificate, revocationList } from '../support/certificates.mjs';
import { CLI } from '../support/command.js';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const QUERY = `SELECT CASE WHEN ssl THEN 'tls' ELSE 'plain' END AS way FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;

let server, authority, stranger, certificate;
beforeAll(async () => {
  [authority, stranger] = [newCertificate('authority'), newCertificate('stranger')];
  certificate = newCertificate('localhost', authority);
  server = await startPostgres({
    tls: { ...certificate, ca: authority.cert },
    access: [
      'host postgres all 127.0.0.1/32 scram-sha-256',
      'hostssl only_tls all 127.0.0.1/32 scram-sha-256',
      'hostnossl only_plain all 127.0.0.1/32 scram-sha-256',
      'hostssl by_certificate all 127.0.0.1/32 cert',
    ],
  });
  for (const name of ['only_tls', 'only_plain', 'by_certificate']) await server.query(`CREATE DATABASE ${name}`);
});
afterAll(() => server?.stop());
afterEach(() => vi.unstubAllEnvs());

/** Makes a new home folder, with these files in libpq's folder, and gives that folder. */
function homeWith(files) {
  const home = newFolder();
  const folder = join(home, '.postgresql');
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text, { mode: 0o600 });
  vi.stubEnv('HOME', home);
  return folder;
}

const urlOf = (host, database, parameters) =>
  `postgres://${server.user}:${server.password}@${host}:${server.port}/${database}?${parameters}`;
const read = (url, { session } = newSession()) =>
  session.read.format('jdbc').options({ url, query: QUERY }).load().first();

function wayOfJsql(url) {
  return read(url).then(
    ({ way }) => way,
    ({ condition }) => (condition === 'FAILED_JDBC.CONNECTION' ? 'refused' : condition),
  );
}

function wayOfLibpq(url) {
  const { stdout, status, error } = spawnSync(findPostgres().psql, ['-XAtwc', QUERY, url], { encoding: 'utf8' });
  if (error) throw error;
  return status === 0 ? stdout.trim() : 'refused';
}

test.each([
  ['no root certificate', () => ({})],
  ['the right root certificate', () => ({ 'root.crt': authority.cert })],
  ['another root certificate', () => ({ 'root.crt': stranger.cert })],
  ['a revoked certificate', () => ({ 'root.crt': authority.cert, 'root.crl': revocationList(authority, certificate) })],
])('with %s, every sslmode connects as libpq does', async (_, files) => {
  homeWith(files());
  const [ours, libpq] = [{}, {}];
  // The certificate names localhost, and not its address.
  for (const place of ['localhost postgres', '127.0.0.1 postgres', 'localhost only_tls', 'localhost only_plain']) {
    for (const mode of MODES) {
      const url = urlOf(...place.split(' '), `sslmode=${mode}`);
      ours[`${place} ${mode}`] = await wayOfJsql(url);
      libpq[`${place} ${mode}`] = wayOfLibpq(url);
    }
  }
  expect(libpq['localhost postgres disable']).toBe('plain');
  expect(ours).toEqual(libpq);
});

test('sslrootcert=system means verify-full, and refuses a weaker mode', async () => {
  const authorities = join(homeWith({ 'root.crt': authority.cert }), 'root.crt');
  expect(await wayOfJsql(urlOf('localhost', 'postgres', 'sslrootcert=system'))).toBe('refused');
  for (const mode of MODES.slice(0, -1)) {
    const error = await failure(read(urlOf('localhost', 'postgres', `sslrootcert=system&sslmode=${mode}`)));
    expect(error.message).toContain(`sslmode=${mode} is too weak`);
  }
  const trusting = (host) => {
    const sql = `CREATE TEMP VIEW v USING jdbc OPTIONS (url '${urlOf(host, 'postgres', '')}', query "${QUERY}"); SELECT * FROM v`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: authorities, PGSSLROOTCERT: 'system' };
    return spawnSync(process.execPath, [CLI, '-e', sql], { env, encoding: 'utf8' });
  };
  expect(trusting('localhost').stdout).toBe('{"way":"tls"}\n');
  expect(trusting('127.0.0.1').stderr).toMatch(/does not match/);
});

test('an empty file of root certificates does not stand for the public ones', async () => {
  const path = join(homeWith({ empty: '' }), 'empty');
  const error = await failure(read(urlOf('localhost', 'postgres', `sslmode=verify-ca&sslrootcert=${path}`)));
  expect(error.message).toMatch(/empty is not a PEM file/);
});

test("a client certificate comes from libpq's folder", async () => {
  const url = urlOf('localhost', 'by_certificate', 'sslmode=require');
  homeWith({});
  expect(await wayOfJsql(url)).toBe('refused');
  const { cert, key } = newCertificate(server.user, authority);
  homeWith({ 'postgresql.crt': cert, 'postgresql.key': key });
  expect(await wayOfJsql(url)).toBe('tls');
});

test('when a certificate fails under prefer, a warning or the error says so', async () => {
  homeWith({ 'root.crt': stranger.cert });
  const own = newSession();
  await read(urlOf('localhost', 'postgres', ''), own);
  expect(own.warnings[0].message).toMatch(/is not encrypted, as TLS failed: .*certificate/);
  const error = await failure(read(urlOf('localhost', 'only_tls', '')));
  expect(error.message).toMatch(/certificate.*; and then: no pg_hba.conf entry/);
});
