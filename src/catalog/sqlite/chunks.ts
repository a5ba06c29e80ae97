/** A chunk in a file of format version 2: a block for each stream, and a header block that lists them. */
import { isFloating, typeName, type DataType } from '../../types/data-type.js';
import { rowBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { SizedChunk } from '../table/editor.js';
import type { FieldNode, TableSchema } from '../table/fields.js';
import { statisticsOf, type Bound, type Statistics } from '../table/statistics.js';
import { streamsOf, type Stream } from '../table/streams.js';
import { decompress, type BlockRef, type Blocks } from './blocks.js';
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
  stored(field: number): StoredStream | undefined;
}

/** A stream's block, checked but still compressed. It is plain data, which any thread can decode. */
export interface StoredStream {
  readonly data: Uint8Array;
  readonly hasNulls: boolean;
  readonly type?: string;
}

export function decodeStored({ data, hasNulls, type }: StoredStream, field: FieldNode, length: number): Stream {
  return decodeStream(decompress(data), type === undefined ? field.type : scalarType(type), length, hasNulls);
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
      stored: (field) => this.stored(entry, field),
      stream: (field, length) => {
        const stored = this.stored(entry, field.id);
        return stored && decodeStored(stored, field, length);
      },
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

  private stored(chunk: ChunkEntry, field: number): StoredStream | undefined {
    const entry = this.streams(chunk).get(field);
    return entry && { data: this.blocks.readStored(entry[1]), hasNulls: entry[2] > 0, type: entry[3] };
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
