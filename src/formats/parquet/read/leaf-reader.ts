/** Cuts the pages of a leaf into batches of rows. Pages end anywhere, even within a row. */
import { DOUBLE, STRING, VARIANT } from '../../../types/data-type.js';
import { intRange, newBytes, newInts } from '../../../vectors/allocate.js';
import { concat, totalLength } from '../../../vectors/concat.js';
import { pickDoubles } from '../../../vectors/loops.js';
import { CodedText, take } from '../../../vectors/select.js';
import { booleanVector, constantVector, numberVector, textVector, type Vector } from '../../../vectors/vector.js';
import { damaged, MAX_VALUES, tooLarge } from '../faults.js';
import type { Levels, Page, PageReader } from './pages.js';
import type { Leaf } from './schema.js';

/** Some whole rows of one leaf. */
export interface LeafRows extends Levels {
  /** The values that are not NULL. */
  readonly values: Vector;
}

const NO_PAGE: Page = { count: 0, definitions: null, repetitions: null, values: undefined };

export class LeafReader {
  private page = NO_PAGE;
  /** The next entry of the page, and its next value. */
  private entry = 0;
  private value = 0;
  private rowsWanted = 0;

  constructor(
    private readonly pages: PageReader,
    private readonly leaf: Leaf,
  ) {}

  /** How many rows of text can be read without copying any out of their page. */
  async textRowsAtHand(): Promise<number> {
    if (this.leaf.depth > 0 || this.leaf.physical !== 'bytes') return Infinity;
    if (this.entry === this.page.count) await this.turnPage();
    return this.page.values instanceof Int32Array ? Infinity : this.page.count - this.entry;
  }

  async read(rows: number): Promise<LeafRows> {
    const parts: Page[] = [];
    let count = 0;
    // In a list, only the start of the next row shows that a row has ended.
    for (this.rowsWanted = rows; this.rowsWanted > 0 || (this.leaf.depth > 0 && this.entry === this.page.count);) {
      if (this.entry === this.page.count && !(await this.turnPage())) break;
      const part = this.takeEntries(this.endOfRows());
      if (part.count > 0) parts.push(part);
      if ((count += part.count) > MAX_VALUES)
        tooLarge(`A batch of the column \`${this.leaf.name}\``, MAX_VALUES, 'values');
    }
    if (this.rowsWanted > 0) damaged('a column has fewer rows than its row group');
    if (parts[0].repetitions?.[0]) damaged('a column starts within a row');
    return {
      count,
      definitions: joinLevels(parts, 'definitions', count, this.leaf.defined),
      repetitions: joinLevels(parts, 'repetitions', count, 0),
      values: this.joinValues(parts.flatMap(({ values }) => (values?.length ? [values] : []))),
    };
  }

  private async turnPage(): Promise<boolean> {
    const page = await this.pages.next();
    [this.page, this.entry, this.value] = [page ?? NO_PAGE, 0, 0];
    return page !== undefined;
  }

  /** The entry at which the wanted rows end, or else the end of the page. */
  private endOfRows(): number {
    const { repetitions, count } = this.page;
    let [end, wanted] = [this.entry, this.rowsWanted];
    if (repetitions)
      for (; end < count && (wanted > 0 || repetitions[end] !== 0); end++) wanted -= Number(repetitions[end] === 0);
    else wanted -= (end = Math.min(count, end + wanted)) - this.entry;
    this.rowsWanted = wanted;
    return end;
  }

  private takeEntries(end: number): Page {
    const { page, entry, value } = this;
    const definitions = page.definitions?.subarray(entry, end) ?? null;
    this.entry = end;
    this.value += definitions ? countOf(definitions, this.leaf.defined) : end - entry;
    const { values } = page;
    return {
      count: end - entry,
      definitions,
      repetitions: page.repetitions?.subarray(entry, end) ?? null,
      values:
        values instanceof Int32Array ? values.subarray(value, this.value) : values && slice(values, value, this.value),
    };
  }

  private joinValues(parts: readonly (Vector | Int32Array)[]): Vector {
    if (parts.length === 0) return constantVector(null, 0);
    const { dictionary } = this.pages;
    if (dictionary && parts.every((part) => part instanceof Int32Array)) return lookUp(dictionary, joinCodes(parts));
    const vectors = parts.map((part) => (part instanceof Int32Array ? lookUp(dictionary as Vector, part) : part));
    const [{ form }] = vectors;
    // Any type that has this form will do.
    const type = form === 'number' ? DOUBLE : form === 'text' ? STRING : form === 'values' ? VARIANT : this.leaf.type;
    return vectors.length === 1 ? vectors[0] : concat(type, vectors);
  }
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) count += Number(levels[i] === level);
  return count;
}

/** A view, where the form allows one. The vector has no NULL. */
function slice(vector: Vector, start: number, end: number): Vector {
  if (vector.form === 'boolean') return booleanVector(vector.data.subarray(start, end));
  if (vector.form === 'number' && !vector.wide) return numberVector(vector.data.subarray(start, end), null);
  if (vector.form !== 'text') return take(vector, intRange(start, end));
  return textVector(vector.bytes, vector.starts.subarray(start, end), vector.ends.subarray(start, end), null);
}

function joinLevels(
  parts: readonly Page[],
  kind: 'definitions' | 'repetitions',
  count: number,
  implied: number,
): Uint8Array | null {
  if (parts.length === 1 || parts.every((part) => part[kind] === null)) return parts[0][kind];
  const joined = newBytes(count).fill(implied);
  parts.reduce((at, part) => (joined.set(part[kind] ?? [], at), at + part.count), 0);
  return joined;
}

function joinCodes(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const joined = newInts(totalLength(parts));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

function lookUp(dictionary: Vector, codes: Int32Array): Vector {
  if (dictionary.form === 'number' && !dictionary.wide) return numberVector(pickDoubles(dictionary.data, codes), null);
  const keepsCodes = dictionary.form === 'text' && dictionary.length <= codes.length;
  return keepsCodes ? new CodedText(dictionary, codes, null) : take(dictionary, codes);
}
