/** A tree of inner, semi and anti joins, taken apart so that it can be put together in another order. */
import { columnsOf, type Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { conjunctsOf } from '../build.js';
import { exprKey } from '../expr-key.js';
import { keyCondition } from '../join-keys.js';
import { outputOf, type Join, type Plan } from '../plan.js';
import { exprsOf } from '../traverse.js';

/** Something that reads the inputs whose bits are set in `reads`. */
export interface Reading<T> {
  readonly item: T;
  readonly reads: bigint;
}

export interface JoinGraph {
  readonly inputs: readonly Plan[];
  /** Lists of values that must all be equal. Each value reads one input. */
  readonly equalities: readonly (readonly Reading<Expr>[])[];
  readonly conditions: readonly Reading<Expr>[];
  /** Semi and anti joins, which filter whatever has the columns that they read. Their left sides do not count. */
  readonly tests: readonly Reading<Join>[];
}

export function isReorderable(plan: Plan): plan is Join {
  return plan.kind === 'join' && ['inner', 'semi', 'anti'].includes(plan.type) && !exprsOf(plan).some(isVolatile);
}

export function joinGraph(root: Join): JoinGraph {
  const inputs: Plan[] = [];
  const joins: Join[] = [];
  const visit = (plan: Plan): void => {
    const node = withoutPruning(plan);
    if (!isReorderable(node)) return void inputs.push(plan);
    visit(node.left);
    if (node.type === 'inner') visit(node.right);
    joins.push(node);
  };
  visit(root);
  const bits = new Map(inputs.flatMap((input, i) => outputOf(input).map(({ id }) => [id, 1n << BigInt(i)] as const)));
  const reading = <T>(item: T, exprs: readonly Expr[]): Reading<T> => ({
    item,
    reads: [...columnsOf(exprs).keys()].reduce((reads, id) => reads | (bits.get(id) ?? 0n), 0n),
  });
  const equalities = new Map<string, Reading<Expr>[]>();
  const conditions: Expr[] = [];
  for (const { keys, condition } of joins.filter(({ type }) => type === 'inner')) {
    for (const key of keys) {
      const values = [key.left, key.right].map((value) => reading(value, [value]));
      if (key.nulls === 'differ' && values.every(({ reads }) => isOneBit(reads))) equate(values, equalities);
      else conditions.push(keyCondition(key));
    }
    conditions.push(...conjunctsOf(condition));
  }
  return {
    inputs,
    equalities: [...new Set(equalities.values())],
    conditions: conditions.map((condition) => reading(condition, [condition])),
    tests: joins.filter(({ type }) => type !== 'inner').map((join) => reading(join, exprsOf(join))),
  };
}

/** Looks through a projection that only leaves columns out. */
function withoutPruning(plan: Plan): Plan {
  const isPruning =
    plan.kind === 'project' && plan.items.every(({ column, expr }) => expr.kind === 'column' && expr.id === column.id);
  return isPruning ? withoutPruning(plan.input) : plan;
}

function isOneBit(bits: bigint): boolean {
  return bits > 0n && (bits & (bits - 1n)) === 0n;
}

/** Merges the lists of the values. `lists` has each value's list under its key. */
function equate(values: readonly Reading<Expr>[], lists: Map<string, Reading<Expr>[]>): void {
  const merged = [...new Set(values.flatMap((value) => lists.get(exprKey(value.item)) ?? [value]))];
  for (const { item } of merged) lists.set(exprKey(item), merged);
}
