/** `explode(struct)`, for objects whose keys are data. Their values merge as they would in an inferred map. */
import { jsonWriter } from '../../json/write.js';
import { newInts } from '../../vectors/allocate.js';
import {
  arrayType,
  asNullable,
  field,
  isNested,
  sameType,
  STRING,
  structType,
  VOID,
  type DataType,
  type Field,
  type StructType,
} from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import type { Value } from '../../types/value.js';
import { asStruct, asText } from '../../vectors/build.js';
import { rowsWhere } from '../../vectors/loops.js';
import { take } from '../../vectors/select.js';
import { valuesVector, type Vector } from '../../vectors/vector.js';
import type { List } from '../array/elements.js';
import { interleave } from '../array/kernels.js';
import { caster } from '../cast/index.js';
import { commonType } from '../coercion.js';
import type { Generated } from '../definition.js';

type Convert = (value: Value) => Value;

/** Structs merge by the names of their fields. What has no common type becomes text. */
function mergedType(all: readonly DataType[], settings: Settings): DataType {
  const types = all.filter((type) => type.kind !== 'void');
  if (types.length === 0) return VOID;
  if (types.every((type) => sameType(type, types[0]))) return asNullable(types[0]);
  if (types.every((type) => type.kind === 'array')) {
    return arrayType(
      mergedType(
        types.map((type) => type.element),
        settings,
      ),
    );
  }
  if (types.every((type) => type.kind === 'struct')) {
    const byName = new Map<string, DataType[]>();
    for (const { name, type } of types.flatMap((each) => each.fields)) {
      const parts = byName.get(name) ?? [];
      parts.push(type);
      byName.set(name, parts);
    }
    return structType(Array.from(byName, ([name, parts]) => field(name, mergedType(parts, settings))));
  }
  return asNullable(commonType(types, settings, { strings: false }) ?? STRING);
}

function valueType({ fields }: StructType, settings: Settings): DataType {
  return mergedType(
    fields.map((each) => each.type),
    settings,
  );
}

function converter(from: DataType, to: DataType, settings: Settings): Convert {
  if (from.kind === 'void' || sameType(from, to)) return (value) => value;
  const convert = presentConverter(from, to, settings);
  return (value) => (value === null ? null : convert(value));
}

function presentConverter(from: DataType, to: DataType, settings: Settings): Convert {
  if (from.kind === 'array' && to.kind === 'array') {
    const element = converter(from.element, to.element, settings);
    return (list) => (list as List).map(element);
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const places = new Map(from.fields.map(({ name }, index) => [name, index]));
    const readers = to.fields.map(({ name, type }): Convert => {
      const index = places.get(name);
      if (index === undefined) return () => null;
      const convert = converter(from.fields[index].type, type, settings);
      return (struct) => convert((struct as List)[index]);
    });
    return (struct) => readers.map((read) => read(struct));
  }
  if (isNested(from) && to.kind === 'string')
    return jsonWriter(from, { timeZone: settings.timeZone, keepNulls: false });
  return caster(from, to, 'ansi', settings);
}

export function fieldColumns(type: StructType, settings: Settings): Field[] {
  return [field('key', STRING, false), field('value', valueType(type, settings))];
}

export function fieldRows(type: StructType, settings: Settings): (struct: List | null) => List[] {
  const target = valueType(type, settings);
  const converters = type.fields.map((each) => converter(each.type, target, settings));
  return (struct) => (struct === null ? [] : type.fields.map(({ name }, i) => [name, converters[i](struct[i])]));
}

/** For a struct whose fields all have one type, which leaves nothing to convert. */
export function fieldsKernel(type: StructType): ((args: readonly Vector[]) => Generated) | undefined {
  const { fields } = type;
  if (fields.length === 0 || !fields.every((each) => sameType(each.type, fields[0].type))) return undefined;
  const names = asText(valuesVector(fields.map((each) => each.name)));
  return ([vector]) => {
    const { length, nulls, children } = asStruct(vector, type);
    const present = nulls && rowsWhere(nulls, 0);
    const count = present?.length ?? length;
    const parents = newInts(count * fields.length);
    const keys = newInts(parents.length);
    for (let i = 0, to = 0; i < count; i++) {
      for (let key = 0; key < fields.length; key++, to++) {
        parents[to] = present ? present[i] : i;
        keys[to] = key;
      }
    }
    const columns = present ? children.map((child) => take(child, present)) : children;
    return { parents, columns: [take(names, keys), interleave(fields[0].type, columns, count)] };
  };
}
