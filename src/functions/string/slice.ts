/** Cutting, padding and trimming. */
import { briefType } from '../../types/brief.js';
import { BINARY, INT, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { checkSize, typeMismatch } from '../checks.js';
import { castTo } from '../coercion.js';
import { scalar, type FunctionDefinition, type RowFunction, type ScalarFunction } from '../definition.js';
import { literal, type CallExpr } from '../expr.js';
import { allBinary, boundedSearch, intLiteral, STRING_OR_BINARY, stringLiteral, withDefaults } from './arguments.js';
import { textBytes, unitsText } from '../../types/base64.js';
import { codePointCount, unitOffset } from './code-points.js';
import { startIndex, substringKernel } from './kernels.js';
import { splitPartKernel, substringIndexKernel, trimKernel } from './search-kernels.js';

const TO_THE_END = 2 ** 31 - 1;

/** Lets a function of strings serve a call on binary values, where each byte counts as a character. */
function alsoBinary(call: CallExpr, compute: RowFunction<string>): RowFunction {
  if (call.type.kind !== 'binary') return compute;
  return (...args: (Uint8Array | number)[]) =>
    textBytes(compute(...(args.map((arg) => (typeof arg === 'number' ? arg : unitsText(arg))) as never[])));
}

function substring(text: string, position: number, count: number): string {
  const start = startIndex(position, position < 0 ? codePointCount(text) : 0);
  return text.slice(unitOffset(text, Math.max(start, 0)), unitOffset(text, Math.max(start + count, 0)));
}

/** What `substring_index` gives. Occurrences may overlap. */
function upToDelimiter(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    at = count > 0 ? text.indexOf(delimiter, at + 1) : at > 0 ? text.lastIndexOf(delimiter, at - 1) : -1;
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function splitPart(text: string, delimiter: string, part: number): string {
  if (part === 0) fail('INVALID_INDEX_OF_ZERO', '`split_part` counts parts from 1, or from -1 at the end, but got 0.');
  const parts = delimiter === '' ? [text] : text.split(delimiter, part > 0 ? part : undefined);
  return parts.at(part > 0 ? part - 1 : part) ?? '';
}

function padding(name: 'lpad' | 'rpad', side: string, example: ScalarFunction['example']): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'value, len[, pad]',
    summary: `A string or binary value, padded on the ${side} or cut to the length len. The default pad is a space, or a zero byte.`,
    example,
    params: [STRING_OR_BINARY, INT, STRING_OR_BINARY],
    optional: 1,
    returns: ({ args, settings }) => {
      const blank = args[0].type.kind === 'binary' ? literal(new Uint8Array(1), BINARY) : stringLiteral(' ');
      const [value, length, pad = blank] = args;
      const type = allBinary([value, pad]) ? BINARY : STRING;
      return { type, args: [castTo(value, type, settings), length, castTo(pad, type, settings)] };
    },
    row: (call, context) =>
      alsoBinary(call, (text: string, length: number, pad: string) => {
        const missing = length - codePointCount(text);
        if (missing <= 0 || pad === '') return substring(text, 1, length);
        checkSize(length, name, context);
        const fill = substring(pad.repeat(Math.ceil(missing / codePointCount(pad))), 1, missing);
        return name === 'lpad' ? fill + text : text + fill;
      }),
  });
}

type TrimSide = 'BOTH' | 'LEADING' | 'TRAILING';

function trim(side: TrimSide, text: string, characters = ' '): string {
  let start = 0;
  let end = text.length;
  while (side !== 'TRAILING' && start < end) {
    const char = text.slice(start, start + (text.codePointAt(start)! > 0xffff ? 2 : 1));
    if (!characters.includes(char)) break;
    start += char.length;
  }
  while (side !== 'LEADING' && start < end) {
    const char = text.slice(end - (end > 1 && text.codePointAt(end - 2)! > 0xffff ? 2 : 1), end);
    if (!characters.includes(char)) break;
    end -= char.length;
  }
  return text.slice(start, end);
}

function trimming(name: string, side: TrimSide, where: string, result: string): FunctionDefinition {
  return scalar({
    names: [name],
    signature: '[chars, ]str',
    summary: `The string without spaces, or without any of chars, at ${where}. Also written \`trim(${side} chars FROM str)\`.`,
    example: { sql: `${name}('*-', '*-note-*')`, result },
    params: [STRING, STRING],
    optional: 1,
    returns: STRING,
    display: ([first, second]) =>
      second === undefined ? `${name}(${first})` : `TRIM(${side} ${first} FROM ${second})`,
    row: ({ args }, context) =>
      args.length === 1
        ? (text: string) => trim(side, text)
        : boundedSearch(context, (chars: string, text: string) => trim(side, text, chars)),
    batch: () => trimKernel(side !== 'TRAILING', side !== 'LEADING'),
  });
}

export const sliceFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['substring', 'substr'],
    signature: 'value, pos[, len]',
    summary:
      'The part of a string or binary value that starts at pos, counted from 1 or, if negative, from the end. Also written `substring(value FROM pos FOR len)`.',
    example: { sql: "substring('2024-01-31', 6, 2)", result: '01' },
    params: [STRING_OR_BINARY, INT, INT],
    optional: 1,
    returns: ({ args }) => ({
      type: allBinary([args[0]]) ? BINARY : STRING,
      args: withDefaults(args, 3, intLiteral(TO_THE_END)),
    }),
    row: (call) => alsoBinary(call, substring),
    batch: () => substringKernel((position, count) => [position, count]),
  }),
  scalar({
    names: ['left'],
    signature: 'value, len',
    summary: 'The first len characters of a string, or bytes of a binary value.',
    example: { sql: "left('2024-01-31', 4)", result: '2024' },
    params: [STRING_OR_BINARY, INT],
    returns: ({ args }) => ({ type: allBinary([args[0]]) ? BINARY : STRING }),
    row: (call) => alsoBinary(call, (text: string, count: number) => substring(text, 1, count)),
    batch: () => substringKernel((count) => [1, count]),
  }),
  scalar({
    names: ['right'],
    signature: 'str, len',
    summary: 'The last len characters of the string.',
    example: { sql: "right('2024-01-31', 2)", result: '31' },
    params: [STRING, INT],
    returns: STRING,
    mayGiveNull: true,
    row: () => (text: string, count: number) => (count > 0 ? substring(text, -count, count) : ''),
    batch: () => substringKernel((count) => [-count, count]),
  }),
  scalar({
    names: ['substring_index'],
    signature: 'str, delimiter, n',
    summary: 'What comes before the nth delimiter or, if n is negative, after the nth from the end.',
    example: { sql: "substring_index('a/b/c.json', '/', -1)", result: 'c.json' },
    params: [STRING, STRING, INT],
    returns: STRING,
    row: (_, context) => boundedSearch(context, upToDelimiter),
    batch: () => substringIndexKernel,
  }),
  scalar({
    names: ['split_part'],
    signature: 'str, delimiter, n',
    summary: 'The nth part between delimiters, counted from 1 or, if negative, from the end; empty if there is none.',
    example: { sql: "split_part('a/b/c', '/', 2)", result: 'b' },
    params: [STRING, STRING, INT],
    returns: STRING,
    mayGiveNull: true,
    row: (_, context) => boundedSearch(context, splitPart),
    batch: () => splitPartKernel,
  }),
  scalar({
    names: ['overlay'],
    signature: 'value, part, pos[, len]',
    summary:
      'Puts part in the place of len characters or bytes from pos on; by default as many as part has. Also written `overlay(value PLACING part FROM pos FOR len)`.',
    example: { sql: "overlay('2024-01-31', '12', 6)", result: '2024-12-31' },
    params: [STRING_OR_BINARY, STRING_OR_BINARY, INT, INT],
    optional: 1,
    returns: ({ args }) => {
      const [{ type }, { type: other }] = args;
      if (type.kind !== other.kind) {
        typeMismatch('DATA_DIFF_TYPES', `\`overlay\` cannot place ${briefType(other)} in ${briefType(type)}.`);
      }
      return { type: type.kind === 'binary' ? BINARY : STRING, args: withDefaults(args, 4, intLiteral(-1)) };
    },
    row: (call, context) =>
      alsoBinary(call, (text: string, part: string, position: number, count: number) => {
        const after = position + (count < 0 ? codePointCount(part) : count);
        const result = substring(text, 1, position - 1) + part + substring(text, after, TO_THE_END);
        checkSize(result.length, call.name, context);
        return result;
      }),
  }),
  padding('lpad', 'left', { sql: "lpad('7', 3, '0')", result: '007' }),
  padding('rpad', 'right', { sql: "rpad('ab', 5, '.')", result: 'ab...' }),
  trimming('trim', 'BOTH', 'either end', 'note'),
  trimming('ltrim', 'LEADING', 'its start', 'note-*'),
  trimming('rtrim', 'TRAILING', 'its end', '*-note'),
  scalar({
    names: ['btrim'],
    signature: 'str[, chars]',
    summary: 'The string without spaces, or without any of chars, at either end.',
    example: { sql: "btrim('/a/b/', '/')", result: 'a/b' },
    params: [STRING, STRING],
    optional: 1,
    returns: STRING,
    row: (_, context) => boundedSearch(context, (text: string, chars?: string) => trim('BOTH', text, chars)),
    batch: () => trimKernel(true, true),
  }),
];
