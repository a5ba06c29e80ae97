/** `explode(struct)` gives a row for every field. Where the rows of NULL fields would be dropped, it need not make them. */
import type { ColumnRef, Expr } from '../../functions/expr.js';
import { builtIn } from '../../functions/lookup.js';
import { mapType, STRING } from '../../types/data-type.js';
import { conjunctsOf } from '../build.js';
import type { Generate, Plan } from '../plan.js';
import { transformUp } from '../traverse.js';

/** A struct with fewer fields is quicker to explode whole. */
const MANY_FIELDS = 32;
/** These are not true where their first argument is NULL. */
const NULL_REJECTING = new Set('isnotnull = == != <> < <= > >= in like startswith endswith contains'.split(' '));
/** These skip a row whose argument is NULL. */
const NULL_SKIPPING = new Set(['count', 'sum', 'avg', 'min', 'max']);

export function skipNullFields(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if ((node.kind !== 'filter' && node.kind !== 'aggregate') || !explodesWideStruct(node.input)) return node;
    const [, value] = node.input.columns;
    const dropsNulls =
      node.kind === 'filter'
        ? conjunctsOf(node.condition).some((each) => isCallOn(each, NULL_REJECTING, value))
        : node.keys.length === 0 && node.aggregates.every(({ call }) => isCallOn(call, NULL_SKIPPING, value));
    return dropsNulls ? { ...node, input: overPresentFields(node.input) } : node;
  });
}

function explodesWideStruct(plan: Plan): plan is Generate {
  if (plan.kind !== 'generate' || !/^explode(_outer)?$/.test(plan.call.name) || !builtIn(plan.call)) return false;
  const [{ type }] = plan.call.args;
  // A map cannot hold a name twice.
  const names = type.kind === 'struct' ? type.fields.map(({ name }) => name) : [];
  return names.length >= MANY_FIELDS && new Set(names).size === names.length;
}

function isNullWith(expr: Expr, column: ColumnRef): boolean {
  if (expr.kind === 'column') return expr.id === column.id;
  return (expr.kind === 'field' || expr.kind === 'cast') && isNullWith(expr.child, column);
}

function isCallOn(expr: Expr, names: ReadonlySet<string>, column: ColumnRef): boolean {
  if (expr.kind !== 'call' || !names.has(expr.name) || !builtIn(expr)) return false;
  return expr.args.length > 0 && isNullWith(expr.args[0], column);
}

function overPresentFields(plan: Generate): Generate {
  const { call, columns } = plan;
  const type = mapType(STRING, columns[1].type);
  const map: Expr = { kind: 'call', name: 'struct_as_map', args: call.args, type, nullable: true, at: call.at };
  return { ...plan, call: { ...call, args: [map] } };
}
