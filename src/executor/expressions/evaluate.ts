/** Compiles an expression into a function over batches. */
import { castKernel } from '../../functions/cast/index.js';
import { rememberLast } from '../../functions/checks.js';
import type { EvalContext, Kernel } from '../../functions/definition.js';
import {
  compileRow,
  evaluateConstant,
  fieldReader,
  lazyImplementation,
  locatedCaster,
  type Implementation,
} from '../../functions/evaluate-row.js';
import {
  columnsOf,
  type CallExpr,
  type CastExpr,
  type ColumnRef,
  type Expr,
  type FieldExpr,
} from '../../functions/expr.js';
import { definitionOf, isConstant, isUserCall, isVolatile } from '../../functions/lookup.js';
import { exprKey } from '../../planner/expr-key.js';
import type { DataType } from '../../types/data-type.js';
import { fail, JsqlError, locate } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { fromValues, naturalForm } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { constantVector, type Batch, type Vector } from '../../vectors/vector.js';
import { compileControl, type SubsetEvaluator } from './control.js';
import { holdsLongValues, onceForConstants } from './constants.js';
import { byDistinctValue } from './dictionary.js';
import { compileWithLambdas } from './lambda.js';
import { noteBytes, noteVector, roughBytes } from './oversize.js';

export type Evaluator = (batch: Batch) => Vector;

const slotsByInput = new WeakMap<readonly ColumnRef[], Map<number, number>>();

/** The position of a column in batches that have the `input` columns. */
export function slotOf(input: readonly ColumnRef[], id: number): number {
  let slots = slotsByInput.get(input);
  if (!slots) slotsByInput.set(input, (slots = new Map(input.map((column, slot) => [column.id, slot]))));
  return slots.get(id) ?? fail('INTERNAL_ERROR', `The column #${id} is not at hand.`);
}

const sharedCalls = new WeakMap<EvalContext, WeakMap<readonly ColumnRef[], Map<string, Evaluator>>>();

/** A call that stands more than once over one input, as in `from_json(x).a, from_json(x).b`, runs once per batch. */
export function compile(expr: Expr, input: readonly ColumnRef[], context: EvalContext): Evaluator {
  if (expr.kind !== 'call' || naturalForm(expr.type) === 'number' || expr.type.kind === 'boolean' || isVolatile(expr))
    return compileAfresh(expr, input, context);
  const byInput = sharedCalls.get(context) ?? new WeakMap();
  const byKey = byInput.get(input) ?? new Map<string, Evaluator>();
  sharedCalls.set(context, byInput.set(input, byKey));
  const shared = byKey.get(exprKey(expr)) ?? rememberLast(compileAfresh(expr, input, context));
  byKey.set(exprKey(expr), shared);
  return shared;
}

function compileAfresh(expr: Expr, input: readonly ColumnRef[], context: EvalContext): Evaluator {
  if (expr.kind === 'column') {
    const slot = slotOf(input, expr.id);
    return (batch) => batch.columns[slot];
  }
  if (isConstant(expr)) {
    let value: Value | undefined;
    return ({ length }) => {
      if (value === undefined && length > 0) value = evaluateConstant(expr, context);
      return constantVector(value ?? null, length);
    };
  }
  switch (expr.kind) {
    case 'field':
      return compileField(expr, compile(expr.child, input, context));
    case 'cast':
      return compileCast(expr, compile(expr.child, input, context), context);
    case 'call':
      return expr.args.some((arg) => arg.kind === 'lambda')
        ? compileHigherOrder(expr, input, context)
        : compileCall(expr, input, context);
    case 'and':
    case 'or':
    case 'case':
    case 'coalesce':
      return compileControl(
        expr,
        expr.args.map((arg) => compileSubset(arg, input, context)),
      );
    default:
      return fail('INTERNAL_ERROR', `A ${expr.kind} is not a value.`);
  }
}

export function compileAll(
  exprs: readonly Expr[],
  input: readonly ColumnRef[],
  context: EvalContext,
): (batch: Batch) => Vector[] {
  const evaluators = exprs.map((expr) => compile(expr, input, context));
  const { meter } = context;
  if (!meter) return (batch) => evaluators.map((evaluate) => evaluate(batch));
  return (batch) =>
    evaluators.map((evaluate) => {
      const vector = evaluate(batch);
      meter.addVector(vector);
      context.checkTime();
      return vector;
    });
}

/** Evaluates for some rows of a batch only, and copies just what the expression reads. */
export function compileSubset(expr: Expr, input: readonly ColumnRef[], context: EvalContext): SubsetEvaluator {
  const evaluate = compile(expr, input, context);
  if (isPath(expr))
    return (batch, rows) => (rows.length === batch.length ? evaluate(batch) : take(evaluate(batch), rows));
  const read = [...columnsOf([expr]).keys()].map((id) => slotOf(input, id));
  return (batch, rows) => {
    if (rows.length === batch.length) return evaluate(batch);
    const columns: Vector[] = [];
    for (const slot of read) columns[slot] = take(batch.columns[slot], rows);
    return evaluate({ length: rows.length, columns });
  };
}

export function isPath(expr: Expr): boolean {
  return expr.kind === 'column' || (expr.kind === 'field' && isPath(expr.child));
}

function mapPresent(vector: Vector, type: DataType, convert: (value: Value) => Value): Vector {
  return fromValues(
    type,
    toValues(vector).map((value) => (value === null ? null : convert(value))),
  );
}

function compileField(expr: FieldExpr, child: Evaluator): Evaluator {
  const read = fieldReader(expr);
  const ofValues = onceForConstants(([base]) => mapPresent(base, expr.type, read));
  return (batch) => {
    const base = child(batch);
    if (base.form === 'struct') return base.children[expr.index];
    if (base.form === 'list' && base.child.form === 'struct')
      return { ...base, child: base.child.children[expr.index] };
    return ofValues([base], base.length);
  };
}

function compileCast(expr: CastExpr, child: Evaluator, context: EvalContext): Evaluator {
  const kernel = castKernel(expr.child.type, expr.type, expr.mode, context.settings.timeZone);
  const convert = locatedCaster(expr, context);
  const cast = onceForConstants(
    byDistinctValue(([vector]) => kernel?.(vector) ?? mapPresent(vector, expr.type, convert)),
  );
  return (batch) => cast([child(batch)], batch.length);
}

function compileCall(call: CallExpr, input: readonly ColumnRef[], context: EvalContext): Evaluator {
  const definition = definitionOf(call, 'scalar', context);
  const args = compileAll(call.args, input, context);
  const implementation = lazyImplementation(call, definition, context);
  const kernel = prepareKernel(() => definition.batch?.(call, context));
  const seesNulls = definition.seesNulls === true;
  // A kernel may prepare for an argument that is constant throughout the query.
  const collections = call.args.flatMap((arg, i) => (isCollection(arg.type) && !isConstant(arg) ? [i] : []));
  const computeAll = (vectors: readonly Vector[], length: number): Vector => {
    const result = collections.some((i) => holdsLongValues(vectors[i])) ? undefined : kernel?.(vectors, length);
    if (result) return noteVector(result);
    return fromValues(call.type, applyToRows(implementation, vectors, length, seesNulls, context));
  };
  // A sandbox counts what is computed for each row.
  const compute =
    context.sandboxed || definition.volatile || isUserCall(call)
      ? computeAll
      : onceForConstants(byDistinctValue(computeAll));
  const mayStopEarly = (): boolean => !seesNulls && call.args.length > 1 && !isVolatile(call);
  return (batch) => {
    let vectors: Vector[];
    try {
      vectors = args(batch);
    } catch (error) {
      // Row by row, a NULL argument ends the call before the next argument can fail.
      if (error instanceof JsqlError && mayStopEarly()) return compileRowWise(call, input, context)(batch);
      throw error;
    }
    if (batch.length === 0) return constantVector(null, 0);
    try {
      return compute(vectors, batch.length);
    } catch (error) {
      throw locate(error, call.at);
    }
  };
}

function isCollection({ kind }: DataType): boolean {
  return kind === 'array' || kind === 'map';
}

/** A kernel that rejects a constant argument leaves the error to the per-row code, which may never run. */
function prepareKernel(make: () => Kernel | undefined): Kernel | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof JsqlError) return undefined;
    throw error;
  }
}

function applyToRows(
  make: () => Implementation,
  vectors: readonly Vector[],
  length: number,
  seesNulls: boolean,
  context: EvalContext,
): Value[] {
  const columns = vectors.map(toValues);
  const args = new Array<Value>(columns.length).fill(null);
  const results: Value[] = [];
  let apply: Implementation | undefined;
  for (let row = 0, bytes = 0; row < length; row++) {
    let skip = false;
    for (let i = 0; i < columns.length; i++) if ((args[i] = columns[i][row]) === null) skip = !seesNulls;
    if (skip) results.push(null);
    else {
      apply ??= make();
      results.push(args.length === 1 ? apply(args[0]) : args.length === 2 ? apply(args[0], args[1]) : apply(...args));
    }
    noteBytes((bytes += roughBytes(results[row])));
    if (!context.meter) continue;
    context.meter.addValue(results[row]);
    context.checkTime();
  }
  return results;
}

function compileHigherOrder(call: CallExpr, input: readonly ColumnRef[], context: EvalContext): Evaluator {
  const byBatch = compileWithLambdas(call, input, (expr, columns) => compile(expr, columns, context), context);
  const byRow = compileRowWise(call, input, context);
  const slots = [...columnsOf([call]).keys()].map((id) => slotOf(input, id));
  return (batch) => {
    const result = slots.some((slot) => holdsLongValues(batch.columns[slot])) ? undefined : byBatch?.(batch);
    return result ? noteVector(result) : byRow(batch);
  };
}

function compileRowWise(expr: Expr, input: readonly ColumnRef[], context: EvalContext): Evaluator {
  const read = [...columnsOf([expr]).values()];
  const vectors = compileAll(read, input, context);
  const evaluate = compileRow(expr, new Map(read.map(({ id }, slot) => [id, slot])), context);
  const computeAll = (args: readonly Vector[], length: number): Vector => {
    const columns = args.map(toValues);
    const values: Value[] = [];
    const results: Value[] = [];
    for (let row = 0, bytes = 0; row < length; row++) {
      for (let i = 0; i < columns.length; i++) values[i] = columns[i][row];
      results.push(evaluate(values));
      noteBytes((bytes += roughBytes(results[row])));
    }
    return fromValues(expr.type, results);
  };
  const compute = context.sandboxed || isVolatile(expr) ? computeAll : onceForConstants(computeAll);
  return (batch) => compute(vectors(batch), batch.length);
}
