/**
 * An aggregate over the rows on one side of an outer value, such as `count(*) … WHERE b.id < a.id`, is a running total.
 * The outer values are sorted in among the rows, and each reads the total at its place.
 */
import { and, not } from '../../functions/control.js';
import { literal, type Expr } from '../../functions/expr.js';
import { BOOLEAN } from '../../types/data-type.js';
import { filter, isNotNull, project, type Ids } from '../build.js';
import { comparisonOf } from '../join-keys.js';
import { outputOf, type Aggregate, type Plan } from '../plan.js';
import { idsOf, isVolatilePlan, ownFreeColumns } from '../traverse.js';
import { aggregateName, pullUp } from './pull-up.js';

const RUNNING = new Set(['count', 'sum', 'avg', 'min', 'max']);

/** One row for each row of `domain`, with its columns and the aggregates. `undefined` if the method does not apply. */
export function asRunningAggregate(plan: Aggregate, domain: Plan, ids: Ids): Plan | undefined {
  if (plan.aggregates.some((each) => each.distinct || !RUNNING.has(aggregateName(each)))) return undefined;
  const pulled = ownFreeColumns(plan).size === 0 && !isVolatilePlan(plan) ? pullUp(plan.input, ids) : undefined;
  if (!pulled) return undefined;
  const [inner, outer] = [outputOf(pulled.plan), outputOf(domain)];
  const found = pulled.conditions.map((condition) => comparisonOf(condition, idsOf(inner), idsOf(outer)));
  if (!found.every((each) => each !== undefined)) return undefined;
  const [bound, ...others] = found.filter(({ operator }) => operator !== '=');
  if (!bound || bound.operator === '<=>' || others.length > 0) return undefined;

  const compared = [bound, ...found.filter((each) => each !== bound)];
  const [value, ...keys] = compared.map(({ left }) => ids.column('key', left.type));
  const isRow = ids.column('real', BOOLEAN, false);
  const columns = [...[...inner, ...outer].map((column) => ({ ...column, nullable: true })), value, ...keys, isRow];
  const branch = (input: Plan, values: readonly Expr[]): Plan =>
    project(
      input,
      values.map((expr, i) => ids.assign(columns[i].name, expr)),
    );
  const blank = ({ type }: Expr): Expr => literal(null, type);
  const [lefts, rights] = [compared.map(({ left }) => left), compared.map(({ right }) => right)];
  const inputs = [
    branch(filter(pulled.plan, lefts.map(isNotNull)), [
      ...inner,
      ...outer.map(blank),
      ...lefts,
      literal(true, BOOLEAN),
    ]),
    branch(domain, [...inner.map(blank), ...outer, ...rights, literal(false, BOOLEAN)]),
  ];
  // An outer NULL comes before every row. Rows that equal an outer value come before it if they are to count.
  const orderBy = [
    { expr: value, descending: bound.operator.startsWith('>'), nullsFirst: true },
    { expr: isRow, descending: bound.operator.endsWith('='), nullsFirst: true },
  ];
  const frame = { unit: 'rows', start: undefined, end: 0 } as const;
  const calls = plan.aggregates.map((each) => ({
    ...each,
    filter: each.filter ? and(isRow, each.filter) : isRow,
    frame,
  }));
  return filter({ kind: 'window', input: { kind: 'union', inputs, columns }, partitionBy: keys, orderBy, calls }, [
    not(isRow),
  ]);
}
