/** Between numbers and formatted text. */
import { decimalType, isDatetime, isFloating, isNumeric, MAX_PRECISION, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long, Value } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { checkSize, constantArgument, rememberLast, unexpectedInput } from '../checks.js';
import {
  macro,
  scalar,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type Resolution,
  type RowFunction,
} from '../definition.js';
import type { CallExpr, Expr } from '../expr.js';
import { formatDecimal, readDecimalFormat, type DecimalFormat } from './decimal-format.js';
import { formatByTemplate, readTemplate, templateParser, type Template } from './number-template.js';
import { readFormat } from './printf.js';

function scaleOf({ type }: Expr): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

function constantTemplate(call: Call): Template | undefined {
  const format = constantArgument(call, 1) as string | null;
  return format === null ? undefined : readTemplate(format);
}

function resolveToNumber(call: Call): Resolution {
  const { precision, scale } = constantTemplate(call) ?? { precision: 10, scale: 0 };
  if (precision > MAX_PRECISION) {
    fail(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `The format has ${precision} digits; a DECIMAL has at most ${MAX_PRECISION}.`,
    );
  }
  return { type: decimalType(precision, scale) };
}

function numberParser(): (text: string, format: string) => bigint | null {
  const parserFor = rememberLast((format: string) => templateParser(readTemplate(format)));
  return (text, format) => parserFor(format)(text) ?? null;
}

/** Spark mostly names the column after the function that does the work. */
function toCharName([value, format]: readonly string[], { name, args }: CallExpr): string {
  if (args[0].type.kind !== 'binary')
    return `${isDatetime(args[0].type) ? 'date_format' : 'to_char'}(${value}, ${format})`;
  const worker = /^(hex|base64)$/.exec(format.toLowerCase())?.[0];
  return `${name === 'to_char' ? (worker ?? 'decode') : name}(${worker ? value : `${value}, ${format}`})`;
}

function expandToChar(call: Call): Expr {
  const [value, format] = call.args;
  if (isDatetime(value.type)) return call.call('date_format', value, format);
  if (value.type.kind !== 'binary') return call.call('decimal_to_char', value, format);
  const name = call.constant(format);
  if (typeof name !== 'string')
    fail('NON_FOLDABLE_ARGUMENT', `For a binary value, \`${call.name}\` needs a constant format.`);
  const lower = name.trim().toLowerCase();
  if (lower === 'hex' || lower === 'base64') return call.call(lower, value);
  if (lower === 'utf-8') return call.call('decode_binary', value, format);
  return fail('INVALID_PARAMETER_VALUE.BINARY_FORMAT', `There is no binary format ${quoteValue(name)}.`, {
    hint: "Use 'hex', 'base64' or 'utf-8'.",
  });
}

/** `format_number` casts nothing but NULL. */
function resolveFormatNumber(call: Call): Resolution {
  const [number, format] = call.args.map((arg) => arg.type);
  if (number.kind !== 'void' && !isNumeric(number)) unexpectedInput(call, 0, 'a number');
  if (!['void', 'int', 'string'].includes(format.kind)) unexpectedInput(call, 1, 'INT or STRING');
  return { type: STRING, nullable: true };
}

function numberFormatter({ name, args }: CallExpr, context: EvalContext): RowFunction {
  const formatFor = rememberLast((format: string | number): DecimalFormat => {
    if (typeof format === 'string' && format !== '') return readDecimalFormat(format);
    const places = Number(format);
    checkSize(places, name, context);
    return { ...readDecimalFormat('#,##0'), minFraction: places, maxFraction: places };
  });
  const [floating, scale] = [isFloating(args[0].type), scaleOf(args[0])];
  return (value: Long, format: string | number) => {
    if (typeof format === 'number' && format < 0) return null;
    return formatDecimal(floating ? Number(value) : { unscaled: BigInt(value), scale }, formatFor(format));
  };
}

function stringFormatter({ name, args }: CallExpr, context: EvalContext): RowFunction {
  const types = args.slice(1).map((arg) => arg.type);
  const check = (size: number): void => checkSize(size, name, context);
  const partsFor = rememberLast((format: string) => readFormat(format, types, check));
  return (format: string | null, ...values: Value[]) => {
    if (format === null) return null;
    let text = '';
    for (const part of partsFor(format)) check((text += part(values)).length);
    return text;
  };
}

const TO_NUMBER = { signature: 'str, format', params: [STRING, STRING], returns: resolveToNumber };

export const formatFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['format_string', 'printf'],
    signature: 'format, value, …',
    summary: "Fills in a format of Java's `Formatter`, such as `%s`, `%05d` or `%,.2f`.",
    example: { sql: "format_string('%s: %03d', 'id', 7)", result: 'id: 007' },
    params: [STRING],
    rest: 'any',
    seesNulls: true,
    returns: ({ args }) => ({ type: STRING, nullable: args[0].nullable }),
    row: stringFormatter,
  }),
  scalar({
    names: ['format_number'],
    signature: 'number, places | number, pattern',
    summary:
      "The number with grouping commas and this many decimal places, or in a pattern of Java's `DecimalFormat`. A tie rounds to even.",
    example: { sql: 'format_number(1234567.891, 2)', result: '1,234,567.89' },
    params: ['any', 'any'],
    returns: resolveFormatNumber,
    row: numberFormatter,
  }),
  scalar({
    ...TO_NUMBER,
    names: ['to_number'],
    summary:
      'Reads a DECIMAL in a format made of `0`, `9`, `,` or `G`, `.` or `D`, `$`, and the signs `S`, `MI` and `PR`.',
    example: { sql: "to_number('$1,250.50', '$9,999.99')", result: '1250.50' },
    row: () => {
      const parse = numberParser();
      return (text: string, format: string) =>
        parse(text, format) ??
        fail(
          'INVALID_FORMAT.MISMATCH_INPUT',
          `${quoteValue(text)} does not fit the number format ${quoteValue(format)}.`,
          {
            hint: 'Use `try_to_number` to get NULL for such a value.',
          },
        );
    },
  }),
  scalar({
    ...TO_NUMBER,
    names: ['try_to_number'],
    summary: '`to_number`, with NULL for a string that does not fit.',
    example: { sql: "try_to_number('n/a', '999')", result: 'NULL' },
    mayGiveNull: true,
    row: numberParser,
  }),
  macro({
    names: ['to_char', 'to_varchar'],
    signature: 'value, format',
    summary:
      "Writes a number in a format of `to_number`, a date or timestamp in a date pattern, or bytes as 'hex', 'base64' or 'utf-8'.",
    example: { sql: "to_char(1250.5, '$9,999.00')", result: '$1,250.50' },
    params: ['any', STRING],
    expand: expandToChar,
    display: toCharName,
  }),
  scalar({
    names: ['decimal_to_char'],
    internal: true,
    signature: 'number, format',
    summary: '`to_char` of a number.',
    example: { sql: "to_char(7, '000')", result: '007' },
    params: ['decimal', STRING],
    returns: (call) => ({ type: STRING, options: { template: constantTemplate(call) } }),
    row:
      ({ args, options }) =>
      (unscaled: bigint) =>
        formatByTemplate(options?.template as Template, unscaled, scaleOf(args[0])),
  }),
];
