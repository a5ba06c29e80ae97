import { concatBytes } from '../../types/bytes.js';
import { dataKey, sortComparator } from '../../types/compare.js';
import { BINARY, STRING, VOID } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { checkComparable } from '../array/elements.js';
import { checkSize, constantArgument, typeMismatch } from '../checks.js';
import { aggregate, type Call, type EvalContext, type Reducer, type Resolution, type SortKey } from '../definition.js';
import { literal, type CallExpr } from '../expr.js';
import { append, invalidWithinGroup } from './arguments.js';

/** After analysis the arguments are the value, the delimiter, then the sort keys. */
const FIRST_KEY = 2;

interface Options {
  readonly delimiter: Value;
  readonly order: readonly Omit<SortKey, 'expr'>[];
}

function optionsOf({ options }: CallExpr): Options {
  return options as unknown as Options;
}

/** With DISTINCT, each value must have one place in the order. */
function checkDistinctOrder({ name, args: [value] }: Call, keys: readonly SortKey[]): void {
  const written = value.kind === 'cast' && value.implicit ? value.child : value;
  if (keys.length === 1 && [written, value].some((expr) => dataKey(expr) === dataKey(keys[0].expr))) return;
  invalidWithinGroup('MISMATCH_WITH_DISTINCT_INPUT', `With DISTINCT, \`${name}\` can only be ordered by its argument.`);
}

function resolve(call: Call): Resolution {
  const [value, given = literal(null, VOID)] = call.args;
  const delimiter = call.args.length > 1 ? constantArgument(call, 1) : null;
  if (delimiter !== null && given.type.kind !== value.type.kind) {
    typeMismatch(
      'DATA_DIFF_TYPES',
      `The values and the delimiter of \`${call.name}\` must both be STRING or both be BINARY.`,
    );
  }
  const keys = call.withinGroup ?? [];
  for (const key of keys) checkComparable(call, key.expr.type);
  if (call.distinct && keys.length > 0) checkDistinctOrder(call, keys);
  const order = keys.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
  return {
    type: value.type,
    args: [value, given, ...keys.map((key) => key.expr)],
    options: { delimiter, order, wholePartitionOnly: keys.length > 0 },
  };
}

function display(args: readonly string[], call: CallExpr): string {
  const keys = optionsOf(call).order.map(
    ({ descending, nullsFirst }, i) =>
      `${args[FIRST_KEY + i]} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
  );
  const list = `(${args[0]}, ${args[1]})`;
  return keys.length === 0 ? call.name + list : `listagg${list} WITHIN GROUP (ORDER BY ${keys.join(', ')})`;
}

type Row = readonly Value[];

function joiner(call: CallExpr, context: EvalContext): Reducer<Row[]> {
  const { order, delimiter: given } = optionsOf(call);
  const delimiter = (given ?? (call.type.kind === 'string' ? '' : new Uint8Array())) as string | Uint8Array;
  const comparators = order.map((key, i) => sortComparator(call.args[FIRST_KEY + i].type, key));
  const compare = (a: Row, b: Row): number =>
    comparators.reduce((found, byKey, i) => found || byKey(a[FIRST_KEY + i], b[FIRST_KEY + i]), 0);
  return {
    start: () => [],
    add(rows, ...row: Value[]) {
      if (row[0] !== null) rows.push(row);
      return rows;
    },
    merge: append,
    finish(rows) {
      if (rows.length === 0) return null;
      const parts = (order.length > 0 ? rows.toSorted(compare) : rows).map((row) => row[0] as string | Uint8Array);
      const size = parts.reduce((sum, part) => sum + part.length, delimiter.length * (parts.length - 1));
      checkSize(size, call.name, context);
      if (typeof delimiter === 'string') return parts.join(delimiter);
      return concatBytes((parts as Uint8Array[]).flatMap((part) => [delimiter, part]).slice(1));
    },
    size: (rows) => rows.length,
  };
}

export const listagg = aggregate({
  names: ['listagg', 'string_agg'],
  signature: 'expr[, delimiter]',
  summary: 'The strings or binaries joined by the delimiter, in row order or in that of `WITHIN GROUP (ORDER BY …)`.',
  example: {
    sql: "listagg(tag, '/') WITHIN GROUP (ORDER BY tag)",
    from: "VALUES ('red'), (NULL), ('blue') t(tag)",
    result: 'blue/red',
  },
  params: [
    [STRING, BINARY],
    [STRING, BINARY],
  ],
  optional: 1,
  seesNulls: true,
  withinGroup: true,
  display,
  returns: resolve,
  reducer: joiner,
});
