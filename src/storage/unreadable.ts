/** Names the kinds of file that are no text, and that no codec reads. */
import { startsWith } from '../types/bytes.js';
import { fail } from '../types/errors.js';

/** Each with its first bytes, and the command that writes its content to standard output. */
const OTHER_FORMATS: readonly (readonly [name: string, magic: readonly number[], command?: string])[] = [
  ['compressed with legacy lz4', [0x02, 0x21, 0x4c, 0x18], 'lz4 -dc'],
  ['compressed with snappy-java', [0x82, 0x53, 0x4e, 0x41], 'snzip -dc'],
  ['compressed with lzop', [0x89, 0x4c, 0x5a, 0x4f], 'lzop -dc'],
  ['compressed with Unix compress', [0x1f, 0x9d], 'gzip -dc'],
  ['a zip archive without the ending .zip', [0x50, 0x4b, 0x03, 0x04], 'unzip -p'],
  ['a 7z archive', [0x37, 0x7a, 0xbc, 0xaf], '7z x -so'],
  ['a Parquet file', [0x50, 0x41, 0x52, 0x31]],
  ['an Avro file', [0x4f, 0x62, 0x6a, 0x01]],
];

const TAR_MAGIC = [0x75, 0x73, 0x74, 0x61, 0x72];
const TAR_MAGIC_START = 257;

export function rejectUnreadable(head: Uint8Array, label: string): void {
  const [name, , command] = OTHER_FORMATS.find(([, magic]) => startsWith(head, magic)) ?? [];
  if (startsWith(head, TAR_MAGIC, TAR_MAGIC_START) && head[TAR_MAGIC_START - 1] === 0)
    refuseContent(label, 'a tar archive without the ending .tar', 'tar -xOf');
  if (name === 'a Parquet file')
    fail('FAILED_READ_FILE.UNSUPPORTED_FORMAT', `${label} is a Parquet file, which cannot be read as text.`, {
      hint: "Read it with read_parquet('FILE'), or give it a name that ends in .parquet.",
    });
  if (name) refuseContent(label, name, command);
}

export function refuseContent(label: string, name: string, command?: string): never {
  return fail('FAILED_READ_FILE.UNSUPPORTED_FORMAT', `${label} is ${name}, which cannot be read as text.`, {
    hint: command && `Unpack it first, or pipe it in: ${command} FILE | jsql -e "SELECT * FROM stdin"`,
  });
}
