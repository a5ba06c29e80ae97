/** Spark reserves almost no word. These tests tell a keyword from a name of the same spelling, by what follows it. */
import { END, NumberLiteral, QuotedName, StringLiteral, Word, type Token } from '../lexer.js';
import { words, type Syntax } from '../notation.js';
import type { SqlParser } from '../parser.js';

function setOf(text: string): ReadonlySet<string> {
  return new Set(text.split(' '));
}

const CLOSERS = setOf(`, ) ] ; |> ${END}`);
/** These follow a value, and never begin one. */
const INFIXES = setOf('. [ :: = == != <> < <= > >= <=> / % || & | ^ -> ->> => as is and or in');
const SET_OPERATORS = setOf('union intersect except minus');
const BEFORE_BY = setOf('group order sort cluster distribute');
const CLAUSE_WORDS = setOf('from where having qualify limit offset select insert');
const NEVER_TABLE_ALIASES = setOf(
  'anti cross except full inner intersect join lateral left minus natural on right semi union using',
);
const JOIN_WORDS = setOf('join inner cross left right full semi anti natural');
const PIPE_WORDS = setOf('select extend set drop as where pivot unpivot tablesample aggregate limit offset window');
const SHOWN = setOf('tables views functions columns databases schemas namespaces user system all');
const VALUE_STARTS = setOf('( - + ~ : ? null true false case interval not current_date current_timestamp');

export function isName({ tokenType }: Token): boolean {
  return tokenType === Word || tokenType === QuotedName;
}

export function isString({ tokenType }: Token): boolean {
  return tokenType === StringLiteral;
}

/** Whether the word ahead is followed by something that only a name can be followed by. */
function usedAsName(parser: SqlParser, ahead = 0): boolean {
  const next = parser.key(ahead + 1);
  if (next === 'from') return !CLOSERS.has(parser.key(ahead + 2)) && !INFIXES.has(parser.key(ahead + 2));
  return CLOSERS.has(next) || (INFIXES.has(next) && !isPlainCall(parser, ahead + 1));
}

function isPlainCall(parser: SqlParser, ahead: number): boolean {
  return (parser.key(ahead) === 'and' || parser.key(ahead) === 'or') && parser.key(ahead + 1) === '(';
}

/** A word that is a keyword here unless what follows shows it to be a name. */
export function keyword<const Text extends string>(text: Text): Syntax<Text> {
  return words(text).when((parser) => !usedAsName(parser));
}

/** Whether the word ahead begins a clause, where it could also be an alias without AS. */
export function startsClause(parser: SqlParser, ahead = 0): boolean {
  const key = parser.key(ahead);
  const next = parser.key(ahead + 1);
  if (BEFORE_BY.has(key)) return next === 'by';
  if (CLAUSE_WORDS.has(key)) return !endsAlias(parser, ahead + 1);
  if (SET_OPERATORS.has(key)) return !CLOSERS.has(next) && (next !== 'from' || key !== 'minus');
  switch (key) {
    case 'window':
      return parser.key(ahead + 2) === 'as' && next !== 'from';
    case 'lateral':
      return next === 'view';
    case 'grouping':
      return next === 'sets';
    case 'with':
      return next === 'rollup' || next === 'cube';
    case 'for':
      return !usedAsName(parser, ahead);
    case 'pivot':
    case 'tablesample':
      return next === '(';
    case 'unpivot':
      return next === '(' || next === 'include' || next === 'exclude';
    default:
      return false;
  }
}

function endsAlias(parser: SqlParser, ahead: number): boolean {
  return CLOSERS.has(parser.key(ahead)) || startsFrom(parser, ahead);
}

/** Whether `FROM` is ahead with a table after it, and so is not the name of a column. */
export function startsFrom(parser: SqlParser, ahead = 0): boolean {
  if (parser.key(ahead) !== 'from' || usedAsName(parser, ahead) || isFromColumn(parser, ahead)) return false;
  const next = parser.peek(ahead + 1);
  return isName(next) || isString(next) || next.key === '(';
}

/** Whether the `CASE` ahead has a `WHEN`. */
export function startsCase(parser: SqlParser): boolean {
  for (let ahead = 1; ; ahead++) {
    const { key, partner } = parser.peek(ahead);
    if (key !== ']' && CLOSERS.has(key)) return false;
    if (key === 'when' || key === 'case') return true;
    const endsOperand = key === 'then' || key === 'by' || startsFrom(parser, ahead);
    if (endsOperand && !['.', ':', 'distinct'].includes(parser.key(ahead - 1)) && parser.key(ahead + 1) !== 'when')
      return false;
    if (partner !== undefined) ahead = partner - parser.position;
  }
}

/** `WHERE from LIKE …`, `SELECT from FROM …` */
function isFromColumn(parser: SqlParser, ahead: number): boolean {
  return parser.key(ahead) === 'from' && ['like', 'rlike', 'between', 'not', 'from'].includes(parser.key(ahead + 1));
}

export function startsTableAlias(parser: SqlParser): boolean {
  return !NEVER_TABLE_ALIASES.has(parser.key()) && !startsClause(parser);
}

/** Whether `VALUES` is followed by rows, and so is not the name of a table or a column. */
export function startsRows(parser: SqlParser, ahead = 0): boolean {
  const next = parser.peek(ahead + 1);
  if (next.tokenType === NumberLiteral || isString(next) || VALUE_STARTS.has(next.key)) return true;
  if (!isName(next) || INFIXES.has(next.key) || JOIN_WORDS.has(next.key) || startsClause(parser, ahead + 1)) {
    return false;
  }
  return parser.key(ahead + 2) === '(' || isString(parser.peek(ahead + 2));
}

/** A single `|` may stand for `|>`, so it is a bitwise OR only if no pipe operator follows. */
export function startsPipeOperator(parser: SqlParser): boolean {
  const key = parser.key(1);
  if (JOIN_WORDS.has(key)) return !usedAsName(parser, 1) && (key === 'join' || parser.key(2) !== '(');
  if (BEFORE_BY.has(key)) return parser.key(2) === 'by';
  return (PIPE_WORDS.has(key) || SET_OPERATORS.has(key)) && !usedAsName(parser, 1);
}

function continuesQuery(parser: SqlParser, ahead: number): boolean {
  const key = parser.key(ahead);
  const isClause = SET_OPERATORS.has(key) || BEFORE_BY.has(key) || ['limit', 'offset', 'window'].includes(key);
  return key === '|>' || (isClause && startsClause(parser, ahead));
}

/**
 * Whether a query begins here and fills the parentheses around it. A query that is itself in parentheses counts only
 * if it goes on, as in `((SELECT 1) UNION …)`, or if `bare` is set.
 */
export function startsQuery(parser: SqlParser, ahead: number, bare = false): boolean {
  let at = ahead;
  for (; parser.key(at) === '('; at++) {
    const { partner } = parser.peek(at);
    if (partner === undefined) return false;
    const after = partner + 1 - parser.position;
    if (!continuesQuery(parser, after) && !((bare || at > ahead) && parser.key(after) === ')')) return false;
  }
  switch (parser.key(at)) {
    case 'select':
      return !usedAsName(parser, at) || parser.key(at + 1) === 'from';
    case 'values':
      return startsRows(parser, at);
    case 'with':
    case 'table':
    case 'from': {
      const next = parser.peek(at + 1);
      const operand = isName(next) || isString(next) || next.key === '(';
      return operand && !usedAsName(parser, at) && !isFromColumn(parser, at);
    }
    default:
      return false;
  }
}

/** Whether SUMMARIZE, DESCRIBE or SHOW is ahead, and not a table of that name at the start of a join. */
export function startsInspection(parser: SqlParser, ahead: number): boolean {
  const [key, next] = [parser.key(ahead), parser.peek(ahead + 1)];
  const joins = (at: number): boolean => JOIN_WORDS.has(parser.key(at)) && parser.key(at + 1) !== ')';
  if (next.key === 'as' || joins(ahead + 1) || (isName(next) && joins(ahead + 2))) return false;
  if (key === 'show') return SHOWN.has(next.key);
  return ['summarize', 'describe', 'desc'].includes(key) && (isName(next) || isString(next) || next.key === '(');
}

/** Whether the call ahead has `key` among its arguments, outside inner parentheses and after the token at `ahead`. */
export function callHolds(parser: SqlParser, key: string, ahead = 2): boolean {
  const { tokens, position } = parser;
  const end = parser.peek(1).partner ?? 0;
  for (let i = position + ahead; i < end; i++) {
    if (tokens[i].key === '(') i = tokens[i].partner ?? end;
    else if (tokens[i].key === key && i > position + ahead && !/^(?:[.,:]|distinct)$/.test(tokens[i - 1].key))
      return true;
  }
  return false;
}

/** Whether `x ->` or `(x, y) ->` is ahead. */
export function startsLambda(parser: SqlParser): boolean {
  if (parser.key() !== '(') return parser.key(1) === '->';
  let ahead = 1;
  while (isName(parser.peek(ahead)) && parser.key(ahead + 1) === ',') ahead += 2;
  return isName(parser.peek(ahead)) && parser.key(ahead + 1) === ')' && parser.key(ahead + 2) === '->';
}
