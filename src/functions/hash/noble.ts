/**
 * The noble libraries work out their tables when they load, which every start would pay for. Functions bind
 * synchronously, so they cannot await an import. The bundler turns the `require` into a call that sets the bundled
 * module up on first use, so the built code needs no `require`.
 */
import type * as Aes from '@noble/ciphers/aes.js';
import type * as Hmac from '@noble/hashes/hmac.js';
import type { CHash } from '@noble/hashes/utils.js';

export type Noble = Pick<typeof Aes, 'cbc' | 'ecb' | 'gcm'> &
  Pick<typeof Hmac, 'hmac'> &
  Record<'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512', CHash>;

declare function require(path: string): Noble;

export function loadNoble(): Noble {
  return require('./noble-parts.mjs');
}
