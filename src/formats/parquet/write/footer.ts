/** The footer of a file that is written. */
import { typeToJson } from '../../../parser/json-type.js';
import { concatBytes } from '../../../types/bytes.js';
import { isFloating } from '../../../types/data-type.js';
import { viewOf } from '../../../vectors/allocate.js';
import { COMPRESSIONS, Encoding, MAGIC, PHYSICAL_TYPES, SPARK_SCHEMA, type Compression } from '../spec.js';
import { binary, compacted, i32, i64, list, struct, toBytes, type Written } from '../thrift.js';
import type { ChunkSummary } from './chunk.js';
import type { EncodedRowGroup } from './row-groups.js';
import type { WrittenLeaf, WrittenSchema } from './schema.js';

declare const JSQL_VERSION: string;

export class FooterWriter {
  private readonly rowGroups: Written[] = [];
  private rows = 0;
  private position = MAGIC.length;

  constructor(
    private readonly schema: WrittenSchema,
    private readonly compression: Compression,
  ) {}

  /** Notes the row group that comes next in the file. */
  add([bytes, rows, chunks]: EncodedRowGroup): void {
    const start = this.position;
    const columns = chunks.map((chunk, i) => this.column(chunk, this.schema.leaves[i]));
    const decodedBytes = chunks.reduce((sum, chunk) => sum + chunk[1], 0);
    const fields = { 1: list(columns), 2: i64(decodedBytes), 3: i64(rows), 5: i64(start), 6: i64(bytes.length) };
    this.rowGroups.push(compacted(struct(fields)));
    this.rows += rows;
  }

  /** The bytes that end the file. */
  finish(): Uint8Array {
    const { elements, type, leaves } = this.schema;
    const metadata = toBytes(
      struct({
        1: i32(1),
        2: list(elements),
        3: i64(this.rows),
        4: list(this.rowGroups),
        5: list([struct({ 1: binary(SPARK_SCHEMA), 2: binary(JSON.stringify(typeToJson(type))) })]),
        6: binary(`jsql version ${JSQL_VERSION}`),
        // Readers trust the bounds of a column only if it says that they follow the order of its type.
        7: list(leaves.map(() => struct({ 1: struct() }))),
      }),
    );
    const length = new Uint8Array(4);
    viewOf(length).setUint32(0, metadata.length, true);
    return concatBytes([metadata, length, MAGIC]);
  }

  private column(chunk: ChunkSummary, { path, physical, type }: WrittenLeaf): Written {
    const [storedBytes, decodedBytes, dictionaryBytes, entries, nulls, bounds] = chunk;
    const start = this.position;
    this.position += storedBytes;
    const encodings = [Encoding.plain, Encoding.rle, ...(dictionaryBytes > 0 ? [Encoding.rleDictionary] : [])];
    const [least, greatest] = bounds?.map((bound) => binary(bound)) ?? [];
    // A column that has a NaN has no bounds.
    const nans = bounds && isFloating(type) ? i64(0) : undefined;
    const metadata = struct({
      1: i32(PHYSICAL_TYPES.indexOf(physical)),
      2: list(encodings.map(i32)),
      3: list(path.map((name) => binary(name))),
      4: i32(COMPRESSIONS.indexOf(this.compression)),
      5: i64(entries),
      6: i64(decodedBytes),
      7: i64(storedBytes),
      9: i64(start + dictionaryBytes),
      11: dictionaryBytes > 0 ? i64(start) : undefined,
      12: struct({ 3: i64(nulls), 5: greatest, 6: least, 9: nans }),
    });
    return struct({ 2: i64(0), 3: metadata });
  }
}
