/** `unpivot` and `randomSplit`. */
import type { Expression } from '../parser/ast.js';
import { DOUBLE, isOrderable } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { badArgument } from './checks.js';
import type { Frame } from './frame.js';
import { addressColumns } from './lineage.js';
import { keptAs, select } from './projection.js';
import { aliased, aliasNode, callNode, nameNode, pipe, selectFrom, valueNode } from './syntax.js';

/** Without `values`, they are the columns that `ids` does not name. */
export function unpivot(
  input: Frame,
  ids: readonly Expression[],
  values: readonly Expression[] | undefined,
  [nameColumn, valueColumn]: readonly [string, string],
): Frame {
  const named = ids.flatMap((id) => (id.kind === 'name' && id.parts.length === 1 ? [id.parts] : []));
  const others: Expression = { kind: 'star', target: [], except: named, deep: false };
  const [keys, all] = [select(input, ids), select(input, [...ids, ...(values ?? [others])])];
  return all.derive(async ({ query }, options) => {
    const names = await all.columnNames(options);
    const count = ids.length === 0 ? 0 : (await keys.columnNames(options)).length;
    if (names.length === count)
      fail('UNPIVOT_REQUIRES_VALUE_COLUMNS', '`unpivot` needs at least one column of values.');
    // A column may be both an id and a value, so each needs a name of its own.
    const own = names.map((name, i) =>
      names.filter((other) => input.isSame(name, other)).length > 1 ? `_${i}` : name,
    );
    const groups = names.map((alias, i) => ({ columns: [nameNode(own[i])], alias })).slice(count);
    const turned = pipe(aliased(query, '_columns', own), {
      kind: 'unpivot',
      includeNulls: true,
      nameColumn: '_name',
      valueColumns: ['_value'],
      groups,
    });
    return { query: aliased(turned, '_columns', [...names.slice(0, count), nameColumn, valueColumn]), sides: [] };
  });
}

/** As Spark does it: each part sorts the rows, draws the same numbers for them, and keeps its own range of those. */
export function randomSplit(input: Frame, weights: readonly number[], seed: number): Frame[] {
  const isWeight = (weight: number): boolean => Number.isFinite(weight) && weight >= 0;
  if (!Array.isArray(weights) || !weights.every(isWeight) || !weights.some(Boolean))
    badArgument('The weights', 'an array of numbers from 0 up, with a sum above 0', weights);
  const bounds = [0];
  for (const weight of weights) bounds.push(bounds[bounds.length - 1] + weight);
  const draw = nameNode('_draw');
  const compared = (operator: '>=' | '<', bound: number): Expression => ({
    kind: 'binary',
    operator,
    left: draw,
    right: { kind: 'literal', value: bound / bounds[weights.length], type: DOUBLE },
  });
  return weights.map((_, part) =>
    input.derive(async (_tree, options) => {
      const { query, columns } = await addressColumns(input, options);
      const orderBy = columns
        .filter(({ type }) => isOrderable(type))
        .map(({ node }) => ({ expression: node, descending: false }));
      const sorted = orderBy.length > 0 ? pipe(query, { kind: 'result', orderBy }) : query;
      const drawn = pipe(sorted, { kind: 'extend', items: [aliasNode(callNode('rand', valueNode(seed)), '_draw')] });
      const [left, right] = [compared('>=', bounds[part]), compared('<', bounds[part + 1])];
      const kept = pipe(drawn, { kind: 'where', condition: { kind: 'binary', operator: 'and', left, right } });
      const items = columns.map((column) => keptAs(column, column.name));
      return { query: selectFrom(kept, items), sides: [] };
    }),
  );
}
