/** The comparisons in a condition that have one operand from each side of a join. */
import { columnsOf, type Expr } from '../functions/expr.js';
import { isUserCall } from '../functions/lookup.js';
import { sameType } from '../types/data-type.js';
import { allOf, compare } from './build.js';
import type { Join, JoinKey } from './plan.js';
import { readsOnly } from './traverse.js';

export type Inequality = '<' | '<=' | '>' | '>=';

export interface Comparison {
  readonly operator: '=' | '<=>' | Inequality;
  readonly left: Expr;
  readonly right: Expr;
}

type Ids = ReadonlySet<number>;

const MIRRORED = new Map<string, Comparison['operator']>([
  ['=', '='],
  ['<=>', '<=>'],
  ['<', '>'],
  ['<=', '>='],
  ['>', '<'],
  ['>=', '<='],
]);

/** Whether the expression reads some of these columns, and no others. */
export function isOfSide(expr: Expr, ids: Ids): boolean {
  return columnsOf([expr]).size > 0 && readsOnly(expr, ids);
}

/** The condition as `left operator right`, mirrored if it was written the other way round. */
export function comparisonOf(condition: Expr, leftIds: Ids, rightIds: Ids): Comparison | undefined {
  if (condition.kind !== 'call' || isUserCall(condition)) return undefined;
  const operator = (condition.name === '==' ? '=' : condition.name) as Comparison['operator'];
  const mirrored = MIRRORED.get(operator);
  const [a, b] = condition.args;
  if (!mirrored || !sameType(a.type, b.type)) return undefined;
  if (isOfSide(a, leftIds) && isOfSide(b, rightIds)) return { operator, left: a, right: b };
  return isOfSide(b, leftIds) && isOfSide(a, rightIds) ? { operator: mirrored, left: b, right: a } : undefined;
}

export function joinKey(condition: Expr, leftIds: Ids, rightIds: Ids): JoinKey | undefined {
  const found = comparisonOf(condition, leftIds, rightIds);
  if (found?.operator !== '=' && found?.operator !== '<=>') return undefined;
  return { left: found.left, right: found.right, nulls: found.operator === '=' ? 'differ' : 'match' };
}

/** Makes keys of the equalities between the sides, and one condition of the rest. */
export function splitKeys(conditions: readonly Expr[], leftIds: Ids, rightIds: Ids): Pick<Join, 'keys' | 'condition'> {
  const keys = conditions.map((each) => joinKey(each, leftIds, rightIds));
  return { keys: keys.filter((key) => key !== undefined), condition: allOf(conditions.filter((_, i) => !keys[i])) };
}

export function keyCondition({ left, right, nulls }: JoinKey): Expr {
  return compare(nulls === 'match' ? '<=>' : '=', left, right);
}
