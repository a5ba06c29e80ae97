/**
 * The compatibility pass: answers that Spark gives by an accident of its optimizer, and that jsql gives too.
 *
 * Where the SQL standard makes `x IN (subquery)` NULL, Spark makes it false, and `x NOT IN (subquery)` too. It first
 * moves each NOT down through AND and OR, so what counts is whether the test stands under an odd number of them.
 */
import { caseWhen, coalesce } from '../../functions/control.js';
import { columnsOf, literal, mapChildren, someExpr, type ColumnRef, type Expr } from '../../functions/expr.js';
import { builtIn, isConstant } from '../../functions/lookup.js';
import { BOOLEAN } from '../../types/data-type.js';
import type { Plan } from '../plan.js';
import { mapExprs, transformUp } from '../traverse.js';
import { constantValue } from './resolve-call.js';
import type { Analysis, Scope } from './scope.js';

/** Spark's `sought IN (subquery)`, from the standard's `test`. An unknown result gets a stand-in, which the pass sets. */
export function inAsSpark(test: ColumnRef, sought: readonly Expr[], isCorrelated: boolean, scope: Scope): Expr {
  const { analysis } = scope.env;
  const seeksNull = sought.length === 1 && isAlwaysNull(sought[0], analysis);
  if (seeksNull && !analysis.settings.ansi) return unknown(test);
  // Spark keeps the standard's NULL only where it does not make a join of an uncorrelated test.
  const isNoJoin = seeksNull || (scope.clause === 'JOIN' && columnsOf(sought).size === 0);
  if (isNoJoin && !isCorrelated) return test;
  analysis.inTests.add(test.id);
  return { ...coalesce([test, literal(false, BOOLEAN)]), display: test.display };
}

/** Sets each stand-in to the value that the NOTs above it turn into false. */
export function applySparkQuirks(plan: Plan, { inTests }: Analysis): Plan {
  if (inTests.size === 0) return plan;
  const settle = (expr: Expr, isNegated: boolean): Expr => {
    if (expr.kind === 'coalesce' && expr.args[0].kind === 'column' && inTests.has(expr.args[0].id))
      return { ...expr, args: [expr.args[0], literal(isNegated, BOOLEAN)] };
    const below = expr.kind === 'and' || expr.kind === 'or' ? isNegated : isNegation(expr) && !isNegated;
    return mapChildren(expr, (child) => settle(child, below));
  };
  return transformUp(plan, (node) => mapExprs(node, (expr) => settle(expr, false)));
}

/** Spark reads `x = false` as `NOT x`. */
function isNegation(expr: Expr): boolean {
  if (expr.kind !== 'call' || !builtIn(expr)) return false;
  const other = expr.args[1];
  return expr.name === 'not' || (expr.name === '=' && other.kind === 'literal' && other.value === false);
}

const isLambda = ({ kind }: Expr): boolean => kind === 'lambda';

/** Whether the value is NULL whatever the row. Spark's optimizer sees that, and treats such an IN apart. */
function isAlwaysNull(expr: Expr, analysis: Analysis): boolean {
  // Spark folds no call that takes a lambda.
  if (isConstant(expr) && !someExpr(expr, isLambda)) return constantValue(expr, analysis) === null;
  const isNull = (part: Expr): boolean => isAlwaysNull(part, analysis);
  if (expr.kind === 'cast') return isNull(expr.child);
  if (expr.kind === 'field') return isNull(writtenField(expr.child, expr.index) ?? expr.child);
  if (expr.kind === 'coalesce') return expr.args.every(isNull);
  if (expr.kind === 'case')
    return expr.args.every((arg, i) => (i % 2 === 0 && i < expr.args.length - 1) || isNull(arg));
  if (expr.kind !== 'call' || expr.args.some(isLambda)) return false;
  const definition = builtIn(expr);
  return definition?.kind === 'scalar' && !definition.seesNulls && expr.args.some(isNull);
}

function writtenField(struct: Expr, index: number): Expr | undefined {
  if (struct.kind !== 'call' || !builtIn(struct)) return undefined;
  if (struct.name === 'named_struct') return struct.args[2 * index + 1];
  return struct.name === 'struct' ? struct.args[index] : undefined;
}

/** NULL, which still mentions the test for the sake of any aggregate in it. */
function unknown(test: Expr): Expr {
  return { ...caseWhen([[test, literal(null, BOOLEAN)]]), display: test.display };
}
