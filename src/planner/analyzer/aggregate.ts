/** Builds the aggregation of a query block, and rewrites what follows it to read its output. */
import { explicitCast } from '../../functions/cast/index.js';
import { literal, mapChildren, type ColumnRef, type Expr } from '../../functions/expr.js';
import { isConstant } from '../../functions/lookup.js';
import { BYTE, INT, LONG } from '../../types/data-type.js';
import { briefText } from '../../types/brief.js';
import { fail } from '../../types/errors.js';
import { toLong } from '../../types/value.js';
import { pass } from '../build.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import { outputOf, type Assignment, type Plan } from '../plan.js';
import { idsOf } from '../traverse.js';
import type { Grouping } from './grouping-sets.js';
import { lower } from './lower.js';
import { findPending, mapPending, pendingInputs, type Placed } from './pending.js';
import { callFunction } from './resolve-call.js';
import type { Scope } from './scope.js';

export interface Aggregation {
  readonly plan: Plan;
  /** The expression over the aggregation's output. It is an error if it reads a column that is not grouped. */
  lift(expr: Expr): Expr;
  /** The same for HAVING, where a constant is a key only by the alias of one of the select `items`. */
  liftCondition(expr: Expr, items: readonly Expr[]): Expr;
}

/** `exprs` is all that the query block computes after grouping. */
export function buildAggregation(source: Plan, grouping: Grouping, exprs: readonly Expr[], scope: Scope): Aggregation {
  const { analysis } = scope.env;
  const found = findPending(exprs, 'aggregate', analysis).filter(({ column }) => isOwn(column, scope));
  const lowered = lower(
    source,
    [...grouping.keys, ...found.flatMap(({ pending }) => pendingInputs(pending))],
    analysis,
  );
  const own = grouping.keys.map((key) => analysis.ids.assign(displayExpr(key, analysis.settings), key));
  const { input, keys, setId } = grouping.sets
    ? expandSets(lowered, own, grouping.sets, scope)
    : { input: lowered, keys: own, setId: undefined };
  const aggregates = found.map(({ column, pending: { call, distinct, filter } }) => ({
    column,
    call,
    distinct,
    filter,
  }));
  const plan: Plan = { kind: 'aggregate', input, keys, aggregates };

  const keyColumns = new Map(
    own.map(({ column, expr }) => [exprKey(expr), setId ? { ...column, nullable: true } : column]),
  );
  const inputIds = idsOf(outputOf(source));
  const lifted = new Set<number>();
  const lift = (expr: Expr): Expr => {
    const key = expr.kind === 'literal' && !setId ? undefined : keyColumns.get(exprKey(expr));
    if (key) return key;
    if (expr.kind !== 'column') return mapChildren(expr, lift);
    const pending = analysis.pending.get(expr.id);
    if (!pending) return inputIds.has(expr.id) ? notGrouped(expr, grouping) : expr;
    if (pending.kind === 'grouping')
      return setId ? groupingValue({ column: expr, pending }, grouping, setId, scope) : expr;
    if (pending.kind !== 'aggregate' && !lifted.has(expr.id)) analysis.pending.set(expr.id, mapPending(pending, lift));
    lifted.add(expr.id);
    return expr;
  };
  const liftCondition = (expr: Expr, items: readonly Expr[]): Expr => {
    const isWhole =
      items.includes(expr) || expr.kind === 'column' || (!isConstant(expr) && keyColumns.has(exprKey(expr)));
    return isWhole ? lift(expr) : mapChildren(expr, (child) => liftCondition(child, items));
  };
  return { plan, lift, liftCondition };
}

function isOwn({ id }: ColumnRef, { placeholders }: Scope): boolean {
  return [...placeholders.values()].some((column) => column.id === id);
}

function notGrouped(column: ColumnRef, { keys, sets }: Grouping): never {
  const name = briefText(column.name);
  const hint = `Add it to GROUP BY, or put it in an aggregate such as any_value(${name}).`;
  if (keys.length === 0 && !sets)
    fail('MISSING_GROUP_BY', `The query aggregates, and has no GROUP BY for the column \`${name}\`.`, { hint });
  return fail('MISSING_AGGREGATION', `The column \`${name}\` is neither grouped nor aggregated.`, { hint });
}

/** Repeats each row for each set, with NULL for the keys outside the set, and a number whose bits say which those are. */
function expandSets(
  input: Plan,
  own: readonly Assignment[],
  sets: NonNullable<Grouping['sets']>,
  scope: Scope,
): { input: Plan; keys: Assignment[]; setId: Expr } {
  // One empty set is a plain aggregate, which gives its row even for no input.
  if (own.length === 0 && sets.length === 1) return { input, keys: [], setId: literal(0, LONG) };
  const { ids } = scope.env.analysis;
  if (own.length > 63) fail('RESOURCE_LIMIT_EXCEEDED', 'Grouping sets may have at most 63 keys.');
  const setId = ids.column('grouping_id', LONG, false);
  // The position keeps two equal sets apart.
  const added = [...own.map(({ column }) => ({ ...column, nullable: true })), setId, ids.column('set', INT, false)];
  const projections = sets.map((set, position) => [
    ...outputOf(input),
    ...own.map(({ expr }, i) => (set.includes(i) ? expr : literal(null, expr.type))),
    literal(toLong(own.reduce((bits, _, i) => 2n * bits + (set.includes(i) ? 0n : 1n), 0n)), LONG),
    literal(position, INT),
  ]);
  return {
    input: { kind: 'expand', input, projections, columns: [...outputOf(input), ...added] },
    keys: added.map(pass),
    setId,
  };
}

function groupingValue(
  { pending: { args, single } }: Placed<'grouping'>,
  { keys }: Grouping,
  setId: Expr,
  scope: Scope,
): Expr {
  const known = keys.map(exprKey);
  if (!single) {
    const matches = args.length === 0 || args.map(exprKey).join() === known.join();
    return matches
      ? setId
      : fail('GROUPING_ID_COLUMN_MISMATCH', 'The arguments of `grouping_id` must be the keys of GROUP BY, in order.');
  }
  const place = known.indexOf(exprKey(args[0]));
  if (place < 0) fail('GROUPING_COLUMN_MISMATCH', 'The argument of `grouping` must be a key of GROUP BY.');
  const shifted = callFunction('>>', [setId, literal(keys.length - 1 - place, INT)], scope);
  return explicitCast(callFunction('&', [shifted, literal(1, LONG)], scope), BYTE, 'ansi');
}
