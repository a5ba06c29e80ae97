/** `* REPLACE (expr AS a.b)`: columns and nested fields keep their places and names, and get new values. */
import { caseWhen } from '../../functions/control.js';
import { literal, type Expr } from '../../functions/expr.js';
import type { Name, Replacement } from '../../parser/ast.js';
import { STRING, typeSql } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { analyzeExpression } from './expression.js';
import { checkNoGeneratorCall } from './generators.js';
import { computeOnce } from './lower.js';
import { fieldAt, fieldIndex, matchBinding, unresolvedColumn } from './names.js';
import { callFunction } from './resolve-call.js';
import type { Binding, Scope } from './scope.js';

interface Change {
  readonly fields: Name;
  readonly value: Expr;
}

export function withReplacements(columns: Binding[], replacements: readonly Replacement[], scope: Scope): Binding[] {
  const { analysis } = scope.env;
  const changes = replacements.map(({ value, target }) => {
    const match = matchBinding(columns, target, analysis.settings) ?? unresolvedColumn(target, columns);
    const expr = analyzeExpression(value, scope);
    checkNoGeneratorCall(expr, analysis);
    return { ...match, value: computeOnce(expr, scope) };
  });
  return columns.map((column) => {
    const own = changes.filter(({ binding }) => binding === column);
    return own.length === 0 ? column : { name: column.name, qualifier: [], expr: replaced(column.expr, own, scope) };
  });
}

/** A struct that is NULL stays NULL. */
function replaced(expr: Expr, changes: readonly Change[], scope: Scope): Expr {
  if (changes.length === 0) return expr;
  if (changes.some(({ fields }) => fields.length === 0)) {
    return changes.length === 1
      ? changes[0].value
      : fail(
          'REPLACE_OVERLAPPING_COLUMNS',
          'REPLACE names a column or field twice, or a struct and one of its fields.',
        );
  }
  const { type } = expr;
  if (type.kind !== 'struct') {
    const hint =
      type.kind === 'array' ? "Replace the array with transform(a, x -> with_field(x, 'name', …))." : undefined;
    fail('INVALID_EXTRACT_BASE_FIELD_TYPE', `Only a struct has fields to replace, not ${typeSql(type)}.`, { hint });
  }
  const indexes = changes.map(({ fields }) => fieldIndex(type, fields[0], scope.env.analysis.settings));
  const args = type.fields.flatMap(({ name }, index) => {
    const inner = changes
      .filter((_, i) => indexes[i] === index)
      .map((each) => ({ ...each, fields: each.fields.slice(1) }));
    return [literal(name, STRING), replaced(fieldAt(expr, index), inner, scope)];
  });
  const struct = callFunction('named_struct', args, scope);
  return expr.nullable ? caseWhen([[callFunction('isnotnull', [expr], scope), struct]]) : struct;
}
