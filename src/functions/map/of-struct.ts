/** A struct as the map of its fields that are not NULL, so that a query works however many keys its input has. */
import { BOOLEAN, mapType, quoteName, STRING, type DataType, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { newInts } from '../../vectors/allocate.js';
import { asStruct, asText, fromValues } from '../../vectors/build.js';
import { nullsOf, valueAt } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { isAllNull, mapVector, valuesVector, type Vector } from '../../vectors/vector.js';
import {
  scalar,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type Kernel,
  type ScalarFunction,
} from '../definition.js';
import type { CallExpr, Expr } from '../expr.js';
import { fieldConverters, presentFields, valueType } from './field-values.js';

type Rewrite = Required<Pick<ScalarFunction, 'rewrite' | 'rewriteKeepsName'>>;

function rewriteWith(asMap: string): Rewrite {
  return {
    rewriteKeepsName: true,
    rewrite({ name, args: [first, ...others], call }) {
      return first.type.kind === 'struct' ? call(name, call(asMap, first), ...others) : undefined;
    },
  };
}

/** These let a function of a map take a struct. One that reads only the keys has no values converted. */
export const readsStructEntries = rewriteWith('struct_as_map');
export const readsStructKeys = rewriteWith('struct_as_keys');

/** A constant key gives its field in that field's own type, which the other fields then cannot turn into text. */
export const looksUpField: Rewrite = {
  rewriteKeepsName: true,
  rewrite(call) {
    const [child, key] = call.args;
    if (child.type.kind !== 'struct') return undefined;
    const name = key.type.kind === 'string' ? call.constant(key) : undefined;
    const index = distinctFields(call).findIndex((each) => each.name === name);
    if (index < 0) return readsStructEntries.rewrite(call);
    return { kind: 'field', child, index, ...child.type.fields[index], nullable: true } satisfies Expr;
  },
};

function structOf({ args }: Call | CallExpr): StructType {
  return args[0].type as StructType;
}

function distinctFields(call: Call): StructType['fields'] {
  const { fields } = structOf(call);
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name))
      fail('DUPLICATED_MAP_KEY', `A struct that is read as a map has the field ${quoteName(name)} twice.`);
    names.add(name);
  }
  return fields;
}

/** Goes through the columns, since most fields of such a struct are NULL in any one row. */
function mapKernel(call: CallExpr, converters: readonly ((value: Value) => Value)[], type: DataType): Kernel {
  const struct = structOf(call);
  const names = asText(valuesVector(struct.fields.map(({ name }) => name)));
  return ([vector], length) => {
    const { children, nulls } = asStruct(vector, struct);
    const present = presentByRow(children, length);
    const offsets = newInts(length + 1);
    const keys: number[] = [];
    const values: Value[] = [];
    present.forEach((indexes, row) => {
      for (const index of nulls?.[row] ? [] : indexes) {
        keys.push(index);
        values.push(converters[index](valueAt(children[index], row)));
      }
      offsets[row + 1] = keys.length;
    });
    return mapVector(offsets, take(names, Int32Array.from(keys)), fromValues(type, values), nulls);
  };
}

/** For each row, the indexes of the columns that are not NULL there. */
function presentByRow(columns: readonly Vector[], length: number): number[][] {
  const present = Array.from({ length }, (): number[] => []);
  columns.forEach((column, index) => {
    if (isAllNull(column)) return;
    const nulls = nullsOf(column);
    for (let row = 0; row < length; row++) if (!nulls?.[row]) present[row].push(index);
  });
  return present;
}

function structAsMap(
  text: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
  type: (struct: StructType, context: Pick<Call, 'settings'>) => DataType,
  converters: (struct: StructType, context: EvalContext) => ((value: Value) => Value)[],
): FunctionDefinition {
  return scalar({
    ...text,
    internal: true,
    signature: 'struct',
    params: ['struct'],
    returns: (call) => ({ type: mapType(STRING, type({ kind: 'struct', fields: distinctFields(call) }, call)) }),
    row: (call, context) => presentFields(structOf(call), converters(structOf(call), context)),
    batch: (call, context) => mapKernel(call, converters(structOf(call), context), type(structOf(call), context)),
  });
}

export const ofStructFunctions: readonly FunctionDefinition[] = [
  structAsMap(
    {
      names: ['struct_as_map'],
      summary: 'The map of the fields that are not NULL, with their values in one type.',
      example: { sql: "map_values(named_struct('a', 1, 'b', NULL, 'c', 2.5D))", result: '[1.0,2.5]' },
    },
    (struct, { settings }) => valueType(struct, settings),
    fieldConverters,
  ),
  structAsMap(
    {
      names: ['struct_as_keys'],
      summary: 'A map from the name of each field that is not NULL to TRUE.',
      example: { sql: "map_keys(named_struct('a', 1, 'b', NULL))", result: '["a"]' },
    },
    () => BOOLEAN,
    ({ fields }) => fields.map(() => () => true),
  ),
];
