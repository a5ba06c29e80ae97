/** The functions that take a regular expression. */
import { arrayType, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { checkSize, constantArgument, rememberLast, typeMismatch } from '../checks.js';
import { scalar, type EvalContext, type FunctionDefinition, type RowFunction } from '../definition.js';
import { boundedSearch, defaulting, intLiteral } from '../string/arguments.js';
import { positionOf, unitOffset } from '../string/code-points.js';
import { nextMatch, patternCompiler, type Pattern } from './compile.js';
import type { Match } from './dialect.js';
import { matchKernel, plainText, splitKernel } from './kernels.js';
import { readReplacement } from './replacement.js';

/** A `row` whose second argument arrives compiled. */
function withPattern(
  compute: (text: string, pattern: Pattern, number: number, context: EvalContext) => ReturnType<RowFunction>,
): (call: unknown, context: EvalContext) => RowFunction {
  return (_, context) => {
    const compile = patternCompiler(context);
    return (text: string, source: string, number: number) => compute(text, compile(source), number, context);
  };
}

function groupText(match: Match, index: number, { groupCount }: Pattern): string {
  if (index >= 0 && index <= groupCount) return match[index] ?? '';
  return fail(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `There is no group ${index}: the pattern has ${groupCount}.`,
    {
      hint: 'Give the group 0 for the whole match.',
    },
  );
}

function extractAll(text: string, pattern: Pattern, index: number, context: EvalContext): string[] {
  const found: string[] = [];
  for (let match = pattern.find(text, 0); match; match = nextMatch(pattern, text, match)) {
    checkSize(found.push(groupText(match, index, pattern)), 'regexp_extract_all', context);
  }
  return found;
}

function countMatches(text: string, pattern: Pattern): number {
  let count = 0;
  for (let match = pattern.find(text, 0); match; match = nextMatch(pattern, text, match)) count++;
  return count;
}

/** An empty pattern splits between characters, and leaves no empty string at the end. */
function splitCharacters(text: string, limit: number): string[] {
  const cut = limit > 0 ? unitOffset(text, limit - 1) : text.length;
  const parts = Array.from(text.slice(0, cut));
  if (cut < text.length || text === '') parts.push(text.slice(cut));
  return parts;
}

function splitAtMatches(text: string, pattern: Pattern, limit: number): string[] {
  const parts: string[] = [];
  let start = 0;
  for (
    let match = pattern.find(text, 0);
    match && parts.length + 1 !== limit;
    match = nextMatch(pattern, text, match)
  ) {
    if (match.index === 0 && match[0] === '') continue;
    parts.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  parts.push(text.slice(start));
  return parts;
}

export function splitter(_: unknown, context: EvalContext): (text: string, source: string, limit: number) => string[] {
  const compile = patternCompiler(context);
  const plainTextOf = rememberLast(plainText);
  return (text: string, source: string, limit: number) => {
    if (source === '') return splitCharacters(text, limit);
    const separator = limit > 0 ? undefined : plainTextOf(source);
    return separator === undefined
      ? splitAtMatches(text, compile(source), limit > 0 ? limit : -1)
      : text.split(separator);
  };
}

function replacer(_: unknown, context: EvalContext): RowFunction {
  const compile = patternCompiler(context);
  const isPlain = rememberLast((replacement: string) => !/[$\\]/.test(replacement));
  const replacementFor = rememberLast((pattern: Pattern) =>
    rememberLast((text: string) => readReplacement(text, pattern)),
  );
  return (whole: string, source: string, replacement: string, position: number) => {
    const pattern = compile(source);
    const staysSmall = whole.length * Math.max(replacement.length, 1) <= context.maxValueSize;
    if (pattern.replaceAll && position === 1 && staysSmall && isPlain(replacement))
      return pattern.replaceAll(whole, replacement);
    const skipped = position === 1 ? 0 : unitOffset(whole, position - 1);
    if (position > 1 && skipped === whole.length) return whole;
    const text = whole.slice(skipped);
    let result = whole.slice(0, skipped);
    let start = 0;
    for (let match = pattern.find(text, 0); match; match = nextMatch(pattern, text, match)) {
      result += text.slice(start, match.index);
      for (const part of replacementFor(pattern)(replacement)) {
        result += typeof part === 'string' ? part : (match[part] ?? '');
        checkSize(result.length, 'regexp_replace', context);
      }
      start = match.index + match[0].length;
    }
    return result + text.slice(start);
  };
}

export const patternFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['rlike', 'regexp', 'regexp_like'],
    signature: 'str, regexp',
    summary: 'Whether the regular expression matches anywhere in the string. Also written `str RLIKE regexp`.',
    example: { sql: "rlike('order-42', '[0-9]+$')", result: 'true' },
    params: [STRING, STRING],
    returns: BOOLEAN,
    display: (args, { name }) => `${name.toUpperCase()}(${args.join(', ')})`,
    row: withPattern((text, pattern) => pattern.test(text)),
    batch: matchKernel,
  }),
  scalar({
    names: ['regexp_extract'],
    signature: 'str, regexp[, group]',
    summary: 'A group of the first match: by default group 1, and 0 is the whole match. Empty if nothing matches.',
    example: { sql: "regexp_extract('size=12kb', '([0-9]+)([a-z]+)', 2)", result: 'kb' },
    params: [STRING, STRING, INT],
    optional: 1,
    returns: defaulting(STRING, 3, intLiteral(1)),
    row: withPattern((text, pattern, index) => {
      const match = pattern.find(text, 0);
      return match ? groupText(match, index, pattern) : '';
    }),
  }),
  scalar({
    names: ['regexp_extract_all'],
    signature: 'str, regexp[, group]',
    summary: 'A group of every match: by default group 1, and 0 is the whole match.',
    example: { sql: "regexp_extract_all('#sql on #json', '#([a-z]+)')", result: '["sql","json"]' },
    params: [STRING, STRING, INT],
    optional: 1,
    returns: defaulting(arrayType(STRING), 3, intLiteral(1)),
    row: withPattern(extractAll),
  }),
  scalar({
    names: ['regexp_substr'],
    signature: 'str, regexp',
    summary: 'The first match; NULL if there is none or it is empty.',
    example: { sql: "regexp_substr('size=12kb', '[0-9]+')", result: '12' },
    params: [STRING, STRING],
    returns: STRING,
    mayGiveNull: true,
    row: withPattern((text, pattern) => pattern.find(text, 0)?.[0] || null),
  }),
  scalar({
    names: ['regexp_count'],
    signature: 'str, regexp',
    summary: 'The number of matches.',
    example: { sql: "regexp_count('1, 22, 333', '[0-9]+')", result: '3' },
    params: [STRING, STRING],
    returns: INT,
    row: withPattern(countMatches),
  }),
  scalar({
    names: ['regexp_instr'],
    signature: 'str, regexp[, group]',
    summary: 'Where the first match starts, counted from 1; 0 if there is none. As in Spark, the group has no effect.',
    example: { sql: "regexp_instr('size=12kb', '[0-9]')", result: '6' },
    params: [STRING, STRING, INT],
    optional: 1,
    returns: defaulting(INT, 3, intLiteral(0)),
    row: withPattern((text, pattern) => positionOf(text, pattern.find(text, 0)?.index ?? -1)),
  }),
  scalar({
    names: ['regexp_replace'],
    signature: 'str, regexp, replacement[, pos]',
    summary: 'Replaces every match from pos on. In the replacement, `$1` and `${name}` stand for groups.',
    example: { sql: "regexp_replace('31.01', '([0-9]+)[.]([0-9]+)', '$2/$1')", result: '01/31' },
    params: [STRING, STRING, STRING, INT],
    optional: 1,
    returns: (call) => {
      const position = call.args.length > 3 ? (constantArgument(call, 3) as number | null) : 1;
      if (position !== null && position < 1) {
        typeMismatch(
          'VALUE_OUT_OF_RANGE',
          `The position of \`regexp_replace\` must be at least 1, but is ${position}.`,
        );
      }
      return defaulting(STRING, 4, intLiteral(1))(call);
    },
    row: replacer,
  }),
  scalar({
    names: ['split'],
    signature: 'str, regexp[, limit]',
    summary:
      'The parts between matches. With a positive limit there are at most that many, and the last holds the rest.',
    example: { sql: "split('a, b,c', ', *')", result: '["a","b","c"]' },
    params: [STRING, STRING, INT],
    optional: 1,
    returns: defaulting(arrayType(STRING, false), 3, intLiteral(-1)),
    row: (call, context) => boundedSearch(context, splitter(call, context)),
    batch: (_, { sandboxed }) => (sandboxed ? undefined : splitKernel),
  }),
];
