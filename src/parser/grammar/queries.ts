/** Queries and their clauses. */
import { fail, unsupported, type Span } from '../../types/errors.js';
import type { CommonTable, Expression, GroupBy, GroupingItem, PipeStep, Query, Relation } from '../ast.js';
import type { ResultClauses, Select, SetOperator, WithClause } from '../ast.js';
import { described, flag, list, lookup, many, oneOf, opt, parenthesized, pick, rule, seq } from '../notation.js';
import { spanning, words, type Rule, type Syntax } from '../notation.js';
import type { SqlParser } from '../parser.js';
import { windowClause } from './calls.js';
import { expression, namedExpression, sortItem } from './expressions.js';
import { integer } from './literals.js';
import { keyword, startsClause, startsFrom } from './lookahead.js';
import { identifier, identifierList, qualifiedName } from './names.js';
import { pipeStep } from './pipes.js';
import { fromClause, inlineTable, lateralView, withSteps } from './relations.js';

export const query: Rule<Query> = rule('query', () =>
  seq(opt(withClause), queryBody).map(([common, body], at) => withCommonTables(common, body, at)),
);

export function withCommonTables(common: WithClause | undefined, body: Query, at: Span | undefined): Query {
  return common ? { kind: 'with', ...common, body, at } : body;
}

export const subquery: Rule<Query> = rule('subquery', () => pick('(', query, ')'));

function checkNames(tables: readonly CommonTable[]): void {
  const seen = new Set<string>();
  for (const { name, at } of tables) {
    if (seen.has(name.toLowerCase())) fail('DUPLICATED_CTE_NAMES', `WITH defines ${name} twice.`, { at });
    seen.add(name.toLowerCase());
  }
}

export const withClause: Rule<WithClause> = rule('withClause', () =>
  seq('with', flag(keyword('recursive')), list(commonTable)).map(([recursive, tables]) => {
    checkNames(tables);
    return { recursive, tables };
  }),
);

const commonTable: Rule<CommonTable> = rule('commonTable', () =>
  seq(
    identifier,
    opt(identifierList.when((parser) => parser.key(2) === ',' || parser.key(2) === ')')),
    opt(pick('max recursion level', integer)),
    opt('as'),
    subquery,
  ).map(([name, columns, maxRecursionLevel, , body], at) => ({ name, columns, maxRecursionLevel, query: body, at })),
);

type Continuation = { readonly operator: SetOperator; readonly right: Query } | { readonly step: PipeStep };

function setOperation(operator: SetOperator, left: Query, right: Query): Query {
  return { kind: 'setOperation', ...operator, left, right, at: right.at && spanning(left.at, right.at) };
}

/** INTERSECT binds tighter than UNION and EXCEPT, and a pipe takes all that is to its left. */
function combine(first: Query, rest: readonly Continuation[]): Query {
  let result = first;
  let open: { operator: SetOperator; left: Query } | undefined;
  const close = (): Query => (open ? setOperation(open.operator, open.left, result) : result);
  for (const next of rest) {
    if ('step' in next) {
      const input = close();
      open = undefined;
      result = { kind: 'pipe', input, step: next.step, at: next.step.at && spanning(input.at, next.step.at) };
    } else if (next.operator.operator === 'intersect') {
      result = setOperation(next.operator, result, next.right);
    } else {
      open = { operator: next.operator, left: close() };
      result = next.right;
    }
  }
  return close();
}

function withResult(input: Query, clauses: ResultClauses | undefined, at: Span): Query {
  return clauses ? { kind: 'result', input, ...clauses, at } : input;
}

export const queryBody: Rule<Query> = rule('queryBody', () =>
  seq(
    queryPrimary,
    many(
      oneOf(
        seq(setOperator, queryPrimary).map(([operator, right]) => ({ operator, right })),
        seq(oneOf('|>', '|'), pipeStep).map(([, step]) => ({ step })),
      ),
    ),
    opt(resultClauses),
  ).map(([first, rest, clauses], at) => withResult(combine(first, rest), clauses, at)),
);

export const setOperator: Rule<SetOperator> = rule('setOperator', () =>
  seq(
    lookup({ union: 'union', intersect: 'intersect', except: 'except', minus: 'except' }),
    opt(oneOf('all', 'distinct')),
    flag('by name'),
  ).map(([operator, quantifier, byName], at) => {
    if (byName && operator !== 'union') unsupported(`${operator.toUpperCase()} BY NAME`, { at });
    return { operator, all: quantifier === 'all', ...(byName && { byName }) };
  }),
);

export const tableQuery: Rule<Query> = rule('tableQuery', () =>
  qualifiedName.map((name, at) => ({ kind: 'from', relation: { kind: 'table', name, at }, at })),
);

export const queryPrimary: Rule<Query> = rule('queryPrimary', () =>
  described(
    'a query',
    seq(selectClause, opt(fromClause), selectTail).map(([head, from, tail], at) => tail(head, from, at)),
    subquery,
    fromFirst,
    pick('table', tableQuery),
    inlineTable.map((relation, at): Query => ({ kind: 'from', relation, at })),
  ),
);

/** Several SELECTs after one FROM are joined by UNION ALL. */
const fromFirst: Rule<Query> = rule('fromFirst', () =>
  seq(fromClause, many(seq(selectClause, selectTail, opt(resultClauses)))).map(([relation, bodies], at): Query => {
    if (bodies.length === 0) return { kind: 'from', relation, at };
    return bodies
      .map(([head, tail, clauses]) => withResult(tail(head, relation, at), clauses, at))
      .reduce((left, right) => setOperation({ operator: 'union', all: true }, left, right));
  }),
);

type SelectHead = Pick<Select, 'distinct' | 'items'>;

const selectItem: Rule<Expression> = rule('selectItem', () =>
  namedExpression.when((parser) => !startsFrom(parser) || rejectMissingItem(parser)),
);

function rejectMissingItem(parser: SqlParser): never {
  const at = parser.spanFrom(parser.position - 1);
  if (parser.key(-1) === ',') fail('TRAILING_COMMA_IN_SELECT', 'Remove the comma before FROM.', { at });
  return parser.reject(['an expression']);
}

export const selectClause: Rule<SelectHead> = rule('selectClause', () =>
  seq(
    'select',
    opt(oneOf(keyword('distinct'), keyword('all'))),
    list(
      described(
        'an expression',
        words('transform (')
          .when(runsScript)
          .map((_, at) => unsupported('TRANSFORM with a script', { at })),
        selectItem,
      ),
    ),
  ).map(([quantifier, items]) => ({ distinct: quantifier === 'distinct', items })),
);

function runsScript(parser: SqlParser): boolean {
  const after = (parser.peek(1).partner ?? parser.position) + 1 - parser.position;
  return parser.key(after) === 'using' || (parser.key(after) === 'row' && parser.key(after + 1) === 'format');
}

type SelectTail = (head: SelectHead, from: Relation | undefined, at: Span) => Query;

const selectTail: Rule<SelectTail> = rule('selectTail', () =>
  seq(
    many(lateralView),
    opt(pick('where', expression)),
    opt(groupBy),
    opt(pick('having', expression)),
    opt(windowClause),
    opt(pick('qualify', expression)),
  ).map(([views, where, grouping, having, windows, qualify]) => (head, source, at) => {
    const oneRow: Relation = { kind: 'query', query: { kind: 'select', distinct: false, items: [], at }, at };
    const from = views.length > 0 ? withSteps(source ?? oneRow, views) : source;
    return { kind: 'select', ...head, from, where, groupBy: grouping, having, windows, qualify, at };
  }),
);

function members(group: Expression): readonly Expression[] {
  return group.kind === 'row' ? group.items : [group];
}

const groupingSet: Rule<readonly Expression[]> = rule('groupingSet', () =>
  described(
    'an expression',
    words('( )').map(() => []),
    expression.map(members),
  ),
);

const groupingAnalytics: Rule<GroupingItem> = rule('groupingAnalytics', () =>
  oneOf(
    seq(lookup({ 'rollup (': 'rollup', 'cube (': 'cube' }), list(groupingSet), ')').map(([kind, groups], at) => {
      if (groups.some((group) => group.length === 0)) {
        fail('INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET', `${kind.toUpperCase()} cannot hold an empty group.`, { at });
      }
      return { kind, groups };
    }),
    groupingSets,
  ),
);

const groupingSets: Rule<GroupingItem> = rule('groupingSets', () =>
  pick('grouping sets', parenthesized(oneOf(groupingAnalytics, groupingSet))).map((sets) => ({ kind: 'sets', sets })),
);

export const groupBy: Rule<GroupBy> = rule('groupBy', () => groupByOf(expression));

/** After `|> AGGREGATE`, the keys become columns, and so may have aliases. */
export const namedGroupBy: Rule<GroupBy> = rule('namedGroupBy', () => groupByOf(namedExpression));

function groupByOf(groupingKey: Syntax<Expression>): Syntax<GroupBy> {
  return seq(
    'group by',
    list(
      described(
        'an expression',
        groupingAnalytics,
        groupingKey
          .when((parser) => parser.key() !== 'with' || !startsClause(parser))
          .map((key): GroupingItem => ({ kind: 'expression', expression: key })),
      ),
    ),
    opt(oneOf(lookup({ 'with rollup': 'rollup', 'with cube': 'cube' }), groupingSets)),
  ).map(([items, modifier], at): GroupBy => {
    if (!modifier) return { items };
    const declared = items.map((item) =>
      item.kind === 'expression' && item.expression.kind !== 'alias'
        ? item.expression
        : fail('PARSE_SYNTAX_ERROR', 'Syntax error: only plain expressions may come before this modifier.', { at }),
    );
    if (typeof modifier !== 'string') return { items: [modifier], declared };
    return { items: [{ kind: modifier, groups: declared.map(members) }] };
  });
}

export const resultClauses: Rule<ResultClauses> = rule('resultClauses', () =>
  seq(
    opt(pick('order by', list(sortItem))),
    opt(pick('cluster by', list(expression))),
    opt(pick('distribute by', list(expression))),
    opt(pick('sort by', list(sortItem))),
    opt(windowClause),
    opt(pick('limit', oneOf('all', expression))),
    opt(pick('offset', expression)),
  ).map(([orderBy, clusterBy, distributeBy, sortBy, windows, limit, offset], at) => {
    if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1) {
      fail(
        'UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES',
        'A query takes only one of ORDER BY, CLUSTER BY, and DISTRIBUTE BY with SORT BY.',
        { at },
      );
    }
    return {
      orderBy,
      distributeBy: clusterBy ?? distributeBy,
      sortBy: clusterBy?.map((key) => ({ expression: key, descending: false })) ?? sortBy,
      windows,
      ...(limit === 'all' ? { limitAll: true } : { limit }),
      offset,
    };
  }),
);
