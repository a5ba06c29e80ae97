/** Changes a table's schema without touching its rows, and refuses a change that the rows would not survive. */
import {
  childTypes,
  isNested,
  isUntyped,
  quoteIfNeeded,
  sameType,
  structType,
  typeSql,
  type DataType,
  type Field,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Chunk } from './chunk.js';
import { fieldIds, fieldNode, schemaWithIds, type FieldNode, type TableSchema } from './fields.js';
import { widens } from './widen.js';

type Path = readonly string[];

function shown(path: Path): string {
  return path.map(quoteIfNeeded).join('.');
}

function refuse(path: Path, why: string): never {
  return fail('NOT_SUPPORTED_CHANGE_COLUMN', `The column ${shown(path)} ${why}.`);
}

/** The children of a type as fields, under the names by which Spark's ALTER TABLE reaches them. */
export function childFields(type: DataType): readonly Field[] {
  if (type.kind === 'struct') return type.fields;
  if (type.kind === 'array') return [{ name: 'element', type: type.element, nullable: type.containsNull }];
  if (type.kind !== 'map') return [];
  return [
    { name: 'key', type: type.key, nullable: false },
    { name: 'value', type: type.value, nullable: type.valueContainsNull },
  ];
}

/** For each field of `to`, the place of the field of `from` with its name, if any. A struct may repeat a name. */
function placesByName(from: readonly Field[], to: readonly Field[]): (number | undefined)[] {
  const places = new Map<string, number[]>();
  from.forEach(({ name }, i) => places.set(name, [...(places.get(name) ?? []), i]));
  return to.map(({ name }) => places.get(name)?.shift());
}

function holdsOnlySafeIntegers(field: number, chunks: readonly Chunk[]): boolean {
  return chunks.every((chunk) => {
    const bounds = chunk.statistics?.(field)?.bounds;
    return !bounds || (Number.isSafeInteger(Number(bounds.min)) && Number.isSafeInteger(Number(bounds.max)));
  });
}

function holdsNoText(field: number, chunks: readonly Chunk[]): boolean {
  return chunks.every((chunk) => !chunk.statistics?.(field)?.bounds?.max);
}

/** Matches fields by their exact names. Those that only `type` has are added, and those that it lacks are dropped. */
export function alteredSchema(schema: TableSchema, type: StructType, chunks: readonly Chunk[]): TableSchema {
  let { nextField } = schema;
  const newNode = (added: DataType): FieldNode => fieldNode(added, () => nextField++);

  function alterChildren(old: Omit<FieldNode, 'id'>, to: DataType, path: Path, isInKey: boolean): FieldNode[] {
    const [before, after] = [childFields(old.type), childFields(to)];
    const places = placesByName(before, after);
    if (isInKey && places.filter((place) => place !== undefined).length < before.length)
      refuse(path, "is in a map's key, and cannot lose a field");
    return after.map((field, i) => {
      const [place, inner] = [places[i], [...path, field.name]];
      const mayHaveNulls = chunks.length > 0 && (place === undefined || before[place].nullable);
      if (mayHaveNulls && !field.nullable) refuse(inner, 'cannot become NOT NULL in a table that has rows');
      if (place === undefined) return newNode(field.type);
      return alter(old.children[place], field.type, inner, isInKey || (to.kind === 'map' && i === 0));
    });
  }

  function alter(old: FieldNode, to: DataType, path: Path, isInKey: boolean): FieldNode {
    const { id, type: from } = old;
    if (from.kind === 'void' || (isUntyped(from) && to.kind !== 'string' && holdsNoText(id, chunks)))
      return newNode(to);
    if (isNested(from) && from.kind === to.kind)
      return { id, type: to, children: alterChildren(old, to, path, isInKey) };
    if (from.kind === 'long' && to.kind === 'double') {
      if (!holdsOnlySafeIntegers(id, chunks))
        refuse(path, 'holds integers that are too large for DOUBLE to keep exactly');
    } else if (!sameType(from, to) && !widens(from, to)) {
      const [was, wanted] = [from, to].map((each) => (isNested(each) ? each.kind.toUpperCase() : typeSql(each)));
      refuse(path, `cannot change from ${was} to ${wanted} without losing data`);
    }
    return { id, type: to, children: [] };
  }

  const columns = alterChildren({ type: schema.type, children: schema.columns }, type, [], false);
  return { type, columns, nextField };
}

export function renamedSchema(schema: TableSchema, path: Path, name: string): TableSchema {
  const missing = (): never => fail('FIELD_NOT_FOUND', `There is no column or field ${shown(path)} to rename.`);

  function rename(type: DataType, [step, ...rest]: Path): DataType {
    const place = childFields(type).findIndex((field) => field.name === step);
    if (place < 0) return missing();
    if (rest.length === 0) {
      if (type.kind !== 'struct') return missing();
      if (type.fields.some((field, i) => i !== place && field.name === name))
        fail('COLUMN_ALREADY_EXISTS', `There is already a column ${shown([...path.slice(0, -1), name])}.`);
      return structType(type.fields.with(place, { ...type.fields[place], name }));
    }
    const child = rename(childTypes(type)[place], rest);
    if (type.kind === 'struct') return structType(type.fields.with(place, { ...type.fields[place], type: child }));
    return { ...type, [step]: child };
  }

  return schemaWithIds(rename(schema.type, path) as StructType, fieldIds(schema.columns), schema.nextField);
}
