/** A chunk in a file of format version 2: a block for each stream, and a header block that lists them. */
import { isFloating, typeName, type DataType } from '../../types/data-type.js';
import { rowBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { SizedChunk } from '../table/editor.js';
import type { FieldNode, TableSchema } from '../table/fields.js';
import { statisticsOf, type Bound, type Statistics } from '../table/statistics.js';
import { streamsOf, type Stream } from '../table/streams.js';
import type { BlockRef, Blocks } from './blocks.js';
import { decodeStream, encodeStream } from './encoding/streams.js';
import { scalarType } from './encoding/variant.js';

/** An item of a table's list of chunks. */
export interface ChunkEntry {
  readonly id: number;
  readonly rows: number;
  readonly bytes: number;
  readonly header: BlockRef;
}

export interface SavedChunk extends SizedChunk {
  readonly entry: ChunkEntry;
}

/** An item of a chunk's header. Only a leaf has a type, which is the one that it was written with. */
type StreamEntry = readonly [
  field: number,
  data: BlockRef,
  nullCount: number,
  type?: string,
  min?: string,
  max?: string,
];

function parseBound(text: string, type: DataType): Bound {
  return type.kind === 'string' ? text : isFloating(type) ? Number(text) : BigInt(text);
}

/** The chunks of one table. */
export class SavedChunks {
  /** Only the last header is kept, as a scan of a wide table could not hold them all. */
  private last: { readonly header: BlockRef; readonly streams: Map<number, StreamEntry> } | undefined;

  constructor(private readonly blocks: Blocks) {}

  open(entry: ChunkEntry): SavedChunk {
    return {
      entry,
      id: entry.id,
      rows: entry.rows,
      bytes: entry.bytes,
      stream: (field, length) => this.stream(entry, field, length),
      statistics: (field) => this.statistics(entry, field),
    };
  }

  write(id: number, schema: TableSchema, rows: Batch): SavedChunk {
    const streams: StreamEntry[] = [];
    for (const [field, stream] of streamsOf(schema.columns, rows.columns)) {
      const { nullCount, bounds } = statisticsOf(stream);
      if (nullCount === stream.length) continue;
      const data = this.blocks.write(encodeStream(stream, nullCount > 0));
      if (stream.form !== 'leaf') streams.push([field, data, nullCount]);
      else if (!bounds) streams.push([field, data, nullCount, typeName(stream.type)]);
      else streams.push([field, data, nullCount, typeName(stream.type), String(bounds.min), String(bounds.max)]);
    }
    return this.open({
      id,
      rows: rows.length,
      bytes: Math.round(rowBytes(rows)),
      header: this.blocks.writeJson(streams),
    });
  }

  free({ entry }: SavedChunk): void {
    for (const [, data] of this.streams(entry).values()) this.blocks.free(data);
    this.blocks.free(entry.header);
  }

  private streams({ header }: ChunkEntry): Map<number, StreamEntry> {
    if (this.last?.header !== header)
      this.last = {
        header,
        streams: new Map(this.blocks.readJson<StreamEntry[]>(header).map((each) => [each[0], each])),
      };
    return this.last.streams;
  }

  private stream(chunk: ChunkEntry, field: FieldNode, length: number): Stream | undefined {
    const entry = this.streams(chunk).get(field.id);
    if (!entry) return undefined;
    const [, data, nullCount, type] = entry;
    return decodeStream(
      this.blocks.read(data),
      type === undefined ? field.type : scalarType(type),
      length,
      nullCount > 0,
    );
  }

  private statistics(chunk: ChunkEntry, field: number): Statistics | undefined {
    const entry = this.streams(chunk).get(field);
    if (!entry) return undefined;
    const [, , nullCount, name, min, max] = entry;
    if (name === undefined || min === undefined || max === undefined) return { nullCount };
    const type = scalarType(name);
    return { nullCount, bounds: { type, min: parseBound(min, type), max: parseBound(max, type) } };
  }
}
