/** SQL scripts, in the encodings that editors save them in. */
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { advance, FIRST_POSITION } from '../types/position.js';
import { fail } from '../types/errors.js';
import { decodeUtf8 } from '../types/utf8.js';
import { detectEncoding, transcoder } from '../storage/encoding.js';
import { reading } from '../storage/read-error.js';

const MAX_SCRIPT_BYTES = 64 * 1024 * 1024;

function checkSize(size: number, label: string): void {
  if (size <= MAX_SCRIPT_BYTES) return;
  fail('RESOURCE_LIMIT_EXCEEDED', `The script ${label} is larger than ${MAX_SCRIPT_BYTES >> 20} MB.`, {
    hint: 'Split it, or keep its data in a JSON file.',
  });
}

export function readScript(path: string): string {
  return reading(path, () => {
    checkSize(statSync(path).size, path);
    return decodeScript(readFileSync(path), path);
  });
}

export function decodeScript(bytes: Uint8Array, label: string): string {
  checkSize(bytes.length, label);
  const { name, mark } = detectEncoding(bytes);
  const transcode = transcoder(name);
  const text = Buffer.concat([transcode(bytes.subarray(mark)), transcode(new Uint8Array(0))]);
  // A string that spans lines is the same text whatever system saved the script.
  if (isUtf8(text)) return decodeUtf8(text).replace(/\r\n?/g, '\n');
  // Decoding changes nothing before the first character that is not valid.
  const repaired = Buffer.from(decodeUtf8(text));
  let valid = text.findIndex((byte, i) => byte !== repaired[i]);
  if (valid < 0) valid = text.length;
  while ((repaired[valid] & 0xc0) === 0x80) valid--;
  const { line, column } = advance(FIRST_POSITION, text.subarray(0, valid));
  return fail('MALFORMED_CHARACTER_CODING', `${label}:${line}:${column}: these bytes are not valid ${name}.`, {
    hint: 'Save the script as UTF-8.',
  });
}
