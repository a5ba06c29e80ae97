// Starts a throwaway PgBouncer on loopback, in front of a server of `startPostgres`.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { freePort, ServerFolder } from '../../scripts/postgres.mjs';

/** Debian keeps it off the path of ordinary users. */
function findPgBouncer() {
  return [...process.env.PATH.split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, 'pgbouncer'))
    .find(existsSync);
}

/** Gives `{ url, stop }`. With `tls`, which is `{ cert, key }`, the pooler takes only encrypted connections. */
export async function startPgBouncer({ port: serverPort, user, password }, tls) {
  const program = findPgBouncer();
  if (!program) throw new Error('This needs PgBouncer. On Debian or Ubuntu, run `apt-get install pgbouncer`.');
  const folder = new ServerFolder();
  const port = await freePort();
  const lines = [
    '[databases]',
    `postgres = host=127.0.0.1 port=${serverPort}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'pool_mode = transaction',
    'auth_type = scram-sha-256',
    `auth_file = ${folder.write('users', `"${user}" "${password}"\n`)}`,
  ];
  if (tls)
    lines.push(
      'client_tls_sslmode = require',
      `client_tls_cert_file = ${folder.write('server.crt', tls.cert)}`,
      `client_tls_key_file = ${folder.write('server.key', tls.key)}`,
    );
  await folder.start(program, [folder.write('pgbouncer.ini', `${lines.join('\n')}\n`)], 'process up');
  return { url: `postgres://${user}:${password}@127.0.0.1:${port}/postgres`, stop: () => folder.stop() };
}
