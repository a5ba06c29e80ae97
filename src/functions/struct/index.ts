import { field, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { structVector } from '../../vectors/vector.js';
import { typeMismatch, wrongArgumentCount } from '../checks.js';
import { scalar, type Call, type FunctionDefinition } from '../definition.js';
import { updateFunctions } from './update.js';

function fieldName(call: Call, index: number): string {
  const arg = call.args[index];
  const name = arg.type.kind === 'string' ? call.constant(arg) : undefined;
  if (typeof name === 'string') return name;
  return typeMismatch(
    name === null ? 'UNEXPECTED_NULL' : 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING',
    `Argument ${index + 1} of \`named_struct\` names a field, so it must be a constant string.`,
  );
}

/** The second, the fourth and so on. */
export function pairValues<T>(items: readonly T[]): T[] {
  return items.filter((_, index) => index % 2 === 1);
}

export const structFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['struct'],
    signature: '[value [AS name], …]',
    summary: 'A struct of the values. A field takes the name of its column or alias, or else `col1`, `col2` and so on.',
    example: { sql: "struct('Oslo' AS city, 59.9)", result: '{"city":"Oslo","col2":59.9}' },
    params: [],
    rest: 'any',
    seesNulls: true,
    returns: (call) => ({
      type: structType(call.args.map((arg, i) => field(call.argumentName(i) ?? `col${i + 1}`, arg.type, arg.nullable))),
      nullable: false,
    }),
    row:
      () =>
      (...values: Value[]) =>
        values,
    batch: () => (args, length) => structVector(length, args, null),
  }),
  scalar({
    names: ['named_struct'],
    signature: '[name, value, …]',
    summary: 'A struct with the given names and values.',
    example: { sql: "named_struct('city', 'Oslo', 'lat', 59.9)", result: '{"city":"Oslo","lat":59.9}' },
    params: [],
    rest: 'any',
    seesNulls: true,
    returns(call) {
      if (call.args.length % 2 === 1) wrongArgumentCount(call, 'an even number of');
      const fields = pairValues(call.args).map((arg, i) => field(fieldName(call, 2 * i), arg.type, arg.nullable));
      return { type: structType(fields), nullable: false };
    },
    row:
      () =>
      (...values: Value[]) =>
        pairValues(values),
    batch: () => (args, length) => structVector(length, pairValues(args), null),
  }),
  ...updateFunctions,
];
