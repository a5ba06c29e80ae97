/** Small builders of plans and conditions, for the analyzer and the optimizer. */
import { and, or } from '../functions/control.js';
import { literal, type CallExpr, type ColumnRef, type Expr } from '../functions/expr.js';
import { BOOLEAN, INT, type DataType } from '../types/data-type.js';
import {
  outputOf,
  type Assignment,
  type Definition,
  type Join,
  type Plan,
  type SharedScan,
  type WorkTable,
} from './plan.js';

export const TRUE = literal(true, BOOLEAN);
export const ONE_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };

/** Hands out the ids of one query's columns and work tables. */
export class Ids {
  /** How many there are so far. */
  count = 0;

  next(): number {
    return ++this.count;
  }

  column(name: string, type: DataType, nullable = true): ColumnRef {
    return { kind: 'column', id: this.next(), name, type, nullable };
  }

  /** A new column that holds the expression. */
  assign(name: string, expr: Expr): Assignment {
    return { column: this.column(name, expr.type, expr.nullable), expr };
  }

  copy({ name, type, nullable }: ColumnRef): ColumnRef {
    return this.column(name, type, nullable);
  }
}

export function pass(column: ColumnRef): Assignment {
  return { column, expr: column };
}

export function project(input: Plan, items: readonly Assignment[]): Plan {
  return { kind: 'project', input, items };
}

export function keepColumns(input: Plan, columns: readonly ColumnRef[]): Plan {
  const output = outputOf(input);
  const same = output.length === columns.length && output.every(({ id }, i) => id === columns[i].id);
  return same ? input : project(input, columns.map(pass));
}

export function extend(input: Plan, items: readonly Assignment[]): Plan {
  return items.length === 0 ? input : project(input, [...outputOf(input).map(pass), ...items]);
}

export function conjunctsOf(condition: Expr | undefined): Expr[] {
  if (!condition) return [];
  return condition.kind === 'and' ? condition.args.flatMap(conjunctsOf) : [condition];
}

export function disjunctsOf(condition: Expr): Expr[] {
  return condition.kind === 'or' ? condition.args.flatMap(disjunctsOf) : [condition];
}

export function allOf(conditions: readonly Expr[]): Expr | undefined {
  return conditions.length === 0 ? undefined : balanced(conditions, and);
}

export function anyOf(conditions: readonly Expr[]): Expr | undefined {
  return conditions.length === 0 ? undefined : balanced(conditions, or);
}

/** Thousands of conditions make a shallow tree. */
function balanced(conditions: readonly Expr[], combine: (left: Expr, right: Expr) => Expr): Expr {
  if (conditions.length === 1) return conditions[0];
  const half = Math.ceil(conditions.length / 2);
  return combine(balanced(conditions.slice(0, half), combine), balanced(conditions.slice(half), combine));
}

export function filter(input: Plan, conditions: readonly Expr[]): Plan {
  const condition = allOf(conditions);
  return condition ? { kind: 'filter', input, condition } : input;
}

export function distinct(input: Plan, columns: readonly ColumnRef[]): Plan {
  return { kind: 'aggregate', input, keys: columns.map(pass), aggregates: [] };
}

export function join(type: Join['type'], left: Plan, right: Plan, more: Partial<Join> = {}): Join {
  return { kind: 'join', type, left, right, keys: [], ...more };
}

export function workTable(id: number, columns: readonly ColumnRef[]): WorkTable {
  return { kind: 'workTable', id, columns, sources: columns.map((column) => column.id) };
}

/** Reads the rows of a definition as these columns, one for each of its own. */
export function sharedScan({ id, plan }: Definition, columns: readonly ColumnRef[]): SharedScan {
  return { kind: 'sharedScan', id, columns, sources: outputOf(plan).map((column) => column.id) };
}

export function withDefinitions(definitions: readonly Definition[], body: Plan): Plan {
  return definitions.length === 0 ? body : { kind: 'with', definitions, body };
}

/** A comparison of two expressions of one type. */
export function compare(operator: '=' | '<=>' | '<' | '<=' | '>' | '>=', left: Expr, right: Expr): CallExpr {
  return { kind: 'call', name: operator, args: [left, right], type: BOOLEAN, nullable: true };
}

export function isNotNull(expr: Expr): CallExpr {
  return { kind: 'call', name: 'isnotnull', args: [expr], type: BOOLEAN, nullable: false };
}

/** Adds a column that numbers the rows of each partition, from 1, in the order in which they come. */
export function numberRows(input: Plan, partitionBy: readonly Expr[], ids: Ids): [Plan, ColumnRef] {
  const column = ids.column('row_number', INT, false);
  const call: CallExpr = { kind: 'call', name: 'row_number', args: [], type: INT, nullable: false };
  const calls = [{ column, call, distinct: false, frame: { unit: 'rows', start: undefined, end: 0 } } as const];
  return [{ kind: 'window', input, partitionBy, orderBy: [], calls }, column];
}
