/** Names, and the constant text that `IDENTIFIER(…)` makes a name of. */
import { fail, type Span } from '../../types/errors.js';
import type { ExpressionOf, Name } from '../ast.js';
import { QuotedName, Word, parserTokens, type Token } from '../lexer.js';
import { described, list, oneOf, parenthesized, pick, rule, token, type Rule } from '../notation.js';
import type { SqlParser } from '../parser.js';
import { unboundParameter } from '../unbound-parameter.js';
import { parameter, string } from './literals.js';
import { isName, isString, startsClause } from './lookahead.js';

function nameOf({ tokenType, image }: Token, at: Span): string {
  if (tokenType === QuotedName) return image.slice(1, -1).replaceAll('``', '`');
  if (/[^\w$]/.test(image)) {
    const hint = /^[‘’“”]/.test(image) ? "If it is a string, change its curly quotes to '." : undefined;
    fail('INVALID_IDENTIFIER', `The name ${image} needs backticks, as it has characters outside ASCII.`, { at, hint });
  }
  return image;
}

function partsOf(text: string, at: Span): Name {
  const tokens = parserTokens(text).slice(0, -1);
  if (tokens.length % 2 === 0 || !tokens.every((each, i) => (i % 2 === 0 ? isName(each) : each.key === '.'))) {
    fail('PARSE_SYNTAX_ERROR', 'The text given to IDENTIFIER is not a name.', { at });
  }
  return tokens.filter(isName).map((each) => nameOf(each, at));
}

function boundText(node: ExpressionOf<'parameter'>, at: Span, { parameters }: SqlParser): string {
  const { key } = node;
  const value: unknown = Object.hasOwn(parameters, key) ? Reflect.get(parameters, key) : undefined;
  if (value === undefined) unboundParameter(node);
  if (typeof value !== 'string') fail('NOT_A_CONSTANT_STRING.WRONG_TYPE', 'IDENTIFIER takes a string.', { at });
  return value;
}

const constantText: Rule<string> = rule('constantText', () =>
  list(
    oneOf(
      string,
      parameter.map(boundText),
      pick('concat (', list(constantText), ')').map((pieces) => pieces.join('')),
    ),
    '||',
  ).map((pieces) => pieces.join('')),
);

const computedName: Rule<Name> = rule('computedName', () =>
  pick('identifier (', constantText, ')')
    .when((parser) => isString(parser.peek(2)) || [':', '?', 'concat'].includes(parser.key(2)))
    .map(partsOf),
);

export const identifier: Rule<string> = rule('identifier', () =>
  described(
    'a name',
    computedName.map((parts, at) =>
      parts.length === 1 ? parts[0] : fail('IDENTIFIER_TOO_MANY_NAME_PARTS', 'This name must have one part.', { at }),
    ),
    token(Word, 'a name').map(nameOf),
    token(QuotedName, 'a name').map(nameOf),
  ),
);

/** One step of a dotted name; a computed one may bring several parts. */
export const namePart: Rule<Name> = rule('namePart', () =>
  described(
    'a name',
    computedName,
    identifier.map((name) => [name]),
  ),
);

export const qualifiedName: Rule<Name> = rule('qualifiedName', () => list(namePart, '.').map((parts) => parts.flat()));

export const identifierList: Rule<string[]> = rule('identifierList', () => parenthesized(identifier));

export const columnAlias: Rule<string> = rule('columnAlias', () =>
  oneOf(
    pick('as', identifier),
    identifier.when((parser) => !startsClause(parser)),
  ),
);
