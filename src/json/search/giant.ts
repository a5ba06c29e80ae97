/** Searches a giant object slice by slice. */
import { concatBytes } from '../../types/bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { readWholeDocument } from '../document.js';
import { pathTo } from '../node.js';
import type { JsonOptions } from '../options.js';
import { inputOffset, Slicer, type GiantPart } from '../slicer.js';
import type { Window } from '../window.js';
import { addHit, type Hits } from './hits.js';
import { stepTo, type Matcher } from './match.js';
import type { Sieve } from './sieve.js';

export interface Search {
  readonly window: Window;
  readonly options: JsonOptions;
  readonly sieve: Sieve;
  readonly matcher: Matcher;
  readonly hits: Hits;
}

const SLICE_BYTES = 32 * 1024;
const BRACKETS = { array: ['[', ']'].map(encodeUtf8), object: ['{', '}'].map(encodeUtf8) };

/** Takes the object at the window's position. A piece of it that is not JSON is searched as text. */
export async function searchGiant({ window, options, sieve, matcher, hits }: Search): Promise<void> {
  const badPath = options.columnNameOfCorruptRecord;
  const searchPiece = (bytes: Uint8Array, prefix: string, into: Hits, offsetOf: (at: number) => number) => {
    const root = readWholeDocument(bytes, options);
    if (!('fault' in root)) {
      matcher.inValue(root, bytes, prefix, (path, at) => addHit(into, path, { count: 1, offset: offsetOf(at) }));
      return root;
    }
    const at = matcher.inText(bytes, 0, bytes.length);
    if (at >= 0) addHit(hits, badPath, { count: 1, offset: offsetOf(at) });
    return undefined;
  };

  // The path to a part shows only once the rest of the record has been read.
  const inParts = new Map<GiantPart, Hits>();
  const slicer = new Slicer(window, options, SLICE_BYTES);
  for await (const { part, start, bytes, next } of slicer.slices()) {
    if (next === undefined) window.position = window.length;
    sieve.load(bytes, start);
    if (sieve.next(start) >= start + bytes.length) continue;
    const [open, close] = BRACKETS[part.kind];
    if (!inParts.has(part)) inParts.set(part, new Map());
    searchPiece(concatBytes([open, bytes, close]), '', inParts.get(part) as Hits, (at) => start + at - open.length);
  }
  const { record } = slicer;
  const root = searchPiece(record.rest, '$', hits, (at) => inputOffset(record, at));
  for (const [part, found] of inParts) {
    const steps = root && pathTo(root, part.at).map(({ parent, index }) => stepTo(parent, index));
    for (const [path, hit] of found) addHit(hits, steps ? `$${steps.join('')}${path}` : badPath, hit);
  }
}
