// A MinIO server of the tests' own, on loopback. `minio` is taken from PATH.
import { spawn } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const KEYS = { ACCESS_KEY_ID: 'tester', SECRET_ACCESS_KEY: 'not/a+secret' };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** jsql signs no request that has a body. */
function put(origin, path, body, headers) {
  const url = new URL(
    path.replace(/[^\w.~/-]+/gu, (text) => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&')),
    origin,
  );
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const names = 'host;x-amz-content-sha256;x-amz-date';
  const request = `PUT\n${url.pathname}\n\nhost:${url.host}\nx-amz-content-sha256:UNSIGNED-PAYLOAD\nx-amz-date:${time}\n\n${names}\nUNSIGNED-PAYLOAD`;
  const scope = `${time.slice(0, 8)}/us-east-1/s3/aws4_request`;
  const text = `AWS4-HMAC-SHA256\n${time}\n${scope}\n${createHash('sha256').update(request).digest('hex')}`;
  const sign = (key, part) => createHmac('sha256', key).update(part).digest();
  const signature = [...scope.split('/'), text].reduce(sign, `AWS4${KEYS.SECRET_ACCESS_KEY}`).toString('hex');
  const authorization = `AWS4-HMAC-SHA256 Credential=${KEYS.ACCESS_KEY_ID}/${scope}, SignedHeaders=${names}, Signature=${signature}`;
  return fetch(url, {
    method: 'PUT',
    body,
    headers: { ...headers, authorization, 'x-amz-date': time, 'x-amz-content-sha256': 'UNSIGNED-PAYLOAD' },
  });
}

/** It has one bucket, `data`. */
export async function startMinio() {
  const folder = mkdtempSync(join(tmpdir(), 'jsql-minio-'));
  const address = `127.0.0.1:${await freePort()}`;
  const origin = `http://${address}`;
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    MINIO_ROOT_USER: KEYS.ACCESS_KEY_ID,
    MINIO_ROOT_PASSWORD: KEYS.SECRET_ACCESS_KEY,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
    MINIO_CALLHOME_ENABLE: 'off',
    MINIO_CI_CD: 'on',
  };
  const server = spawn('minio', ['server', '--quiet', '--address', address, join(folder, 'disk')], {
    env,
    stdio: 'ignore',
  });
  await once(server, 'spawn');
  const closed = once(server, 'close');
  const stop = async () => {
    server.kill('SIGKILL');
    await closed;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let tries = 0; !(await put(origin, '/data').catch(() => undefined))?.ok; tries++) {
    if (tries === 300) throw (await stop(), new Error('MinIO did not start.'));
    await setTimeout(100);
  }
  const save = async (key, body, headers) => {
    const response = await put(origin, `/data/${key}`, body, headers);
    if (!response.ok) throw new Error(await response.text());
  };
  return { origin, save, stop };
}
