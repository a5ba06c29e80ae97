/** `explode(struct)`, for objects whose keys are data. */
import { newInts } from '../../vectors/allocate.js';
import { field, sameType, STRING, type Field, type StructType } from '../../types/data-type.js';
import { asStruct, asText } from '../../vectors/build.js';
import { rowsWhere } from '../../vectors/loops.js';
import { take } from '../../vectors/select.js';
import { valuesVector, type Vector } from '../../vectors/vector.js';
import type { Settings } from '../../types/settings.js';
import type { List } from '../array/elements.js';
import { interleave } from '../array/kernels.js';
import type { EvalContext, Generated } from '../definition.js';
import { fieldConverters, valueType } from '../map/field-values.js';

export function fieldColumns(type: StructType, settings: Settings): Field[] {
  return [field('key', STRING, false), field('value', valueType(type, settings))];
}

export function fieldRows(type: StructType, context: EvalContext): (struct: List | null) => List[] {
  const converters = fieldConverters(type, context);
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
