/** Changing the fields of a struct, as a Column's `withField` and `dropFields` do. */
import { parseName } from '../../parser/index.js';
import { briefType } from '../../types/brief.js';
import {
  field,
  quoteName,
  STRING,
  structType,
  type DataType,
  type Field,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { presentArgument, typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';

/** Where each field of the new struct comes from: an old field, the new value, or an old field that is itself changed. */
type Recipe = readonly (number | 'value' | { readonly index: number; readonly inner: Recipe })[];

interface Change {
  readonly path: readonly string[];
  /** Without one, the field is dropped. */
  readonly value?: Omit<Field, 'name'>;
}

function plan(type: DataType, changes: readonly Change[], call: Call): { type: StructType; recipe: Recipe } {
  if (type.kind !== 'struct')
    typeMismatch('UNEXPECTED_INPUT_TYPE', `Only a struct has fields to change, not ${briefType(type)}.`);
  const means = (name: string, { name: own }: Field): boolean =>
    name === own ||
    (!call.settings.caseSensitive &&
      name.toLowerCase() === own.toLowerCase() &&
      !type.fields.some((each) => each.name === name));
  const parts = type.fields.flatMap((each, index): [Field, Recipe[number]][] => {
    const own = changes.filter(({ path }) => means(path[0], each));
    const whole = own.find(({ path }) => path.length === 1);
    if (whole) return whole.value ? [[{ ...whole.value, name: whole.path[0] }, 'value']] : [];
    if (own.length === 0) return [[each, index]];
    const inner = plan(
      each.type,
      own.map((change) => ({ ...change, path: change.path.slice(1) })),
      call,
    );
    return [[field(each.name, inner.type, each.nullable), { index, inner: inner.recipe }]];
  });
  for (const { path, value } of changes) {
    if (type.fields.some((each) => means(path[0], each))) continue;
    if (path.length > 1) fail('FIELD_NOT_FOUND', `The struct has no field ${quoteName(path[0])}.`);
    if (value) parts.push([{ ...value, name: path[0] }, 'value']);
  }
  if (parts.length === 0) typeMismatch('CANNOT_DROP_ALL_FIELDS', 'A struct must keep at least one field.');
  return { type: structType(parts.map(([each]) => each)), recipe: parts.map(([, source]) => source) };
}

function resolve(call: Call, changes: readonly Change[]): Resolution {
  const { type, recipe } = plan(call.args[0].type, changes, call);
  return { type, nullable: call.args[0].nullable, options: { recipe } };
}

function pathAt(call: Call, index: number): string[] {
  return fieldPath(presentArgument(call, index) as string);
}

export function fieldPath(text: string): string[] {
  return text.includes('`') ? parseName(text) : text.split('.');
}

function follow(recipe: Recipe, struct: Value, value: Value): Value {
  if (struct === null) return null;
  const old = struct as readonly Value[];
  return recipe.map((source) =>
    source === 'value'
      ? value
      : typeof source === 'number'
        ? old[source]
        : follow(source.inner, old[source.index], value),
  );
}

export const updateFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['with_field'],
    signature: 'struct, path, value',
    summary: 'The struct with a field added or replaced. A dotted path reaches into inner structs.',
    example: { sql: "with_field(named_struct('city', 'Oslo'), 'lat', 59.9)", result: '{"city":"Oslo","lat":59.9}' },
    extension: true,
    params: ['struct', STRING, 'any'],
    seesNulls: true,
    display: ([struct, , value]) => `update_fields(${struct}, WithField(${value}))`,
    returns: (call) =>
      resolve(call, [{ path: pathAt(call, 1), value: { type: call.args[2].type, nullable: call.args[2].nullable } }]),
    row:
      ({ options }) =>
      (struct: Value, _path: Value, value: Value) =>
        follow(options?.recipe as Recipe, struct, value),
  }),
  scalar({
    names: ['drop_fields'],
    signature: 'struct, path, …',
    summary: 'The struct without these fields. A dotted path reaches into inner structs.',
    example: { sql: "drop_fields(named_struct('city', 'Oslo', 'lat', 59.9), 'lat')", result: '{"city":"Oslo"}' },
    extension: true,
    params: ['struct'],
    rest: STRING,
    display: ([struct, ...paths]) => `update_fields(${[struct, ...paths.map(() => 'dropfield()')].join(', ')})`,
    returns: (call) =>
      resolve(
        call,
        call.args.slice(1).map((_, i) => ({ path: pathAt(call, i + 1) })),
      ),
    row:
      ({ options }) =>
      (struct: Value) =>
        follow(options?.recipe as Recipe, struct, null),
  }),
];
