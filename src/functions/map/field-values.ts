/** The one type of all the fields of a struct whose keys are data. They merge as they would in an inferred map. */
import { jsonWriter } from '../../json/write.js';
import {
  arrayType,
  asNullable,
  childTypes,
  field,
  isNested,
  mapType,
  sameType,
  STRING,
  structType,
  typeSql,
  VOID,
  type DataType,
  type MapType,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { isExactDouble } from '../../types/float.js';
import type { Settings } from '../../types/settings.js';
import type { MapValue, Value } from '../../types/value.js';
import type { List } from '../array/elements.js';
import { caster } from '../cast/index.js';
import { commonType } from '../coercion.js';
import type { EvalContext } from '../definition.js';

type Convert = (value: Value) => Value;

/** Whether the type is that of a place that only ever held null, `""`, `[]` or `{}`. */
export function isVacant(type: DataType): boolean {
  if (type.kind === 'array') return isUntyped(type.element);
  return type.kind === 'struct' ? type.fields.length === 0 : isUntyped(type);
}

function isUntyped(type: DataType): boolean {
  return type.kind === 'void' || (type.kind === 'string' && type.untyped === true);
}

/** Whether the values of a vacant type have no form in the merged type, and so become NULL. */
export function becomesNull(from: DataType, to: DataType): boolean {
  const fits = from.kind === to.kind || to.kind === 'string' || (from.kind === 'struct' && to.kind === 'map');
  return !fits && isVacant(from);
}

/** The types that have a say: the vacant ones count only where there are no others. */
function decisive(types: readonly DataType[]): DataType[] {
  const tests = [isVacant, isUntyped, ({ kind }: DataType) => kind === 'void'];
  return tests.map((test) => types.filter((type) => !test(type))).find((kept) => kept.length > 0) ?? [];
}

function isObject(type: DataType): type is StructType | MapType {
  return type.kind === 'struct' || (type.kind === 'map' && type.key.kind === 'string');
}

/** Structs merge by the names of their fields. What has no common type becomes text. */
function mergedType(all: readonly DataType[], settings: Settings): DataType {
  const types = decisive(all);
  if (types.length === 0) return VOID;
  if (types.every((type) => type.kind === 'array')) return arrayType(mergedType(types.flatMap(childTypes), settings));
  if (types.every((type) => type.kind === 'struct')) return mergedStruct(types, settings);
  if (types.every(isObject)) {
    const values = types.flatMap((type) => (type.kind === 'map' ? [type.value] : childTypes(type)));
    return mapType(STRING, mergedType(values, settings));
  }
  return asNullable(commonType(types, settings, { strings: false }) ?? STRING);
}

function mergedStruct(types: readonly StructType[], settings: Settings): DataType {
  // Fields may repeat a name, so structs of one type merge by place.
  if (types.every((type) => sameType(type, types[0]))) {
    const partsAt = (index: number): DataType[] => types.map(({ fields }) => fields[index].type);
    return structType(types[0].fields.map(({ name }, index) => field(name, mergedType(partsAt(index), settings))));
  }
  const byName = new Map<string, DataType[]>();
  for (const { name, type } of types.flatMap((each) => each.fields)) {
    const parts = byName.get(name) ?? [];
    parts.push(type);
    byName.set(name, parts);
  }
  return structType(Array.from(byName, ([name, parts]) => field(name, mergedType(parts, settings))));
}

export function valueType(type: StructType, settings: Settings): DataType {
  return mergedType(childTypes(type), settings);
}

/** For each field, the function that gives its value in the `valueType`. */
export function fieldConverters(type: StructType, context: EvalContext): Convert[] {
  const target = valueType(type, context.settings);
  return type.fields.map((each) => converter(each.type, target, context));
}

function converter(from: DataType, to: DataType, context: EvalContext): Convert {
  if (from.kind === 'void' || sameType(from, to)) return (value) => value;
  const convert = becomesNull(from, to) ? vacantConverter(to) : presentConverter(from, to, context);
  return (value) => (value === null ? null : convert(value));
}

/** An expression may have put text where the input had none. That text must not vanish. */
function vacantConverter(to: DataType): Convert {
  const isBlank = (value: Value): boolean => (Array.isArray(value) ? value.every(isBlank) : !value);
  return (value) =>
    isBlank(value)
      ? null
      : fail(
          'CAST_INVALID_INPUT',
          `A field that was empty in the input now holds text, but the others are ${typeSql(to)}.`,
          {
            hint: 'Cast that field to STRING, or to the type of the others.',
          },
        );
}

function presentConverter(from: DataType, to: DataType, context: EvalContext): Convert {
  const { settings } = context;
  if (from.kind === 'array' && to.kind === 'array') {
    const element = converter(from.element, to.element, context);
    return (list) => (list as List).map(element);
  }
  if (from.kind === 'struct' && to.kind === 'struct') return structConverter(from, to, context);
  if (isObject(from) && to.kind === 'map' && isObject(to)) return mapConverter(from, to, context);
  if (isNested(from) && to.kind === 'string')
    return jsonWriter(from, { timeZone: settings.timeZone, keepNulls: false });
  const cast = caster(from, to, 'ansi', settings);
  const isInteger = from.kind === 'long' || (from.kind === 'decimal' && from.scale === 0);
  return isInteger && to.kind === 'double' ? announcingRounding(cast, context) : cast;
}

function structConverter(from: StructType, to: StructType, context: EvalContext): Convert {
  const places = new Map(from.fields.map(({ name }, index) => [name, index]));
  const readers = to.fields.map(({ name, type }): Convert => {
    const index = places.get(name);
    if (index === undefined) return () => null;
    const convert = converter(from.fields[index].type, type, context);
    return (struct) => convert((struct as List)[index]);
  });
  return (struct) => readers.map((read) => read(struct));
}

function mapConverter(from: StructType | MapType, to: MapType, context: EvalContext): Convert {
  if (from.kind === 'struct')
    return presentFields(
      from,
      from.fields.map(({ type }) => converter(type, to.value, context)),
    );
  const convert = converter(from.value, to.value, context);
  return (map) => ({ keys: (map as MapValue).keys, values: (map as MapValue).values.map(convert) });
}

/** Gives the map of a struct's fields that are not NULL. */
export function presentFields({ fields }: StructType, converters: readonly Convert[]): Convert {
  return (struct) => {
    const [keys, values]: Value[][] = [[], []];
    (struct as List).forEach((value, index) => {
      if (value === null) return;
      keys.push(fields[index].name);
      values.push(converters[index](value));
    });
    return { keys, values };
  };
}

const ROUNDED = {
  condition: 'INTEGER_ROUNDED',
  message:
    'The fields of a struct merge as DOUBLE, which rounds a long integer among them. To keep every digit, read that field by its name.',
};

function announcingRounding(cast: Convert, context: EvalContext): Convert {
  return (value) => {
    if (typeof value === 'bigint' && !isExactDouble(value)) context.warn(ROUNDED);
    return cast(value);
  };
}
