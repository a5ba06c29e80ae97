/** Encodes one leaf of a row group: a dictionary if its values repeat, and then its data pages. */
import { concatBytes } from '../../../types/bytes.js';
import { totalLength } from '../../../vectors/concat.js';
import { MAX_PAGE_BYTES, MAX_VALUES, tooLarge } from '../faults.js';
import { bitWidth, buildDictionary, encodeHybrid, type Dictionary } from '../loops.js';
import { Encoding, PageType } from '../spec.js';
import { i32, struct, toBytes, type Fields } from '../thrift.js';
import { boundsOf, type Bounds } from './bounds.js';
import { packBooleans, type PlainValues } from './plain.js';
import type { WrittenLeaf } from './schema.js';
import type { LeafPart } from './shred.js';

export type Compress = (page: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** What the footer says of a chunk. It is a `Value`, so that it can come from another thread. */
export type ChunkSummary = readonly [
  storedBytes: number,
  decodedBytes: number,
  dictionaryBytes: number,
  entries: number,
  nulls: number,
  bounds: Bounds | null,
];

/** The parts of one page, and where their values end among those of the chunk. */
interface PagePlan {
  readonly parts: readonly LeafPart[];
  readonly count: number;
  readonly size: number;
}

const PAGE_BYTES = 512 * 1024;
const PAGE_ENTRIES = 32_768;

/** Adds the headers and the pages to `out`. */
export async function encodeChunk(
  parts: readonly LeafPart[],
  leaf: WrittenLeaf,
  plain: PlainValues,
  compress: Compress,
  out: Uint8Array[],
): Promise<ChunkSummary> {
  const plans = collectValues(parts, leaf, plain);
  const dictionary = leaf.physical === 'boolean' ? undefined : buildDictionary(plain.bytes, plain.count, leaf.width);
  let [storedBytes, decodedBytes, entries] = [0, 0, 0];
  const addPage = async (type: number, body: Uint8Array, details: Fields): Promise<void> => {
    if (body.length > MAX_PAGE_BYTES) tooLarge(`A page of the column ${leaf.path[0]}`, MAX_PAGE_BYTES, 'bytes');
    const stored = await compress(body);
    const header = toBytes(struct({ 1: i32(type), 2: i32(body.length), 3: i32(stored.length), ...details }));
    out.push(header, stored);
    storedBytes += header.length + stored.length;
    decodedBytes += header.length + body.length;
  };

  if (dictionary)
    await addPage(PageType.dictionary, dictionary.plain, {
      7: struct({ 1: i32(dictionary.count), 2: i32(Encoding.plain) }),
    });
  const dictionaryBytes = storedBytes;
  const encodings = {
    2: i32(dictionary ? Encoding.rleDictionary : Encoding.plain),
    3: i32(Encoding.rle),
    4: i32(Encoding.rle),
  };
  for (const [i, plan] of plans.entries()) {
    const { count, size } = plans[i - 1] ?? { count: 0, size: 0 };
    const definitions = plan.parts.map((part) => part.definitions);
    const length = totalLength(definitions);
    if (length > MAX_VALUES) tooLarge(`A page of the column ${leaf.path[0]}`, MAX_VALUES, 'values');
    const body = concatBytes([
      ...levelBytes(
        plan.parts.flatMap((part) => part.repetitions ?? []),
        leaf.depth,
      ),
      ...levelBytes(definitions, leaf.defined),
      ...(dictionary
        ? codeBytes(dictionary, count, plan.count)
        : [valueBytes(plain.bytes.subarray(size, plan.size), leaf)]),
    ]);
    await addPage(PageType.data, body, { 5: struct({ 1: i32(length), ...encodings }) });
    entries += length;
  }
  const bounds = boundsOf(dictionary?.plain ?? plain.bytes, leaf);
  return [storedBytes, decodedBytes, dictionaryBytes, entries, entries - plain.count, bounds];
}

/** A page ends where a batch does, and so between rows. */
function collectValues(parts: readonly LeafPart[], leaf: WrittenLeaf, plain: PlainValues): PagePlan[] {
  const plans: PagePlan[] = [];
  let [first, entries, start] = [0, 0, 0];
  plain.clear();
  parts.forEach(({ vector, definitions }, i) => {
    plain.add(vector, leaf);
    entries += definitions.length;
    if (i + 1 < parts.length && entries < PAGE_ENTRIES && plain.size - start < PAGE_BYTES) return;
    plans.push({ parts: parts.slice(first, i + 1), count: plain.count, size: plain.size });
    [first, entries, start] = [i + 1, 0, plain.size];
  });
  return plans;
}

function levelBytes(levels: readonly Uint8Array[], highest: number): Uint8Array[] {
  if (highest === 0) return [];
  const bytes = encodeHybrid(concatBytes(levels), highest);
  const { length } = bytes;
  return [Uint8Array.of(length, length >> 8, length >> 16, length >> 24), bytes];
}

function codeBytes({ codes, count }: Dictionary, start: number, end: number): Uint8Array[] {
  const highest = Math.max(count - 1, 1);
  return [Uint8Array.of(bitWidth(highest)), encodeHybrid(codes.subarray(start, end), highest)];
}

function valueBytes(plain: Uint8Array, { physical }: WrittenLeaf): Uint8Array {
  return physical === 'boolean' ? packBooleans(plain) : plain;
}
