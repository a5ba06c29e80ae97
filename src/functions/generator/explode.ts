/** The generators that give a row for each element of an array, entry of a map or field of a struct. */
import {
  field,
  INT,
  structType,
  type ArrayType,
  type Field,
  type MapType,
  type StructType,
} from '../../types/data-type.js';
import type { MapValue } from '../../types/value.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import type { Vector } from '../../vectors/vector.js';
import { arrayArgument, type List } from '../array/elements.js';
import { parentsOf, positionsOf } from '../array/kernels.js';
import { unexpectedInput } from '../checks.js';
import {
  generator,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type Generated,
  type GeneratorFunction,
} from '../definition.js';
import type { CallExpr } from '../expr.js';
import { entriesOf, entryFields } from '../map/read.js';
import { fieldColumns, fieldRows, fieldsKernel } from './struct-fields.js';

type Behaviour = Omit<GeneratorFunction, 'kind' | 'names' | 'summary' | 'example' | 'returns'> & {
  columns(call: Call): readonly Field[];
};

function collectionColumns(call: Call): Field[] {
  const { type } = call.args[0];
  if (type.kind === 'array') return [field('col', type.element, type.containsNull)];
  return type.kind === 'map' ? entryFields(type) : unexpectedInput(call, 0, 'an ARRAY or a MAP');
}

function collectionRows({ args: [{ type }] }: CallExpr, context: EvalContext): (value: never) => List[] {
  if (type.kind === 'struct') return fieldRows(type, context);
  if (type.kind === 'map') return (map: MapValue | null) => (map === null ? [] : entriesOf(map));
  return (list: List | null) => (list === null ? [] : list.map((each) => [each]));
}

function walk(vector: Vector, type: ArrayType | MapType): Generated {
  if (type.kind === 'array') {
    const { offsets, child } = asList(vector, type);
    return { parents: parentsOf(offsets), columns: [child] };
  }
  const { offsets, keys, values } = asMap(vector, type);
  return { parents: parentsOf(offsets), columns: [keys, values] };
}

function withPositions({ parents, columns }: Generated): Generated {
  return { parents, columns: [positionsOf(parents), ...columns] };
}

const explode: Behaviour = {
  signature: 'collection',
  params: ['any'],
  named: [{ name: 'collection' }],
  walks: 'elements',
  columns(call) {
    const { type } = call.args[0];
    return type.kind === 'struct' ? fieldColumns(type, call.settings) : collectionColumns(call);
  },
  rows: collectionRows,
  batch({ args: [{ type }] }) {
    return type.kind === 'struct' ? fieldsKernel(type) : ([vector]) => walk(vector, type as ArrayType | MapType);
  },
};

const posexplode: Behaviour = {
  ...explode,
  columns: (call) => [field('pos', INT, false), ...collectionColumns(call)],
  rows(call, context) {
    const rows = collectionRows(call, context);
    return (value: never) => rows(value).map((row, position) => [position, ...row]);
  },
  batch:
    ({ args: [{ type }] }) =>
    ([vector]) =>
      withPositions(walk(vector, type as ArrayType | MapType)),
};

const inline: Behaviour = {
  signature: 'input',
  params: ['any'],
  named: [{ name: 'input' }],
  walks: 'fields',
  columns(call) {
    const { element, containsNull } = arrayArgument(call, 0);
    if (element.kind !== 'struct') return unexpectedInput(call, 0, 'an ARRAY of STRUCTs');
    return containsNull ? nullable(element.fields) : element.fields;
  },
  rows({ type }) {
    const nulls = (type as StructType).fields.map(() => null);
    return (list: readonly (List | null)[] | null) => (list === null ? [] : list.map((each) => each ?? nulls));
  },
  batch(call) {
    const type = arrayArgument(call, 0);
    return ([vector]) => {
      const { offsets, child } = asList(vector, type);
      return { parents: parentsOf(offsets), columns: asStruct(child, type.element as StructType).children };
    };
  },
};

function nullable(fields: readonly Field[]): Field[] {
  return fields.map(({ name, type }) => field(name, type));
}

/** A generator and its `_outer` form. */
function withOuter(
  name: string,
  { columns, ...behaviour }: Behaviour,
  about: Pick<GeneratorFunction, 'summary' | 'example'> & { readonly outerExample: GeneratorFunction['example'] },
): FunctionDefinition[] {
  const { summary, example, outerExample } = about;
  return [
    generator({
      ...behaviour,
      names: [name],
      summary,
      example,
      returns: (call) => ({ type: structType(columns(call)) }),
    }),
    generator({
      ...behaviour,
      names: [`${name}_outer`],
      summary: `As \`${name}\`, but an empty or NULL input gives one row of NULLs.`,
      example: outerExample,
      outer: true,
      returns: (call) => ({ type: structType(nullable(columns(call))) }),
    }),
  ];
}

export const explodeFunctions: readonly FunctionDefinition[] = [
  ...withOuter('explode', explode, {
    summary:
      'A row for each element of an array (`col`) or entry of a map (`key`, `value`). Unlike Spark, it also gives a `key`, `value` row for each field of a struct.',
    example: { sql: "explode(array('north', 'south'))", result: 'north\nsouth' },
    outerExample: { sql: 'explode_outer(array_remove(array(5), 5))', result: 'NULL' },
  }),
  ...withOuter('posexplode', posexplode, {
    summary: 'A row for each element of an array or entry of a map, with its place from 0 in a first column, `pos`.',
    example: { sql: "posexplode(array('north', 'south'))", result: '0\tnorth\n1\tsouth' },
    outerExample: { sql: 'posexplode_outer(array_remove(array(5), 5))', result: 'NULL\tNULL' },
  }),
  ...withOuter('inline', inline, {
    summary: 'A row for each struct in an array, with a column for each field.',
    example: { sql: "inline(array(struct('EUR', 0.9), struct('GBP', 0.8)))", result: 'EUR\t0.9\nGBP\t0.8' },
    outerExample: { sql: 'inline_outer(CAST(NULL AS ARRAY<STRUCT<x: INT, y: INT>>))', result: 'NULL\tNULL' },
  }),
];
