/** The steps that aggregate: groups, pivots, statistics and the removal of duplicates. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, GroupBy, Query } from '../parser/ast.js';
import { isNumeric, quoteName, STRING, DOUBLE } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';
import { toValues } from '../vectors/read.js';
import { badArgument } from './checks.js';
import type { Frame } from './frame.js';
import { addressColumns, qualify } from './lineage.js';
import { aliasesOf, keptAs, knownNames, placesOf } from './projection.js';
import { notOrdinal } from './rows.js';
import {
  aliased,
  aliasNode,
  bare,
  callNode,
  castNode,
  nameNode,
  pipe,
  rewriteExpressions,
  selectFrom,
  valueNode,
} from './syntax.js';

export interface Grouping {
  readonly kind: 'plain' | 'rollup' | 'cube';
  readonly keys: readonly Expression[];
  readonly pivot?: { readonly column: Expression; readonly values?: readonly Expression[] };
}

const MAX_PIVOT_VALUES = 10_000;

function groupBy({ kind, keys }: Grouping): GroupBy | undefined {
  const nodes = keys.map((key) => notOrdinal(bare(key)));
  if (nodes.length === 0) return undefined;
  return {
    items:
      kind === 'plain'
        ? nodes.map((expression) => ({ kind: 'expression', expression }))
        : [{ kind, groups: nodes.map((node) => [node]) }],
  };
}

function grouped(query: Query, grouping: Grouping, items: readonly Expression[]): Query {
  const keys = grouping.keys.map((key) =>
    key.kind === 'call' && key.name.join() === 'window' ? aliasNode(key, 'window') : key,
  );
  return pipe(query, { kind: 'select', distinct: false, items: [...keys, ...items], groupBy: groupBy(grouping) });
}

export function aggregate(
  input: Frame,
  written: Grouping,
  itemsOf: (options: RunOptions) => Promise<readonly Expression[]>,
): Frame {
  return input.derive(async ({ query, sides }, options) => {
    const [grouping, items] = await qualify([written, await itemsOf(options)] as const, [input], sides, options);
    const { keys, pivot } = grouping;
    if (!pivot) {
      return {
        query: grouped(query, grouping, items),
        sides,
        isAggregate: true,
        known: knownNames([...keys, ...items]),
        redefined: () => aliasesOf(items),
        widen: async (extra) => grouped(query, grouping, [...items, ...extra]),
      };
    }
    const values = pivot.values ?? (await pivotValues(input, pivot.column, options));
    // With several aggregates, their names go into those of the columns.
    const plain = await input.bind(options, grouped(query, { kind: 'plain', keys: [] }, items));
    const { fields } = items.length > 1 ? await input.host.engine.schemaNow(plain, options) : { fields: [] };
    const aggregates = items.map((item, i) => (i < fields.length ? aliasNode(item, fields[i].name) : item));
    return { query: pivoted(query, keys, pivot.column, values, aggregates), sides: [] };
  });
}

/** SQL groups by all the columns that a pivot does not read, so those that it reads are copies, and the rest are the keys. */
function pivoted(
  input: Query,
  keys: readonly Expression[],
  column: Expression,
  values: readonly Expression[],
  items: readonly Expression[],
): Query {
  const copies = [aliasNode(column, '_pivot')];
  const aggregates = rewriteExpressions(items, (node) => {
    if (node.kind !== 'name') return undefined;
    const name = `_value${copies.length}`;
    copies.push(aliasNode(node, name));
    return nameNode(name);
  });
  return pipe(selectFrom(input, [...keys, ...copies]), {
    kind: 'pivot',
    aggregates,
    columns: [nameNode('_pivot')],
    values,
  });
}

async function pivotValues(input: Frame, column: Expression, options: RunOptions): Promise<Expression[]> {
  const unique = pipe((await input.tree(options)).query, {
    kind: 'select',
    distinct: true,
    items: [aliasNode(column, 'value')],
  });
  const orderBy = [{ expression: nameNode('value'), descending: false }];
  const { schema, batches } = await input.runNow(
    options,
    pipe(unique, { kind: 'result', orderBy, limit: valueNode(MAX_PIVOT_VALUES + 1) }),
  );
  const values: Expression[] = [];
  for await (const { columns } of batches) {
    for (const value of toValues(columns[0])) values.push({ kind: 'literal', value, type: schema.fields[0].type });
  }
  if (values.length <= MAX_PIVOT_VALUES) return values;
  return fail('RESOURCE_LIMIT_EXCEEDED', `The pivot column has more than ${MAX_PIVOT_VALUES} distinct values.`, {
    hint: 'Give `pivot` the values that you want.',
  });
}

/** The places of the named columns, or of all. Each name must be a column's. */
export async function chosenPlaces(
  input: Frame,
  names: readonly string[] | undefined,
  options: RunOptions,
): Promise<number[]> {
  const fields = await input.fields(options);
  const places: number[] = [];
  for (const name of names ?? []) {
    const found = await placesOf(input, name.replace(/^`(.*)`$/s, '$1'), options);
    const hint = didYouMean(
      name,
      fields.map((each) => each.name),
    );
    if (found.length === 0)
      fail(`UNRESOLVED_COLUMN.${hint ? 'WITH' : 'WITHOUT'}_SUGGESTION`, `There is no column ${quoteName(name)}.`, {
        hint,
      });
    places.push(...found);
  }
  return names ? places : fields.map((_, index) => index);
}

/** Keeps the first row for each value of the named columns. */
export function dropDuplicates(input: Frame, names: readonly string[]): Frame {
  return input.derive(async ({ sides }, options) => {
    const { query, columns } = await addressColumns(input, options);
    const places = new Set(await chosenPlaces(input, names, options));
    const items = columns.map((column, i) =>
      places.has(i) ? keptAs(column, column.name) : aliasNode(callNode('first', column.node), column.name),
    );
    const keys = names.length === 0 ? [valueNode(true)] : [...places].map((place) => columns[place].node);
    const unique = pipe(query, { kind: 'select', distinct: false, items, groupBy: groupBy({ kind: 'plain', keys }) });
    return {
      query: sides.length === 1 ? aliased(unique, sides[0].alias) : unique,
      sides: sides.length === 1 ? sides : [],
    };
  });
}

function statistic(name: string): (node: Expression, number: Expression) => Expression {
  const percent = /^(\d+(\.\d+)?)%$/.exec(name)?.[1];
  if (percent !== undefined && Number(percent) <= 100)
    return (_, number) => callNode('percentile_approx', number, castNode(valueNode(Number(percent) / 100), DOUBLE));
  switch (name.toLowerCase()) {
    case 'count':
    case 'min':
    case 'max':
    case 'approx_count_distinct':
      return (node) => callNode(name.toLowerCase(), node);
    case 'count_distinct':
      return (node) => ({ ...callNode('count', node), distinct: true });
    case 'mean':
    case 'stddev':
      return (_, number) => callNode(name.toLowerCase(), number);
    default:
      return badArgument(
        'A statistic',
        'count, count_distinct, approx_count_distinct, mean, stddev, min, max or a percentage',
        name,
      );
  }
}

/** A row for each statistic, and a STRING column for each column of numbers or strings. */
export function summary(input: Frame, statistics: readonly string[]): Frame {
  const makers = statistics.map(statistic);
  return input.derive(async (_, options) => {
    const { query, columns: all } = await addressColumns(input, options);
    const columns = all.filter(({ type }) => isNumeric(type) || type.kind === 'string');
    const rows = makers.map((make, i) => {
      const cells = columns.map(({ node, type }) =>
        castNode(make(node, type.kind === 'string' ? castNode(node, DOUBLE, true) : node), STRING),
      );
      // The count makes this one row of aggregates also where no column has statistics.
      const label = callNode(
        'if',
        callNode('isnotnull', callNode('count', valueNode(1))),
        valueNode(statistics[i]),
        valueNode(null),
      );
      return callNode('struct', ...[label, ...cells].map((cell, place) => aliasNode(cell, `c${place}`)));
    });
    const table = selectFrom(selectFrom(query, [aliasNode(callNode('array', ...rows), 'rows')]), [
      callNode('inline_outer', nameNode('rows')),
    ]);
    return { query: aliased(table, '_summary', ['summary', ...columns.map(({ name }) => name)]), sides: [] };
  });
}
