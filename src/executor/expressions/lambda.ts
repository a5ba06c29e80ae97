/** Calls that take lambdas, over batches. */
import type { BatchLambda, EvalContext } from '../../functions/definition.js';
import { columnsOf, type CallExpr, type ColumnRef, type Expr, type LambdaExpr } from '../../functions/expr.js';
import { definitionOf, isVolatile } from '../../functions/lookup.js';
import { containsType } from '../../types/data-type.js';
import { JsqlError } from '../../types/errors.js';
import { take } from '../../vectors/select.js';
import type { Batch, Vector } from '../../vectors/vector.js';

type Compile = (expr: Expr, input: readonly ColumnRef[]) => (batch: Batch) => Vector;

/** `undefined`, for the call or for a batch, leaves it to the per-row code. */
export function compileWithLambdas(
  call: CallExpr,
  input: readonly ColumnRef[],
  compile: Compile,
  context: EvalContext,
): ((batch: Batch) => Vector | undefined) | undefined {
  const kernel = definitionOf(call, 'scalar', context).batchWithLambdas?.(call);
  const lambdas = call.args.filter((arg) => arg.kind === 'lambda');
  if (!kernel || context.sandboxed || isVolatile(call) || lambdas.some(capturesCollection)) return undefined;
  const args = call.args.filter((arg) => arg.kind !== 'lambda').map((arg) => compile(arg, input));
  const binders = lambdas.map((lambda) => compileLambda(lambda, input, compile));
  return (batch) => {
    try {
      return kernel(
        args.map((evaluate) => evaluate(batch)),
        binders.map((bind) => bind(batch)),
      );
    } catch (error) {
      // Row by row, the element that failed may never be reached.
      if (error instanceof JsqlError) return undefined;
      throw error;
    }
  };
}

/** What a lambda reads of the row is copied for each element, which for a collection would take quadratic space. */
function capturesCollection(lambda: LambdaExpr): boolean {
  return [...columnsOf([lambda]).values()].some(({ type }) =>
    containsType(type, ({ kind }) => kind === 'array' || kind === 'map'),
  );
}

function compileLambda(
  lambda: LambdaExpr,
  input: readonly ColumnRef[],
  compile: Compile,
): (batch: Batch) => BatchLambda {
  const captured = [...columnsOf([lambda]).values()];
  const readers = captured.map((column) => compile(column, input));
  const body = compile(lambda.body, [...lambda.params, ...captured]);
  return (batch) => (params, rows) =>
    body({ length: rows.length, columns: [...params, ...readers.map((read) => take(read(batch), rows))] });
}
