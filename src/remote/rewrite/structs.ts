/** `explode(struct)`, a struct as a map, `with_field` and `drop_fields`, spelt out field by field. */
import { fieldColumns } from '../../functions/generator/struct-fields.js';
import { becomesNull, valueType } from '../../functions/map/field-values.js';
import type { Expression, Name } from '../../parser/ast.js';
import { sameName } from '../../planner/analyzer/names.js';
import {
  arrayType,
  asNullable,
  mapType,
  STRING,
  field,
  isNested,
  sameType,
  structType,
} from '../../types/data-type.js';
import type { DataType, StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { bindOnce, call, cast, lambda, namedStruct, template, text, unlessNull } from './nodes.js';

const NULL: Expression = { kind: 'literal', value: null, type: { kind: 'void' } };

/** A field by its place. Where names repeat, a cast renames them first. */
export function fieldAt(struct: Expression, { fields }: StructType, index: number): Expression {
  const { name } = fields[index];
  if (fields.every((other, i) => i === index || other.name.toLowerCase() !== name.toLowerCase()))
    return { kind: 'field', base: struct, name };
  const numbered = structType(fields.map(({ type }, i) => field(`f${i}`, asNullable(type))));
  return { kind: 'field', base: cast(struct, numbered), name: `f${index}` };
}

function convert(value: Expression, from: DataType, to: DataType): Expression {
  if (sameType(from, to)) return value;
  if (becomesNull(from, to)) return cast(NULL, to);
  if (from.kind === 'struct' && to.kind === 'map') return presentFields(value, from, to.value);
  if (from.kind === 'map' && to.kind === 'map' && sameType(from.key, to.key)) {
    const body = lambda(['jsql_key', 'jsql_value'], (_, each) => convert(each, from.value, to.value));
    return call('transform_values', [value, body]);
  }
  if (from.kind === 'array' && to.kind === 'array') {
    const body = convert({ kind: 'name', parts: ['jsql_item'] }, from.element, to.element);
    return call('transform', [value, { kind: 'lambda', params: ['jsql_item'], body }]);
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = to.fields.map(({ name, type }) => {
      const index = from.fields.findLastIndex((other) => other.name === name);
      return [
        name,
        index < 0 ? cast(NULL, type) : convert(fieldAt(value, from, index), from.fields[index].type, type),
      ] as const;
    });
    return unlessNull(value, namedStruct(fields));
  }
  return isNested(from) && to.kind === 'string' ? call('to_json', [value]) : cast(value, to);
}

/** An array with a `key`, `value` struct for each field. */
export function fieldEntries(struct: Expression, type: StructType, settings: Settings): Expression {
  const columns = fieldColumns(type, settings);
  if (type.fields.length === 0) return cast(call('array', []), arrayType(structType(columns), false));
  return bindOnce(struct, 'jsql_struct', (once) => {
    const entries = type.fields.map((each, i) =>
      namedStruct([
        ['key', text(each.name)],
        ['value', convert(fieldAt(once, type, i), each.type, columns[1].type)],
      ]),
    );
    return unlessNull(once, call('array', entries));
  });
}

function presentFields(struct: Expression, type: StructType, to: DataType): Expression {
  if (type.fields.length === 0) return unlessNull(struct, cast(call('map', []), mapType(STRING, to)));
  const entries = type.fields.map((each, i) => {
    const value = fieldAt(struct, type, i);
    return unlessNull(
      value,
      namedStruct([
        ['key', text(each.name)],
        ['value', convert(value, each.type, to)],
      ]),
    );
  });
  return unlessNull(
    struct,
    template('map_from_entries(filter(:entries, jsql_entry -> jsql_entry IS NOT NULL))', {
      entries: call('array', entries),
    }),
  );
}

/** The map of the fields that are not NULL. */
export function fieldMap(struct: Expression, type: StructType, settings: Settings): Expression {
  return bindOnce(struct, 'jsql_struct', (once) => presentFields(once, type, valueType(type, settings)));
}

export interface Update {
  readonly path: Name;
  readonly value: Expression;
}

/** A struct of type `to`, with the fields of this one, and the update's value at its path. */
export function rebuilt(
  struct: Expression,
  from: StructType,
  to: StructType,
  nullable: boolean,
  update: Update | undefined,
  settings: Settings,
): Expression {
  const unused = new Set(from.fields.keys());
  const fields = to.fields.map(({ name, type, nullable: mayBeNull }) => {
    const inner =
      update && sameName(name, update.path[0], settings) ? { ...update, path: update.path.slice(1) } : undefined;
    if (inner?.path.length === 0) return [name, inner.value] as const;
    const index = [...unused].find((i) => sameName(from.fields[i].name, name, settings)) as number;
    unused.delete(index);
    const [old, oldType] = [fieldAt(struct, from, index), from.fields[index].type];
    const isKept = !inner && sameType(oldType, type);
    return [
      name,
      isKept ? old : rebuilt(old, oldType as StructType, type as StructType, mayBeNull, inner, settings),
    ] as const;
  });
  return nullable ? unlessNull(struct, namedStruct(fields)) : namedStruct(fields);
}
