/**
 * Cuts SQL text into tokens. It never fails: what makes no token is `Invalid`, and the parser words the error.
 * Keywords are plain words here, because Spark lets nearly all of them be names.
 */
import { createToken, EOF, type IToken, type TokenType } from 'chevrotain';

export interface Token extends IToken {
  /** What the grammar matches: a word in lower case, a symbol, `END`, or '' for any other token. */
  key: string;
  /** For `(`, the index of its `)`. */
  partner?: number;
}

export const END = '<end>';

/** Gives the offset at which a token that begins at `start` ends, or `start` if there is none. */
type Scan = (text: string, start: number, before: readonly IToken[]) => number;

const scans = new Map<TokenType, Scan>();

function tokenType(name: string, scan: Scan): TokenType {
  const type = createToken({ name });
  scans.set(type, scan);
  return type;
}

function matching(pattern: RegExp): Scan {
  return (text, start) => {
    pattern.lastIndex = start;
    return pattern.test(text) ? pattern.lastIndex : start;
  };
}

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}

function scanComment(text: string, start: number): number {
  if (text.startsWith('--', start)) {
    let end = start;
    while (end < text.length && text[end] !== '\n' && text[end] !== '\r') end += text.startsWith('\\\n', end) ? 2 : 1;
    return end;
  }
  if (!text.startsWith('/*', start)) return start;
  for (let end = start, depth = 0; end < text.length; end++) {
    const opens = text.startsWith('/*', end);
    if (!opens && !text.startsWith('*/', end)) continue;
    depth += opens ? 1 : -1;
    end++;
    if (depth === 0) return end + 1;
  }
  return start;
}

function scanQuoted(text: string, start: number, backslashes: boolean): number {
  const quote = text[start];
  for (let end = start + 1; end < text.length; end++) {
    if (backslashes && text[end] === '\\') end++;
    else if (text[end] === quote && text[++end] !== quote) return end;
  }
  return start;
}

function isQuote(character: string): boolean {
  return character === "'" || character === '"';
}

function scanString(text: string, start: number): number {
  if (isQuote(text[start])) return scanQuoted(text, start, true);
  const isRaw = (text[start] === 'r' || text[start] === 'R') && isQuote(text[start + 1]);
  return isRaw ? text.indexOf(text[start + 1], start + 2) + 1 : start;
}

const scanDigits = matching(/(?:\d+[lsy]|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:bd|[df])?)(?![\w$])/iy);
const BEFORE_A_VALUE = /^(?:select|where|and|or|not|when|then|else|between|by)$/i;

/** In `r.0.rate`, neither `.0` nor `0.` is a number. */
function scanNumber(text: string, start: number, before: readonly IToken[]): number {
  const end = scanDigits(text, start, before);
  const last = before.at(-1);
  if (end === start || !last || endOf(last) !== start) return end;
  if (last.image === '.') return start;
  const endsPath = last.tokenType === Word ? !BEFORE_A_VALUE.test(last.image) : /[`)\]]$/.test(last.image);
  return endsPath && text[start] === '.' ? start : end;
}

const Space = tokenType('Space', matching(/\s+/y));
const Comment = tokenType('Comment', scanComment);
export const StringLiteral = tokenType('STRING', scanString);
export const NumberLiteral = tokenType('NUMBER', scanNumber);
export const Word = tokenType('WORD', matching(/[^\s\x00-\x23\x25-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x9f]+/y));
export const QuotedName = tokenType('QUOTED_NAME', (text, at) => (text[at] === '`' ? scanQuoted(text, at, false) : at));
export const Punctuation = tokenType(
  'Punctuation',
  matching(/[(),;.[\]+%~&^?]|<=>|<[<=>]?|>>>?|>=?|=[=>]?|![=<>]?|->>?|-|\|[|>]?|::?|\*\*?|\/(?!\*)/y),
);
/** An unclosed quote or comment, with all that follows it, or a stray character. */
export const Invalid = tokenType('ANY_TOKEN', matching(/(?:['"`]|\/\*)[^]*|[^]/y));

// Numbers come before the symbols, which would take the dot of `.5`.
export const TOKEN_TYPES = [Space, Comment, NumberLiteral, Punctuation, StringLiteral, Word, QuotedName, Invalid];

/** The first type that matches wins. Chevrotain's lexer would do the same, and takes milliseconds to set up. */
export function lex(text: string): { tokens: IToken[]; comments: IToken[] } {
  const tokens: IToken[] = [];
  const comments: IToken[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    const type = TOKEN_TYPES.find((each) => (end = (scans.get(each) as Scan)(text, start, tokens)) > start) ?? Invalid;
    if (type !== Space) (type === Comment ? comments : tokens).push(makeToken(text.slice(start, end), start, type, ''));
  }
  return { tokens, comments };
}

function makeToken(image: string, startOffset: number, type: TokenType, key: string): Token {
  return { image, startOffset, tokenType: type, tokenTypeIdx: type.tokenTypeIdx ?? 0, key, partner: undefined };
}

const GENERIC_TYPES = new Set(['array', 'map', 'struct']);

/** The parser's input, ended by `END`. The `>>` that closes two types becomes two tokens. */
export function parserTokens(text: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  let openTypes = 0;
  for (const { image, startOffset, tokenType: type } of lex(text).tokens) {
    const key = type === Word ? image.toLowerCase() : type === Punctuation ? image : '';
    if ((key === '>' || key === '>>' || key === '>>>') && openTypes >= key.length) {
      openTypes -= key.length;
      for (let i = 0; i < key.length; i++) tokens.push(makeToken('>', startOffset + i, type, '>'));
      continue;
    }
    const token = makeToken(image, startOffset, type, key);
    if (key === '<' && GENERIC_TYPES.has(tokens.at(-1)?.key ?? '')) openTypes++;
    else if (key === ';') openTypes = 0;
    else if (key === '(') open.push(token);
    else if (key === ')') (open.pop() ?? token).partner = tokens.length;
    tokens.push(token);
  }
  tokens.push(makeToken('', text.trimEnd().length, EOF, END));
  return tokens;
}
