/** Base 32, as RFC 4648 has it. */
import { BINARY, STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { checkSize } from '../checks.js';
import { scalar, type FunctionDefinition } from '../definition.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const PADDING = 0x3d;

function encodedLength(bytes: Uint8Array): number {
  return Math.ceil(bytes.length / 5) * 8;
}

function toBase32(bytes: Uint8Array): string {
  const text = new Uint8Array(encodedLength(bytes)).fill(PADDING);
  for (let i = 0, bit = 0; bit < 8 * bytes.length; i++, bit += 5) {
    const at = bit >>> 3;
    const pair = (bytes[at] << 8) | (bytes[at + 1] ?? 0);
    text[i] = ALPHABET.charCodeAt((pair >> (11 - (bit & 7))) & 31);
  }
  return decodeUtf8(text);
}

/** Takes either case, skips characters outside the alphabet, and stops at the first `=`. */
function fromBase32(text: string): Uint8Array {
  const digits = text.replace(/=[^]*|[^A-Za-z2-7=]+/g, '').toUpperCase();
  const bytes: number[] = [];
  let held = 0;
  for (let i = 0, bits = 0; i < digits.length; i++) {
    held = (held << 5) | ALPHABET.indexOf(digits[i]);
    if ((bits += 5) >= 8) bytes.push(held >> (bits -= 8));
  }
  // A lone last digit is no whole byte. Spark makes one of it all the same.
  if (digits.length % 8 === 1) bytes.push(held >> 2);
  return Uint8Array.from(bytes);
}

export const base32Functions: readonly FunctionDefinition[] = [
  scalar({
    names: ['to_base32'],
    signature: 'binary',
    summary: 'The bytes as text in base 32, with padding.',
    example: { sql: "to_base32('jsql')", result: 'NJZXC3A=' },
    params: [BINARY],
    returns: STRING,
    row: (call, context) => (bytes: Uint8Array) => {
      checkSize(encodedLength(bytes), call.name, context);
      return toBase32(bytes);
    },
  }),
  scalar({
    names: ['from_base32'],
    signature: 'str',
    summary: 'The bytes that text in base 32 spells. Characters outside its alphabet are skipped.',
    example: { sql: "string(from_base32('NJZXC3A='))", result: 'jsql' },
    params: [STRING],
    returns: BINARY,
    row: () => fromBase32,
  }),
];
