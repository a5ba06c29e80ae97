/** Joining values, and choosing among them. */
import { concatBytes } from '../../types/bytes.js';
import { arrayType, BINARY, INT, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { totalLength } from '../../vectors/concat.js';
import { checkLength } from '../array/elements.js';
import { checkSize, typeMismatch, unexpectedInput } from '../checks.js';
import { coerce, commonType, unify } from '../coercion.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import type { Expr } from '../expr.js';
import { allBinary } from './arguments.js';
import { concatWsKernel } from './join-kernels.js';
import { concatKernel } from './kernels.js';

/** The arguments from `first` on stay binary if they all are, and otherwise become strings. */
function stringsOrBinary(call: Call, first: number): Resolution {
  if (allBinary(call.args.slice(first))) return { type: BINARY };
  const toString = (arg: Expr, i: number): Expr =>
    coerce(arg, STRING, call.settings) ?? unexpectedInput(call, i, 'a string or a binary value');
  return { type: STRING, args: call.args.map((arg, i) => (i < first ? arg : toString(arg, i))) };
}

function resolveConcat(call: Call): Resolution {
  const arrays = call.args.filter((arg) => arg.type.kind === 'array').length;
  if (arrays === 0) return stringsOrBinary(call, 0);
  if (arrays < call.args.length) {
    typeMismatch('DATA_DIFF_TYPES', '`concat` joins an array only to arrays.', 'Wrap a single value in `array(…)`.');
  }
  const args = unify(call.args, call.settings, 'The arguments of `concat`');
  const types = args.map((arg) => arg.type);
  return { type: commonType(types, call.settings)!, args };
}

export const concatFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['concat'],
    signature: 'value, …',
    summary: 'Joins strings, binary values or arrays; NULL if any is NULL. Also written `a || b`.',
    example: { sql: "concat('id-', 42)", result: 'id-42' },
    params: [],
    rest: 'any',
    returns: resolveConcat,
    row:
      ({ name, type }, context) =>
      (...parts: (string | Uint8Array | Value[])[]) => {
        (type.kind === 'array' ? checkLength : checkSize)(totalLength(parts), name, context);
        if (type.kind === 'string') return parts.join('');
        return type.kind === 'binary' ? concatBytes(parts as Uint8Array[]) : (parts as Value[][]).flat();
      },
    batch: ({ type }, context) => (type.kind === 'string' ? concatKernel(context.maxValueSize) : undefined),
  }),
  scalar({
    names: ['concat_ws'],
    signature: 'separator, value, …',
    summary: 'Joins strings and the elements of arrays with a separator, and skips NULLs.',
    example: { sql: "concat_ws('/', 'a', NULL, array('b', 'c'))", result: 'a/b/c' },
    params: [STRING],
    rest: [STRING, arrayType(STRING)],
    seesNulls: true,
    returns: ({ args }) => ({ type: STRING, nullable: args[0].nullable }),
    row:
      (call, context) =>
      (separator: string | null, ...values: (string | null | (string | null)[])[]) => {
        if (separator === null) return null;
        const parts: string[] = [];
        for (const value of values) {
          if (typeof value === 'string') parts.push(value);
          else if (value !== null) for (const item of value) if (item !== null) parts.push(item);
        }
        checkSize(totalLength(parts) + (parts.length - 1) * separator.length, call.name, context);
        return parts.join(separator);
      },
    batch: concatWsKernel,
  }),
  scalar({
    names: ['elt'],
    signature: 'n, value, …',
    summary: 'The nth of the values, counted from 1. If there is none: an error in ANSI mode, else NULL.',
    example: { sql: "elt(2, 'low', 'high')", result: 'high' },
    params: [INT, 'any'],
    rest: 'any',
    seesNulls: true,
    returns: (call) => ({ ...stringsOrBinary(call, 1), nullable: true }),
    row:
      (_, { settings }) =>
      (index: number | null, ...values: Value[]) => {
        if (index === null) return null;
        if (index >= 1 && index <= values.length) return values[index - 1];
        if (!settings.ansi) return null;
        return fail('INVALID_ARRAY_INDEX', `\`elt\` has values 1 to ${values.length}, but was asked for ${index}.`, {
          hint: 'Set spark.sql.ansi.enabled=false to get NULL instead.',
        });
      },
  }),
];
