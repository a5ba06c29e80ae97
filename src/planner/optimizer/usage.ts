/** Which parts of nested columns a query reads, and expressions over columns that have lost the other parts. */
import type { ScalarFunction } from '../../functions/definition.js';
import {
  childrenOf,
  mapChildren,
  type CallExpr,
  type ColumnRef,
  type Expr,
  type LambdaExpr,
} from '../../functions/expr.js';
import { builtIn } from '../../functions/lookup.js';
import { structType, type DataType, type StructType } from '../../types/data-type.js';

/**
 * All of a value, or only these fields of the struct that it is or holds: arrays and the values of maps are looked
 * through. With no fields, just the outline is read: what is NULL, and how long each array is.
 */
export type Usage = 'all' | ReadonlyMap<string, Usage>;

export const OUTLINE: Usage = new Map();

/** The usage of each column that is read, by id. */
export type Needs = Map<number, Usage>;

function mergeUsage(a: Usage | undefined, b: Usage): Usage {
  if (a === undefined || a === b) return b;
  if (a === 'all' || b === 'all') return 'all';
  const merged = new Map(a);
  for (const [name, usage] of b) merged.set(name, mergeUsage(merged.get(name), usage));
  return merged;
}

function traitsOf(expr: Expr): Pick<ScalarFunction, 'access' | 'visits'> {
  const definition = expr.kind === 'call' ? builtIn(expr) : undefined;
  return definition?.kind === 'scalar' ? definition : {};
}

/** The parameter of a lambda through which the call reads the elements of its first argument. */
function visitorOf(expr: Expr): ColumnRef | undefined {
  const { visits } = traitsOf(expr);
  return visits && (childrenOf(expr)[visits.place] as LambdaExpr).params[visits.parameter];
}

/** Records what the expression reads, given how its own value is used. */
export function addNeeds(needs: Needs, expr: Expr, usage: Usage = 'all'): void {
  if (expr.kind === 'column') return void needs.set(expr.id, mergeUsage(needs.get(expr.id), usage));
  if (expr.kind === 'field') return addNeeds(needs, expr.child, new Map([[expr.name, usage]]));
  const [first, ...others] = childrenOf(expr);
  for (const other of others) addNeeds(needs, other);
  if (first) addNeeds(needs, first, usageOfFirst(expr, usage, needs));
}

/** `needs` has what the other arguments read. */
function usageOfFirst(expr: Expr, usage: Usage, needs: Needs): Usage {
  const { access, visits } = traitsOf(expr);
  const visitor = visitorOf(expr);
  if (visitor) return mergeUsage(needs.get(visitor.id), visits?.keeps ? usage : OUTLINE);
  return access === 'element' ? usage : access === 'outline' ? OUTLINE : 'all';
}

export function pruneType(type: DataType, usage: Usage): DataType {
  if (usage === 'all') return type;
  if (type.kind === 'array') return { ...type, element: pruneType(type.element, usage) };
  if (type.kind === 'map') return { ...type, value: pruneType(type.value, usage) };
  // Fields that share a name can only be told apart by their place.
  if (type.kind !== 'struct' || new Set(type.fields.map(({ name }) => name)).size < type.fields.length) return type;
  return structType(
    type.fields.flatMap((each) =>
      usage.has(each.name) ? [{ ...each, type: pruneType(each.type, usage.get(each.name) as Usage) }] : [],
    ),
  );
}

/** The usage that prunes a wider type to this one. */
export function usageOf(type: DataType): Usage {
  if (type.kind === 'struct') return new Map(type.fields.map((each) => [each.name, usageOf(each.type)]));
  return type.kind === 'array' || type.kind === 'map' ? usageOf(elementOf(type)) : 'all';
}

export function elementOf(type: DataType): DataType {
  return type.kind === 'array' ? type.element : type.kind === 'map' ? type.value : type;
}

function resultType(call: CallExpr): DataType {
  const { access, visits } = traitsOf(call);
  return access === 'element' ? elementOf(call.args[0].type) : visits?.keeps ? call.args[0].type : call.type;
}

/** Gives a function that fits an expression to these columns, whose structs may have lost fields. */
export function retyper(columns: readonly ColumnRef[]): (expr: Expr) => Expr {
  const types = new Map(columns.map(({ id, type }) => [id, type]));
  return function retype(before: Expr): Expr {
    if (before.kind === 'column') {
      const type = types.get(before.id) ?? before.type;
      return type === before.type || !['struct', 'array', 'map'].includes(type.kind) ? before : { ...before, type };
    }
    const visitor = visitorOf(before);
    const [array] = childrenOf(before);
    const expr = mapChildren(before, (child) => {
      const fitted = retype(child);
      // The array comes before the lambda that visits it.
      if (visitor && child === array) types.set(visitor.id, fitted === child ? visitor.type : elementOf(fitted.type));
      return fitted;
    });
    if (expr === before) return expr;
    if (expr.kind === 'lambda') return { ...expr, params: expr.params.map((param) => retype(param) as ColumnRef) };
    if (expr.kind === 'call') return { ...expr, type: resultType(expr) };
    if (expr.kind !== 'field' || before.kind !== 'field') return expr;
    const [{ fields }, old] = [expr, before].map(({ child }) => elementOf(child.type) as StructType);
    const index = fields.length === old.fields.length ? expr.index : fields.findIndex(({ name }) => name === expr.name);
    const { type } = fields[index];
    return {
      ...expr,
      index,
      type: expr.child.type.kind === 'array' ? { kind: 'array', element: type, containsNull: true } : type,
    };
  };
}
