/** Expands `*`, `t.*`, `struct.*`, `**` and `* EXCEPT`, and finds the names that expressions have of themselves. */
import { caseWhen } from '../../functions/control.js';
import { literal, type Expr } from '../../functions/expr.js';
import type { Expression, Name, Star } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { quoteIfNeeded, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { leavesOf } from '../../types/leaves.js';
import { didYouMean } from '../../types/suggest.js';
import { displayExpr } from '../display.js';
import { analyzeExpression, at } from './expression.js';
import {
  bindOuter,
  fieldAt,
  fieldIndex,
  findLocal,
  findOuter,
  matchBinding,
  nameText,
  qualifies,
  unresolvedColumn,
  type Match,
} from './names.js';
import { callFunction } from './resolve-call.js';
import { visibleColumns, type Binding, type Scope } from './scope.js';
import { withReplacements } from './star-replace.js';

export interface Argument {
  readonly name: string | undefined;
  readonly expr: Expr;
}

/** The name that an expression passes on to a struct field. */
function writtenName(node: Expression): string | undefined {
  if (node.kind === 'alias') return node.names[0];
  if (node.kind === 'name') return node.parts[node.parts.length - 1];
  if (node.kind === 'field') return node.name;
  const key = node.kind === 'subscript' && node.index.kind === 'literal' ? node.index.value : undefined;
  return typeof key === 'string' ? key : undefined;
}

export function expandArguments(nodes: readonly Expression[], scope: Scope): Argument[] {
  const aliased = (name: string, expr: Expr, shown = expr): Argument => {
    const display = `${displayExpr(shown, scope.env.analysis.settings)} AS ${quoteIfNeeded(name)}`;
    return { name, expr: { ...expr, display } };
  };
  return nodes.flatMap((node): Argument[] => {
    if (node.kind === 'alias') return [aliased(node.names[0], analyzeExpression(node, scope))];
    if (node.kind !== 'star') return [{ name: writtenName(node), expr: analyzeExpression(node, scope) }];
    // In a column's name, Spark spells each field of an expanded struct with an alias.
    return expandStar(node, scope).map(({ name, expr }) =>
      expr.kind === 'field' ? aliased(name, expr, { ...expr, display: undefined }) : { name, expr },
    );
  });
}

export function expandStar(star: Star, scope: Scope): Binding[] {
  return at(star, () => {
    const kept = without(starColumns(star.target, scope), star.except, scope);
    const items = star.replace ? withReplacements(kept, star.replace, scope) : kept;
    for (const { expr } of items) scope.env.analysis.budget.addExpression(expr);
    if (star.deep || star.replace) scope.env.analysis.host.observer?.extendedStar(star, kept);
    return star.deep ? items.flatMap(flattened) : items;
  });
}

function namedField(struct: Expr, name: string, index: number): Expr {
  return { ...fieldAt(struct, index), display: name };
}

function fieldsOf(struct: Expr): Binding[] {
  if (struct.type.kind !== 'struct') return [];
  return struct.type.fields.map(({ name }, index) => ({ name, qualifier: [], expr: namedField(struct, name, index) }));
}

function flattened({ name, expr }: Binding): Binding[] {
  return leavesOf(name, expr, expr.type, namedField).map((leaf) => ({
    name: leaf.name,
    qualifier: [],
    expr: leaf.value,
  }));
}

function tableColumns(target: Name, scope: Scope): Binding[] {
  const matches = scope.input.columns.filter((each) => qualifies(target, each.qualifier, scope.env.analysis.settings));
  return [...matches.filter((each) => each.hidden && !each.ofSource), ...matches.filter((each) => !each.hidden)];
}

function starColumns(target: Name, scope: Scope): Binding[] {
  if (target.length === 0) return visibleColumns(scope.input);
  const columns = tableColumns(target, scope);
  if (columns.length > 0) return columns;
  const { outer } = scope.env;
  const local = findLocal(target, scope);
  const outside = outer && !local ? tableColumns(target, outer.scope) : [];
  if (outer && outside.length > 0) return outside.map((each) => ({ ...each, expr: bindOuter(each.expr, outer) }));
  const struct = local ?? findOuter(target, scope);
  if (!struct) {
    const hint = didYouMean(
      target.join('.'),
      scope.input.columns.flatMap((each) => [each.name, ...each.qualifier.slice(-1)]),
    );
    fail('CANNOT_RESOLVE_STAR_EXPAND', `There is no table or struct ${nameText(target)} to expand.`, { hint });
  }
  if (struct.type.kind === 'struct') return fieldsOf(struct);
  const hint = struct.type.kind === 'array' ? 'To make rows of an array, use explode or inline.' : undefined;
  return fail(
    'CANNOT_RESOLVE_STAR_EXPAND',
    `${nameText(target)} is of type ${briefType(struct.type)}, and only a struct expands.`,
    { hint },
  );
}

/** The columns less the named ones. A name that reaches into a struct takes that field out of it. */
export function without<T extends Binding>(
  columns: readonly T[],
  names: readonly Name[],
  scope: Scope,
): (T | Binding)[] {
  if (names.length === 0) return [...columns];
  const { settings } = scope.env.analysis;
  const matches = names.map((name) => matchBinding(columns, name, settings) ?? unresolvedColumn(name, columns));
  return columns.flatMap((column): (T | Binding)[] => {
    const isMeant = ({ binding }: Match): boolean =>
      binding === column ||
      (column.repeated === true &&
        column.name === binding.name &&
        column.qualifier.join() === binding.qualifier.join());
    const paths = matches.filter(isMeant).map((match) => match.fields);
    if (paths.length === 0) return [column];
    const expr = withoutPaths(column.expr, paths, scope);
    return expr ? [{ name: column.name, qualifier: [], expr }] : [];
  });
}

function withoutPaths(expr: Expr, paths: readonly Name[], scope: Scope): Expr | undefined {
  if (paths.length === 0) return expr;
  if (paths.some((path) => path.length === 0)) {
    return paths.length === 1 ? undefined : fail('EXCEPT_OVERLAPPING_COLUMNS', 'The columns to leave out overlap.');
  }
  const { type } = expr;
  if (type.kind !== 'struct') {
    const condition =
      type.kind === 'array' || type.kind === 'map'
        ? 'EXCEPT_NESTED_COLUMN_INVALID_TYPE'
        : 'INVALID_EXTRACT_BASE_FIELD_TYPE';
    fail(condition, `Only a struct has fields to leave out, not ${briefType(type)}.`);
  }
  const indexes = paths.map((path) => fieldIndex(type, path[0], scope.env.analysis.settings));
  const args = fieldsOf(expr).flatMap((each, index) => {
    const inner = paths.filter((_, i) => indexes[i] === index).map((path) => path.slice(1));
    const kept = withoutPaths(each.expr, inner, scope);
    return kept ? [literal(each.name, STRING), kept] : [];
  });
  const struct = callFunction('named_struct', args, scope);
  return expr.nullable ? caseWhen([[callFunction('isnotnull', [expr], scope), struct]]) : struct;
}
