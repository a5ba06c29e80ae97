/** `value:path` on a struct, an array or a map, which is the same path in the value's JSON text. */
import type { PathStep } from '../../json/path.js';
import { STRING } from '../../types/data-type.js';
import type { Call } from '../definition.js';
import { literal, type Expr } from '../expr.js';

export function pathInNested(call: Call, steps: readonly PathStep[]): Expr {
  const [base, path] = call.args;
  return call.call('json_path', call.call('to_json', narrowed(base, steps, call)), path);
}

/** A struct with only the fields that the path can reach, so that a scan reads no others and none is written. */
function narrowed(value: Expr, [step, ...rest]: readonly PathStep[], call: Call): Expr {
  const { type } = value;
  if (type.kind !== 'struct' || typeof step !== 'string' || !isStored(value)) return value;
  const places = [...type.fields.keys()].filter((i) => type.fields[i].name.toLowerCase() === step.toLowerCase());
  const fields = places.flatMap((index) => {
    const { name, type: fieldType } = type.fields[index];
    const field: Expr = { kind: 'field', child: value, index, name, type: fieldType, nullable: true };
    // Among keys that differ by case, the path takes one that is not NULL, and a narrowed struct never is NULL.
    return [literal(name, STRING), places.length > 1 ? field : narrowed(field, rest, call)];
  });
  return call.call('named_struct', ...fields);
}

/** Whether the value is a column or a field of one, which costs nothing to mention twice. */
function isStored(value: Expr): boolean {
  return value.kind === 'column' || (value.kind === 'field' && isStored(value.child));
}
