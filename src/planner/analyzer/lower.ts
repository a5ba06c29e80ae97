/** Builds the plan nodes that placeholders stand for. Aggregates are the exception: see aggregate.ts. */
import { childrenOf, someExpr, type Expr } from '../../functions/expr.js';
import { isConstant, isVolatile } from '../../functions/lookup.js';
import { fail } from '../../types/errors.js';
import { extend, project } from '../build.js';
import { displayExpr } from '../display.js';
import { outputOf, type JoinKey, type Plan } from '../plan.js';
import { idsOf, readsOnly } from '../traverse.js';
import { dependentJoin } from './decorrelate.js';
import { findPending, pendingInputs, type Placed } from './pending.js';
import type { Analysis, Scope } from './scope.js';
import { specKey } from './window.js';

/** Some arguments of functions must be constants, so a constant stays one for longer. */
const MAX_COPIED_NODES = { constant: 500, other: 32 };

/** A volatile expression that will be mentioned more than once must still be computed once for each row. */
export function computeOnce(expr: Expr, scope: Scope): Expr {
  return isVolatile(expr) && !scope.lambdaParams ? asColumn(expr, scope) : expr;
}

/** What later items read for an alias. A large expression is computed once, or a chain of aliases would multiply it. */
export function aliasValue(expr: Expr, scope: Scope): Expr {
  let nodes = 0;
  const most = isConstant(expr) ? MAX_COPIED_NODES.constant : MAX_COPIED_NODES.other;
  return someExpr(expr, () => ++nodes > most) ? asColumn(expr, scope) : expr;
}

function asColumn(expr: Expr, scope: Scope): Expr {
  const { ids, pending, settings } = scope.env.analysis;
  const display = displayExpr(expr, settings);
  const column = ids.column(display, expr.type, expr.nullable);
  pending.set(column.id, { kind: 'once', expr });
  return { ...column, display };
}

/** The plan, extended to give each placeholder in the expressions. */
export function lower(input: Plan, exprs: readonly Expr[], analysis: Analysis): Plan {
  if (analysis.pending.size === 0) return input;
  let plan = input;
  let given = idsOf(outputOf(plan));
  const visit = (expr: Expr): void => {
    if (expr.kind !== 'column') return childrenOf(expr).forEach(visit);
    const pending = analysis.pending.get(expr.id);
    if (!pending || given.has(expr.id) || pending.kind === 'aggregate') return;
    pendingInputs(pending).forEach(visit);
    plan = addNode(plan, { column: expr, pending }, analysis);
    given = idsOf(outputOf(plan));
  };
  // Windows see the rows that the generators of the same select list make.
  for (const { column } of findPending(exprs, 'generator', analysis)) visit(column);
  exprs.forEach(visit);
  return plan;
}

function addNode(input: Plan, { column, pending }: Placed, analysis: Analysis): Plan {
  switch (pending.kind) {
    case 'once':
      return extend(input, [{ column, expr: pending.expr }]);
    case 'generator':
      return {
        kind: 'generate',
        input,
        call: pending.call,
        outer: pending.outer,
        kept: outputOf(input),
        columns: pending.columns,
      };
    case 'window':
      return addWindow(input, { column, pending });
    case 'subquery':
      return addSubquery(input, { column, pending }, analysis);
    default:
      return fail(
        'UNSUPPORTED_GROUPING_EXPRESSION',
        '`grouping` and `grouping_id` need GROUPING SETS, ROLLUP or CUBE.',
      );
  }
}

function addWindow(input: Plan, { column, pending }: Placed<'window'>): Plan {
  const { partitionBy, orderBy, call, distinct, filter, frame } = pending;
  const added = { column, call, distinct, filter, frame };
  if (input.kind === 'window' && specKey(input.partitionBy, input.orderBy) === specKey(partitionBy, orderBy)) {
    const below = idsOf(outputOf(input.input));
    if (pendingInputs(pending).every((expr) => readsOnly(expr, below)))
      return { ...input, calls: [...input.calls, added] };
  }
  return { kind: 'window', input, partitionBy, orderBy, calls: [added] };
}

function addSubquery(left: Plan, { column, pending }: Placed<'subquery'>, analysis: Analysis): Plan {
  const { mode, plan, columns, params, operands } = pending;
  if (mode === 'scalar') {
    return dependentJoin(
      { type: 'single', left, right: project(plan, [{ column, expr: columns[0] }]), columns: [column], params },
      analysis,
    );
  }
  const keys = operands.map((operand, i): JoinKey => ({ left: operand, right: columns[i], nulls: 'unknown' }));
  return dependentJoin({ type: 'mark', left, right: plan, columns, params, more: { keys, mark: column } }, analysis);
}
