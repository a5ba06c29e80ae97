/** ORDER BY, LIMIT and OFFSET. */
import { typeMismatch } from '../../functions/checks.js';
import type { SortKey } from '../../functions/definition.js';
import type { Expr } from '../../functions/expr.js';
import type { Expression, ResultClauses, SortItem } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { isOrderable } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { ONE_ROW } from '../build.js';
import { analyzeExpression, at } from './expression.js';
import { lower } from './lower.js';
import { findLocal } from './names.js';
import { constantValue } from './resolve-call.js';
import { refsOf, scopeOver, visibleColumns, type Environment, type Frame, type Scope } from './scope.js';

export function sortKey(expr: Expr, { descending, nulls }: Omit<SortItem, 'expression'>): SortKey {
  if (!isOrderable(expr.type))
    typeMismatch('INVALID_ORDERING_TYPE', `Values of type ${briefType(expr.type)} have no order.`);
  return { expr, descending, nullsFirst: nulls ? nulls === 'first' : !descending };
}

export function analyzeSortItem(item: SortItem, scope: Scope): SortKey {
  return at(item.expression, () => sortKey(analyzeExpression(item.expression, scope), item));
}

/** The position that `ORDER BY 2` or `GROUP BY 2` gives. */
export function ordinalOf(node: Expression): number | undefined {
  return node.kind === 'literal' && node.type.kind === 'int' ? (node.value as number) : undefined;
}

/** Whether it is the keyword of `ORDER BY ALL` or `GROUP BY ALL`, and no column's name. */
export function isAll(node: Expression, scope: Scope): boolean {
  return (
    node.kind === 'name' &&
    node.parts.length === 1 &&
    node.parts[0].toLowerCase() === 'all' &&
    !findLocal(node.parts, scope)
  );
}

/** All rows are in one partition, so SORT BY sorts them all. */
export function sortItemsOf(clauses: ResultClauses | undefined): readonly SortItem[] {
  return clauses?.orderBy ?? clauses?.sortBy ?? [];
}

/** `outputs` are what ordinals count, and `resolve` analyzes any other key. */
export function analyzeOrder(
  items: readonly SortItem[],
  outputs: readonly Expr[],
  scope: Scope,
  resolve: (node: Expression) => Expr,
): SortKey[] {
  if (items.length === 1 && isAll(items[0].expression, scope)) return outputs.map((expr) => sortKey(expr, items[0]));
  return items.map((item) =>
    at(item.expression, () => {
      const position = ordinalOf(item.expression);
      if (position === undefined) return sortKey(resolve(item.expression), item);
      const expr =
        outputs[position - 1] ??
        fail('ORDER_BY_POS_OUT_OF_RANGE', `ORDER BY ${position} is not among the columns 1 to ${outputs.length}.`);
      return sortKey(expr, item);
    }),
  );
}

/** Sorts a finished query by its own columns. */
export function orderFrame(frame: Frame, clauses: ResultClauses, env: Environment): Frame {
  const scope = { ...scopeOver(frame, env, 'ORDER BY', ['window']), windows: clauses.windows ?? [] };
  for (const node of clauses.distributeBy ?? []) analyzeExpression(node, scope);
  const keys = analyzeOrder(sortItemsOf(clauses), refsOf(visibleColumns(frame)), scope, (node) =>
    analyzeExpression(node, scope),
  );
  if (keys.length === 0) return frame;
  return {
    ...frame,
    plan: {
      kind: 'sort',
      input: lower(
        frame.plan,
        keys.map((key) => key.expr),
        env.analysis,
      ),
      keys,
    },
  };
}

export function rowCount(node: Expression, clause: string, frame: Frame, env: Environment): number {
  return at(node, () => {
    const expr = analyzeExpression(node, scopeOver({ ...frame, plan: ONE_ROW }, env, clause));
    const value = constantValue(expr, env.analysis);
    const refuse = (sub: string, wanted: string): never =>
      fail(`INVALID_LIMIT_LIKE_EXPRESSION.${sub}`, `${clause} must be ${wanted}.`);
    if (value === undefined) refuse('IS_UNFOLDABLE', 'a constant');
    // JavaScript has one kind of number, so a bound parameter may be any whole one.
    const isBound = node.kind === 'parameter' && expr.type.kind === 'long';
    if (expr.type.kind !== 'int' && !isBound) refuse('DATA_TYPE', `an INT, not ${briefType(expr.type)}`);
    if (value === null) refuse('IS_NULL', 'a number, not NULL');
    return Number(value) < 0 ? refuse('IS_NEGATIVE', '0 or more') : Number(value);
  });
}

export function limitFrame(frame: Frame, clauses: ResultClauses, env: Environment): Frame {
  if (!clauses.limit && !clauses.offset) return frame;
  const limit = clauses.limit && rowCount(clauses.limit, 'LIMIT', frame, env);
  const offset = clauses.offset ? rowCount(clauses.offset, 'OFFSET', frame, env) : 0;
  return { ...frame, plan: { kind: 'limit', input: frame.plan, limit, offset } };
}
