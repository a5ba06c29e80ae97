/** LIKE and ILIKE. No regular expression is involved, so no pattern can make them backtrack. */
import { viewOf } from '../../vectors/allocate.js';
import { BOOLEAN, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { quoteValue } from '../../types/quote.js';
import { rememberLast } from '../checks.js';
import {
  scalar,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type Kernel,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import type { CallExpr } from '../expr.js';
import { boundedSearch } from '../string/arguments.js';
import { countUtf8 } from '../string/code-points.js';
import { MAX_KERNEL_PATTERN, testEach, wildcardTest, type Piece } from '../string/wildcards.js';

const DEFAULT_ESCAPE = '\\';
const MAX_WILDCARDS = 50_000;

/** Cuts a pattern at each `%`, and each piece at each `_`. */
function readPattern(pattern: string, escape: string): Piece[] {
  const pieces = [['']];
  for (let at = 0, wildcards = 0; at < pattern.length; at++) {
    const piece = pieces[pieces.length - 1];
    const char = pattern[at];
    if (char === escape) piece[piece.length - 1] += escaped(pattern, ++at, escape);
    else if (char !== '%' && char !== '_') piece[piece.length - 1] += char;
    else if (++wildcards > MAX_WILDCARDS)
      fail('RESOURCE_LIMIT_EXCEEDED', `A LIKE pattern has over ${MAX_WILDCARDS} wildcards.`);
    else if (char === '%') pieces.push(['']);
    else piece.push('');
  }
  return pieces;
}

function escaped(pattern: string, at: number, escape: string): string {
  const char = pattern.charAt(at);
  if (char === '%' || char === '_' || char === escape) return char;
  return fail(
    `INVALID_FORMAT.${char === '' ? 'ESC_AT_THE_END' : 'ESC_IN_THE_MIDDLE'}`,
    `In the pattern ${quoteValue(pattern)}, the escape character must come before \`%\`, \`_\` or itself.`,
  );
}

function stringTest(pieces: readonly Piece[], context: EvalContext): (text: string) => boolean {
  if (pieces.some((piece) => piece.length > 1)) {
    const test = wildcardTest(pieces, false, () => context.checkTime());
    return (text) => {
      const bytes = encodeUtf8(text);
      return test(bytes, 0, bytes.length);
    };
  }
  const [head, ...middle] = pieces.flat();
  const tail = middle.pop();
  if (tail === undefined) return (text) => text === head;
  return (text) => {
    if (!text.startsWith(head)) return false;
    let at = head.length;
    for (const part of middle) {
      const found = text.indexOf(part, at);
      if (found < 0) return false;
      at = found + part.length;
    }
    return at + tail.length <= text.length && text.endsWith(tail);
  };
}

export function escapeOf({ options }: CallExpr): string {
  return (options?.escape as string | undefined) ?? DEFAULT_ESCAPE;
}

function rowTest(call: CallExpr, context: EvalContext): (text: string, pattern: string) => boolean {
  const fold = call.name === 'ilike' ? (text: string) => text.toLowerCase() : (text: string) => text;
  const testFor = rememberLast((pattern: string) => stringTest(readPattern(fold(pattern), escapeOf(call)), context));
  return (text, pattern) => testFor(pattern)(fold(text));
}

function kernel(call: CallExpr, context: EvalContext): Kernel {
  const ignoreCase = call.name === 'ilike';
  const byRow = rowTest(call, context);
  const testFor = rememberLast((pattern: string) =>
    wildcardTest(readPattern(pattern, escapeOf(call)), ignoreCase, () => context.checkTime()),
  );
  return ([text, given]) => {
    if (text.form !== 'text' || given.form !== 'constant' || typeof given.value !== 'string') return undefined;
    if (given.value.length > MAX_KERNEL_PATTERN) return undefined;
    const pattern = ignoreCase ? given.value.toLowerCase() : given.value;
    const test = testFor(pattern);
    // Outside ASCII, only the Kelvin sign and the dotted capital I turn into ASCII or change their length.
    if (!ignoreCase || !/[ik_\x80-\uffff]/.test(pattern)) return testEach(text, test);
    const view = viewOf(text.bytes);
    return testEach(text, (bytes, start, end) =>
      countUtf8(view, start, end) === end - start
        ? test(bytes, start, end)
        : byRow(decodeUtf8(bytes, start, end), pattern),
    );
  };
}

function resolve({ args }: Call): Resolution {
  const [text, pattern, escape] = args;
  if (escape === undefined) return { type: BOOLEAN };
  if (escape.kind !== 'literal' || typeof escape.value !== 'string' || escape.value.length !== 1) {
    fail('INVALID_ESCAPE_CHAR', 'The escape character of LIKE must be a string literal of one character.');
  }
  return { type: BOOLEAN, args: [text, pattern], options: { escape: escape.value } };
}

function matching(described: Pick<ScalarFunction, 'names' | 'summary' | 'example' | 'display'>): FunctionDefinition {
  return scalar({
    ...described,
    signature: 'str, pattern[, escape]',
    params: [STRING, STRING, 'any'],
    optional: 1,
    returns: resolve,
    row: (call, context) => boundedSearch(context, rowTest(call, context)),
    batch: kernel,
  });
}

export const likeFunctions: readonly FunctionDefinition[] = [
  matching({
    names: ['like'],
    summary:
      'Whether the whole string fits a pattern in which `%` is any text and `_` any character. Also written `str LIKE pattern ESCAPE escape`.',
    example: { sql: "like('data.json', '%.js_n')", result: 'true' },
    display: ([text, pattern], call) =>
      `${text} LIKE ${pattern}${escapeOf(call) === DEFAULT_ESCAPE ? '' : ` ESCAPE '${escapeOf(call)}'`}`,
  }),
  matching({
    names: ['ilike'],
    summary: '`like` without regard to case. Also written `str ILIKE pattern ESCAPE escape`.',
    example: { sql: "ilike('DATA.JSON', '%.json')", result: 'true' },
  }),
];
