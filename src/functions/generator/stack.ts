import { briefType } from '../../types/brief.js';
import { field, sameType, structType, VOID, type DataType, type StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { checkLength } from '../array/elements.js';
import { constantArgument, typeMismatch, unexpectedInput } from '../checks.js';
import { generator } from '../definition.js';
import { mergeNullability } from '../wider.js';

/** Nothing is cast: the values of a column have one type, bare NULLs aside. */
function columnType(types: readonly DataType[], name: string): DataType {
  const [first = VOID, ...rest] = types.filter((type) => type.kind !== 'void');
  const other = rest.find((type) => !sameType(type, first));
  if (!other) return rest.reduce(mergeNullability, first);
  const reason = `The values that \`stack\` puts in ${name} differ in type: ${briefType(first)} and ${briefType(other)}.`;
  return typeMismatch('STACK_COLUMN_DIFF_TYPES', reason, 'Cast them to one type.');
}

export const stack = generator({
  names: ['stack'],
  signature: 'n, value, …',
  summary: 'The values laid out in `n` rows, with the columns `col0`, `col1` and so on. NULLs fill up the end.',
  example: { sql: "stack(2, 'min', 3, 'max', 9)", result: 'min\t3\nmax\t9' },
  params: ['any', 'any'],
  rest: 'any',
  returns(call) {
    const [count, ...values] = call.args;
    if (count.type.kind !== 'int') unexpectedInput(call, 0, 'INT');
    const height = constantArgument(call, 0) as number | null;
    if (height === null || height < 1) typeMismatch('VALUE_OUT_OF_RANGE', '`stack` needs a row count of 1 or more.');
    const width = Math.ceil(values.length / height);
    const fields = Array.from({ length: width }, (_, column) => {
      const types = values.filter((_value, i) => i % width === column).map((value) => value.type);
      return field(`col${column}`, columnType(types, `col${column}`));
    });
    return { type: structType(fields) };
  },
  rows(call, context) {
    const { fields } = call.type as StructType;
    const nulls = fields.map(() => null);
    return (length: number, ...values: Value[]) => {
      checkLength(length, call.name, context);
      const row = (start: number): Value[] => nulls.map((_, i) => values[start + i] ?? null);
      return Array.from({ length }, (_, i) => (i * nulls.length < values.length ? row(i * nulls.length) : nulls));
    };
  },
});
