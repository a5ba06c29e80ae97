/** Connects to PostgreSQL, with TLS and without it in the order that `sslmode` gives. */
import pg from 'pg';
import type { ReadContext } from '../../planner/table.js';
import { connectError, NO_PASSWORD, NO_TLS, reasonOf, serverName } from './errors.js';
import { filedPassword } from './password-file.js';
import type { ConnectionSettings } from './settings.js';
import type { Encryption } from './tls.js';

interface Failure {
  readonly cause: pg.DatabaseError;
  readonly isInHandshake: boolean;
}

function newClient(config: pg.ClientConfig, ssl: Encryption): pg.Client {
  const filed = async (): Promise<string> => filedPassword(config) || Promise.reject(new Error(NO_PASSWORD));
  // A lost connection also fails the statement that is waiting, which is where it is reported.
  return new pg.Client({ ...config, ssl, password: config.password ?? filed }).on('error', () => {});
}

async function attempt(client: pg.Client): Promise<Failure | undefined> {
  let isInHandshake = false;
  client.connection.once('sslconnect', () => {
    isInHandshake = true;
    client.connection.stream.once('secureConnect', () => (isInHandshake = false));
  });
  try {
    await client.connect();
    return undefined;
  } catch (cause) {
    return { cause: cause as pg.DatabaseError, isInHandshake };
  }
}

function discard(client: pg.Client): void {
  void client.end();
  client.connection.stream.destroy();
}

/** Class 28 is a refused login. PgBouncer refuses with 08P01. */
function mayWorkTheOtherWay({ cause, isInHandshake }: Failure): boolean {
  return isInHandshake || cause.message === NO_TLS || /^(28|08P01)/.test(cause.code ?? '');
}

export async function connect(
  settings: ConnectionSettings,
  context: ReadContext,
): Promise<{ client: pg.Client; encryption: Encryption }> {
  const server = serverName(settings.client);
  const failures: Failure[] = [];
  for (const encryption of settings.encryptions) {
    await context.checkpoint();
    const client = newClient(settings.client, encryption);
    const failure = await context.wait(attempt(client)).catch((stopped: unknown) => {
      discard(client);
      throw stopped;
    });
    if (!failure) {
      if (failures[0]?.isInHandshake) {
        const message = `The connection to ${server} is not encrypted, as TLS failed: ${reasonOf(failures[0].cause)}.`;
        context.warn({ condition: 'CONNECTION_NOT_ENCRYPTED', message });
      }
      return { client, encryption };
    }
    discard(client);
    failures.push(failure);
    if (!mayWorkTheOtherWay(failure)) break;
  }
  throw connectError(
    server,
    failures.map(({ cause }) => cause),
  );
}
