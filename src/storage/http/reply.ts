/** What is done with a reply: its status is checked, and its body is read whole. */
import { concatBytes } from '../../types/bytes.js';
import { fail } from '../../types/errors.js';
import { cannotRead, type Reply } from './client.js';

const STATUSES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  410: 'Gone',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
};

/** The server's own words are not shown, since they may repeat a secret. */
export function refuseStatus(reply: Reply): never {
  const { status, label } = reply;
  reply.cancel();
  const answer = `the server answers ${status} ${STATUSES[status] ?? ''}`.trim();
  if (status === 404 || status === 410) fail('PATH_NOT_FOUND', `Cannot read ${label}: ${answer}.`);
  const hint = "Give credentials with --header 'Authorization: …', or with the option `header.Authorization`.";
  return cannotRead(label, answer, status === 401 || status === 403 ? hint : undefined);
}

/** Fails unless the reply holds the whole of what was asked for. */
export function checkWhole(reply: Reply): Reply {
  return [200, 203, 204].includes(reply.status) ? reply : refuseStatus(reply);
}

/** Whether `fetch` changes the bytes of the body. */
export function isEncoded({ headers }: Reply): boolean {
  return /gzip|deflate|br|zstd/i.test(headers.get('content-encoding') ?? '');
}

export async function bodyOf(reply: Reply, megabytes: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of reply.chunks()) {
    parts.push(chunk);
    if ((length += chunk.length) > megabytes * 1024 * 1024)
      fail('RESOURCE_LIMIT_EXCEEDED', `The server's answer for ${reply.label} is longer than ${megabytes} MB.`);
  }
  return concatBytes(parts);
}
