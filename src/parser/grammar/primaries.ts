/** What operators apply to, and the suffixes that bind tighter than any operator. */
import { fail, type Span } from '../../types/errors.js';
import type { Expression, Name, PathStep } from '../ast.js';
import { described, many, oneOf, opt, parenthesized, pick, rule, seq, some, words, type Rule } from '../notation.js';
import { callTail, specialCall } from './calls.js';
import { expression, namedExpression, valueExpression } from './expressions.js';
import { integer, literal, parameter, string } from './literals.js';
import { isName, keyword, startsCase, startsQuery } from './lookahead.js';
import { identifier, namePart, qualifiedName } from './names.js';
import { subquery } from './queries.js';
import { collation, dataType } from './types.js';

/** Builds a node around the expression to its left. */
export type Suffix = (base: Expression, at: Span) => Expression;

export const primary: Rule<Expression> = rule('primary', () =>
  described(
    'an expression',
    literal,
    subquery.when((parser) => startsQuery(parser, 1)).map((query, at): Expression => ({ kind: 'subquery', query, at })),
    parenthesized(namedExpression).map(rowOrSingle),
    pick('exists', subquery)
      .when((parser) => parser.key(1) === '(' && startsQuery(parser, 2, true))
      .map((query, at): Expression => ({ kind: 'exists', query, at })),
    caseExpression,
    cast,
    specialCall,
    reference,
    star.map((build, at) => build([], at)),
    parameter,
  ),
);

function rowOrSingle(items: Expression[], at: Span): Expression {
  if (items.length > 1) return { kind: 'row', items, at };
  if (items[0].kind === 'alias') {
    fail('PARSE_SYNTAX_ERROR', 'Syntax error: an alias goes after the closing parenthesis.', { at: items[0].at });
  }
  return items[0];
}

const caseExpression: Rule<Expression> = rule('caseExpression', () =>
  seq(
    keyword('case').when(startsCase),
    opt(expression.when((parser) => parser.key() !== 'when')),
    some(seq('when', expression, 'then', expression).map(([when, result]) => ({ when, result }))),
    opt(pick('else', expression)),
    'end',
  ).map(([, operand, branches, otherwise], at) => ({ kind: 'case', operand, branches, otherwise, at })),
);

const cast: Rule<Expression> = rule('cast', () =>
  seq(oneOf('cast (', 'try_cast ('), expression, 'as', dataType, ')').map(([word, operand, type], at) => ({
    kind: 'cast',
    operand,
    type,
    isTry: word !== 'cast (',
    at,
  })),
);

type Tail = (name: Name, at: Span) => Expression;

const star: Rule<Tail> = rule('star', () =>
  seq(
    oneOf('*', '**'),
    opt(
      pick('except', parenthesized(qualifiedName)).when(
        (parser) => parser.key(1) === '(' && !startsQuery(parser, 2, true),
      ),
    ),
    opt(
      pick(
        'replace',
        parenthesized(seq(expression, 'as', qualifiedName).map(([value, target]) => ({ value, target }))),
      ).when((parser) => parser.key(1) === '('),
    ),
  ).map(([stars, except = [], replace]) => (target, at) => ({
    kind: 'star',
    target,
    except,
    ...(replace && { replace }),
    deep: stars === '**',
    at,
  })),
);

/** A column, `name.*` or a call. */
const reference: Rule<Expression> = rule('reference', () =>
  seq(
    namePart,
    many(pick('.', namePart).when((parser) => isName(parser.peek(1)))),
    opt(
      oneOf(
        callTail,
        pick('.', star).when((parser) => parser.key(1).startsWith('*')),
      ),
    ),
  ).map(([first, rest, tail], at) => {
    const parts = rest.length === 0 ? first : first.concat(rest.flat());
    return tail ? tail(parts, at) : { kind: 'name', parts, at };
  }),
);

const pathKey: Rule<PathStep> = rule('pathKey', () =>
  pick(
    '[',
    oneOf(
      integer,
      string,
      words('*').map(() => null),
    ),
    ']',
  ),
);

export const suffix: Rule<Suffix> = rule('suffix', () =>
  oneOf(
    pick('.', identifier).map((name): Suffix => (base, at) => ({ kind: 'field', base, name, at })),
    pick('[', valueExpression, ']').map((index): Suffix => (base, at) => ({ kind: 'subscript', base, index, at })),
    pick('::', dataType).map((type): Suffix => (operand, at) => ({ kind: 'cast', operand, type, isTry: false, at })),
    seq(
      ':',
      oneOf(identifier, pathKey),
      many(
        oneOf(
          pick('.', identifier),
          pathKey.when((parser) => ['', '*'].includes(parser.key(1)) && parser.key(2) === ']'),
        ),
      ),
    ).map(([first, rest]): Suffix => (base, at) => ({ kind: 'path', base, steps: [first, ...rest], at })),
    seq(oneOf('->', '->>'), primary).map(([arrow, key]): Suffix => (base, at) => ({
      kind: 'arrow',
      base,
      key,
      asText: arrow === '->>',
      at,
    })),
    collation.when((parser) => isName(parser.peek(1)) && parser.key(1) !== 'from').map((): Suffix => (base) => base),
  ),
);
