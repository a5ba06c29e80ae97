/** Holds inserted rows to the NOT NULL of columns, and of the struct fields in them. */
import { containsType, type DataType, type Field } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import { nullsOf } from '../../vectors/read.js';
import type { Nulls, Vector } from '../../vectors/vector.js';

/** `absent` are the rows in which the enclosing struct is NULL, and so has no fields. */
export function checkNotNull(
  fields: readonly Field[],
  columns: readonly Vector[],
  prefix = '',
  absent: Nulls = null,
): void {
  fields.forEach(({ name, type, nullable }, i) => {
    if (!nullable && nullsOf(columns[i])?.some((isNull, row) => isNull && !absent?.[row]))
      fail('NOT_NULL_ASSERT_VIOLATION', `The column \`${prefix}${name}\` cannot be NULL.`);
    checkInside(type, columns[i], `${prefix}${name}.`);
  });
}

function checkInside(type: DataType, vector: Vector, prefix: string): void {
  if (!containsType(type, (part) => part.kind === 'struct' && part.fields.some(({ nullable }) => !nullable))) return;
  if (type.kind === 'array') checkInside(type.element, asList(vector, type).child, prefix);
  else if (type.kind === 'struct') checkNotNull(type.fields, asStruct(vector, type).children, prefix, nullsOf(vector));
  else if (type.kind === 'map') {
    const { keys, values } = asMap(vector, type);
    checkInside(type.key, keys, prefix);
    checkInside(type.value, values, prefix);
  }
}
