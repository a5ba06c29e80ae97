/** Message authentication codes, as RFC 2104 has them. */
import type { CHash } from '@noble/hashes/utils.js';
import { BINARY, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { rememberLast } from '../checks.js';
import { scalar } from '../definition.js';
import { literal } from '../expr.js';
import { loadNoble } from './noble.js';

function hashOf(algorithm: string): CHash {
  const name = algorithm.toLowerCase().replace(/^sha-/, 'sha');
  const known = (['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const).find((each) => each === name);
  if (known) return loadNoble()[known];
  return fail('INVALID_PARAMETER_VALUE.HMAC_ALGORITHM', `\`hmac\` has no algorithm '${algorithm}'.`, {
    hint: 'Use SHA-224, SHA-256, SHA-384, SHA-512, SHA-1 or MD5.',
  });
}

export const hmac = scalar({
  names: ['hmac'],
  signature: 'key, message[, algorithm]',
  summary: 'The HMAC of the message, as bytes. The algorithm is SHA-256 by default, or SHA-1, -224, -384, -512 or MD5.',
  example: { sql: "hex(hmac('secret', 'jsql', 'MD5'))", result: 'B96A17857F0CF14FD85F6758FBD59823' },
  params: [BINARY, BINARY, STRING],
  optional: 1,
  returns: ({ args: [key, message, algorithm = literal('SHA-256', STRING)] }) => ({
    type: BINARY,
    args: [key, message, algorithm],
  }),
  row(_, context) {
    const noble = loadNoble();
    const hashNamed = rememberLast(hashOf);
    return (key: Uint8Array, message: Uint8Array, algorithm: string) => {
      const hash = hashNamed(algorithm);
      if (key.length === 0) fail('INVALID_PARAMETER_VALUE.HMAC_CRYPTO_ERROR', 'The key of `hmac` must not be empty.');
      context.checkTime();
      return noble.hmac(hash, key, message);
    };
  },
});
