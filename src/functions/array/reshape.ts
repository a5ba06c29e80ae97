/** Cutting, flattening, turning and joining arrays. */
import { arrayType, BINARY, INT, isNested, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long, Value } from '../../types/value.js';
import { checkSize, unexpectedInput } from '../checks.js';
import { castTo } from '../coercion.js';
import { scalar, type Call, type FunctionDefinition } from '../definition.js';
import { arrayJoinKernel } from '../string/join-kernels.js';
import { MersenneTwister } from '../mersenne-twister.js';
import { arrayArgument, checkExactType, checkLength, type List } from './elements.js';

function slice(list: List, start: number, length: number): List {
  if (start === 0) fail('INVALID_PARAMETER_VALUE.START', '`slice` cannot start at 0: the first element is 1.');
  if (length < 0) fail('INVALID_PARAMETER_VALUE.LENGTH', `\`slice\` cannot take ${length} elements.`);
  const from = start > 0 ? start - 1 : list.length + start;
  return from < 0 ? [] : list.slice(from, from + length);
}

function shuffleSeed(call: Call): Value {
  if (call.args.length === 1) return call.seed();
  const seed = call.args[1];
  const value = seed.type.kind === 'int' || seed.type.kind === 'long' ? call.constant(seed) : null;
  return value ?? fail('INVALID_PARAMETER_VALUE.LONG', 'The seed of `shuffle` must be a constant integer.');
}

export const reshapeFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['slice'],
    signature: 'array, start, length',
    summary: 'Up to `length` elements from the place `start`, which counts from 1, or from the end if negative.',
    example: { sql: 'slice(array(10, 20, 30, 40), -3, 2)', result: '[20,30]' },
    params: ['array', INT, INT],
    returns: ({ args }) => ({ type: args[0].type }),
    row: () => slice,
  }),
  scalar({
    names: ['array_compact'],
    signature: 'array',
    summary: 'The array without its NULLs.',
    example: { sql: 'array_compact(array(NULL, 6, NULL, 8))', result: '[6,8]' },
    params: ['array'],
    returns: (call) => ({ type: arrayType(arrayArgument(call, 0).element, false) }),
    row: () => (list: List) => list.filter((each) => each !== null),
  }),
  scalar({
    names: ['flatten'],
    signature: 'arrays',
    summary: 'The elements of an array of arrays, as one array. NULL if any of the arrays is NULL.',
    example: { sql: 'flatten(array(array(5), array(), array(6, 7)))', result: '[5,6,7]' },
    params: ['any'],
    mayGiveNull: true,
    returns(call) {
      const { element, containsNull } = arrayArgument(call, 0);
      if (element.kind !== 'array') unexpectedInput(call, 0, 'an ARRAY of ARRAYs');
      return { type: element, nullable: call.args[0].nullable || containsNull };
    },
    row: (call, context) => (outer: readonly (List | null)[]) => {
      if (outer.includes(null)) return null;
      const lists = outer as readonly List[];
      const length = lists.reduce((sum, list) => sum + list.length, 0);
      checkLength(length, call.name, context);
      const flat: Value[] = [];
      for (const list of lists) for (const each of list) flat.push(each);
      return flat;
    },
  }),
  scalar({
    names: ['reverse'],
    signature: 'value',
    summary: 'The characters of a string, the bytes of a binary or the elements of an array, last first.',
    example: { sql: 'reverse(array(10, 20, 30))', result: '[30,20,10]' },
    params: [[STRING, BINARY, 'array']],
    returns: ({ args }) => ({ type: args[0].type }),
    row: () => (value: string | Uint8Array | List) => {
      if (typeof value === 'string') return Array.from(value).reverse().join('');
      return value.toReversed();
    },
  }),
  scalar({
    names: ['shuffle'],
    signature: 'array[, seed]',
    summary: 'The elements in a random order. A seed makes the order the same in each run.',
    example: { sql: 'shuffle(array(10, 20, 30, 40, 50, 60), 7)', result: '[10,20,50,60,40,30]' },
    params: ['array', 'any'],
    optional: 1,
    volatile: true,
    returns: (call) => ({ type: call.args[0].type, args: [call.args[0]], options: { seed: shuffleSeed(call) } }),
    row({ options }) {
      const random = new MersenneTwister(options?.seed as Long);
      return (list: List) => {
        const shuffled = [...list];
        list.forEach((each, i) => {
          const other = random.below(i + 1);
          shuffled[i] = shuffled[other];
          shuffled[other] = each;
        });
        return shuffled;
      };
    },
  }),
  scalar({
    names: ['array_join'],
    signature: 'array, separator[, nullText]',
    summary: 'The elements as text, with the separator between them. NULLs are left out unless `nullText` stands in.',
    example: { sql: "array_join(array('usr', NULL, 'bin'), '/', '?')", result: 'usr/?/bin' },
    params: ['array', 'any', 'any'],
    optional: 1,
    returns(call) {
      const { args, settings } = call;
      const array = arrayArgument(call, 0);
      if (isNested(array.element)) unexpectedInput(call, 0, 'an ARRAY of strings or other simple values');
      for (let i = 1; i < args.length; i++) checkExactType(call, i, STRING);
      return { type: STRING, args: args.with(0, castTo(args[0], { ...array, element: STRING }, settings)) };
    },
    row: (call, context) => (list: readonly (string | null)[], separator: string, nullText?: string) => {
      const parts =
        nullText === undefined ? list.filter((each) => each !== null) : list.map((each) => each ?? nullText);
      const size = parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length);
      checkSize(size, call.name, context);
      return parts.join(separator);
    },
    batch: arrayJoinKernel,
  }),
];
