/** Reads the pages of one column chunk. */
import { viewOf } from '../../../vectors/allocate.js';
import type { Vector } from '../../../vectors/vector.js';
import { damaged, MAX_VALUES, tooLarge } from '../faults.js';
import { bitWidth, crc32, decodeCodes, decodeLevels } from '../loops.js';
import { Encoding, PageType } from '../spec.js';
import { ThriftReader, type Struct } from '../thrift.js';
import type { LegacyCalendar } from './calendar.js';
import { decompress, type PageOrigin } from './decompress.js';
import { decodeValues, unpackOldLevels } from './encodings.js';
import type { Chunk } from './footer.js';
import type { Leaf } from './schema.js';
import { toVector } from './values.js';

/** The entries of a leaf: one for each value, and one for each NULL or empty list above it. */
export interface Levels {
  readonly count: number;
  /** `null` if every entry has a value. */
  readonly definitions: Uint8Array | null;
  /** `null` outside lists and maps. */
  readonly repetitions: Uint8Array | null;
}

export interface Page extends Levels {
  /** The values that are not NULL, or their codes in the dictionary. Left out if only the levels are wanted. */
  readonly values: Vector | Int32Array | undefined;
}

export interface ChunkSetup extends PageOrigin {
  readonly calendar: LegacyCalendar;
}

interface DecodedLevels {
  readonly levels: Uint8Array | null;
  readonly atHighest: number;
}

export class PageReader {
  dictionary: Vector | undefined;
  private readonly headers: ThriftReader;
  private entriesLeft: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly chunk: Chunk,
    private readonly leaf: Leaf,
    private readonly wantsValues: boolean,
    private readonly setup: ChunkSetup,
  ) {
    this.headers = new ThriftReader(bytes);
    this.entriesLeft = chunk.values;
  }

  /** The next data page. */
  async next(): Promise<Page | undefined> {
    const { headers, bytes } = this;
    while (this.entriesLeft > 0) {
      const header = headers.struct();
      const [type, size, checksum] = [header.count(1), header.count(2), header.number(4)];
      const stored = bytes.subarray(headers.at, (headers.at += header.count(3)));
      if (headers.at > bytes.length) damaged('a page runs past the end of its column');
      if (checksum !== undefined && checksum !== crc32(stored)) damaged('a page does not match its checksum');
      if (type === PageType.data) return this.readPage(part(header, 5), await this.decompress(stored, size));
      if (type === PageType.dataV2) return this.readPageV2(part(header, 8), stored, size);
      if (type !== PageType.dictionary || !this.wantsValues) continue;
      if (this.dictionary) damaged('a column has two dictionaries');
      this.dictionary = this.decode(await this.decompress(stored, size), Encoding.plain, valueCount(part(header, 7)));
    }
    return undefined;
  }

  private decompress(stored: Uint8Array, size: number): Promise<Uint8Array> {
    return decompress(this.chunk.compression, stored, size, this.setup);
  }

  private readPage(header: Struct, body: Uint8Array): Page {
    const count = valueCount(header);
    let at = 0;
    const levels = (highest: number, encoding: number | undefined): DecodedLevels => {
      if (highest === 0) return levelsIn(body, 0, count);
      if (encoding !== Encoding.bitPacked)
        return levelsIn(body.subarray(at + 4, (at += 4 + viewOf(body).getUint32(at, true))), highest, count);
      const width = bitWidth(highest);
      const old = unpackOldLevels(body.subarray(at, (at += Math.ceil((count * width) / 8))), width, count);
      return { levels: old, atHighest: old.filter((level) => level === highest).length };
    };
    const repetitions = levels(this.leaf.depth, header.number(4));
    const definitions = levels(this.leaf.defined, header.number(3));
    return this.page(count, repetitions, definitions, body.subarray(at), header.count(2));
  }

  /** In the second version the levels are never compressed. */
  private async readPageV2(header: Struct, stored: Uint8Array, size: number): Promise<Page> {
    const count = valueCount(header);
    const [middle, end] = [header.count(6), header.count(6) + header.count(5)];
    if (end > size) damaged('the levels of a page are longer than the page');
    const repetitions = levelsIn(stored.subarray(0, middle), this.leaf.depth, count);
    const definitions = levelsIn(stored.subarray(middle, end), this.leaf.defined, count);
    const isCompressed = header.flag(7) !== false && this.wantsValues;
    const body = isCompressed ? await this.decompress(stored.subarray(end), size - end) : stored.subarray(end);
    return this.page(count, repetitions, definitions, body, header.count(4));
  }

  private page(
    count: number,
    repeated: DecodedLevels,
    defined: DecodedLevels,
    body: Uint8Array,
    encoding: number,
  ): Page {
    const { depth } = this.leaf;
    this.entriesLeft -= count;
    return {
      count,
      definitions: defined.levels,
      repetitions: depth === 0 ? null : (repeated.levels ?? new Uint8Array(count).fill(depth)),
      values: this.wantsValues ? this.values(body, encoding, defined.atHighest) : undefined,
    };
  }

  private values(body: Uint8Array, encoding: number, count: number): Vector | Int32Array {
    if (count === 0 || (encoding !== Encoding.rleDictionary && encoding !== Encoding.plainDictionary))
      return this.decode(body, encoding, count);
    const { length } = this.dictionary ?? damaged('a column lacks its dictionary');
    return decodeCodes(body.subarray(1), body[0] ?? 0, count, length);
  }

  private decode(body: Uint8Array, encoding: number, count: number): Vector {
    return toVector(decodeValues(body, encoding, count, this.leaf), this.leaf, this.setup.calendar);
  }
}

function part(header: Struct, id: number): Struct {
  return header.struct(id) ?? damaged('the header of a page is incomplete');
}

function valueCount(header: Struct): number {
  return header.count(1) <= MAX_VALUES ? header.count(1) : tooLarge('A page', MAX_VALUES, 'values');
}

function levelsIn(bytes: Uint8Array, highest: number, count: number): DecodedLevels {
  return highest === 0 ? { levels: null, atHighest: count } : decodeLevels(bytes, highest, count);
}
