/** Converts values to the type of a table's column, with the fields of structs matched by name at any depth. */
import { compile } from '../../../executor/expressions/evaluate.js';
import { assignTo, castTo } from '../../../functions/coercion.js';
import type { EvalContext } from '../../../functions/definition.js';
import type { ColumnRef } from '../../../functions/expr.js';
import type { DataType, StructType } from '../../../types/data-type.js';
import { asStruct } from '../../../vectors/build.js';
import { structVector, type Batch, type Vector } from '../../../vectors/vector.js';
import { byName } from '../by-name.js';
import { checkNotNull } from '../not-null.js';

/** With `evolves`, `wanted` must come from `evolvedSchema`, and the fields that `given` lacks are NULL. */
export function converter(
  given: DataType,
  wanted: DataType,
  path: string,
  evolves: boolean,
  context: EvalContext,
): (vector: Vector) => Vector {
  const { settings } = context;
  const { type, arrange } = byName(given, wanted, path, { settings, evolves });
  const column: ColumnRef = { kind: 'column', id: 0, name: path, type, nullable: true };
  const expr = evolves ? castTo(column, wanted, { ansi: true }) : assignTo(column, wanted, settings);
  const cast = compile(expr, [column], context);
  return (vector) => cast({ length: vector.length, columns: [arrange(vector)] });
}

/** The rows under a schema that has evolved to hold them. */
export async function* evolvedRows(
  rows: AsyncIterable<Batch>,
  given: StructType,
  schema: StructType,
  context: EvalContext,
): AsyncGenerator<Batch, void> {
  const convert = converter(given, schema, '', true, context);
  for await (const { length, columns } of rows) {
    const { children } = asStruct(convert(structVector(length, columns, null)), schema);
    checkNotNull(schema.fields, children);
    yield { length, columns: children };
  }
}
