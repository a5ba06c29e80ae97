/** `gunzip`. Functions are synchronous and use nothing of Node, so the inflater is a JavaScript library. */
import type * as Fflate from 'fflate/browser';
import { concatBytes } from '../../types/bytes.js';
import { BINARY } from '../../types/data-type.js';
import { fail, JsqlError } from '../../types/errors.js';
import { viewOf } from '../../vectors/allocate.js';
import { checkSize } from '../checks.js';
import { scalar, type EvalContext } from '../definition.js';
import { crc32 } from '../hash/crc32.js';

/** The library builds its tables when it loads, so it is set up on first use, as ../hash/noble.ts explains. */
declare function require(path: string): Pick<typeof Fflate, 'Gunzip'>;

/** A slice inflates to at most about a thousand times its size, which is how far the output can pass the limit. */
const SLICE_BYTES = 4096;
/** A member of a gzip stream ends with the CRC-32 and the length of its content. */
const TRAILER_BYTES = 8;

function damaged(cause: string, hint?: string): never {
  return fail('INVALID_PARAMETER_VALUE.GZIP', `\`gunzip\` cannot read this value: ${cause}.`, { hint });
}

function decompress(bytes: Uint8Array, context: EvalContext): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) {
    damaged('it does not start as gzip data does', 'For text in base 64, write gunzip(unbase64(x)).');
  }
  const { Gunzip } = require('./fflate-parts.mjs');
  const members: Uint8Array[] = [];
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    checkSize((size += part.length), 'gunzip', context);
    parts.push(part);
  });
  // The library does not check the trailers.
  const endMember = (end: number): void => {
    const content = concatBytes(parts.splice(0));
    const trailer = viewOf(bytes.subarray(end - TRAILER_BYTES, end));
    if (trailer.getUint32(4, true) !== content.length || trailer.getUint32(0, true) !== crc32(content)) {
      damaged('it is cut off, or its checksum does not match');
    }
    members.push(content);
  };
  stream.onmember = endMember;
  try {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      context.checkTime();
      stream.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
    }
    endMember(bytes.length);
  } catch (error) {
    if (error instanceof JsqlError) throw error;
    damaged('it is cut off or damaged');
  }
  return members.length === 1 ? members[0] : concatBytes(members);
}

export const gunzip = scalar({
  names: ['gunzip'],
  signature: 'binary',
  summary: 'The bytes that gzip data holds. Damaged data is an error.',
  example: { sql: "string(gunzip(unbase64('H4sIAAAAAAAAA8sqLswBALZ7SFEEAAAA')))", result: 'jsql' },
  extension: true,
  params: [BINARY],
  returns: BINARY,
  row: (_, context) => (bytes: Uint8Array) => decompress(bytes, context),
});
