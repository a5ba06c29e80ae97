// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The MD5 digest of a string or binary value, in hexadecimal. */
export const md5: (value: Operand) => Column = wrapper('md5');
/** The SHA-1 digest of a string or binary value, in hexadecimal. */
export const sha1: (value: Operand) => Column = wrapper('sha1');
/** The SHA-1 digest of a string or binary value, in hexadecimal. */
export const sha: (value: Operand) => Column = wrapper('sha');
/** The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and any other size gives NULL. */
export const sha2: (value: Operand, bits: Operand) => Column = wrapper('sha2');
/** The CRC-32 checksum of a string or binary value. */
export const crc32: (value: Operand) => Column = wrapper('crc32');
/** The 32-bit Murmur3 hash of the values, the same as in Spark. */
export const hash: (...more: (Operand | readonly Column[])[]) => Column = wrapper('hash', { rest: 0 });
/** The 64-bit xxHash of the values, the same as in Spark. */
export const xxhash64: (...more: (Operand | readonly Column[])[]) => Column = wrapper('xxhash64', { rest: 0 });
/** The HMAC of the message, as bytes. The algorithm is SHA-256 by default, or SHA-1, -224, -384, -512 or MD5. */
export const hmac: (key: Operand, message: Operand, algorithm?: Operand) => Column = wrapper('hmac');
/** Encrypts with a key of 16, 24 or 32 bytes in the mode GCM (the default), CBC or ECB. The initialization vector, random unless given, starts the result. */
export const aes_encrypt: (
  data: Operand,
  key: Operand,
  mode?: Operand,
  padding?: Operand,
  iv?: Operand,
  aad?: Operand,
) => Column = wrapper('aes_encrypt');
/** Decrypts what `aes_encrypt` gave. */
export const aes_decrypt: (data: Operand, key: Operand, mode?: Operand, padding?: Operand, aad?: Operand) => Column =
  wrapper('aes_decrypt');
/** `aes_decrypt`, with NULL in place of an error. */
export const try_aes_decrypt: (
  data: Operand,
  key: Operand,
  mode?: Operand,
  padding?: Operand,
  aad?: Operand,
) => Column = wrapper('try_aes_decrypt');
