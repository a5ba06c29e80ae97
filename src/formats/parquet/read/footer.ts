/** Reads the footer of a file: its schema, and where its row groups lie. */
import type { Input } from '../../../storage/input.js';
import { readRange } from '../../../storage/open.js';
import { CHUNK_BYTES, type ByteSource } from '../../../types/byte-source.js';
import { concatBytes, startsWith } from '../../../types/bytes.js';
import { fail, unsupported } from '../../../types/errors.js';
import { encodeUtf8 } from '../../../types/utf8.js';
import { viewOf } from '../../../vectors/allocate.js';
import { damaged, inFile, MAX_FOOTER_BYTES, MAX_ROW_GROUP_ROWS, tooLarge } from '../faults.js';
import { COMPRESSIONS, MAGIC, SPARK_SCHEMA, type Compression } from '../spec.js';
import { ThriftReader, type Struct } from '../thrift.js';
import { legacyCalendar, type LegacyCalendar } from './calendar.js';
import { leavesOf, readSchema, type Group } from './schema.js';

/** Where the pages of one leaf in one row group lie. */
export interface Chunk {
  readonly start: number;
  readonly length: number;
  readonly compression: Compression;
  /** With the NULLs. */
  readonly values: number;
  readonly decodedBytes: number;
}

export interface RowGroup {
  readonly rows: number;
  /** The ColumnMetaData of each leaf. */
  readonly columns: readonly Struct[];
}

export interface Footer {
  readonly schema: Group;
  readonly rowGroups: readonly RowGroup[];
  readonly createdBy: string;
  readonly calendar: Partial<LegacyCalendar>;
  /** Where the pages end. */
  readonly start: number;
}

/** Most footers fit, so that one request is enough. */
const TAIL_BYTES = 64 * 1024;
const ENCRYPTED_MAGIC = encodeUtf8('PARE');
/** The first releases of parquet-mr left the header of the dictionary page out of a chunk's length. */
const DICTIONARY_HEADER_BYTES = 100;

export async function readFooter(input: Input, open: () => ByteSource | Promise<ByteSource>): Promise<Footer> {
  const source = await open();
  try {
    const size = input.file?.size ?? (await lengthOf(source));
    const tail = await readRange(source, Math.max(size - TAIL_BYTES, 0), Math.min(size, TAIL_BYTES));
    if (startsWith(tail, ENCRYPTED_MAGIC, tail.length - 4)) unsupported(`The encrypted Parquet file ${input.label}`);
    if (tail.length < 12 || !startsWith(tail, MAGIC, tail.length - 4)) await refuse(source, input.label, size);
    const length = viewOf(tail).getUint32(tail.length - 8, true);
    if (length > size - 12) damaged('its footer is longer than the file');
    if (length > MAX_FOOTER_BYTES) tooLarge('The footer', MAX_FOOTER_BYTES, 'bytes');
    const [start, missing] = [size - 8 - length, length + 8 - tail.length];
    const bytes = missing > 0 ? concatBytes([await readRange(source, start, missing), tail]) : tail.slice(-missing);
    return parseFooter(new ThriftReader(bytes).struct(), start, input.label);
  } catch (error) {
    throw inFile(error, input.label);
  } finally {
    await source.close();
  }
}

/** A stream is kept as it arrives, so it can be read to its end first. */
async function lengthOf(source: ByteSource): Promise<number> {
  const scratch = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  for (let count; (count = await source.read(scratch, 0, scratch.length)) > 0;) length += count;
  return length;
}

async function refuse(source: ByteSource, label: string, size: number): Promise<never> {
  const isCutOff = startsWith(await readRange(source, 0, MAGIC.length), MAGIC);
  const why = isCutOff
    ? 'has no Parquet footer: it is cut off, or still being written'
    : `is ${size === 0 ? 'empty, and so ' : ''}not a Parquet file`;
  return fail('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `${label} ${why}.`);
}

function parseFooter(metadata: Struct, start: number, label: string): Footer {
  if (metadata.struct(8)) unsupported(`The encrypted Parquet file ${label}`);
  const notes = new Map(metadata.structs(5).map((pair) => [pair.text(1), pair.text(2) ?? '']));
  const schema = readSchema(metadata.structs(2), notes.get(SPARK_SCHEMA));
  const leafCount = leavesOf(schema).length;
  const rowGroups = metadata.structs(4).map((group) => {
    const rows = group.count(3);
    if (rows > MAX_ROW_GROUP_ROWS) tooLarge('A row group', MAX_ROW_GROUP_ROWS, 'rows');
    const columns = group.structs(1).map((chunk) => {
      if (chunk.text(1)) unsupported(`The Parquet file ${label}, whose columns lie in other files,`);
      return chunk.struct(3) ?? damaged('a column chunk has no metadata');
    });
    if (columns.length !== leafCount) damaged('a row group does not have the columns of the schema');
    if (columns.some((column) => column.count(5) < rows))
      damaged('a column has fewer values than its row group has rows');
    return { rows, columns };
  });
  return { schema, rowGroups, start, createdBy: metadata.text(6) ?? '', calendar: legacyCalendar(notes) };
}

export function chunkOf(column: Struct, footer: Footer): Chunk {
  const [data, dictionary] = [column.count(9), column.number(11) ?? 0];
  const start = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
  if (start + column.count(7) > footer.start) damaged('a column chunk lies outside the file');
  const slack = /^parquet-mr( version 1\.[0-2]\.|$| \()/.test(footer.createdBy) ? DICTIONARY_HEADER_BYTES : 0;
  return {
    start,
    length: Math.min(column.count(7) + slack, footer.start - start),
    compression: COMPRESSIONS[column.count(4)] ?? damaged('a column has an unknown compression'),
    values: column.count(5),
    decodedBytes: column.count(6),
  };
}
