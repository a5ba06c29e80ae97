/** Analyzes one query block: WHERE, the select list, GROUP BY, HAVING, QUALIFY, DISTINCT and ORDER BY. */
import type { SortKey } from '../../functions/definition.js';
import { columnsOf, substitute, type ColumnRef, type Expr } from '../../functions/expr.js';
import type { Expression, ResultClauses, Select } from '../../parser/ast.js';
import { fail } from '../../types/errors.js';
import { distinct, filter, pass, project } from '../build.js';
import { exprKey } from '../expr-key.js';
import { outputOf, type Assignment, type Plan } from '../plan.js';
import { mapSortKeys } from '../traverse.js';
import { analyzeAfterSelect, analyzeSortKey } from './after-select.js';
import { buildAggregation } from './aggregate.js';
import { analyzeCondition } from './expression.js';
import { beforeGenerators, generatorOf } from './generators.js';
import { analyzeGroupBy, type Grouping } from './grouping-sets.js';
import { lower } from './lower.js';
import { unresolvedColumn } from './names.js';
import { analyzeOrder, sortItemsOf } from './order.js';
import { findPending, hasPending, mapPending } from './pending.js';
import { refsOf, scopeOver, type Analysis, type Environment, type Frame, type Scope } from './scope.js';
import { analyzeSelectList, type SelectItem } from './select-list.js';
import { checkComparable } from './set-operation.js';
import { bindTimeWindow } from './time-window.js';

export type Block = Omit<Select, 'kind' | 'from'>;

export function filterFrame(frame: Frame, node: Expression, env: Environment): Frame {
  const condition = analyzeCondition(node, scopeOver(frame, env, 'WHERE'));
  return { ...frame, plan: filter(lower(frame.plan, [condition], env.analysis), [condition]) };
}

export function analyzeBlock(block: Block, from: Frame, env: Environment, result?: ResultClauses): Frame {
  const { analysis } = env;
  const filtered = block.where ? filterFrame(from, block.where, env) : from;
  const { input, names, placeholders } = bindTimeWindow(block.groupBy, filtered, env);
  const windows = [...(block.windows ?? []), ...(result?.windows ?? [])];
  const scope: Scope = {
    ...scopeOver(input, env, 'SELECT', ['aggregate', 'window', 'generator']),
    layers: [input.columns, names],
    windows,
    placeholders,
  };
  const items = analyzeSelectList(block.items, scope);
  const outputs = items.map((item) => item.expr);
  const grouping = analyzeGrouping(block, items, scope);
  const selected = { items, grouping, scope };
  const having = block.having && analyzeAfterSelect(block.having, 'HAVING', selected);
  const qualify = block.qualify && analyzeAfterSelect(block.qualify, 'QUALIFY', selected);
  if (qualify && ![qualify, ...outputs].some((expr) => hasPending(expr, 'window', analysis))) {
    fail('QUALIFY_REQUIRES_WINDOW_FUNCTION', 'QUALIFY needs a window function, in itself or in the select list.', {
      at: block.qualify?.at,
    });
  }
  for (const node of result?.distributeBy ?? []) analyzeAfterSelect(node, 'DISTRIBUTE BY', selected);
  const order = analyzeOrder(sortItemsOf(result), outputs, { ...scope, layers: [items, input.columns] }, (node) =>
    analyzeSortKey(node, having, selected),
  );

  const all = [...outputs, ...[having, qualify].filter((expr) => expr !== undefined), ...order.map((key) => key.expr)];
  const aggregation = grouping && buildAggregation(input.plan, grouping, all, scope);
  const lift = aggregation?.lift ?? ((expr: Expr): Expr => expr);
  const lifted = items.map((item) => ({ ...item, expr: lift(item.expr) }));
  let plan = aggregation?.plan ?? input.plan;
  const havingLifted = having && (aggregation?.liftCondition(having, outputs) ?? having);
  const qualifyLifted = qualify && lift(qualify);
  if (havingLifted) plan = filter(lower(plan, [havingLifted], analysis), [havingLifted]);
  const liftedOutputs = lifted.map((item) => item.expr);
  // Windows see the groups, not the rows that a generator makes of them.
  const windowsFirst = grouping ? findPending(liftedOutputs, 'window', analysis) : [];
  plan = lower(
    plan,
    windowsFirst.map(({ column }) => column),
    analysis,
  );
  plan = lower(plan, liftedOutputs, analysis);
  if (qualifyLifted) plan = filter(lower(plan, [qualifyLifted], analysis), [qualifyLifted]);
  const hidden = grouping || block.distinct ? { columns: [] } : hiddenOf(input);
  return finish({ ...hidden, plan }, lifted, mapSortKeys(order, lift), block.distinct, scope);
}

function analyzeGrouping(block: Block, items: readonly SelectItem[], scope: Scope): Grouping | undefined {
  const { analysis } = scope.env;
  const aggregates =
    block.groupBy || block.having || items.some((item) => hasPending(item.expr, 'aggregate', analysis));
  if (!aggregates) return undefined;
  const outputs = beforeGenerators(items, analysis);
  if (!block.groupBy) return { keys: [] };
  const hasStar = block.items.some((item) => item.kind === 'star');
  const aliases = items.filter((item) => !generatorOf(item.expr, analysis));
  return analyzeGroupBy(block.groupBy, outputs, aliases, hasStar, scope);
}

/** What a select list passes on without naming it. */
function hiddenOf({ columns, fileName }: Frame): Omit<Frame, 'plan'> {
  return { columns: columns.filter(({ ofSource }) => ofSource), fileName };
}

/** Projects the items, and applies DISTINCT and the order. The input's columns are hidden ones, which are passed on. */
function finish(
  input: Frame,
  items: readonly SelectItem[],
  order: readonly SortKey[],
  isDistinct: boolean,
  scope: Scope,
): Frame {
  const { analysis } = scope.env;
  const assignments = items.map((item) => analysis.ids.assign(item.name, item.expr));
  const repeats = repeatedColumns(items);
  const columns = items.map(({ name, qualifier }, i) => ({
    name,
    qualifier,
    expr: assignments[i].column,
    repeated: repeats[i],
  }));
  const carried = [...refsOf(input.columns), ...(input.fileName?.kind === 'column' ? [input.fileName] : [])].map(pass);
  const all = [...columns, ...input.columns];
  if (order.length === 0 && !isDistinct)
    return { ...input, plan: project(input.plan, [...assignments, ...carried]), columns: all };

  const byKey = new Map(assignments.map(({ column, expr }) => [exprKey(expr), column]));
  if (isDistinct) {
    checkComparable(refsOf(columns), 'DISTINCT');
    const unique = distinct(project(input.plan, assignments), refsOf(columns));
    const read = new Map<number, ColumnRef>();
    const keys = mapSortKeys(order, (expr) => overItems(expr, byKey, read, analysis));
    const lost = outputOf(input.plan).find(({ id }) => read.has(id));
    if (lost) unresolvedColumn([(read.get(lost.id) as ColumnRef).name], columns);
    return {
      plan: sorted(
        lower(
          unique,
          keys.map((key) => key.expr),
          analysis,
        ),
        keys,
      ),
      columns,
    };
  }
  const extra: Assignment[] = [];
  const keys = mapSortKeys(
    order,
    (expr) => byKey.get(exprKey(expr)) ?? extra[extra.push(analysis.ids.assign('key', expr)) - 1].column,
  );
  const plan = lower(
    input.plan,
    extra.map((each) => each.expr),
    analysis,
  );
  return { ...input, plan: sorted(project(plan, [...assignments, ...carried, ...extra]), keys), columns: all };
}

/** The expression in terms of the select items, also inside its subqueries. Adds the columns that it then reads to `read`. */
function overItems(
  expr: Expr,
  itemsByKey: ReadonlyMap<string, ColumnRef>,
  read: Map<number, ColumnRef>,
  analysis: Analysis,
): Expr {
  const result = substitute(expr, (part) => (part.kind === 'literal' ? undefined : itemsByKey.get(exprKey(part))));
  for (const [id, column] of columnsOf([result])) {
    const pending = analysis.pending.get(id);
    if (pending && !read.has(id))
      analysis.pending.set(
        id,
        mapPending(pending, (input) => overItems(input, itemsByKey, read, analysis)),
      );
    read.set(id, column);
  }
  return result;
}

function repeatedColumns(items: readonly SelectItem[]): boolean[] {
  const seen = new Set<string>();
  return items.map(({ name, expr, aliased }) => {
    if (aliased || expr.kind !== 'column') return false;
    return seen.size === seen.add(`${expr.id} ${name}`).size;
  });
}

function sorted(input: Plan, keys: readonly SortKey[]): Plan {
  return keys.length === 0 ? input : { kind: 'sort', input, keys };
}
