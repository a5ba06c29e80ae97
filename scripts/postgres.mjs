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
  return (
    initdb && {
      initdb,
      postgres: join(dirname(initdb), `postgres${SUFFIX}`),
      psql: join(dirname(initdb), `psql${SUFFIX}`),
    }
  );
}

/** The temporary folder of one server, and that server's process. Both go when this process ends. */
export class ServerFolder {
  path = mkdtempSync(join(OWNER && !isOpenToAll(tmpdir()) ? '/tmp' : tmpdir(), 'jsql-postgres-'));
  spawnOptions = { ...OWNER, cwd: this.path, env: { ...process.env, LC_ALL: 'C' } };
  #server;
  #discard = () => {
    this.#server?.kill('SIGQUIT');
    rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  };

  constructor() {
    process.once('exit', this.#discard);
    if (OWNER) chownSync(this.path, OWNER.uid, OWNER.gid);
  }

  /** Writes a file that only the server may read, and gives its path. */
  write(name, text) {
    const path = join(this.path, name);
    writeFileSync(path, text, { mode: 0o600 });
    if (OWNER) chownSync(path, OWNER.uid, OWNER.gid);
    return path;
  }

  /** Resolves when the server has logged `readyText`. */
  start(program, args, readyText) {
    const server = (this.#server = spawn(program, args, { ...this.spawnOptions, stdio: ['ignore', 'ignore', 'pipe'] }));
    let log = '';
    return new Promise((resolve, reject) => {
      server.on('error', reject).on('exit', () => reject(new Error(`${program} did not start:\n${log}`)));
      server.stderr.on('data', (text) => {
        log = log.slice(-4000) + text;
        if (log.includes(readyText)) resolve();
      });
    });
  }

  async stop() {
    if (this.#server.kill('SIGQUIT')) await once(this.#server, 'exit');
    process.off('exit', this.#discard);
    this.#discard();
  }
}

/**
 * Gives `{ url, port, user, password, query, stop }`. The URL holds the user and the password.
 * `tls` is `{ cert, key, ca }` as PEM text, and `access` holds the lines of pg_hba.conf.
 */
export async function startPostgres({ tls, access } = {}) {
  const programs = findPostgres();
  if (!programs)
    throw new Error(
      'This needs PostgreSQL. On Debian or Ubuntu, run `apt-get install postgresql`. Elsewhere, put its `initdb` on the path.',
    );
  const folder = new ServerFolder();
  const [user, password, data] = ['jsql', randomUUID(), join(folder.path, 'data')];
  const setup = [
    `--username=${user}`,
    `--pwfile=${folder.write('password', password)}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  ];
  await promisify(execFile)(programs.initdb, ['-D', data, ...setup], folder.spawnOptions);
  const port = await freePort();
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'fsync=off',
    'shared_buffers=16MB',
  ];
  if (access) settings.push(`hba_file=${folder.write('access', `${access.join('\n')}\n`)}`);
  if (tls)
    settings.push('ssl=on', ...Object.entries(tls).map(([part, pem]) => `ssl_${part}_file=${folder.write(part, pem)}`));
  const args = ['-D', data, ...settings.flatMap((each) => ['-c', each])];
  await folder.start(programs.postgres, args, 'ready to accept connections');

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
      await folder.stop();
    },
  };
}
