/** Writes the rows of CSV and TSV as bytes. Only a cell that may need special care becomes a string. */
import { LINE_FEED, QUOTE, SPACE } from '../json/bytes.js';
import { JsonOutput, SCALAR_ROOM } from '../json/output.js';
import { jsonLinesWriter } from '../json/write-batch.js';
import { newInts } from '../vectors/allocate.js';
import {
  field,
  isIntegral,
  isNested,
  isNumeric,
  structType,
  type DataType,
  type StructType,
} from '../types/data-type.js';
import { doubleText } from '../types/number-text.js';
import type { Settings } from '../types/settings.js';
import { decodeUtf8, encodeUtf8 } from '../types/utf8.js';
import { asNumbers, asText } from '../vectors/build.js';
import { nullsOf, toValues } from '../vectors/read.js';
import { textVector, valuesVector, type Batch, type TextVector, type Vector } from '../vectors/vector.js';
import { exactWriter } from './cell.js';

export interface CellRules {
  readonly separator: string;
  /** A cell without any of these characters needs no escaping, unless its first or last one is odd. */
  readonly special: string;
  /** Whether quotes around the cell, and doubled within it, are all the escaping that those need. */
  readonly quotes: boolean;
  /** What stands for a line with nothing on it, which many readers would skip. */
  readonly blankLine: string;
  /** The text of any cell. */
  cell(text: string): string;
}

/** Writes the cell of a row at an offset, and gives the offset after it. */
type WriteCell = (row: number, at: number) => number;

/** Signs, and the first bytes of blanks and signs outside ASCII. Any of them may start a formula. */
const ODD_STARTS = [...encodeUtf8('=+-@"'), 0xc2, 0xe1, 0xe2, 0xe3, 0xef];

function byteSet(members: Iterable<number>): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of members) set[byte] = 1;
  return set;
}

/** Each call gives bytes of its own. */
export function separatedWriter(
  { fields }: StructType,
  settings: Settings,
  rules: CellRules,
): (batch: Batch) => Uint8Array {
  const output = new JsonOutput();
  const separator = encodeUtf8(rules.separator);
  const writeTexts = textCells(output, rules);
  const loaders = fields.map(({ type }): ((vector: Vector) => WriteCell) => {
    if (isIntegral(type) || type.kind === 'double') return (vector) => numberCells(output, vector, type);
    const toTexts = textsOf(type, settings);
    return (vector) => writeTexts(toTexts(vector), isNumeric(type));
  });
  return ({ length, columns }) => {
    const writers = loaders.map((load, i) => load(columns[i]));
    let at = 0;
    for (let row = 0; row < length; row++) {
      const start = at;
      for (let i = 0; i < writers.length; i++) {
        output.reserve(at + 2 * SCALAR_ROOM);
        for (let k = 0; i > 0 && k < separator.length; k++) output.bytes[at++] = separator[k];
        at = writers[i](row, at);
      }
      if (at === start) at = output.raw(rules.blankLine, at);
      output.bytes[at++] = LINE_FEED;
    }
    return output.bytes.slice(0, at);
  };
}

function numberCells(output: JsonOutput, vector: Vector, { kind }: DataType): WriteCell {
  const { data, nulls, wide } = asNumbers(vector);
  return (row, at) => {
    if (nulls !== null && nulls[row] !== 0) return at;
    const value = data[row];
    if (kind === 'double') return Number.isFinite(value) ? output.double(value, at) : output.raw(doubleText(value), at);
    const exact = wide?.get(row);
    return exact === undefined ? output.integer(value, at) : output.raw(String(exact), at);
  };
}

function textsOf(type: DataType, settings: Settings): (vector: Vector) => TextVector {
  if (type.kind === 'string') return asText;
  if (isNested(type) || type.kind === 'boolean') return jsonTexts(type, settings);
  const write = exactWriter(type, settings);
  return (vector) => asText(valuesVector(toValues(vector).map((value) => (value === null ? null : write(value)))));
}

/** Cuts each value out of a line of the form `{"":value}`. */
function jsonTexts(type: DataType, { timeZone }: Settings): (vector: Vector) => TextVector {
  const write = jsonLinesWriter(structType([field('', type)]), { timeZone, keepNulls: true });
  return (vector) => {
    const { length } = vector;
    const bytes = write({ length, columns: [vector] });
    const [starts, ends] = [newInts(length), newInts(length)];
    for (let row = 0, at = 0; row < length; row++) {
      starts[row] = at + '{"":'.length;
      at = bytes.indexOf(LINE_FEED, at) + 1;
      ends[row] = at - '}\n'.length;
    }
    return textVector(bytes, starts, ends, nullsOf(vector));
  };
}

function textCells(output: JsonOutput, rules: CellRules): (texts: TextVector, areNumbers: boolean) => WriteCell {
  const special = byteSet([...encodeUtf8(rules.special), encodeUtf8(rules.separator)[0]]);
  const oddStart = byteSet(ODD_STARTS).fill(1, 0, SPACE + 1);
  return ({ bytes: source, starts, ends, nulls }, areNumbers) =>
    (row, start) => {
      if (nulls !== null && nulls[row] !== 0) return start;
      const from = starts[row];
      const end = ends[row];
      if (from < end && (areNumbers || oddStart[source[from]] === 0) && source[end - 1] !== SPACE) {
        output.reserve(start + 2 * (end - from) + SCALAR_ROOM);
        const { bytes } = output;
        let at = start;
        let next = from;
        while (next < end && special[source[next]] === 0) bytes[at++] = source[next++];
        if (next === end) return at;
        if (rules.quotes) return writeQuoted(source, from, end, bytes, start);
      }
      return output.raw(rules.cell(decodeUtf8(source, from, end)), start);
    };
}

function writeQuoted(source: Uint8Array, from: number, end: number, target: Uint8Array, start: number): number {
  let at = start;
  target[at++] = QUOTE;
  for (let next = from; next < end; next++) if ((target[at++] = source[next]) === QUOTE) target[at++] = QUOTE;
  target[at] = QUOTE;
  return at + 1;
}
