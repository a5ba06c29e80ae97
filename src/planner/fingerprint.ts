/**
 * A text that is the same for plans that compute the same. Each kind of node and expression must say what to make of
 * every one of its properties, so a new property is a compile error here until someone decides whether it counts.
 */
import type { SortKey } from '../functions/definition.js';
import type { ColumnRef, Expr } from '../functions/expr.js';
import { dataKey } from '../types/compare.js';
import { childTypes, typeName, type DataType } from '../types/data-type.js';
import type { AggregateCall, Assignment, Definition, JoinKey, Plan, WindowCall, WindowFrame } from './plan.js';

type Print<T> = (value: T, ids: IdNumbers) => string;
/** A column more in a table shifts every id, so ids are numbered afresh in the order in which they are met. */
type IdNumbers = Map<number, number>;
type Properties<T> = { readonly [Key in Exclude<keyof T, 'kind'>]-?: Print<Exclude<T[Key], undefined>> };
type Kinds<T extends { kind: string }> = { readonly [Kind in T['kind']]: Properties<T & { kind: Kind }> };

const ignored = (): string => '';
const data = (value: unknown): string => dataKey(value);
const id: Print<number> = (value, ids) => `#${ids.get(value) ?? ids.set(value, ids.size).size - 1}`;

function list<T>(print: Print<T>): Print<readonly T[]> {
  return (items, ids) => `[${items.map((item) => print(item, ids)).join()}]`;
}

function record<T extends object>(properties: Properties<T>): Print<T> {
  return (value, ids) => printProperties(value, properties, ids);
}

function printProperties(value: object, properties: object, ids: IdNumbers): string {
  const parts = Object.entries(properties as Record<string, Print<unknown>>).map(([key, print]) => {
    const part = (value as Record<string, unknown>)[key];
    return part === undefined ? '' : print(part, ids);
  });
  return `(${parts.join()})`;
}

function dataType(type: DataType): string {
  const children = childTypes(type).map(dataType).join();
  if (type.kind === 'struct') return `${data(type.fields.map(({ name, nullable }) => [name, nullable]))}<${children}>`;
  if (type.kind === 'array') return `array ${type.containsNull}<${children}>`;
  return type.kind === 'map' ? `map ${type.valueContainsNull}<${children}>` : typeName(type);
}

const expr: Print<Expr> = (value, ids) => value.kind + printProperties(value, EXPRESSIONS[value.kind], ids);
const plan: Print<Plan> = (value, ids) => value.kind + printProperties(value, NODES[value.kind], ids);
const exprs = list(expr);
const columns: Print<readonly ColumnRef[]> = exprs;
const typed = { type: dataType, nullable: data, display: ignored };

const EXPRESSIONS: Kinds<Expr> = {
  column: { ...typed, id, name: data },
  literal: { ...typed, value: data },
  parameter: { ...typed, key: data },
  call: { ...typed, name: data, args: exprs, options: data, at: ignored },
  cast: { ...typed, child: expr, mode: data, implicit: data, at: ignored },
  field: { ...typed, child: expr, index: data, name: data },
  lambda: { ...typed, params: columns, body: expr },
  and: { ...typed, args: exprs },
  or: { ...typed, args: exprs },
  coalesce: { ...typed, args: exprs },
  case: { ...typed, args: exprs },
};

const bound: Print<Expr | number> = (value, ids) => (typeof value === 'number' ? data(value) : expr(value, ids));
const frame = record<{ [Key in keyof WindowFrame]: WindowFrame[Key] }>({ unit: data, start: bound, end: bound });
const aggregateCall: Properties<AggregateCall> = { column: expr, call: expr, distinct: data, filter: expr };
const assignments = list(record<Assignment>({ column: expr, expr }));
const sortKey = record<SortKey>({ expr, descending: data, nullsFirst: data });

const NODES: Kinds<Plan> = {
  scan: {
    table: data,
    label: data,
    columns,
    hidden: columns,
    filters: data,
    wanted: data,
    limit: data,
    sliceable: data,
    estimatedBytes: ignored,
  },
  values: { columns, rows: list(exprs) },
  range: { column: expr, start: data, end: data, step: data },
  workTable: { id, columns, sources: list(id) },
  sharedScan: { id, columns, sources: list(id) },
  with: { definitions: list(record<Definition>({ id, plan })), body: plan },
  project: { input: plan, items: assignments },
  filter: { input: plan, condition: expr, kept: columns },
  generate: { input: plan, call: expr, outer: data, kept: columns, columns },
  aggregate: { input: plan, keys: assignments, aggregates: list(record<AggregateCall>(aggregateCall)) },
  expand: { input: plan, projections: list(exprs), columns },
  window: {
    input: plan,
    partitionBy: exprs,
    orderBy: list(sortKey),
    calls: list(record<WindowCall>({ ...aggregateCall, frame })),
  },
  rankLimit: { input: plan, partitionBy: exprs, key: sortKey, limit: data },
  sort: { input: plan, keys: list(sortKey), limit: data },
  limit: { input: plan, limit: data, offset: data },
  join: {
    type: data,
    left: plan,
    right: plan,
    keys: list(record<JoinKey>({ left: expr, right: expr, nulls: data })),
    condition: expr,
    mark: expr,
    estimatedBytes: ignored,
  },
  apply: { input: plan, params: assignments, number: expr, domainId: id, rowsId: id, body: plan },
  union: { inputs: list(plan), columns },
  recursion: { id, anchor: plan, step: plan, columns, maxLevel: data, maxRows: data },
};

export function fingerprint(root: Plan): string {
  return plan(root, new Map());
}
