/** Signature Version 4, for requests without a body. */
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { HeaderMap } from '../http/client.js';

export interface Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

const ALGORITHM = 'AWS4-HMAC-SHA256';

const hashOf = (text: string): string => bytesToHex(sha256(encodeUtf8(text)));

/** Leaves only letters, digits and `-_.~` as they are. */
export function uriEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** The path and the query of the URL have been through `uriEncode`, and its parameters are in the order of their names. */
export function signedHeaders(method: string, url: URL, region: string, credentials: Credentials): HeaderMap {
  const { accessKeyId, secretAccessKey, sessionToken } = credentials;
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const own = {
    'x-amz-content-sha256': hashOf(''),
    'x-amz-date': time,
    ...(sessionToken && { 'x-amz-security-token': sessionToken }),
  };
  const headers = Object.entries({ host: url.host, ...own });
  const names = headers.map(([name]) => name).join(';');
  const lines = headers.map(([name, value]) => `${name}:${value}\n`).join('');
  const request = [method, url.pathname, url.search.slice(1), lines, names, hashOf('')].join('\n');
  const scope = [time.slice(0, 8), region, 's3', 'aws4_request'];
  const text = [ALGORITHM, time, scope.join('/'), hashOf(request)].join('\n');
  const signature = [...scope, text].reduce<Uint8Array>(
    (key, part) => hmac(sha256, key, encodeUtf8(part)),
    encodeUtf8(`AWS4${secretAccessKey}`),
  );
  const credential = [accessKeyId, ...scope].join('/');
  return {
    ...own,
    authorization: `${ALGORITHM} Credential=${credential}, SignedHeaders=${names}, Signature=${bytesToHex(signature)}`,
  };
}
