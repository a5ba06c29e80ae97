/** Says in plain words why text is not JSON, and what to do about it. */
import { decodeUtf8 } from '../types/utf8.js';
import { CUT_UTF8, INVALID_UTF8, sequenceLength } from './bytes.js';

export interface JsonFault {
  /** The cause and its remedy, as one or two sentences. */
  readonly fault: string;
  readonly offset: number;
  /** The bytes ended before the value did, so more of them might mend it. */
  readonly truncated: boolean;
}

export const MAX_DEPTH = 1000;
/** The most values that are read in one piece. More would not fit the heap. */
export const MAX_VALUES = 5_000_000;

const setOption = (name: string): string => `set the option \`${name}\` to true`;

export const CAUSES = {
  empty: 'There is no JSON value.',
  cutOff: 'The JSON is cut off before the value ends. Check that the input is complete.',
  cutString: 'The JSON is cut off inside a string. Check that the input is complete and that the quote is closed.',
  cutComment: 'The JSON is cut off inside a comment. Close it with `*/`.',
  tooDeep: `The JSON is nested more than ${MAX_DEPTH} levels deep, which is the limit.`,
  tooManyValues: `The JSON holds more than ${MAX_VALUES} values in one piece, which is the limit. Split it into records.`,
  trailingComma: 'JSON allows no trailing comma. Remove the comma before the closing bracket.',
  leadingZero: `A number has a leading zero. Remove it, quote the number, or ${setOption('allowNumericLeadingZeros')}.`,
  badNumber: 'A number is malformed. Write it like 12, -0.5 or 1e3, or put it in double quotes if it is text.',
  lineBreak:
    'A string runs past the end of its line. Close its quote, write the line break as \\n, or ' +
    `${setOption('allowUnquotedControlChars')}.`,
  control: `A string holds a raw control character, such as a tab. Escape it, or ${setOption('allowUnquotedControlChars')}.`,
  badEscape:
    'A backslash starts an escape that JSON does not have. Double the backslash, or ' +
    `${setOption('allowBackslashEscapingAnyCharacter')}.`,
  badUnicodeEscape: 'The escape \\u needs four hexadecimal digits. Double the backslash if it is plain text.',
  invalidUtf8: "The bytes are not valid UTF-8. Name their encoding with the option `encoding`, such as 'ISO-8859-1'.",
} as const;

/** What the reader was looking for. */
export type Wanted = 'value' | 'key' | ':' | '}' | ']';

const WANTED: Readonly<Record<Wanted, string>> = {
  value: 'a value',
  key: 'a key in double quotes',
  ':': 'a colon after the key',
  '}': 'a comma or `}`',
  ']': 'a comma or `]`',
};

export const PYTHON_WORDS: ReadonlyMap<string, 'null' | 'true' | 'false'> = new Map([
  ['None', 'null'],
  ['True', 'true'],
  ['False', 'false'],
]);
const LOOKAHEAD = 64;

/** The fault of finding something else at `offset` than what was wanted. */
export function unexpected(bytes: Uint8Array, offset: number, end: number, wanted: Wanted): JsonFault {
  const length = offset >= end ? CUT_UTF8 : bytes[offset] < 0x80 ? 1 : sequenceLength(bytes, offset, end);
  if (length === CUT_UTF8) return { fault: CAUSES.cutOff, offset: end, truncated: true };
  const ahead = decodeUtf8(bytes, offset, Math.min(end, offset + LOOKAHEAD));
  const fault = length === INVALID_UTF8 ? CAUSES.invalidUtf8 : (foreignText(ahead) ?? misplaced(ahead, wanted));
  return { fault, offset, truncated: false };
}

/** Text that gives away where it came from, wherever it stands. */
function foreignText(ahead: string): string | undefined {
  if (/^(\/\/|\/\*)/.test(ahead)) return `JSON allows no comments. Remove them, or ${setOption('allowComments')}.`;
  if (ahead.startsWith('#')) return 'JSON allows no `#` comments. Remove the comment.';
  if (/^[“”„‟‘’«»]/.test(ahead))
    return 'These are typographic (curly) quotes. Replace them with straight double quotes.';
  if (/^<(!doctype\s+html|html|head|body|h1|div|title|meta|script)\b/i.test(ahead)) {
    return 'This is an HTML page and not JSON. A download may have given an error or login page.';
  }
  if (/^<[?!a-z]/i.test(ahead)) return 'This is XML or HTML and not JSON. Ask its source for JSON.';
  if (ahead.startsWith('\ufeff')) return 'A byte-order mark stands inside the text. Remove it.';
  if (ahead.startsWith('\0')) {
    return 'There is a NUL byte. The input may be binary, or UTF-16 or UTF-32 text that needs the option `encoding`.';
  }
  return undefined;
}

function misplaced(ahead: string, wanted: Wanted): string {
  const word = /^[+-]?[\p{L}\p{N}_$]+/u.exec(ahead)?.[0];
  if (wanted === 'value' || wanted === 'key') {
    if (ahead.startsWith("'"))
      return `JSON strings need double quotes. Use them, or ${setOption('allowSingleQuotes')}.`;
    if (word !== undefined && wanted === 'value') return bareWord(word);
    if (word !== undefined) {
      return `The key \`${word}\` is unquoted. Put it in double quotes, or ${setOption('allowUnquotedFieldNames')}.`;
    }
  }
  const found = `Expected ${WANTED[wanted]}, but found ${word === undefined ? showCharacter(ahead) : `\`${word}\``}.`;
  if (wanted !== '}' && wanted !== ']') return found;
  if (/^[\]}]/.test(ahead)) return `${found} The brackets do not match.`;
  return `${found} A comma may be missing, or a quote inside a string may lack its backslash.`;
}

function bareWord(word: string): string {
  const json = PYTHON_WORDS.get(word);
  if (json) return `\`${word}\` is Python's spelling; JSON has \`${json}\`. Write the data with json.dumps.`;
  if (/^(null|true|false)$/i.test(word)) return `JSON spells \`${word}\` in lower case.`;
  if (word === 'undefined') return "`undefined` is JavaScript's; JSON has only `null`.";
  if (/^(NaN|[+-]?Infinity|[+-]INF)$/.test(word)) {
    return `\`${word}\` is no number in standard JSON. Write null, or ${setOption('allowNonNumericNumbers')}.`;
  }
  return /^[+-]?\d/.test(word) ? CAUSES.badNumber : `\`${word}\` is not a JSON value. Text needs double quotes.`;
}

/** Characters that a terminal would hide or act on are shown by their code. */
function showCharacter(ahead: string): string {
  const [character] = ahead;
  if (/[\p{L}\p{N}\p{P}\p{S}]/u.test(character)) return `\`${character}\``;
  return `the character U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}`;
}
