import { STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { quoteValue } from '../../types/quote.js';
import { checkSize } from '../checks.js';
import { scalar, type EvalContext, type FunctionDefinition, type RowFunction } from '../definition.js';
import { patternCompiler } from '../regexp/compile.js';
import { parseUri, type Uri } from './uri.js';

const PARTS = new Map<string, (uri: Uri) => string | undefined>([
  ['PROTOCOL', (uri) => uri.scheme],
  ['AUTHORITY', (uri) => uri.authority],
  ['USERINFO', (uri) => uri.userInfo],
  ['HOST', (uri) => uri.host],
  ['PATH', (uri) => uri.path],
  ['QUERY', (uri) => uri.query],
  ['FILE', (uri) => (uri.query === undefined ? uri.path : `${uri.path}?${uri.query}`)],
  ['REF', (uri) => uri.fragment],
]);

function partReader(strict: boolean, context: EvalContext): RowFunction {
  const compile = patternCompiler(context);
  return (text: string, part: string, key?: string) => {
    if (key !== undefined && part !== 'QUERY') return null;
    const uri = parseUri(text);
    if (!uri && strict) {
      fail('INVALID_URL', `${quoteValue(text)} is not a valid URL.`, {
        hint: 'Use `try_parse_url` to get NULL for such a value.',
      });
    }
    const found = uri && PARTS.get(part)?.(uri);
    if (found === undefined || key === undefined) return found ?? null;
    // As in Spark, the key is a regular expression.
    return compile(`(&|^)${key}=([^&]*)`).find(found, 0)?.[2] ?? null;
  };
}

function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(/%20|[!'()~]/g, (found) =>
    found === '%20' ? '+' : `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Bytes that are not UTF-8 become U+FFFD. Java reads the two digits as a number, and so lets a sign pass. */
function decode(text: string): string | null {
  if (/%(?![\da-f+][\da-f]|-0)/i.test(text)) return null;
  return text.replace(/\+|(?:%..)+/g, (run) =>
    run === '+' ? ' ' : decodeUtf8(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16))),
  );
}

const PARSING = {
  signature: 'url, part[, key]',
  params: [STRING, STRING, STRING],
  optional: 1,
  returns: STRING,
  mayGiveNull: true,
};
const CODING = { signature: 'str', params: [STRING], returns: STRING, mayGiveNull: true };

export const urlFunctions: readonly FunctionDefinition[] = [
  scalar({
    ...PARSING,
    names: ['parse_url'],
    summary:
      'A part of a URL: PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF. With QUERY and a key, the value of that parameter.',
    example: { sql: "parse_url('https://example.com/find?q=json&page=2', 'QUERY', 'page')", result: '2' },
    row: (_, context) => partReader(context.settings.ansi, context),
  }),
  scalar({
    ...PARSING,
    names: ['try_parse_url'],
    summary: '`parse_url`, with NULL for a URL that is not valid.',
    example: { sql: "try_parse_url('not a url', 'HOST')", result: 'NULL' },
    row: (_, context) => partReader(false, context),
  }),
  scalar({
    ...CODING,
    names: ['url_encode'],
    summary: 'The string as a web form encodes it.',
    example: { sql: "url_encode('a b&c')", result: 'a+b%26c' },
    row: (call, context) => (text: string) => {
      const encoded = encode(text);
      checkSize(encoded.length, call.name, context);
      return encoded;
    },
  }),
  scalar({
    ...CODING,
    names: ['url_decode'],
    summary: 'Decodes a string that a web form encoded.',
    example: { sql: "url_decode('a+b%26c')", result: 'a b&c' },
    row: () => (text: string) =>
      decode(text) ??
      fail('CANNOT_DECODE_URL', `In ${quoteValue(text)}, a \`%\` lacks its two hexadecimal digits.`, {
        hint: 'Use `try_url_decode` to get NULL for such a value.',
      }),
  }),
  scalar({
    ...CODING,
    names: ['try_url_decode'],
    summary: '`url_decode`, with NULL in place of an error.',
    example: { sql: "try_url_decode('100%')", result: 'NULL' },
    row: () => decode,
  }),
];
