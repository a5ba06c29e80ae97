/** The FROM clause. */
import { fail, unsupported, type Span } from '../../types/errors.js';
import type {
  Expression,
  JoinStep,
  JoinType,
  LateralViewStep,
  PivotStep,
  Relation,
  RelationStep,
  SampleStep,
  UnpivotStep,
} from '../ast.js';
import { NumberLiteral } from '../lexer.js';
import {
  described,
  flag,
  list,
  lookup,
  many,
  oneOf,
  opt,
  parenthesized,
  pick,
  rule,
  seq,
  spanning,
  token,
  words,
  type Rule,
} from '../notation.js';
import type { SqlParser } from '../parser.js';
import { callArguments } from './calls.js';
import { expression, namedExpression } from './expressions.js';
import { jsonTable } from './json-table.js';
import { integer, string } from './literals.js';
import { isName, startsClause, startsInspection, startsQuery, startsRows, startsTableAlias } from './lookahead.js';
import { columnAlias, identifier, identifierList, qualifiedName } from './names.js';
import { subquery } from './queries.js';
import { inspection } from './statements.js';

export function withSteps(base: Relation, steps: readonly (RelationStep | undefined)[]): Relation {
  return steps.reduce<Relation>(
    (input, step) => (step ? { kind: 'step', input, step, at: step.at && spanning(input.at, step.at) } : input),
    base,
  );
}

const tableAlias: Rule<RelationStep> = rule('tableAlias', () =>
  seq(opt('as'), identifier, opt(identifierList))
    .when(startsTableAlias)
    .map(([, name, columns], at) => ({ kind: 'as', alias: { name, columns }, at })),
);

export const inlineTable: Rule<Relation> = rule('inlineTable', () =>
  seq(
    pick('values', list(expression)).map((rows, at): Relation => ({ kind: 'values', rows, at })),
    opt(tableAlias),
  ).map(([rows, alias]) => withSteps(rows, [alias])),
);

const namedRelation: Rule<Relation> = rule('namedRelation', () =>
  seq(
    qualifiedName,
    opt(
      oneOf(
        callArguments,
        oneOf('version as of', 'timestamp as of', 'for version', 'for timestamp', 'for system_time').map((_, at) =>
          unsupported('Reading an earlier version of a table', { at }),
        ),
      ),
    ),
  ).map(([name, args], at) =>
    args ? { kind: 'function', call: { kind: 'call', name, ...args, at }, at } : { kind: 'table', name, at },
  ),
);

const unnest: Rule<Relation> = rule('unnest', () =>
  seq('unnest', callArguments, flag(words('with ordinality').when((parser) => parser.key(1) === 'ordinality')))
    .when((parser) => parser.key(1) === '(')
    .map(([args, withOrdinality], at) => ({
      kind: 'function',
      call: { kind: 'call', name: ['unnest'], ...args, at },
      withOrdinality,
      at,
    })),
);

export const relationPrimary: Rule<Relation> = rule('relationPrimary', () =>
  described(
    'a table, a path in quotes or a subquery',
    inlineTable.when(startsRows),
    seq(
      oneOf(
        jsonTable,
        unnest,
        namedRelation,
        string.map((path, at): Relation => ({ kind: 'file', path, at })),
        subquery.when((parser) => startsQuery(parser, 1)).map((query, at): Relation => ({ kind: 'query', query, at })),
        pick('(', inspection, ')')
          .when((parser) => startsInspection(parser, 1))
          .map((statement, at): Relation => ({ kind: 'inspection', statement, at })),
        pick('(', relation, ')'),
      ),
      opt(sample),
      opt(tableAlias),
    ).map(([base, ...steps]) => withSteps(base, steps)),
  ),
);

function isLateral(parser: SqlParser): boolean {
  return parser.key(1) === '(' || (isName(parser.peek(1)) && !startsClause(parser, 1));
}

function checkLateral(right: Relation, at: Span): void {
  let base = right;
  while (base.kind === 'step' && (base.step.kind === 'as' || base.step.kind === 'sample')) base = base.input;
  if (base.kind !== 'query' && base.kind !== 'function' && base.kind !== 'jsonTable') {
    fail(
      'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC',
      'LATERAL goes before a subquery or a table function.',
      { at },
    );
  }
}

const joinOperand: Rule<Pick<JoinStep, 'right' | 'lateral'>> = rule('joinOperand', () =>
  seq(flag(words('lateral').when(isLateral)), relationPrimary).map(([lateral, right], at) => {
    if (lateral) checkLateral(right, at);
    return { right, lateral };
  }),
);

const joinType: Rule<JoinType> = rule('joinType', () =>
  oneOf(
    lookup({ 'left semi': 'semi', 'left anti': 'anti' }),
    pick(oneOf('left', 'right', 'full'), opt('outer')),
    'inner',
    'cross',
    'semi',
    'anti',
  ),
);

function checkJoin(step: JoinStep): JoinStep {
  const { type, natural, lateral, at } = step;
  const name = type.toUpperCase();
  if (natural && (step.on || step.using)) fail('PARSE_SYNTAX_ERROR', 'A NATURAL join takes no condition.', { at });
  if (natural && (lateral || type === 'cross')) {
    fail('INCOMPATIBLE_JOIN_TYPES', `A join cannot be both NATURAL and ${lateral ? 'LATERAL' : name}.`, { at });
  }
  if (lateral && step.using)
    fail('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join cannot have USING.', { at });
  if (lateral && type !== 'inner' && type !== 'left' && type !== 'cross') {
    fail('INVALID_LATERAL_JOIN_TYPE', `A LATERAL join is INNER, LEFT or CROSS, not ${name}.`, { at });
  }
  return step;
}

export const join: Rule<JoinStep> = rule('join', () =>
  seq(
    flag('natural'),
    opt(joinType),
    'join',
    joinOperand,
    opt(
      oneOf(
        pick('on', expression).map((on) => ({ on })),
        pick('using', identifierList).map((using) => ({ using })),
      ),
    ),
  ).map(([natural, type = 'inner', operand, criteria], at) =>
    checkJoin({ kind: 'join', type, natural, ...operand, ...criteria, at }),
  ),
);

const relationStep: Rule<RelationStep[]> = rule('relationStep', () =>
  oneOf(
    join.map((step) => [step]),
    seq(oneOf(pivot, unpivot), opt(tableAlias)).map((steps) => steps.filter((step) => step !== undefined)),
  ),
);

const relation: Rule<Relation> = rule('relation', () =>
  seq(joinOperand, many(relationStep)).map(([{ right }, steps]) => withSteps(right, steps.flat())),
);

/** A comma is a cross join with all that is to its left, so `a, b JOIN c` joins `c` to both. */
export const fromClause: Rule<Relation> = rule('fromClause', () =>
  seq(
    'from',
    relation,
    many(
      seq(
        pick(',', joinOperand).map((right, at): JoinStep => ({
          kind: 'join',
          type: 'cross',
          natural: false,
          ...right,
          at,
        })),
        many(relationStep),
      ),
    ),
    many(lateralView),
    opt(
      oneOf(pivot, unpivot).map(({ kind }, at) => {
        const clause = kind.toUpperCase();
        return fail(`NOT_ALLOWED_IN_FROM.LATERAL_WITH_${clause}`, `${clause} cannot follow a LATERAL VIEW.`, { at });
      }),
    ),
  ).map(([first, others, views]) => withSteps(first, [...others.flat(3), ...views])),
);

export const lateralView: Rule<LateralViewStep> = rule('lateralView', () =>
  seq(
    'lateral view',
    flag('outer'),
    seq(qualifiedName, callArguments).map(([name, args], at) => ({ kind: 'call' as const, name, ...args, at })),
    opt(identifier.when((parser) => parser.key() !== 'as' && !startsClause(parser))),
    opt(seq(opt('as'), list(identifier)).when(startsTableAlias)),
  ).map(([outer, call, table, columns], at, parser) => {
    if (table === undefined && !columns) parser.reject(['a name for the rows', 'AS']);
    return { kind: 'lateralView', outer, call, table, columns: columns?.[1] ?? [], at };
  }),
);

const columnName: Rule<Expression> = rule('columnName', () =>
  qualifiedName.map((parts, at) => ({ kind: 'name', parts, at })),
);

const columnGroup: Rule<Expression[]> = rule('columnGroup', () =>
  oneOf(
    parenthesized(columnName),
    columnName.map((name) => [name]),
  ),
);

export const pivot: Rule<PivotStep> = rule('pivot', () =>
  seq('pivot (', list(namedExpression), 'for', columnGroup, 'in', parenthesized(namedExpression), ')').map(
    ([aggregates, columns, values], at) => ({ kind: 'pivot', aggregates, columns, values, at }),
  ),
);

export const unpivot: Rule<UnpivotStep> = rule('unpivot', () =>
  seq(
    'unpivot',
    opt(oneOf('include nulls', 'exclude nulls')),
    '(',
    oneOf(
      identifierList,
      identifier.map((name) => [name]),
    ),
    'for',
    identifier,
    'in',
    parenthesized(seq(columnGroup, opt(columnAlias)).map(([columns, alias]) => ({ columns, alias }))),
    ')',
  ).map(([nulls, valueColumns, nameColumn, groups], at) => ({
    kind: 'unpivot',
    includeNulls: nulls === 'include nulls',
    valueColumns,
    nameColumn,
    groups,
    at,
  })),
);

function fractionOf(fraction: number, at: Span): SampleStep['size'] {
  if (fraction >= 0 && fraction <= 1) return { fraction };
  return fail('INVALID_TABLESAMPLE_FRACTION', 'A sample is between 0 and 100 percent of the rows.', { at });
}

export const sample: Rule<SampleStep> = rule('sample', () =>
  seq(
    'tablesample (',
    described(
      'n PERCENT, n ROWS or BUCKET x OUT OF y',
      seq(opt('-'), token(NumberLiteral, 'a number'), 'percent')
        .when((parser) => parser.key(parser.key() === '-' ? 2 : 1) === 'percent')
        .map(([sign = '', { image }], at) => fractionOf(Number(sign + image) / 100, at)),
      seq('bucket', integer, 'out of', integer).map(([part, whole], at) => fractionOf(part / whole, at)),
      seq(expression, flag('rows')).map(([rows, isRows], at) =>
        isRows ? { rows } : unsupported('A sample size other than PERCENT, ROWS or BUCKET', { at }),
      ),
    ),
    ')',
    opt(pick('repeatable (', integer, ')')),
  ).map(([size, seed], at) => ({ kind: 'sample', size, seed, at })),
);
