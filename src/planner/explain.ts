/** A plan as indented text. */
import type { ColumnRef, Expr } from '../functions/expr.js';
import { typeName } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import { displayExpr, displaySortKey } from './display.js';
import { outputOf, type AggregateCall, type Assignment, type Plan } from './plan.js';
import { inputsOf } from './traverse.js';

export function explainPlan(plan: Plan, settings: Settings): string {
  return drawTree(plan, inputsOf, (node) => describeNode(node, settings));
}

export function drawTree<T>(root: T, childrenOf: (node: T) => readonly T[], text: (node: T) => string): string {
  const lines = (node: T, first: string, rest: string): string[] => [
    first + text(node),
    ...childrenOf(node).flatMap((child, i, all) =>
      i === all.length - 1 ? lines(child, `${rest}+- `, `${rest}   `) : lines(child, `${rest}:- `, `${rest}:  `),
    ),
  ];
  return lines(root, '', '').join('\n');
}

export function describeNode(node: Plan, settings: Settings): string {
  return describe(node, settings).filter(Boolean).join(' ');
}

function describe(plan: Plan, settings: Settings): (string | false | undefined)[] {
  const show = (expr: Expr): string => displayExpr(expr, settings, true);
  const list = <T>(items: readonly T[], text: (item: T) => string): string => `[${items.map(text).join(', ')}]`;
  const typed = (column: ColumnRef): string => `${show(column)}: ${typeName(column.type)}`;
  const assignment = ({ column, expr }: Assignment): string =>
    expr.kind === 'column' && expr.id === column.id ? show(column) : `${show(expr)} AS ${show(column)}`;
  const aggregate = ({ column, call, distinct, filter }: AggregateCall): string =>
    `${distinct ? 'DISTINCT ' : ''}${show(call)}${filter ? ` FILTER ${show(filter)}` : ''} AS #${column.id}`;
  const option = (name: string, value: unknown): string | false => value !== undefined && `${name}=${String(value)}`;
  switch (plan.kind) {
    case 'scan':
      return [
        `Scan ${plan.label}`,
        list(outputOf(plan), typed),
        plan.filters.length > 0 && `filters=${list(plan.filters, (each) => `${each.column} ${each.test}`)}`,
        option('limit', plan.limit),
        option('streams', plan.sliceable?.join('.')),
      ];
    case 'values':
      return ['Values', list(plan.columns, show), option('rows', plan.rows.length)];
    case 'range':
      return [`Range (${plan.start}, ${plan.end}, ${plan.step})`, show(plan.column)];
    case 'workTable':
      return [`WorkTable ${plan.id}`, list(plan.columns, show)];
    case 'sharedScan':
      return [`SharedScan ${plan.id}`, list(plan.columns, show)];
    case 'with':
      return ['With', list(plan.definitions, ({ id }) => String(id))];
    case 'project':
      return ['Project', list(plan.items, assignment)];
    case 'filter':
      return ['Filter', show(plan.condition)];
    case 'generate':
      return ['Generate', plan.outer && 'outer', show(plan.call), 'AS', list(plan.columns, show)];
    case 'aggregate':
      return ['Aggregate', list(plan.keys, assignment), list(plan.aggregates, aggregate)];
    case 'expand':
      return ['Expand', list(plan.projections, (row) => list(row, show)), 'AS', list(plan.columns, show)];
    case 'window':
      return [
        'Window',
        list(plan.calls, aggregate),
        `partition=${list(plan.partitionBy, show)}`,
        `order=${list(plan.orderBy, (key) => displaySortKey(key, settings, true))}`,
      ];
    case 'sort':
      return [
        plan.limit === undefined ? 'Sort' : `TopN ${plan.limit}`,
        list(plan.keys, (key) => displaySortKey(key, settings, true)),
      ];
    case 'limit':
      return [`Limit ${plan.limit ?? 'ALL'}`, plan.offset > 0 && option('offset', plan.offset)];
    case 'join':
      return [
        `Join ${plan.type}`,
        list(
          plan.keys,
          (key) => `${show(key.left)} ${{ differ: '=', match: '<=>', unknown: 'IN' }[key.nulls]} ${show(key.right)}`,
        ),
        plan.condition && show(plan.condition),
        plan.mark && `AS #${plan.mark.id}`,
      ];
    case 'apply':
      return ['Apply', list(plan.params, assignment), option('domain', plan.domainId), option('rows', plan.rowsId)];
    case 'rankLimit':
      return [
        `RankLimit ${plan.limit}`,
        `partition=${list(plan.partitionBy, show)}`,
        displaySortKey(plan.key, settings, true),
      ];
    case 'union':
      return ['Union', list(plan.columns, show)];
    case 'recursion':
      return [`Recursion ${plan.id}`, list(plan.columns, show)];
  }
}
