import { arrayType, containsType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { zeroNormalizer } from '../array/elements.js';
import { typeMismatch } from '../checks.js';
import { aggregate, type Call, type FunctionDefinition, type Reducer, type Resolution } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { overDistinct } from './accumulator.js';
import { append } from './arguments.js';
import { Lists } from './lists.js';
import { Sets } from './sets.js';

function resolve({ args, ignoreNulls }: Call): Resolution {
  const keepNulls = ignoreNulls === false;
  return { type: arrayType(args[0].type, keepNulls), nullable: false, options: { keepNulls } };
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
      if (containsType(call.args[0].type, ({ kind }) => kind === 'map')) {
        typeMismatch(
          'UNSUPPORTED_INPUT_TYPE',
          '`collect_set` does not take maps.',
          'Collect `map_entries(…)` instead.',
        );
      }
      return resolve(call);
    },
    reducer: (call) => overDistinct({ ...collector(call), finish: zeroNormalizer(call.type) }, 1),
    accumulator: ({ args, options }) => new Sets(args[0].type, options?.keepNulls === true),
  }),
];
