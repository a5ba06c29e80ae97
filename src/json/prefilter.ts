/** Filters before parsing: finds the records whose bytes may hold a wanted text, so that the others need no vectors. */
import { encodeUtf8 } from '../types/utf8.js';
import type { Kernel } from './kernel-instance.js';
import * as K from './kernel/layout.js';
import type { Window } from './window.js';

/** A record that is wanted holds one of these in its bytes, or else an escape that may hide one. */
export type Needles = readonly string[];

const MAX_NEEDLES = 8;
const MIN_LENGTH = 2;
const MAX_LENGTH = 64;
/** What is not printable ASCII or has a short escape, and `?`, which half a surrogate pair becomes. */
const UNSAFE = /[^ -~]|["'\\/?]/;

/** For a record that holds one of the texts in a value. `undefined` if a search would not help. */
export function needlesFor(texts: readonly string[]): Needles | undefined {
  const longest = (text: string): string => text.split(UNSAFE).reduce((a, b) => (b.length > a.length ? b : a));
  const needles = [...new Set(texts.map((text) => longest(text).slice(-MAX_LENGTH)))];
  const helps = needles.length <= MAX_NEEDLES && needles.every(({ length }) => length >= MIN_LENGTH);
  return helps ? needles : undefined;
}

export class Prefilter {
  private readonly needles: readonly Uint8Array[];
  /** For each needle, its next offset in the input, or the end of the window. */
  private readonly hits: number[] = [];
  /** The end of the window in which the hits were sought. */
  private searchedEnd = -1;

  constructor(needles: Needles) {
    this.needles = needles.map((needle) => encodeUtf8(needle));
  }

  /** The kernel's address of the first hit from the window's position on, or of the window's end. */
  nextHit({ exports, bytes }: Kernel, { base, length, position }: Window): number {
    const { hits } = this;
    if (this.searchedEnd < 0) this.markUnits(bytes);
    this.needles.forEach((needle, i) => {
      if (this.searchedEnd === base + length && hits[i] >= base + position) return;
      bytes.set(needle, K.NEEDLE);
      const found = exports.findCandidate(
        K.INPUT + position,
        K.INPUT + length,
        K.NEEDLE,
        needle.length,
        K.NEEDLE_UNITS,
      );
      hits[i] = base + found - K.INPUT;
    });
    this.searchedEnd = base + length;
    return K.INPUT + Math.min(...hits) - base;
  }

  /** For a window that has gone on to another input. */
  forgetHits(): void {
    this.hits.length = 0;
  }

  /** A `\u` escape of one of the needles' characters is a hit too. */
  private markUnits(memory: Uint8Array): void {
    memory.fill(0, K.NEEDLE_UNITS, K.NEEDLE);
    for (const needle of this.needles) for (const unit of needle) memory[K.NEEDLE_UNITS + unit] = 1;
  }
}
