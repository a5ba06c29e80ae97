import { BOOLEAN, field, LONG, structType, type ArrayType } from '../../types/data-type.js';
import type { List } from '../array/elements.js';
import { unexpectedInput } from '../checks.js';
import { generator } from '../definition.js';

export const unnestRows = generator({
  names: ['unnest_rows'],
  internal: true,
  signature: 'withOrdinality, array, …',
  summary: '`UNNEST` in FROM: a row for each index of the longest array.',
  example: { sql: '*', from: "UNNEST(array(4, 5), array('a')) WITH ORDINALITY", result: '4\ta\t1\n5\tNULL\t2' },
  params: [BOOLEAN],
  rest: 'any',
  returns(call) {
    const [withOrdinality, ...arrays] = call.args;
    const fields = arrays.map(({ type }, i) => {
      if (type.kind !== 'array') unexpectedInput({ name: 'unnest', args: arrays }, i, 'an ARRAY');
      const { element, containsNull } = type as ArrayType;
      return arrays.length === 1 ? field('col', element, containsNull) : field(`col${i}`, element);
    });
    return { type: structType(call.constant(withOrdinality) ? [...fields, field('ordinality', LONG, false)] : fields) };
  },
  rows:
    () =>
    (withOrdinality: boolean, ...lists: (List | null)[]) =>
      Array.from({ length: Math.max(...lists.map((list) => list?.length ?? 0)) }, (_, index) => {
        const row = lists.map((list) => list?.[index] ?? null);
        return withOrdinality ? [...row, index + 1] : row;
      }),
});
