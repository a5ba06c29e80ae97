/**
 * Aggregates, window calls, generators and subqueries need plan nodes of their own. In an analyzed expression each
 * stands as a placeholder column, until its clause builds the node that gives that column.
 */
import type { SortKey } from '../../functions/definition.js';
import { childrenOf, columnsOf, type CallExpr, type ColumnRef, type Expr } from '../../functions/expr.js';
import type { DataType } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import type { AggregateCall, Assignment, Plan, WindowCall } from '../plan.js';
import { mapAggregate, mapArguments, mapFrame, mapSortKeys } from '../traverse.js';
import type { Analysis, Binding, Scope } from './scope.js';

export interface PendingSubquery {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly plan: Plan;
  readonly columns: readonly ColumnRef[];
  readonly params: readonly Assignment[];
  /** For IN: the values sought, one for each column. */
  readonly operands: readonly Expr[];
}

export type Pending =
  | ({ readonly kind: 'aggregate' } & Omit<AggregateCall, 'column'>)
  | ({ readonly kind: 'window'; readonly partitionBy: readonly Expr[]; readonly orderBy: readonly SortKey[] } & Omit<
      WindowCall,
      'column'
    >)
  | {
      readonly kind: 'generator';
      readonly call: CallExpr;
      readonly outer: boolean;
      readonly columns: readonly ColumnRef[];
    }
  /** `grouping(x)`, or else `grouping_id(…)`. */
  | { readonly kind: 'grouping'; readonly args: readonly Expr[]; readonly single: boolean }
  /** A volatile or large select item, which every mention of its alias must share. */
  | { readonly kind: 'once'; readonly expr: Expr }
  | PendingSubquery;

export interface Placed<Kind extends Pending['kind'] = Pending['kind']> {
  readonly column: ColumnRef;
  readonly pending: Extract<Pending, { kind: Kind }>;
}

/** `key` says what it computes: within a query block, the same key gives the same column. */
export function placeholder(
  scope: Scope,
  pending: Pending,
  key: string,
  result: { type: DataType; nullable: boolean; display: string },
): ColumnRef {
  const { ids, pending: all } = scope.env.analysis;
  if (scope.lambdaParams) checkNoLambdaParams(pending, scope.lambdaParams.flat());
  let column = scope.placeholders.get(key);
  if (!column) {
    column = ids.column(result.display, result.type, result.nullable);
    scope.placeholders.set(key, column);
    all.set(column.id, pending);
  }
  return { ...column, display: result.display };
}

function checkNoLambdaParams(pending: Pending, params: readonly Binding[]): void {
  const read = columnsOf(pendingInputs(pending));
  if (!params.some(({ expr }) => expr.kind === 'column' && read.has(expr.id))) return;
  unsupported("Reading a lambda's parameter in an aggregate, a window function or a subquery");
}

export function mapPending(pending: Pending, change: (expr: Expr) => Expr): Pending {
  switch (pending.kind) {
    case 'aggregate':
      return mapAggregate(pending, change);
    case 'window':
      return {
        ...mapAggregate(pending, change),
        partitionBy: pending.partitionBy.map((expr) => change(expr)),
        orderBy: mapSortKeys(pending.orderBy, change),
        frame: mapFrame(pending.frame, change),
      };
    case 'generator':
      return { ...pending, call: mapArguments(pending.call, change) };
    case 'grouping':
      return { ...pending, args: pending.args.map((expr) => change(expr)) };
    case 'once':
      return { ...pending, expr: change(pending.expr) };
    case 'subquery': {
      const params = pending.params.map(({ column, expr }) => ({ column, expr: change(expr) }));
      return { ...pending, params, operands: pending.operands.map((expr) => change(expr)) };
    }
  }
}

export function pendingInputs(pending: Pending): Expr[] {
  const exprs: Expr[] = [];
  mapPending(pending, (expr) => (exprs.push(expr), expr));
  return exprs;
}

/** The placeholders of a kind that the expressions need, also by way of other placeholders. Inner ones come first. */
export function findPending<Kind extends Pending['kind']>(
  exprs: readonly Expr[],
  kind: Kind,
  analysis: Analysis,
): Placed<Kind>[] {
  const found: Placed<Kind>[] = [];
  const seen = new Set<Pending>();
  const visit = (expr: Expr): void => {
    if (expr.kind !== 'column') return childrenOf(expr).forEach(visit);
    const pending = analysis.pending.get(expr.id);
    if (!pending || seen.has(pending)) return;
    seen.add(pending);
    pendingInputs(pending).forEach(visit);
    if (pending.kind === kind) found.push({ column: expr, pending } as Placed<Kind>);
  };
  if (analysis.pending.size > 0) exprs.forEach(visit);
  return found;
}

export function hasPending(expr: Expr, kind: Pending['kind'], analysis: Analysis): boolean {
  return findPending([expr], kind, analysis).length > 0;
}
