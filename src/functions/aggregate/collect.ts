import { arrayType, containsType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { zeroNormalizer } from '../array/elements.js';
import { typeMismatch, unexpectedInput } from '../checks.js';
import { aggregate, type Call, type FunctionDefinition, type Reducer, type Resolution } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { overDistinct } from './accumulator.js';
import { append } from './arguments.js';
import { Lists } from './lists.js';
import { Sets } from './sets.js';

function resolve({ args, ignoreNulls }: Call, element = args[0].type): Resolution {
  const keepNulls = ignoreNulls === false;
  return { type: arrayType(element, keepNulls), nullable: false, options: { keepNulls } };
}

function collector({ options }: CallExpr): Reducer<Value[]> {
  const keepNulls = options?.keepNulls === true;
  return {
    start: () => [],
    add(items, item: Value) {
      if (item !== null || keepNulls) items.push(item);
      return items;
    },
    merge: append,
    finish: (items) => items.slice(),
    size: (items) => items.length,
  };
}

function checkNoMaps({ name, args }: Call): void {
  if (!containsType(args[0].type, ({ kind }) => kind === 'map')) return;
  typeMismatch('UNSUPPORTED_INPUT_TYPE', `\`${name}\` does not take maps.`, 'Collect `map_entries(…)` instead.');
}

function distinctCollector(call: CallExpr): Reducer<unknown> {
  return overDistinct({ ...collector(call), finish: zeroNormalizer(call.type) }, 1);
}

function displayAs(name: string): (args: readonly string[], call: CallExpr) => string {
  return ([arg], { options }) => `${name}(${arg})${options?.keepNulls ? ' RESPECT NULLS' : ''}`;
}

const TAGS = "VALUES ('red'), (NULL), ('blue'), ('red') t(tag)";

export const collectFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['collect_list', 'array_agg'],
    signature: 'expr',
    summary: 'An array of the values in row order. NULLs are left out, unless `RESPECT NULLS` follows.',
    example: { sql: 'collect_list(tag)', from: TAGS, result: '["red","blue","red"]' },
    params: ['any'],
    seesNulls: true,
    nullTreatment: true,
    display: displayAs('collect_list'),
    returns: resolve,
    reducer: collector,
    accumulator: ({ args, options }) => new Lists({ type: args[0].type, keepNulls: options?.keepNulls === true }),
  }),
  aggregate({
    names: ['collect_set'],
    signature: 'expr',
    summary:
      'An array of the distinct values, in the order first seen. NULL is left out, unless `RESPECT NULLS` follows.',
    example: { sql: 'sort_array(collect_set(tag))', from: TAGS, result: '["blue","red"]' },
    params: ['any'],
    seesNulls: true,
    nullTreatment: true,
    display: displayAs('collect_set'),
    returns(call) {
      checkNoMaps(call);
      return resolve(call);
    },
    reducer: distinctCollector,
    accumulator: ({ args, options }) => new Sets(args[0].type, options?.keepNulls === true),
  }),
  aggregate({
    names: ['collect_union'],
    signature: 'array',
    summary:
      'The distinct elements of all the arrays, in the order first seen. NULL is left out, unless `RESPECT NULLS` follows.',
    example: { sql: 'collect_union(ids)', from: 'VALUES (array(4, 5)), (array(5, 6)) t(ids)', result: '[4,5,6]' },
    params: ['any'],
    nullTreatment: true,
    display: displayAs('collect_union'),
    returns(call) {
      const [{ type }] = call.args;
      if (type.kind !== 'array') return unexpectedInput(call, 0, 'an ARRAY');
      checkNoMaps(call);
      return resolve(call, type.element);
    },
    reducer(call) {
      const set = distinctCollector(call);
      return { ...set, add: (seen, items: readonly never[]) => items.reduce((all, item) => set.add(all, item), seen) };
    },
  }),
];
