/** Case, length and single characters. */
import { unitsText } from '../../types/base64.js';
import { INT, LONG, STRING } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Long } from '../../types/value.js';
import { checkSize, constantArgument, rememberLast, typeMismatch, unexpectedInput } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import { XorShiftRandom } from '../math/xorshift.js';
import { STRING_OR_BINARY } from './arguments.js';
import { codePointCount } from './code-points.js';
import { caseKernel, lengthKernel } from './kernels.js';

const RANDOM_CHARACTERS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const CAPITAL_IOTA = '\u0399';
const IOTA_BELOW = '\u0345';

const toUpper = (text: string): string => text.toUpperCase();
const toLower = (text: string): string => text.toLowerCase();

function byteLength(value: string | Uint8Array): number {
  return (typeof value === 'string' ? encodeUtf8(value) : value).length;
}

/** Title case is upper case, but for digraphs, ligatures, Georgian and the Greek iota below a letter. */
function toTitle(letter: string): string {
  const code = letter.codePointAt(0)!;
  if (code >= 0x10d0 && code <= 0x10ff) return letter;
  const digraph = 'ǆǉǌǳ'.indexOf(letter.toLowerCase());
  if (digraph >= 0) return 'ǅǈǋǲ'[digraph];
  const upper = letter.toUpperCase();
  if (upper.length === letter.length || letter === 'ŉ') return upper;
  if (!upper.endsWith(CAPITAL_IOTA)) return upper[0] + upper.slice(1).toLowerCase();
  const marked = upper.slice(0, -1) + IOTA_BELOW;
  return marked.normalize().length === 1 ? marked.normalize() : marked;
}

/** The rest is lowered as part of the word, since a sigma depends on what comes before it. */
function capitalize(word: string, first: string): string {
  return toTitle(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

function translator(from: string, to: string): (text: string) => string {
  const targets = Array.from(to);
  const changes = new Map<string, string>();
  Array.from(from).forEach((char, i) => {
    if (!changes.has(char)) changes.set(char, targets[i] === '\0' ? '' : (targets[i] ?? ''));
  });
  return (text) => {
    let result = '';
    for (const char of text) result += changes.get(char) ?? char;
    return result;
  };
}

function resolveRandomString(call: Call): Resolution {
  const length = (constantArgument(call, 0) as number | null) ?? 0;
  if (length < 0)
    typeMismatch('VALUE_OUT_OF_RANGE', `The length for \`randstr\` must not be negative, but is ${length}.`);
  if (call.args.length === 1) return { type: STRING, nullable: false, options: { seed: call.seed() } };
  const seed = constantArgument(call, 1) ?? 0;
  if (!['int', 'long', 'void'].includes(call.args[1].type.kind)) unexpectedInput(call, 1, 'INT or BIGINT');
  return { type: STRING, nullable: false, options: { seed } };
}

export const basicFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['upper', 'ucase'],
    signature: 'str',
    summary: 'The string in upper case.',
    example: { sql: "upper('jsql')", result: 'JSQL' },
    params: [STRING],
    returns: STRING,
    row: () => toUpper,
    batch: () => caseKernel('a', toUpper),
  }),
  scalar({
    names: ['lower', 'lcase'],
    signature: 'str',
    summary: 'The string in lower case.',
    example: { sql: "lower('JSON')", result: 'json' },
    params: [STRING],
    returns: STRING,
    row: () => toLower,
    batch: () => caseKernel('A', toLower),
  }),
  scalar({
    names: ['initcap'],
    signature: 'str',
    summary: 'The string with a capital at its start and after each space, and the rest in lower case.',
    example: { sql: "initcap('new YORK')", result: 'New York' },
    params: [STRING],
    returns: STRING,
    row: () => (text: string) => text.replace(/([^ ])[^ ]*/gu, capitalize),
  }),
  scalar({
    names: ['length', 'len', 'char_length', 'character_length'],
    signature: 'value',
    summary: 'The number of characters in a string, or of bytes in a binary value.',
    example: { sql: "length('café')", result: '4' },
    params: [STRING_OR_BINARY],
    returns: INT,
    row: (call) => (call.args[0].type.kind === 'binary' ? byteLength : codePointCount),
    batch: () => lengthKernel('character'),
  }),
  scalar({
    names: ['octet_length'],
    signature: 'value',
    summary: 'The number of bytes in a binary value, or in a string as UTF-8.',
    example: { sql: "octet_length('café')", result: '5' },
    params: [STRING_OR_BINARY],
    returns: INT,
    row: () => byteLength,
    batch: () => lengthKernel('byte'),
  }),
  scalar({
    names: ['bit_length'],
    signature: 'value',
    summary: 'The number of bits in a binary value, or in a string as UTF-8.',
    example: { sql: "bit_length('café')", result: '40' },
    params: [STRING_OR_BINARY],
    returns: INT,
    row: () => (value: string | Uint8Array) => byteLength(value) * 8,
    batch: () => lengthKernel('bit'),
  }),
  scalar({
    names: ['ascii'],
    signature: 'str',
    summary: 'The code point of the first character; 0 for an empty string.',
    example: { sql: "ascii('json')", result: '106' },
    params: [STRING],
    returns: INT,
    row: () => (text: string) => text.codePointAt(0) ?? 0,
  }),
  scalar({
    names: ['chr', 'char'],
    signature: 'n',
    summary: 'The character with the code n modulo 256; empty if n is negative.',
    example: { sql: 'chr(106)', result: 'j' },
    params: [LONG],
    returns: STRING,
    row: () => (code: Long) => (code < 0 ? '' : String.fromCharCode(Number(BigInt(code) & 255n))),
  }),
  scalar({
    names: ['repeat'],
    signature: 'str, n',
    summary: 'The string, n times over.',
    example: { sql: "repeat('ab', 3)", result: 'ababab' },
    params: [STRING, INT],
    returns: STRING,
    row: (call, context) => (text: string, times: number) => {
      checkSize(text.length * times, call.name, context);
      return text.repeat(Math.max(times, 0));
    },
  }),
  scalar({
    names: ['space'],
    signature: 'n',
    summary: 'A string of n spaces.',
    example: { sql: "concat('[', space(3), ']')", result: '[   ]' },
    params: [INT],
    returns: STRING,
    row: (call, context) => (count: number) => {
      checkSize(count, call.name, context);
      return ' '.repeat(Math.max(count, 0));
    },
  }),
  scalar({
    names: ['randstr'],
    signature: 'length[, seed]',
    summary: 'A random string of digits and ASCII letters. A seed gives the strings that Spark gives on one partition.',
    example: { sql: 'randstr(5, 1)', result: 'fYxVf' },
    params: [INT, 'any'],
    optional: 1,
    volatile: true,
    seesNulls: true,
    returns: resolveRandomString,
    row: ({ name, options }, context) => {
      const source = new XorShiftRandom(options?.seed as Long);
      const draw = (): number => RANDOM_CHARACTERS.charCodeAt(Math.abs(source.nextInt() % RANDOM_CHARACTERS.length));
      return (length: number | null) => {
        checkSize(length ?? 0, name, context);
        return unitsText(new Uint8Array(length ?? 0).map(draw));
      };
    },
  }),
  scalar({
    names: ['translate'],
    signature: 'str, from, to',
    summary: 'Replaces each character of `from` by the one at its place in `to`, or drops it if `to` is shorter.',
    example: { sql: "translate('2024/01/31!', '/!', '-')", result: '2024-01-31' },
    params: [STRING, STRING, STRING],
    returns: STRING,
    row: () => {
      const translatorFor = rememberLast((from: string) => rememberLast((to: string) => translator(from, to)));
      return (text: string, from: string, to: string) => translatorFor(from)(to)(text);
    },
  }),
  scalar({
    names: ['quote'],
    signature: 'str',
    summary: 'The string in single quotes, with a backslash before each single quote inside it.',
    example: { sql: `quote("o'clock")`, result: "'o\\'clock'" },
    params: [STRING],
    returns: STRING,
    mayGiveNull: true,
    row: (call, context) => (text: string) => {
      const quoted = `'${text.replaceAll("'", "\\'")}'`;
      checkSize(quoted.length, call.name, context);
      return quoted;
    },
  }),
];
