/**
 * Turns any correlated subquery into joins, where pull-up.ts finds no plain one.
 * The "domain" is a table of the distinct outer values, each with a number.
 * It is pushed down to where the subquery reads those values, and every node on the way keeps the rows of different
 * numbers apart. The optimizer then makes hash joins of the equalities with the domain.
 */
import { coalesce, and } from '../../functions/control.js';
import { literal, type ColumnRef } from '../../functions/expr.js';
import { BOOLEAN, INT } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { isRuleOn } from '../../types/optimizer-rules.js';
import type { Settings } from '../../types/settings.js';
import {
  compare,
  extend,
  filter,
  join,
  keepColumns,
  numberRows,
  pass,
  project,
  TRUE,
  workTable,
  type Ids,
} from '../build.js';
import { outputOf, type Aggregate, type Join, type JoinKey, type Limit, type Plan } from '../plan.js';
import { freeColumns, ownFreeColumns } from '../traverse.js';
import { asPlainJoin, type DependentJoin } from './pull-up.js';
import { asRunningAggregate } from './running-aggregate.js';
import type { Analysis } from './scope.js';

interface Domain {
  readonly table: Plan;
  readonly number: ColumnRef;
  /** The number, then the outer values. */
  readonly columns: readonly ColumnRef[];
  readonly ids: Ids;
  readonly settings: Settings;
}

export function dependentJoin(dependent: DependentJoin, { ids, settings }: Analysis): Plan {
  const { type, left, right, columns, params, more = {} } = dependent;
  if (params.length === 0) return join(type, left, keepColumns(right, columns), more);
  const plain = isRuleOn('joinSubqueries', settings) ? asPlainJoin(dependent, ids) : undefined;
  if (plain) return plain;
  const [domainId, rowsId] = [ids.next(), ids.next()];
  const number = ids.column('number', INT, false);
  const domainColumns = [number, ...params.map((param) => param.column)];
  const domain = { table: workTable(domainId, domainColumns), number, columns: domainColumns, ids, settings };
  const [pushed, key] = renumber(push(right, domain), columns, domain);
  const rows = workTable(rowsId, [...outputOf(left), number]);
  const body = join(type, rows, pushed, { ...more, keys: [key, ...(more.keys ?? [])] });
  return { kind: 'apply', input: left, params, number, domainId, rowsId, body };
}

/** Keeps `columns`, and the number under a new id, so that the plan can be joined to another that has the domain. */
function renumber(plan: Plan, columns: readonly ColumnRef[], { number, ids }: Domain): [Plan, JoinKey] {
  const copy = ids.assign('number', number);
  return [project(plan, [...columns.map(pass), copy]), { left: number, right: copy.column, nulls: 'differ' }];
}

/** Brings the outer values back to a plan that has only kept their number. */
function rejoin(plan: Plan, columns: readonly ColumnRef[], domain: Domain): Plan {
  const [left, key] = renumber(plan, columns, domain);
  return join('inner', left, domain.table, { keys: [{ ...key, left: key.right, right: key.left }] });
}

function reads(free: ReadonlyMap<number, ColumnRef>, domain: Domain): boolean {
  return domain.columns.some(({ id }) => free.has(id));
}

/** The plan's rows for each row of the domain, with the domain's columns added. */
function push(plan: Plan, domain: Domain): Plan {
  if (!reads(freeColumns(plan), domain)) return join('inner', plan, domain.table);
  const added = domain.columns;
  switch (plan.kind) {
    case 'filter':
    case 'sort':
      return { ...plan, input: push(plan.input, domain) };
    case 'project':
      return project(push(plan.input, domain), [
        ...plan.items.filter(({ column }) => !added.some(({ id }) => id === column.id)),
        ...added.map(pass),
      ]);
    case 'generate':
      return { ...plan, input: push(plan.input, domain), kept: [...plan.kept, ...added] };
    case 'window':
      return { ...plan, input: push(plan.input, domain), partitionBy: [domain.number, ...plan.partitionBy] };
    case 'values':
    case 'expand': {
      const [input, rows] =
        plan.kind === 'values' ? [domain.table, plan.rows] : [push(plan.input, domain), plan.projections];
      return {
        kind: 'expand',
        input,
        projections: rows.map((row) => [...row, ...added]),
        columns: [...plan.columns, ...added],
      };
    }
    case 'union': {
      const inputs = plan.inputs.map((input) => keepColumns(push(input, domain), [...outputOf(input), ...added]));
      return { kind: 'union', inputs, columns: [...plan.columns, ...added] };
    }
    case 'aggregate':
      return pushAggregate(plan, domain);
    case 'limit':
      return pushLimit(plan, domain);
    case 'join':
      return pushJoin(plan, domain);
    case 'apply': {
      const input = push(plan.input, domain);
      return {
        ...plan,
        input,
        body: { ...(plan.body as Join), left: workTable(plan.rowsId, [...outputOf(input), plan.number]) },
      };
    }
    default:
      return unsupported('A recursive CTE that reads a column of an enclosing query');
  }
}

function pushAggregate(plan: Aggregate, domain: Domain): Plan {
  const mayRun = plan.keys.length === 0 && isRuleOn('runningAggregates', domain.settings);
  const running = mayRun ? asRunningAggregate(plan, domain.table, domain.ids) : undefined;
  if (running) return keepColumns(running, [...outputOf(plan), ...domain.columns]);
  const keys = [...plan.keys, pass(domain.number)];
  const input = push(plan.input, domain);
  if (plan.keys.length > 0) return rejoin({ ...plan, input, keys }, outputOf(plan), domain);
  // Without keys there is a result even for no rows. So each number gets a blank row, which no aggregate counts.
  const real = domain.ids.column('real', BOOLEAN, false);
  const own = outputOf(plan.input);
  const columns = [...own, ...domain.columns, real];
  const blanks = [
    ...own.map((column) => ({ column, expr: literal(null, column.type) })),
    { column: real, expr: literal(false, BOOLEAN) },
  ];
  const inputs = [extend(input, [{ column: real, expr: TRUE }]), extend(domain.table, blanks)].map((each) =>
    keepColumns(each, columns),
  );
  const aggregates = plan.aggregates.map((each) => ({ ...each, filter: each.filter ? and(real, each.filter) : real }));
  return rejoin({ ...plan, input: { kind: 'union', inputs, columns }, keys, aggregates }, outputOf(plan), domain);
}

function pushLimit({ input, limit, offset }: Limit, domain: Domain): Plan {
  const [numbered, position] = numberRows(push(input, domain), [domain.number], domain.ids);
  const upTo =
    limit === undefined ? [] : [compare('<=', position, literal(Math.min(offset + limit, 2 ** 31 - 1), INT))];
  return filter(numbered, [compare('>', position, literal(offset, INT)), ...upTo]);
}

function pushJoin(plan: Join, domain: Domain): Plan {
  const [inLeft, inRight] = [plan.left, plan.right].map((side) => reads(freeColumns(side), domain));
  const keepsRight = plan.type === 'right' || plan.type === 'full';
  if (!inRight && !keepsRight) return { ...plan, left: push(plan.left, domain) };
  const inKeys = plan.keys.length > 0 && reads(ownFreeColumns(plan), domain);
  if (!inLeft && !inKeys && (plan.type === 'inner' || plan.type === 'right'))
    return { ...plan, right: push(plan.right, domain) };
  const [right, key] = renumber(push(plan.right, domain), outputOf(plan.right), domain);
  const joined: Plan = { ...plan, left: push(plan.left, domain), right, keys: [key, ...plan.keys] };
  if (!keepsRight) return joined;
  const number = { column: domain.number, expr: coalesce([key.left, key.right]) };
  return rejoin(project(joined, [...outputOf(plan).map(pass), number]), outputOf(plan), domain);
}
