/** One element of an array or one value of a map, and how many there are. */
import { newDoubles, newInts } from '../../vectors/allocate.js';
import { INT, isIntegral, type DataType, type MapType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long, MapValue, Value } from '../../types/value.js';
import { asNumbers } from '../../vectors/build.js';
import { take } from '../../vectors/select.js';
import { numberVector } from '../../vectors/vector.js';
import { unexpectedInput } from '../checks.js';
import { castTo, coerce, describeParam } from '../coercion.js';
import {
  scalar,
  type Call,
  type FunctionDefinition,
  type Kernel,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import type { CallExpr } from '../expr.js';
import { looksUpField, readsStructEntries, readsStructKeys } from '../map/of-struct.js';
import { tightestType } from '../wider.js';
import { arrayArgument, checkComparable, equalityFor, typesDiffer, type List } from './elements.js';
import { findItems } from './kernels.js';

/** How a function counts the elements of an array. */
interface Indexing {
  /** The place from 0 that an index stands for; it may lie outside the array. */
  place(index: number, length: number): number;
  outside(index: Long, length: number): never;
}

const FROM_ZERO: Indexing = {
  place: (index) => index,
  outside: (index, length) =>
    fail('INVALID_ARRAY_INDEX', `Index ${index} is outside an array of ${length} element(s), which count from 0.`, {
      hint: 'Use get(array, index) to have NULL instead.',
    }),
};

const FROM_ONE: Indexing = {
  place: (index, length) => (index > 0 ? index - 1 : index < 0 ? length + index : indexOfZero()),
  outside: (index, length) =>
    fail('INVALID_ARRAY_INDEX_IN_ELEMENT_AT', `Index ${index} is outside an array of ${length} element(s).`, {
      hint: 'Use try_element_at to have NULL instead.',
    }),
};

export function indexOfZero(): never {
  return fail('INVALID_INDEX_OF_ZERO', 'There is no index 0: the first element is 1 and the last is -1.');
}

/** With the option `strict`, an index outside the array is an error. */
function lookup(indexing: Indexing): Pick<ScalarFunction, 'mayGiveNull' | 'row' | 'batch'> {
  const isStrict = (call: CallExpr): boolean => call.options?.strict === true;
  return {
    mayGiveNull: true,
    row(call) {
      const { type } = call.args[0];
      if (type.kind === 'map') return valueOfKey(type);
      const strict = isStrict(call);
      return (list: List, index: Long) => {
        const place = indexing.place(Number(index), list.length);
        if (place >= 0 && place < list.length) return list[place];
        return strict ? indexing.outside(index, list.length) : null;
      };
    },
    batch: (call) => (call.args[0].type.kind === 'map' ? valuesOfKeys : elementsKernel(indexing, isStrict(call))),
  };
}

function valueOfKey(type: MapType): (map: MapValue, key: Value) => Value {
  const equals = equalityFor(type.key);
  return ({ keys, values }, key) => values[keys.findIndex((each) => equals(each, key))] ?? null;
}

const valuesOfKeys: Kernel = ([maps, keys]) => {
  if (maps.form !== 'map') return undefined;
  const found = findItems(maps.offsets, maps.keys, keys);
  return found && take(maps.values, found);
};

function elementsKernel(indexing: Indexing, strict: boolean): Kernel {
  return ([lists, indexes], length) => {
    if (lists.form !== 'list') return undefined;
    const { offsets, nulls } = lists;
    const { data, nulls: indexNulls } = asNumbers(indexes);
    const items = newInts(length).fill(-1);
    for (let row = 0; row < length; row++) {
      if ((nulls !== null && nulls[row]) || (indexNulls !== null && indexNulls[row])) continue;
      const size = offsets[row + 1] - offsets[row];
      const place = indexing.place(data[row], size);
      if (place >= 0 && place < size) items[row] = offsets[row] + place;
      else if (strict) return undefined;
    }
    return take(lists.child, items);
  };
}

function element(type: DataType, strict: boolean, args?: Resolution['args']): Resolution {
  return { type, args, nullable: true, options: { strict } };
}

function resolveSubscript(call: Call): Resolution {
  const [base, key] = call.args;
  if (base.type.kind === 'map') {
    const cast = coerce(key, base.type.key, call.settings) ?? unexpectedInput(call, 1, describeParam(base.type.key));
    checkComparable(call, base.type.key);
    return element(base.type.value, false, [base, cast]);
  }
  if (!isIntegral(key.type) && key.type.kind !== 'void') unexpectedInput(call, 1, 'an integer');
  return element(arrayArgument(call, 0).element, call.settings.ansi);
}

function resolveElementAt(call: Call, strict: boolean): Resolution {
  const { settings, args } = call;
  const [base, key] = args;
  if (base.type.kind === 'array') {
    if (!isIntegral(key.type) || key.type.kind === 'long') unexpectedInput(call, 1, 'INT');
    return element(base.type.element, strict);
  }
  if (base.type.kind !== 'map') return unexpectedInput(call, 0, 'an ARRAY or a MAP');
  const type = tightestType(base.type.key, key.type, settings);
  if (!type) return typesDiffer('MAP_FUNCTION_DIFF_TYPES', call, base.type.key, key.type);
  checkComparable(call, type);
  const cast = [castTo(base, { ...base.type, key: type }, settings), castTo(key, type, settings)];
  return element(base.type.value, false, cast);
}

/** With the option `legacy`, the size of NULL is -1. */
const counting: Pick<ScalarFunction, 'seesNulls' | 'row' | 'batch'> = {
  seesNulls: true,
  row: (call) => (value: List | MapValue | null) => {
    if (value === null) return call.options?.legacy ? -1 : null;
    return 'length' in value ? value.length : value.keys.length;
  },
  batch:
    (call) =>
    ([vector], length) => {
      if (vector.form !== 'list' && vector.form !== 'map') return undefined;
      const { offsets, nulls } = vector;
      const sizes = newDoubles(length);
      for (let row = 0; row < length; row++)
        sizes[row] = nulls !== null && nulls[row] ? -1 : offsets[row + 1] - offsets[row];
      return numberVector(sizes, call.options?.legacy ? null : nulls);
    },
};

export const accessFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['subscript'],
    access: 'element',
    internal: true,
    signature: 'collection, key',
    summary: 'The element of an array at an index from 0, or the value of a key in a map.',
    example: { sql: "array('red', 'green')[1]", result: 'green' },
    params: ['any', 'any'],
    display: ([base, key]) => `${base}[${key}]`,
    ...readsStructEntries,
    returns: resolveSubscript,
    ...lookup(FROM_ZERO),
  }),
  scalar({
    names: ['get'],
    access: 'element',
    signature: 'array, index',
    summary: 'The element at an index from 0, or NULL if there is none.',
    example: { sql: "get(array('red', 'green'), 1)", result: 'green' },
    params: ['any', INT],
    returns: (call) => element(arrayArgument(call, 0).element, false),
    ...lookup(FROM_ZERO),
  }),
  scalar({
    names: ['element_at'],
    access: 'element',
    signature: 'collection, key',
    summary:
      'The element of an array at an index from 1 (from the end if negative), or the value of a key in a map. In ANSI mode an index outside the array is an error. Unlike Spark, it also takes a struct.',
    example: { sql: "element_at(array('red', 'green', 'blue'), -1)", result: 'blue' },
    params: ['any', 'any'],
    ...looksUpField,
    returns: (call) => resolveElementAt(call, call.settings.ansi),
    ...lookup(FROM_ONE),
  }),
  scalar({
    names: ['try_element_at'],
    access: 'element',
    signature: 'collection, key',
    summary: 'As `element_at`, but NULL for an index outside the array.',
    example: { sql: "try_element_at(array('red', 'green'), 3)", result: 'NULL' },
    params: ['any', 'any'],
    ...looksUpField,
    returns: (call) => resolveElementAt(call, false),
    ...lookup(FROM_ONE),
  }),
  scalar({
    names: ['size', 'cardinality'],
    access: 'outline',
    signature: 'collection',
    summary:
      'How many elements an array or a map has. For NULL it is NULL in ANSI mode, and -1 otherwise. Unlike Spark, it also counts the fields of a struct that are not NULL.',
    example: { sql: "size(map('x', 3, 'y', 4))", result: '2' },
    params: [['array', 'map', 'struct']],
    ...readsStructKeys,
    returns: ({ args, settings }) => ({
      type: INT,
      nullable: settings.ansi && args[0].nullable,
      options: { legacy: !settings.ansi },
    }),
    ...counting,
  }),
  scalar({
    names: ['array_size'],
    signature: 'array',
    summary: 'How many elements the array has.',
    example: { sql: 'array_size(array(7, NULL, 9))', result: '3' },
    params: ['array'],
    returns: INT,
    ...counting,
  }),
];
