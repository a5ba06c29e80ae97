/** Making maps. */
import { briefType } from '../../types/brief.js';
import { mapType, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { MapValue, Value } from '../../types/value.js';
import { unified } from '../array/build.js';
import { arrayArgument, checkExactType, checkLength, type List } from '../array/elements.js';
import { anyNullable, typeMismatch, unexpectedInput, wrongArgumentCount } from '../checks.js';
import { scalar, type FunctionDefinition } from '../definition.js';
import { literal } from '../expr.js';
import { splitter } from '../regexp/functions.js';
import { pairValues } from '../struct/index.js';
import { checkedMapType, mapMaker } from './keys.js';

function pairKeys<T>(items: readonly T[]): T[] {
  return items.filter((_, index) => index % 2 === 0);
}

function column(entries: readonly List[], index: number): List {
  return entries.map((entry) => entry[index] ?? null);
}

export const buildFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['map'],
    signature: '[key, value, …]',
    summary: 'A map of the keys and values, each cast to their common type.',
    example: { sql: "map('width', 80, 'height', 24)", result: '{"height":24,"width":80}' },
    params: [],
    rest: 'any',
    seesNulls: true,
    returns(call) {
      if (call.args.length % 2 === 1) wrongArgumentCount(call, 'an even number of');
      const keys = unified(call, pairKeys(call.args), 'The keys of `map`');
      const values = unified(call, pairValues(call.args), 'The values of `map`');
      return {
        type: checkedMapType(keys.type, values.type, anyNullable(values.args)),
        args: keys.args.flatMap((key, i) => [key, values.args[i]]),
        nullable: false,
      };
    },
    row({ type }, { settings }) {
      const make = mapMaker(type, settings);
      return (...items: Value[]) => make(pairKeys(items), pairValues(items));
    },
  }),
  scalar({
    names: ['map_from_arrays'],
    signature: 'keys, values',
    summary: 'A map from an array of keys and an array of as many values.',
    example: { sql: "map_from_arrays(array('x', 'y'), array(3, 4))", result: '{"x":3,"y":4}' },
    params: ['array', 'array'],
    returns(call) {
      const values = arrayArgument(call, 1);
      return { type: checkedMapType(arrayArgument(call, 0).element, values.element, values.containsNull) };
    },
    row({ type }, { settings }) {
      const make = mapMaker(type, settings);
      return (keys: List, values: List) => {
        if (keys.length === values.length) return make(keys, values);
        const reason = `\`map_from_arrays\` got ${keys.length} key(s) but ${values.length} value(s).`;
        return fail('INVALID_PARAMETER_VALUE.LENGTH', reason);
      };
    },
  }),
  scalar({
    names: ['map_from_entries'],
    signature: 'entries',
    summary: 'A map from an array of structs, each of a key and a value. NULL if any of the structs is NULL.',
    example: { sql: "map_from_entries(array(struct('x', 3), struct('y', 4)))", result: '{"x":3,"y":4}' },
    params: ['any'],
    mayGiveNull: true,
    returns(call) {
      const { element, containsNull } = arrayArgument(call, 0);
      if (element.kind !== 'struct' || element.fields.length !== 2) {
        return unexpectedInput(call, 0, 'an ARRAY of STRUCTs with two fields');
      }
      const [key, value] = element.fields;
      return {
        type: checkedMapType(key.type, value.type, value.nullable),
        nullable: anyNullable(call.args) || containsNull,
      };
    },
    row({ type }, { settings }) {
      const make = mapMaker(type, settings);
      return (entries: readonly (List | null)[]) => {
        if (!entries.every((entry) => entry !== null)) return null;
        return make(column(entries, 0), column(entries, 1));
      };
    },
  }),
  scalar({
    names: ['map_concat'],
    signature: '[map, …]',
    summary: 'The entries of all the maps, as one map.',
    example: { sql: "map_concat(map('x', 3), map('y', 4))", result: '{"x":3,"y":4}' },
    params: [],
    rest: 'any',
    returns(call) {
      const other = call.args.find((arg) => arg.type.kind !== 'map');
      if (other)
        typeMismatch('MAP_CONCAT_DIFF_TYPES', `\`map_concat\` takes only maps, but got ${briefType(other.type)}.`);
      return call.args.length === 0 ? { type: mapType(STRING, STRING) } : unified(call, call.args, call.name);
    },
    row(call, context) {
      const make = mapMaker(call.type, context.settings);
      return (...maps: MapValue[]) => {
        const keys = maps.flatMap((map) => map.keys);
        checkLength(keys.length, call.name, context);
        return make(
          keys,
          maps.flatMap((map) => map.values),
        );
      };
    },
  }),
  scalar({
    names: ['str_to_map'],
    signature: 'str[, entrySeparator[, keySeparator]]',
    summary: 'A map from text. The separators are regular expressions, by default `,` and `:`.',
    example: { sql: "str_to_map('page=2&sort=new', '&', '=')", result: '{"page":"2","sort":"new"}' },
    params: ['any', 'any', 'any'],
    optional: 2,
    returns(call) {
      call.args.forEach((_, i) => checkExactType(call, i, STRING));
      const [text, entries = literal(',', STRING), keys = literal(':', STRING)] = call.args;
      return { type: mapType(STRING, STRING), args: [text, entries, keys] };
    },
    row(call, context) {
      const make = mapMaker(call.type, context.settings);
      const [splitText, splitEntry] = [splitter(call, context), splitter(call, context)];
      return (text: string, entrySeparator: string, keySeparator: string) => {
        const entries = splitText(text, entrySeparator, -1).map((entry) => splitEntry(entry, keySeparator, 2));
        return make(column(entries, 0), column(entries, 1));
      };
    },
  }),
];
