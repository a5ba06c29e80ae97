/** Names the kinds of file that are no text, and that no codec reads. */
import { startsWith } from '../types/bytes.js';
import { fail } from '../types/errors.js';

/** Each with its first bytes, and the command that writes its content to standard output. */
const OTHER_FORMATS: readonly (readonly [name: string, magic: readonly number[], command?: string])[] = [
  ['compressed with zstd', [0x28, 0xb5, 0x2f, 0xfd], 'zstd -dc'],
  ['compressed with bzip2', [0x42, 0x5a, 0x68], 'bzip2 -dc'],
  ['compressed with xz', [0xfd, 0x37, 0x7a, 0x58], 'xz -dc'],
  ['compressed with lz4', [0x04, 0x22, 0x4d, 0x18], 'lz4 -dc'],
  ['compressed with snappy', [0xff, 0x06, 0x00, 0x00], 'snzip -dc'],
  ['compressed with zlib (deflate)', [0x78, 0x9c], 'pigz -dcz'],
  ['compressed with zlib (deflate)', [0x78, 0x01], 'pigz -dcz'],
  ['compressed with Unix compress', [0x1f, 0x9d], 'gzip -dc'],
  ['a zip archive', [0x50, 0x4b, 0x03, 0x04], 'unzip -p'],
  ['a 7z archive', [0x37, 0x7a, 0xbc, 0xaf], '7z x -so'],
  ['a Parquet file', [0x50, 0x41, 0x52, 0x31]],
  ['an Avro file', [0x4f, 0x62, 0x6a, 0x01]],
];

export function rejectUnreadable(head: Uint8Array, label: string): void {
  const block = /\.(snappy|lz4)$/.exec(label)?.[1];
  const known = OTHER_FORMATS.find(([, magic]) => startsWith(head, magic));
  // Hadoop's blocks have no signature. They start with their length, which is under 16 MB.
  const [name, , command] =
    known ?? (block && head[0] === 0 ? [`compressed with Hadoop's ${block}`, [], 'hadoop fs -text'] : []);
  if (!name) return;
  fail('FAILED_READ_FILE.UNSUPPORTED_FORMAT', `${label} is ${name}. Only plain and gzip text can be read.`, {
    hint: command && `Unpack it first, or pipe it in: ${command} FILE | jsql -e "SELECT * FROM stdin"`,
  });
}
