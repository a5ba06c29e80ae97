/** Saves the mark `untyped`, for which Spark's JSON form of a schema has no place. */
import { typeToJson } from '../../parser/json-type.js';
import { parseSchema } from '../../parser/index.js';
import { mapStrings, UNTYPED, type StructType } from '../../types/data-type.js';

/** Spark's JSON form of the schema, with the positions of the marked types among all its STRING types. */
export function markedDefinition(schema: StructType): unknown {
  const untyped: number[] = [];
  let position = 0;
  mapStrings(schema, (type) => {
    if (type.untyped) untyped.push(position);
    position++;
    return type;
  });
  return { ...(typeToJson(schema) as object), ...(untyped.length > 0 && { untyped }) };
}

export function markedSchema(definition: string): StructType {
  const untyped = new Set((JSON.parse(definition) as { untyped?: number[] }).untyped);
  let position = 0;
  return mapStrings(parseSchema(definition), (type) => (untyped.has(position++) ? UNTYPED : type)) as StructType;
}

/** Whether two definitions give the same schema, marks aside: an append drops those, and must not stop a reader. */
export function sameDefinition(a: string, b: string): boolean {
  const unmarked = (text: string): string => JSON.stringify({ ...(JSON.parse(text) as object), untyped: undefined });
  return a === b || unmarked(a) === unmarked(b);
}
