/** Decides whether the mentions of a common table share one run of it, or each have a copy of its plan. */
import { substitute, type ColumnRef, type Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { isRuleOn } from '../../types/optimizer-rules.js';
import { project, sharedScan } from '../build.js';
import { outputOf, type Definition, type Plan } from '../plan.js';
import { freeColumns, isVolatilePlan, nodesOf, readsOuterRows } from '../traverse.js';
import type { Analysis, Frame } from './scope.js';

/** These cost more to run again than their rows cost to keep. A scan is read again, on every thread. */
const COSTLY = new Set<Plan['kind']>(['aggregate', 'join', 'window', 'sort', 'recursion']);
/** A larger plan is shared in any case, or a chain of tables that each read the last twice would double at each step. */
const MAX_COPIED_NODES = 32;

/**
 * Gives a function that makes a mention of the table, or `undefined` if each mention is to be analyzed afresh.
 * `inner` has the definitions that the analysis of the table made, and that a fresh one would make again.
 */
export function share(frame: Frame, inner: readonly Definition[], analysis: Analysis): (() => Frame) | undefined {
  if (!isWorthSharing(frame.plan, inner, analysis) || freeColumns(frame.plan).size > 0 || readsOuterRows(frame.plan))
    return undefined;
  const { ids } = analysis;
  // Each mention computes the select list for the rows that it keeps, so that no other row can raise an error.
  const top =
    frame.plan.kind === 'project' && !frame.plan.items.some(({ expr }) => isVolatile(expr)) ? frame.plan : undefined;
  const definition = { id: ids.next(), plan: top?.input ?? frame.plan };
  analysis.definitions.push(definition);
  return () => {
    const copies = new Map<number, number>();
    const copy = (column: ColumnRef): ColumnRef => {
      const id = ids.next();
      copies.set(column.id, id);
      return { ...column, id };
    };
    const renamed = (column: ColumnRef): ColumnRef => ({ ...column, id: copies.get(column.id) ?? column.id });
    const rename = (expr: Expr): Expr =>
      substitute(expr, (part) => (part.kind === 'column' ? renamed(part) : undefined));
    const scan = sharedScan(definition, outputOf(definition.plan).map(copy));
    const values = top?.items.map(({ expr }) => rename(expr)) ?? [];
    const items = top?.items.map(({ column }, i) => ({ column: copy(column), expr: values[i] }));
    return {
      plan: items ? project(scan, items) : scan,
      columns: frame.columns.map((column) => ({ ...column, expr: renamed(column.expr) })),
      fileName: frame.fileName && rename(frame.fileName),
    };
  };
}

function isWorthSharing(plan: Plan, inner: readonly Definition[], { settings, host }: Analysis): boolean {
  const nodes = nodesOf(plan);
  if (nodes.length > MAX_COPIED_NODES || [plan, ...inner.map((each) => each.plan)].some(isVolatilePlan)) return true;
  // A sandbox cannot spill the rows.
  return (
    !host.context.sandboxed && isRuleOn('shareCommonTables', settings) && nodes.some(({ kind }) => COSTLY.has(kind))
  );
}
