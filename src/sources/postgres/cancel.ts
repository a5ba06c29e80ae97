/** A busy server does not notice a closed connection. A request on a second connection stops its statement. */
import { isIP, type Socket } from 'node:net';
import pg from 'pg';
import type { Encryption } from './tls.js';

const CANCEL_MILLISECONDS = 2000;

/** The members of pg's classes that its type declarations leave out. For them, package.json pins its exact version. */
type KeyedClient = pg.Client & { processID: number; secretKey: number };
type Wire = pg.Connection & {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: number): void;
};

/** Resolves when the server has taken the request, or when the request has failed. */
export function cancelStatement(client: pg.Client, encryption: Encryption): Promise<void> {
  const { host, port, processID, secretKey } = client as KeyedClient;
  // The request holds a secret, so it is encrypted as the main connection is.
  const ssl = encryption && { ...encryption, key: encryption.key, host, servername: isIP(host) ? undefined : host };
  const wire = new pg.Connection({ ssl } as pg.ConnectionConfig) as Wire;
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      wire.stream.destroy();
      resolve();
    };
    const timer = setTimeout(finish, CANCEL_MILLISECONDS);
    wire.on('error', finish).on('end', finish);
    if (ssl) wire.once('connect', () => wire.requestSsl());
    // The server closes first: PgBouncer drops the request of a client that has left.
    wire.once(ssl ? 'sslconnect' : 'connect', () => wire.cancel(processID, secretKey));
    if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`);
    // A name may have several addresses, and only this one knows the statement.
    else wire.connect(port, (client.connection.stream as Socket).remoteAddress ?? host);
  });
}
