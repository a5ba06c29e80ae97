// A TCP relay on loopback that stands between a client and a server, and drops their connections on demand.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** `onRequest` and `onReply` see each chunk, and give the bytes to pass on. The relay ends with the test. */
export async function startRelay(port) {
  const sockets = new Set();
  const relay = {
    connections: 0,
    onRequest: (bytes) => bytes,
    onReply: (bytes) => bytes,
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const forward = (from, to, hook) => {
    sockets.add(from);
    from.on('error', () => {}).on('close', () => sockets.delete(from) && to.destroy());
    from.on('data', (chunk) => {
      const bytes = relay[hook](chunk);
      if (!from.destroyed) to.write(bytes);
    });
  };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true });
    relay.connections++;
    forward(client, upstream, 'onRequest');
    forward(upstream, client, 'onReply');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    relay.cut();
  });
  return Object.assign(relay, { port: server.address().port });
}

/** A hook that drops the connection in place of passing on the first chunk that holds the text. */
export function cutAt(relay, text) {
  let hasCut = false;
  return (bytes) => {
    if (!hasCut && bytes.includes(text)) {
      hasCut = true;
      relay.cut();
    }
    return bytes;
  };
}
