// Starts a throwaway PostgreSQL on loopback, for tests, examples and benchmarks.
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

/** Debian and Ubuntu keep the server's programs off the path. */
const DEBIAN_FOLDER = '/usr/lib/postgresql';
const SUFFIX = process.platform === 'win32' ? '.exe' : '';
/** PostgreSQL refuses to run as root. */
const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** A port of loopback that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function isOpenToAll(folder) {
  return (statSync(folder).mode & 1) === 1 && (dirname(folder) === folder || isOpenToAll(dirname(folder)));
}

/** The PostgreSQL on the path, or else the newest of Debian's. `undefined` if there is none. */
export function findPostgres() {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((each) => join(DEBIAN_FOLDER, each, 'bin'))];
  const found = folders.map((folder) => join(folder, `initdb${SUFFIX}`)).find(existsSync);
  const initdb = found && realpathSync(found);
  return initdb && { initdb, postgres: join(dirname(initdb), `postgres${SUFFIX}`) };
}

function ready(server) {
  let log = '';
  return new Promise((resolve, reject) => {
    server.on('error', reject).on('exit', () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    server.stderr.on('data', (text) => {
      log = log.slice(-4000) + text;
      if (log.includes('ready to accept connections')) resolve();
    });
  });
}

/** Gives `{ url, port, user, password, query, stop }`. The URL holds the user and the password. */
export async function startPostgres() {
  const programs = findPostgres();
  if (!programs) throw new Error('This needs a PostgreSQL server. Install one, and put its `initdb` on the path.');
  const folder = mkdtempSync(join(OWNER && !isOpenToAll(tmpdir()) ? '/tmp' : tmpdir(), 'jsql-postgres-'));
  let server;
  const discard = () => {
    server?.kill('SIGQUIT');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', discard);

  const { initdb, postgres } = programs;
  const [user, password, data, passwordFile] = ['jsql', randomUUID(), join(folder, 'data'), join(folder, 'password')];
  writeFileSync(passwordFile, password);
  if (OWNER) for (const path of [folder, passwordFile]) chownSync(path, OWNER.uid, OWNER.gid);
  const options = { ...OWNER, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const setup = [
    `--username=${user}`,
    `--pwfile=${passwordFile}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  ];
  await promisify(execFile)(initdb, ['-D', data, ...setup], options);
  const port = await freePort();
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'fsync=off',
    'shared_buffers=16MB',
  ];
  server = spawn(postgres, ['-D', data, ...settings.flatMap((each) => ['-c', each])], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  await ready(server);

  const client = new pg.Client({ host: '127.0.0.1', port, user, password, database: 'postgres', ssl: false });
  await client.connect();
  return {
    url: `postgres://${user}:${password}@127.0.0.1:${port}/postgres`,
    port,
    user,
    password,
    query: async (sql, values) => (await client.query(sql, values)).rows,
    async stop() {
      await client.end();
      server.kill('SIGQUIT');
      await once(server, 'exit');
      process.off('exit', discard);
      discard();
    },
  };
}
