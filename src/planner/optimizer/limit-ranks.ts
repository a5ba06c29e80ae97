/** Under `row_number() … <= n` and its like, thins out the window's input before it is sorted. */
import type { Expr } from '../../functions/expr.js';
import { builtIn, isVolatile } from '../../functions/lookup.js';
import { naturalForm } from '../../vectors/build.js';
import { conjunctsOf } from '../build.js';
import type { Plan, Window } from '../plan.js';
import { exprsOf, transformUp } from '../traverse.js';

const MAX_LIMIT = 100;

export function limitRanks(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'filter' || node.input.kind !== 'window' || !isPlainRanking(node.input)) return node;
    const { input, partitionBy, orderBy, calls } = node.input;
    const limit = Math.min(
      ...conjunctsOf(node.condition).flatMap((each) => calls.map(({ column }) => upperBound(each, column.id))),
    );
    if (limit < 1 || limit > MAX_LIMIT) return node;
    return {
      ...node,
      input: { ...node.input, input: { kind: 'rankLimit', input, partitionBy, key: orderBy[0], limit } },
    };
  });
}

/** Whether each call gives a row at least the number of rows that come strictly before it, plus one. */
function isPlainRanking(window: Window): boolean {
  const countsRows = window.calls.every(({ call }) => {
    const definition = builtIn(call);
    return definition?.kind === 'window' && (definition.rankOf?.(MAX_LIMIT, MAX_LIMIT, 1) ?? 0) > MAX_LIMIT;
  });
  const form = window.orderBy.length > 0 && naturalForm(window.orderBy[0].expr.type);
  return countsRows && (form === 'number' || form === 'text') && !exprsOf(window).some(isVolatile);
}

function upperBound(condition: Expr, id: number): number {
  if (condition.kind !== 'call' || condition.args.length !== 2) return Infinity;
  const [left, bound] = condition.args;
  const rank = left.kind === 'cast' && left.type.kind === 'long' ? left.child : left;
  if (rank.kind !== 'column' || rank.id !== id || bound.kind !== 'literal' || typeof bound.value !== 'number')
    return Infinity;
  return condition.name === '<'
    ? bound.value - 1
    : condition.name === '<=' || condition.name === '='
      ? bound.value
      : Infinity;
}
