/** AND, OR, CASE and COALESCE over batches. Each argument runs only for the rows that are still undecided. */
import type { ControlExpr } from '../../functions/expr.js';
import { intRange, newBytes, newInts } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { asBooleans, asText } from '../../vectors/build.js';
import { concat } from '../../vectors/concat.js';
import { nullsOf } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { BOOLEAN_NULL, booleanVector, constantVector, type Batch, type Vector } from '../../vectors/vector.js';

/** `rows` ascend, and the result has one value for each. */
export type SubsetEvaluator = (batch: Batch, rows: Int32Array) => Vector;

/** The values for some rows of the result. */
interface Piece {
  readonly rows: Int32Array;
  readonly values: Vector;
}

export function compileControl(
  { kind, type }: ControlExpr,
  args: readonly SubsetEvaluator[],
): (batch: Batch) => Vector {
  if (kind === 'and' || kind === 'or') return (batch) => logical(args, kind === 'or' ? 1 : 0, batch);
  const pieces = kind === 'case' ? casePieces : coalescePieces;
  return (batch) => assemble(type, pieces(args, batch), batch.length);
}

function logical(args: readonly SubsetEvaluator[], decisive: number, batch: Batch): Vector {
  const result = newBytes(batch.length).fill(1 - decisive);
  let open = intRange(0, batch.length);
  for (let a = 0; a < args.length && open.length > 0; a++) {
    const { data } = asBooleans(args[a](batch, open));
    open = open.subarray(0, settle(result, open, data, decisive));
  }
  return booleanVector(result);
}

/** Records the answers, moves the rows that stay undecided to the front, and counts those. It does not branch on them. */
function settle(result: Uint8Array, open: Int32Array, answers: Uint8Array, decisive: number): number {
  let count = 0;
  for (let i = 0; i < answers.length; i++) {
    const row = open[i];
    const answer = answers[i];
    const isOpen = +(answer !== decisive);
    const staysNull = isOpen & +(result[row] === BOOLEAN_NULL);
    result[row] = answer + staysNull * (BOOLEAN_NULL - answer);
    open[count] = row;
    count += isOpen;
  }
  return count;
}

/** Parts the rows into those whose flag is 1 and the others. */
function part(rows: Int32Array, flags: Uint8Array): [Int32Array, Int32Array] {
  const [set, others] = [newInts(rows.length), newInts(rows.length)];
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    set[count] = others[i - count] = rows[i];
    count += flags[i] & 1;
  }
  return [set.subarray(0, count), others.subarray(0, rows.length - count)];
}

function casePieces(args: readonly SubsetEvaluator[], batch: Batch): Piece[] {
  const pieces: Piece[] = [];
  let open = intRange(0, batch.length);
  for (let a = 0; a < args.length && open.length > 0; a += 2) {
    const isElse = a === args.length - 1;
    const [rows, rest] = isElse ? [open, open] : part(open, asBooleans(args[a](batch, open)).data);
    if (rows.length > 0) pieces.push({ rows, values: args[isElse ? a : a + 1](batch, rows) });
    open = rest;
  }
  return pieces;
}

function coalescePieces(args: readonly SubsetEvaluator[], batch: Batch): Piece[] {
  const pieces: Piece[] = [];
  let open = intRange(0, batch.length);
  for (let a = 0; a < args.length && open.length > 0; a++) {
    const values = args[a](batch, open);
    pieces.push({ rows: open, values });
    const nulls = nullsOf(values);
    if (nulls === null) break;
    [open] = part(open, nulls);
  }
  return pieces;
}

/** A later piece wins a row from an earlier one, and a row in no piece is NULL. */
function assemble(type: DataType, pieces: readonly Piece[], length: number): Vector {
  if (pieces.length === 1 && pieces[0].rows.length === length) return pieces[0].values;
  const sources = newInts(length).fill(-1);
  const parts: Vector[] = [];
  let next = 0;
  for (const { rows, values } of pieces) {
    // The rows of a constant share one copy of it.
    const step = +(values.form !== 'constant');
    for (let i = 0; i < rows.length; i++) sources[rows[i]] = next + i * step;
    parts.push(values.form === 'constant' ? constantVector(values.value, 1) : values);
    next += step === 0 ? 1 : rows.length;
  }
  const all = concat(type, parts);
  return take(type.kind === 'string' && all.length < length ? asText(all) : all, sources);
}
