/** Between strings and binary values. */
import { BINARY, BOOLEAN, STRING, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { checkSize, constantArgument, typeMismatch } from '../checks.js';
import { unify } from '../coercion.js';
import { caseWhen } from '../control.js';
import {
  macro,
  scalar,
  type Call,
  type FunctionDefinition,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import type { Expr } from '../expr.js';
import { readHex } from '../math/radix.js';
import { STRING_OR_BINARY, stringLiteral } from './arguments.js';
import { fromBase64, fromStrictBase64, toBase64 } from './bytes.js';
import { decodeStrictUtf8, findCharset } from './charsets.js';

const BINARY_FORMATS = new Map<string, (text: string) => Uint8Array | null | undefined>([
  ['hex', readHex],
  ['base64', fromStrictBase64],
  ['utf-8', encodeUtf8],
  ['utf8', encodeUtf8],
]);

function resolveToBinary(call: Call): Resolution {
  const format = call.args.length > 1 ? (constantArgument(call, 1) as string | null) : null;
  if (call.name === 'to_binary' && format !== null && !BINARY_FORMATS.has(format.toLowerCase())) {
    typeMismatch(
      'INVALID_ARG_VALUE',
      `\`to_binary\` has no format ${quoteValue(format)}.`,
      "Use 'hex', 'base64' or 'utf-8'.",
    );
  }
  return { type: BINARY, nullable: true };
}

function toBinary(text: string, format = 'hex'): Uint8Array | null {
  return BINARY_FORMATS.get(format.toLowerCase())?.(text) ?? null;
}

function invalidText(text: string, format: string): never {
  return fail('CONVERSION_INVALID_INPUT', `${quoteValue(text)} is not valid ${format}.`, {
    hint: 'Use `try_to_binary` to get NULL for such a value.',
  });
}

function malformed(what: string, charset: string): never {
  return fail('MALFORMED_CHARACTER_CODING', `${what} ${charset.toUpperCase()}.`);
}

function expandDecode(call: Call): Expr {
  const [subject, ...rest] = call.args;
  if (rest.length === 1) return call.call('decode_binary', subject, rest[0]);
  // Spark's default is a NULL of type STRING, which takes part in the result's type.
  if (rest.length % 2 === 0) rest.push(stringLiteral(null));
  const results = unify(
    rest.filter((_, i) => i % 2 === 1 || i === rest.length - 1),
    call.settings,
    'The results of `decode`',
  );
  const otherwise = results.pop();
  return caseWhen(
    results.map((result, i) => [call.call('<=>', subject, rest[2 * i]), result]),
    otherwise,
  );
}

/** A string here is always well formed, so only bytes can fail. They are checked as they were before any cast. */
function utf8Check(
  described: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
  type: DataType,
  whenInvalid: (bytes: Uint8Array) => Value,
): FunctionDefinition {
  return scalar({
    ...described,
    signature: 'value',
    params: [STRING_OR_BINARY],
    returns: ({ args: [arg] }) => ({
      type,
      nullable: true,
      args: arg.kind === 'cast' && arg.child.type.kind === 'binary' ? [arg, arg.child] : [arg],
    }),
    display: ([value], { name }) => `${name}(${value})`,
    row:
      () =>
      (given: string | Uint8Array, value = given) => {
        const text = typeof value === 'string' ? value : decodeStrictUtf8(value);
        if (text === undefined) return whenInvalid(value as Uint8Array);
        return type.kind === 'boolean' || text;
      },
  });
}

const TO_BINARY = { signature: 'str[, format]', params: [STRING, STRING], optional: 1, returns: resolveToBinary };

export const encodingFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['base64'],
    signature: 'value',
    summary: 'A binary value or string in Base64, in lines of 76 characters.',
    example: { sql: "base64('jsql')", result: 'anNxbA==' },
    params: [BINARY],
    returns: STRING,
    row: (call, context) => (bytes: Uint8Array) => {
      checkSize(Math.ceil(bytes.length / 3) * 4, call.name, context);
      return toBase64(bytes);
    },
  }),
  scalar({
    names: ['unbase64'],
    signature: 'str',
    summary: 'The bytes that a Base64 string stands for. Characters outside its alphabet are skipped.',
    example: { sql: "unbase64('anNxbA==')", result: 'jsql' },
    params: [STRING],
    returns: BINARY,
    row: () => (text: string) => fromBase64(text) ?? invalidText(text, 'base64'),
  }),
  scalar({
    ...TO_BINARY,
    names: ['to_binary'],
    summary: "The bytes that a string stands for in the format 'hex' (the default), 'base64' or 'utf-8'.",
    example: { sql: "to_binary('6a73716c')", result: 'jsql' },
    row:
      () =>
      (text: string, format = 'hex') =>
        toBinary(text, format) ?? invalidText(text, format),
  }),
  scalar({
    ...TO_BINARY,
    names: ['try_to_binary'],
    summary: '`to_binary`, with NULL in place of an error.',
    example: { sql: "try_to_binary('xyz', 'hex')", result: 'NULL' },
    row: () => toBinary,
  }),
  scalar({
    names: ['encode'],
    signature: 'str, charset',
    summary: 'The bytes of a string in US-ASCII, ISO-8859-1, UTF-8, UTF-16BE, UTF-16LE, UTF-16 or UTF-32.',
    example: { sql: "hex(encode('é', 'UTF-16BE'))", result: '00E9' },
    params: [STRING, STRING],
    returns: BINARY,
    mayGiveNull: true,
    row: (call, context) => (text: string, charset: string) => {
      const bytes =
        findCharset(charset).encode(text) ?? malformed(`${quoteValue(text)} has characters outside`, charset);
      checkSize(bytes.length, call.name, context);
      return bytes;
    },
  }),
  macro({
    names: ['decode'],
    signature: 'value, charset | value, search, result[, search, result]…[, default]',
    summary:
      'With two arguments, the string that bytes stand for in a character set. With more, the result after the first search that equals the value, where NULL equals NULL.',
    example: { sql: "decode(2, 1, 'low', 2, 'high', 'other')", result: 'high' },
    params: ['any', 'any'],
    rest: 'any',
    expand: expandDecode,
  }),
  scalar({
    names: ['decode_binary'],
    internal: true,
    signature: 'value, charset',
    summary: '`decode` with two arguments.',
    example: { sql: "decode(X'E9', 'ISO-8859-1')", result: 'é' },
    params: [BINARY, STRING],
    returns: STRING,
    mayGiveNull: true,
    row: () => (bytes: Uint8Array, charset: string) =>
      findCharset(charset).decode(bytes) ?? malformed('The bytes are not valid', charset),
  }),
  utf8Check(
    {
      names: ['is_valid_utf8'],
      summary: 'Whether the bytes are valid UTF-8.',
      example: { sql: "is_valid_utf8(X'FF')", result: 'false' },
    },
    BOOLEAN,
    () => false,
  ),
  utf8Check(
    {
      names: ['make_valid_utf8'],
      summary: 'The bytes as a string, with U+FFFD for whatever is not valid UTF-8.',
      example: { sql: "make_valid_utf8(X'6AFF')", result: 'j\ufffd' },
    },
    STRING,
    (bytes) => decodeUtf8(bytes),
  ),
  utf8Check(
    {
      names: ['validate_utf8'],
      summary: 'The bytes as a string; an error if they are not valid UTF-8.',
      example: { sql: "validate_utf8(X'C3A9')", result: 'é' },
    },
    STRING,
    () =>
      fail('INVALID_UTF8_STRING', 'The bytes are not valid UTF-8.', {
        hint: 'Use `try_validate_utf8` or `make_valid_utf8`.',
      }),
  ),
  utf8Check(
    {
      names: ['try_validate_utf8'],
      summary: '`validate_utf8`, with NULL in place of an error.',
      example: { sql: "try_validate_utf8(X'FF')", result: 'NULL' },
    },
    STRING,
    () => null,
  ),
];
