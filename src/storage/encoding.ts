/** Finds the encoding of text from its first bytes, and turns it into UTF-8. */
import { INVALID_BYTE } from '../types/byte-source.js';
import { fail } from '../types/errors.js';
import { concatBytes, indexOfBytes, startsWith } from '../types/bytes.js';
import { encodeUtf8 } from '../types/utf8.js';

export interface Encoding {
  /** `UTF-8`, `UTF-16LE`, `UTF-16BE`, `UTF-32LE`, `UTF-32BE`, or the name of a code page. */
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly mark: number;
}

/** Converts one chunk after another. An empty chunk ends the input. What is not valid becomes `INVALID_BYTE`. */
export type Transcoder = (chunk: Uint8Array) => Uint8Array;

export const UTF8 = 'UTF-8';

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  [UTF8, [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** The name under which this module knows an encoding. */
export function checkEncoding(label: string): string {
  const name = label
    .trim()
    .toUpperCase()
    .replace(/^UTF[-_]?(\d+)[-_]?/, 'UTF-$1');
  if (/^UTF-(8|(16|32)([LB]E)?)$/.test(name)) return name;
  if (/^(US-)?ASCII$/.test(name)) return UTF8;
  try {
    return new TextDecoder(label).encoding === 'utf-8' ? UTF8 : label;
  } catch {
    return fail('INVALID_PARAMETER_VALUE.CHARSET', `The option \`encoding\` names no known encoding: '${label}'.`, {
      hint: 'Some that are known: UTF-8, UTF-16LE, UTF-32BE, windows-1252, ISO-8859-2, Shift_JIS, GBK.',
    });
  }
}

/** A byte-order mark decides, then the declared name, then the zero bytes around the first character. */
export function detectEncoding(head: Uint8Array, declared?: string): Encoding {
  const marked = MARKS.find(([, mark]) => startsWith(head, mark));
  if (marked) return { name: marked[0], mark: marked[1].length };
  if (declared === 'UTF-16' || declared === 'UTF-32') return { name: declared + (head[0] ? 'LE' : 'BE'), mark: 0 };
  if (head[0] !== 0 && head[1] !== 0) return { name: declared ?? UTF8, mark: 0 };
  const zeros = Array.from(head.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return { name: declared ?? unmarkedEncoding(zeros), mark: 0 };
}

function unmarkedEncoding(zeros: string): string {
  if (zeros === '000x') return 'UTF-32BE';
  if (zeros === 'x000') return 'UTF-32LE';
  if (zeros.startsWith('0x')) return 'UTF-16BE';
  return zeros.startsWith('x0') ? 'UTF-16LE' : UTF8;
}

export function transcoder(name: string): Transcoder {
  if (name === UTF8) return (chunk) => chunk;
  const wide = /^UTF-(16|32)([LB])E$/.exec(name);
  return wide ? wideTranscoder(Number(wide[1]) / 8, wide[2] === 'L') : codePageTranscoder(name);
}

function wideTranscoder(width: number, littleEndian: boolean): Transcoder {
  let carried: Uint8Array = new Uint8Array(0);
  return (chunk) => {
    if (chunk.length === 0) return new Uint8Array(carried.length > 0 ? [INVALID_BYTE] : []);
    const input = concatBytes([carried, chunk]);
    const view = new DataView(input.buffer, input.byteOffset, input.length);
    const output = new Uint8Array(input.length * 2);
    let [i, length] = [0, 0];
    for (; i + width <= input.length; i += width) {
      let code = width === 2 ? view.getUint16(i, littleEndian) : view.getUint32(i, littleEndian);
      if (width === 2 && code >> 10 === 0x36) {
        if (i + 4 > input.length) break;
        const low = view.getUint16(i + 2, littleEndian);
        if (low >> 10 === 0x37) {
          code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
          i += 2;
        }
      }
      length = writeCodePoint(code, output, length);
    }
    carried = input.subarray(i);
    return output.subarray(0, length);
  };
}

function writeCodePoint(code: number, output: Uint8Array, at: number): number {
  if (code < 0x80) output[at++] = code;
  else if (code > 0x10ffff || code >> 11 === 0x1b) output[at++] = INVALID_BYTE;
  else {
    const tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    output[at++] = (0xff80 >> tail) | (code >> (6 * tail));
    for (let left = tail - 1; left >= 0; left--) output[at++] = 0x80 | ((code >> (6 * left)) & 0x3f);
  }
  return at;
}

function codePageTranscoder(name: string): Transcoder {
  const decoder = new TextDecoder(name);
  const replacement = encodeUtf8('\ufffd');
  return (chunk) => {
    const output = encodeUtf8(decoder.decode(chunk, { stream: chunk.length > 0 }));
    for (let at = 0; (at = indexOfBytes(output, replacement, at)) >= 0;) output[at] = INVALID_BYTE;
    return output;
  };
}
