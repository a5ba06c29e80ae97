/** The hidden columns that describe a record as it stands in the input. */
import { field, LONG, STRING, type Field } from '../types/data-type.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { numberVector, textVector, type Vector } from '../vectors/vector.js';
import type { Window } from './window.js';

export const RAW_COLUMN = '_raw';
const LINE_COLUMN = '_line';
export const RECORD_COLUMNS: readonly Field[] = [field(RAW_COLUMN, STRING, false), field(LINE_COLUMN, LONG, false)];

/** Bytes that hold records. Text that is not from a file has no lines to count. */
export type RecordSource = Pick<Window, 'bytes' | 'base'> & Partial<Pick<Window, 'lineAt'>>;

export function countsLines(columns: readonly Field[] = []): boolean {
  return columns.some(({ name }) => name === LINE_COLUMN);
}

/** The values for the record at this range of the window. */
export function recordValues(columns: readonly Field[], window: RecordSource, start: number, end: number): Value[] {
  return columns.map(({ name }) =>
    name === RAW_COLUMN ? decodeUtf8(window.bytes, start, end) : (window.lineAt?.(start) ?? null),
  );
}

/** The vectors for a run of records. `spans` has the start and the end of each, as indexes of the window plus `shift`. */
export function recordVectors(columns: readonly Field[], window: Window, spans: Int32Array, shift: number): Vector[] {
  return columns.map(({ name }) => (name === RAW_COLUMN ? rawVector : lineVector)(window, spans, shift));
}

function rawVector({ bytes }: Window, spans: Int32Array, shift: number): Vector {
  const [starts, ends] = [new Int32Array(spans.length / 2), new Int32Array(spans.length / 2)];
  const first = spans[0];
  for (let row = 0; row < starts.length; row++) {
    starts[row] = spans[2 * row] - first;
    ends[row] = spans[2 * row + 1] - first;
  }
  return textVector(bytes.slice(first - shift, spans[spans.length - 1] - shift), starts, ends, null);
}

function lineVector(window: Window, spans: Int32Array, shift: number): Vector {
  const lines = new Float64Array(spans.length / 2);
  for (let row = 0; row < lines.length; row++) lines[row] = window.lineAt(spans[2 * row] - shift);
  return numberVector(lines, null, null);
}
