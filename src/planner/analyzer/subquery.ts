/** Analyzes subqueries in expressions. Each becomes a placeholder, and later a join. */
import { typeMismatch } from '../../functions/checks.js';
import { castTo, commonType } from '../../functions/coercion.js';
import { childrenOf, type ColumnRef, type Expr } from '../../functions/expr.js';
import { isRandom } from '../../functions/lookup.js';
import type { ExpressionOf, Query } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { BOOLEAN, isNumeric, isOrderable, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { pass, project } from '../build.js';
import { displayExpr } from '../display.js';
import { dataKey } from '../../types/compare.js';
import { exprKey } from '../expr-key.js';
import type { Assignment, Plan } from '../plan.js';
import { exprsOf, freeColumns, nodesOf } from '../traverse.js';
import { analyzeExpression } from './expression.js';
import { checkNoGeneratorCall } from './generators.js';
import { placeholder, type PendingSubquery } from './pending.js';
import { refsOf, visibleColumns, type Environment, type Frame, type Scope } from './scope.js';
import { inAsSpark } from './spark-quirks.js';
import { expandArguments } from './star.js';

/** Analyzes something that may read the columns of `scope`, and gives the values that it takes from there. */
export function correlate(scope: Scope, analyze: (env: Environment) => Frame): { frame: Frame; params: Assignment[] } {
  const bound: Assignment[] = [];
  const frame = analyze({ ...scope.env, outer: { scope, params: bound } });
  // A CTE from further out may bring in columns of a query further out; they are handed on as they are.
  const free = [...freeColumns(frame.plan).values()];
  return { frame, params: free.map((column) => bound.find((param) => param.column.id === column.id) ?? pass(column)) };
}

interface Subquery {
  readonly query: Query;
  readonly plan: Plan;
  readonly columns: readonly ColumnRef[];
  readonly params: readonly Assignment[];
}

function analyzeSubquery(query: Query, scope: Scope): Subquery {
  const { frame, params } = correlate(scope, (env) => env.analysis.analyzeQuery(query, env));
  return { query, plan: frame.plan, columns: refsOf(visibleColumns(frame)), params };
}

function place(
  { query, ...subquery }: Subquery,
  rest: Pick<PendingSubquery, 'mode' | 'operands'>,
  result: { type: DataType; nullable: boolean; display: string },
  scope: Scope,
): ColumnRef {
  // Two random subqueries draw apart, though they are written alike.
  const draws = nodesOf(subquery.plan).some((node) => exprsOf(node).some(isRandom));
  const key = [
    rest.mode,
    // The body of a function sees no common tables, so the same text may mean another thing there.
    scope.env.commonTables.length,
    draws ? scope.env.analysis.ids.next() : dataKey(query),
    ...[...rest.operands, ...subquery.params.map((param) => param.expr)].map(exprKey),
  ].join(' ');
  return placeholder(scope, { kind: 'subquery', ...subquery, ...rest }, key, result);
}

/** Spark names a subquery after each mention of an outer value in it, from the top of its plan down. */
function displayParams({ plan, params }: Subquery, scope: Scope): string {
  const texts = new Map(params.map(({ column, expr }) => [column.id, displayExpr(expr, scope.env.analysis.settings)]));
  const mentions = (expr: Expr): string[] =>
    expr.kind === 'column' ? [texts.get(expr.id) ?? []].flat() : childrenOf(expr).flatMap(mentions);
  return texts.size === 0 ? '' : nodesOf(plan).flatMap(exprsOf).flatMap(mentions).join(', ');
}

export function analyzeScalarSubquery(query: Query, scope: Scope): Expr {
  const subquery = analyzeSubquery(query, scope);
  const { columns } = subquery;
  if (columns.length !== 1) {
    fail(
      'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
      `A scalar subquery must give one column, not ${columns.length}.`,
    );
  }
  const result = {
    type: columns[0].type,
    nullable: true,
    display: `scalarsubquery(${displayParams(subquery, scope)})`,
  };
  return place(subquery, { mode: 'scalar', operands: [] }, result, scope);
}

export function analyzeExists(query: Query, scope: Scope): Expr {
  const subquery = analyzeSubquery(query, scope);
  const result = { type: BOOLEAN, nullable: false, display: `exists(${displayParams(subquery, scope)})` };
  return place({ ...subquery, columns: [] }, { mode: 'exists', operands: [] }, result, scope);
}

/** Spark names the values on the left of IN as a struct. Those that it computes go by their position. */
function displayRow(values: readonly Expr[], settings: Settings): string {
  const isPlain = (value: Expr): boolean =>
    value.kind === 'literal'
      ? value.value === null || value.type.kind === 'string' || isNumeric(value.type)
      : value.kind === 'column' || value.kind === 'field';
  const pairs = values.map((value, i) => {
    const text = displayExpr(value, settings);
    return `'${isPlain(value) ? text : `_${i}`}', ${text}`;
  });
  return `named_struct(${pairs.join(', ')})`;
}

export function analyzeInQuery({ operand, query }: ExpressionOf<'inQuery'>, scope: Scope): Expr {
  const { settings, ids } = scope.env.analysis;
  const whole = analyzeExpression(operand, scope);
  checkNoGeneratorCall(whole, scope.env.analysis);
  const subquery = analyzeSubquery(query, scope);
  const { columns } = subquery;
  const isRow = operand.kind === 'row' || (operand.kind === 'call' && operand.name.join() === 'struct');
  const written = isRow
    ? expandArguments(operand.kind === 'row' ? operand.items : operand.args, scope).map((arg) => arg.expr)
    : [whole];
  if (written.length !== columns.length) {
    typeMismatch(
      'IN_SUBQUERY_LENGTH_MISMATCH',
      `IN has ${written.length} value(s) on its left, but its subquery gives ${columns.length} column(s).`,
    );
  }
  const types = written.map(({ type }, i) => {
    const common = commonType([type, columns[i].type], settings);
    if (common && isOrderable(common)) return common;
    return typeMismatch(
      'IN_SUBQUERY_DATA_TYPE_MISMATCH',
      `IN cannot compare ${briefType(type)} with ${briefType(columns[i].type)}.`,
    );
  });
  const items = columns.map((column, i) => ids.assign(column.name, castTo(column, types[i], settings)));
  const operands = written.map((value, i) => castTo(value, types[i], settings));
  const left = written.length === 1 ? displayExpr(whole, settings) : displayRow(written, settings);
  const display = `(${left} IN (listquery(${displayParams(subquery, scope)})))`;
  const cast = { ...subquery, plan: project(subquery.plan, items), columns: items.map((item) => item.column) };
  const test = place(cast, { mode: 'in', operands }, { type: BOOLEAN, nullable: true, display }, scope);
  return inAsSpark(test, written, subquery.params.length > 0, scope);
}
