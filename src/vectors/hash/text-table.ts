import { copyBytes, newBytes, newInts, viewOf, withRoom, wordsOf } from '../allocate.js';
import { asText } from '../build.js';
import { pickInts } from '../loops.js';
import { take } from '../select.js';
import { textVector, type Nulls, type TextVector, type Vector } from '../vector.js';
import { finishHash, mix, prefetch, RUN_LENGTH, Slots, type KeyTable } from './slots.js';

// These go four bytes at a time. The last word overlaps the one before it, which spares a loop over single bytes.

/** All of a text of one to three bytes. */
function shortWord(view: DataView, start: number, length: number): number {
  return view.getUint8(start) | (view.getUint8(start + (length >> 1)) << 8) | (view.getUint8(start + length - 1) << 16);
}

function hashBytes(view: DataView, start: number, length: number): number {
  if (length < 4) return finishHash(mix(length << 24, length === 0 ? 0 : shortWord(view, start, length)));
  let hash = length;
  for (let i = 0; i < length - 4; i += 4) hash = mix(hash, view.getInt32(start + i, true));
  return finishHash(mix(hash, view.getInt32(start + length - 4, true)));
}

function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  if (length < 4) return length === 0 || shortWord(a, aStart, length) === shortWord(b, bStart, length);
  for (let i = 0; i < length - 4; i += 4)
    if (a.getInt32(aStart + i, true) !== b.getInt32(bStart + i, true)) return false;
  return a.getInt32(aStart + length - 4, true) === b.getInt32(bStart + length - 4, true);
}

function hashRows(source: DataView, { starts, ends, length }: TextVector): Int32Array {
  const hashes = newInts(length);
  for (let row = 0, start = -1, end = -1, hash = 0; row < length; row++) {
    // After an explode or a join, neighbours often share their bytes.
    if (starts[row] !== start || ends[row] !== end)
      hash = hashBytes(source, (start = starts[row]), (end = ends[row]) - start);
    hashes[row] = hash;
  }
  return hashes;
}

const runWords = new Int32Array(RUN_LENGTH);

/** For one key column of strings, which it never decodes. The keys lie end to end in one buffer. */
export class TextTable extends Slots implements KeyTable {
  private arena = newBytes(128);
  private view = viewOf(this.arena);
  private words = wordsOf(this.arena);
  private offsets = newInts(16);
  private nullGroup = -1;

  insert([key]: readonly Vector[]): Int32Array {
    return this.lookUp(asText(key), true);
  }

  find([key]: readonly Vector[]): Int32Array {
    return this.lookUp(asText(key), false);
  }

  hashRows([key]: readonly Vector[]): Int32Array {
    const text = asText(key);
    return hashRows(viewOf(text.bytes), text);
  }

  keys(groups: Int32Array): [TextVector] {
    const [starts, ends] = [newInts(groups.length), newInts(groups.length)];
    let nulls: Nulls = null;
    for (let i = 0; i < groups.length; i++) {
      starts[i] = this.offsets[groups[i]];
      ends[i] = this.offsets[groups[i] + 1];
      if (groups[i] === this.nullGroup) (nulls ??= newBytes(groups.length))[i] = 1;
    }
    return [textVector(this.arena, starts, ends, nulls)];
  }

  bytes(): number {
    return this.slotBytes() + this.arena.length + this.offsets.byteLength;
  }

  private lookUp(key: TextVector, adds: boolean): Int32Array {
    if (key.dictionary) return this.lookUpCodes(key.dictionary.values, key.dictionary.codes, adds);
    const source = viewOf(key.bytes);
    const hashes = hashRows(source, key);
    const groups = newInts(key.length);
    for (let start = 0; start < groups.length; start += RUN_LENGTH) {
      const end = Math.min(start + RUN_LENGTH, groups.length);
      this.findCandidates(groups, hashes, start, end);
      if (this.isLarge) this.prefetchKeys(groups, start, end);
      if (this.confirm(groups, source, key, start, end) > 0) this.settle(groups, hashes, source, key, adds, start, end);
    }
    return groups;
  }

  private prefetchKeys(groups: Int32Array, start: number, end: number): void {
    const { offsets, words } = this;
    prefetch(offsets, groups, start, end, 0);
    for (let row = start; row < end; row++)
      runWords[row - start] = Math.min(offsets[Math.max(groups[row], 0)] >> 2, words.length - 1);
    prefetch(words, runWords, 0, end - start, 0);
  }

  /** Looks up each value once, in the order in which the rows first have it. */
  private lookUpCodes(values: TextVector, codes: Int32Array, adds: boolean): Int32Array {
    const groupOf = newInts(values.length);
    const used = newInts(values.length);
    let count = 0;
    for (let row = 0; row < codes.length && count < used.length; row++) {
      if (groupOf[codes[row]] === 0) groupOf[(used[count++] = codes[row])] = 1;
    }
    const groups = this.lookUp(asText(take(values, used.subarray(0, count))), adds);
    for (let i = 0; i < count; i++) groupOf[used[i]] = groups[i];
    return pickInts(groupOf, codes);
  }

  /** Turns the candidates that are wrong into -1, and gives how many rows have that. */
  private confirm(
    groups: Int32Array,
    source: DataView,
    { starts, ends, nulls }: TextVector,
    start: number,
    end: number,
  ): number {
    const { offsets, view } = this;
    let open = 0;
    for (let row = start; row < end; row++) {
      const group = groups[row];
      const size = ends[row] - starts[row];
      const isSame =
        group >= 0 &&
        offsets[group + 1] - offsets[group] === size &&
        sameBytes(source, starts[row], view, offsets[group], size);
      if (nulls !== null && nulls[row] !== 0) groups[row] = this.nullGroup;
      else if (!isSame) groups[row] = -1;
      if (groups[row] < 0) open++;
    }
    return open;
  }

  private settle(
    groups: Int32Array,
    hashes: Int32Array,
    source: DataView,
    { starts, ends, nulls }: TextVector,
    adds: boolean,
    start: number,
    end: number,
  ): void {
    for (let row = start; row < end; row++) {
      if (groups[row] >= 0) continue;
      if (nulls === null || nulls[row] === 0)
        groups[row] = this.probe(hashes[row], source, starts[row], ends[row] - starts[row], adds);
      else if (adds)
        groups[row] =
          this.nullGroup < 0 ? (this.nullGroup = this.store(this.addGroup(0), source, 0, 0)) : this.nullGroup;
    }
  }

  private probe(hash: number, source: DataView, start: number, size: number, adds: boolean): number {
    const { slots, mask, offsets } = this;
    for (let index = hash & mask; ; index = (index + 2) & mask) {
      const group = slots[index + 1] - 1;
      if (group < 0) return adds ? this.store(this.occupy(index, hash), source, start, size) : -1;
      const isCandidate = slots[index] === hash && offsets[group + 1] - offsets[group] === size;
      if (isCandidate && sameBytes(source, start, this.view, offsets[group], size)) return group;
    }
  }

  private store(group: number, source: DataView, start: number, size: number): number {
    const offset = this.offsets[group];
    if (offset + size > this.arena.length) {
      this.arena = withRoom(this.arena, offset + size);
      this.view = viewOf(this.arena);
      this.words = wordsOf(this.arena);
    }
    copyBytes(source, start, this.view, offset, size);
    if (group + 1 === this.offsets.length) this.offsets = withRoom(this.offsets, group + 2);
    this.offsets[group + 1] = offset + size;
    return group;
  }
}
