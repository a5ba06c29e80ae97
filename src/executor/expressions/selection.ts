/** Conditions as selection vectors: each term of an AND looks only at the rows that the terms before it kept. */
import type { EvalContext } from '../../functions/definition.js';
import type { ColumnRef, Expr } from '../../functions/expr.js';
import { intRange, newInts } from '../../vectors/allocate.js';
import { asBooleans } from '../../vectors/build.js';
import { unwrap, type Batch, type NumberVector } from '../../vectors/vector.js';
import { compile, compileSubset, isPath } from './evaluate.js';
import { mergeRanges, type Range } from './ranges.js';

/** Writes those of the `rows` that pass into `kept`, which may be the same memory, and gives their number. */
type Narrower = (batch: Batch, rows: Int32Array, kept: Int32Array) => number;

/** Gives the rows for which the condition is true, in ascending order. They are valid until the next call. */
export function compileSelection(
  condition: Expr,
  input: readonly ColumnRef[],
  context: EvalContext,
): (batch: Batch) => Int32Array {
  const narrowers = mergeRanges(termsOf(condition)).map((term) =>
    'subject' in term ? rangeNarrower(term, input, context) : maskNarrower(term, input, context),
  );
  let [all, kept] = [newInts(0), newInts(0)];
  return (batch) => {
    if (all.length < batch.length) [all, kept] = [intRange(0, batch.length), newInts(batch.length)];
    let rows = all.subarray(0, batch.length);
    for (let i = 0; i < narrowers.length && rows.length > 0; i++)
      rows = kept.subarray(0, narrowers[i](batch, rows, kept));
    return rows;
  };
}

function termsOf(condition: Expr): Expr[] {
  return condition.kind === 'and' ? condition.args.flatMap(termsOf) : [condition];
}

function maskNarrower(term: Expr, input: readonly ColumnRef[], context: EvalContext): Narrower {
  const test = compileSubset(term, input, context);
  return (batch, rows, kept) => keepTrue(asBooleans(test(batch, rows)).data, rows, kept);
}

/** Neither loop has a branch, which a filter's unpredictable answers would make slow. */
function keepTrue(answers: Uint8Array, rows: Int32Array, kept: Int32Array): number {
  let count = 0;
  for (let i = 0; i < answers.length; i++) {
    kept[count] = rows[i];
    count += answers[i] & 1;
  }
  return count;
}

/** A column is read where it lies, and any other subject is computed once for both bounds. */
function rangeNarrower(range: Range, input: readonly ColumnRef[], context: EvalContext): Narrower {
  const { subject } = range;
  const inPlace = isPath(subject);
  const evaluate = inPlace ? compile(subject, input, context) : compileSubset(subject, input, context);
  let general: Narrower | undefined;
  return (batch, rows, kept) => {
    const values = unwrap(evaluate(batch, rows));
    if (values.form === 'number' && values.wide === null) return keepWithin(values, inPlace, range, rows, kept);
    general ??= maskNarrower(
      { kind: 'and', args: range.terms, type: range.terms[0].type, nullable: true },
      input,
      context,
    );
    return general(batch, rows, kept);
  };
}

function keepWithin(
  { data, nulls }: NumberVector,
  inPlace: boolean,
  { least, most, takesNaN }: Range,
  rows: Int32Array,
  kept: Int32Array,
): number {
  const nan = +takesNaN;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const at = inPlace ? row : i;
    const value = data[at];
    const passes = (+(value >= least) & +(value <= most)) | (+Number.isNaN(value) & nan);
    kept[count] = row;
    count += nulls === null ? passes : passes & ~nulls[at];
  }
  return count;
}
