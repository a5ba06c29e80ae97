/** From the syntax of an expression to a typed `Expr`. */
import { canCast, explicitCast } from '../../functions/cast/index.js';
import { typeMismatch } from '../../functions/checks.js';
import { castTo } from '../../functions/coercion.js';
import { intervalLiteral, typedLiteral } from '../../functions/datetime/literals.js';
import { literal, type Expr } from '../../functions/expr.js';
import type { Expression, ExpressionOf, PathStep } from '../../parser/ast.js';
import { unboundParameter } from '../../parser/unbound-parameter.js';
import { briefType } from '../../types/brief.js';
import { BOOLEAN, STRING } from '../../types/data-type.js';
import { fail, locate, type Span } from '../../types/errors.js';
import { displayExpr } from '../display.js';
import { analyzeCall } from './call.js';
import { missingColumn } from './missing-fields.js';
import { extractField, findLocal, findOuter, extractFromScalar, unresolvedColumn } from './names.js';
import { callFunction, constantValue } from './resolve-call.js';
import type { Scope } from './scope.js';
import { expandArguments } from './star.js';
import { analyzeExists, analyzeInQuery, analyzeScalarSubquery } from './subquery.js';

/** Functions that may be called without parentheses, when no column has their name. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'current_date'],
  ['current_timestamp', 'current_timestamp'],
  ['current_user', 'current_user'],
  ['session_user', 'session_user'],
  ['user', 'current_user'],
  ['grouping__id', 'grouping_id'],
]);

/** Runs `analyze`, and points its errors at the node. */
export function at<T>(node: { readonly at?: Span }, analyze: () => T): T {
  try {
    return analyze();
  } catch (error) {
    throw locate(error, node.at);
  }
}

export function analyzeExpression(node: Expression, scope: Scope): Expr {
  try {
    const expr = scope.env.analysis.budget.addExpression(analyzeNode(node, scope));
    scope.env.analysis.host.observer?.expression(node, expr);
    return expr;
  } catch (error) {
    throw locate(error, node.at);
  }
}

export function analyzeCondition(node: Expression, scope: Scope): Expr {
  const condition = analyzeExpression(node, scope);
  if (condition.type.kind === 'void') return castTo(condition, BOOLEAN, scope.env.analysis.settings);
  if (condition.type.kind === 'boolean') return condition;
  const mode = scope.env.analysis.settings.ansi ? 'ansi' : 'legacy';
  if ((scope.clause === 'HAVING' || scope.clause === 'QUALIFY') && canCast(condition.type, BOOLEAN, mode))
    return explicitCast(condition, BOOLEAN, mode);
  const reason = `The condition of ${scope.clause} must be BOOLEAN, but it is ${briefType(condition.type)}.`;
  return at(node, () =>
    scope.clause === 'JOIN'
      ? fail('JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE', reason)
      : typeMismatch('FILTER_NOT_BOOLEAN', reason),
  );
}

const UNARY_FUNCTIONS = { '+': 'positive', '-': 'negative', '~': '~' };

function analyzeNode(node: Expression, scope: Scope): Expr {
  const { settings, budget } = scope.env.analysis;
  const analyze = (child: Expression): Expr => analyzeExpression(child, scope);
  const call = (name: string, ...args: Expr[]): Expr => callFunction(name, args, scope, { at: node.at });
  const negate = (negated: boolean, expr: Expr): Expr => (negated ? call('not', expr) : expr);
  switch (node.kind) {
    case 'literal':
      return literal(node.value, node.type);
    case 'typedLiteral':
      return typedLiteral(node, settings);
    case 'interval':
      return intervalLiteral(node.spelling);
    case 'parameter':
      return scope.env.names.parameter(node.key) ?? unboundParameter(node);
    case 'name':
      return analyzeName(node, scope);
    case 'field':
      return extractField(analyze(node.base), node.name, scope);
    case 'subscript':
      return analyzeSubscript(analyze(node.base), analyze(node.index), scope, node.at);
    case 'path':
      return call('json_path', analyze(node.base), literal(jsonPath(node.steps), STRING));
    case 'arrow':
      return call('json_arrow', analyze(node.base), analyze(node.key), literal(node.asText, BOOLEAN));
    case 'unary': {
      const operand = analyze(node.operand);
      if (node.operator === 'not') return negate(true, operand);
      const result = call(UNARY_FUNCTIONS[node.operator], operand);
      const isSign = node.operator !== '~';
      return isSign ? { ...result, display: `(${node.operator} ${displayExpr(operand, settings)})` } : result;
    }
    case 'binary': {
      const [left, right] = [analyze(node.left), analyze(node.right)];
      return call(node.operator === '||' ? 'concat' : node.operator, left, right);
    }
    case 'is': {
      const operand = analyze(node.operand);
      if (node.test === 'true' || node.test === 'false') {
        return negate(node.negated, call('<=>', operand, literal(node.test === 'true', BOOLEAN)));
      }
      if (node.test === 'null') return call(node.negated ? 'isnotnull' : 'isnull', operand);
      const display = `(${displayExpr(operand, settings)} IS ${node.negated ? 'NOT ' : ''}UNKNOWN)`;
      return { ...call(node.negated ? 'isnotnull' : 'isnull', call('not', operand)), display };
    }
    case 'distinctFrom':
      return negate(!node.negated, call('<=>', analyze(node.left), analyze(node.right)));
    case 'between':
      return negate(node.negated, call('between', analyze(node.operand), analyze(node.low), analyze(node.high)));
    case 'like':
      return analyzeLike(node, scope);
    case 'inList': {
      const list = expandArguments(node.list, scope).map((item) => item.expr);
      return negate(node.negated, callFunction('in', [analyze(node.operand), ...list], scope, { at: node.at }));
    }
    case 'inQuery':
      return negate(node.negated, analyzeInQuery(node, scope));
    case 'exists':
      return analyzeExists(node.query, scope);
    case 'subquery':
      return analyzeScalarSubquery(node.query, scope);
    case 'case': {
      const operand = node.operand && analyze(node.operand);
      const args = node.branches.flatMap(({ when, result }) => [
        operand ? call('=', budget.reuse(operand), analyze(when)) : analyze(when),
        analyze(result),
      ]);
      return callFunction('when', node.otherwise ? [...args, analyze(node.otherwise)] : args, scope, { at: node.at });
    }
    case 'cast': {
      const cast = explicitCast(
        analyze(node.operand),
        node.type,
        node.isTry ? 'try' : settings.ansi ? 'ansi' : 'legacy',
      );
      return cast.kind === 'cast' ? { ...cast, at: node.at } : cast;
    }
    case 'row':
      return analyzeRow(node, scope);
    case 'call':
      return analyzeCall(node, scope);
    case 'alias':
      return analyze(node.operand);
    case 'lambda': {
      const arrow = lambdaAsArrow(node);
      scope.env.analysis.host.observer?.arrow(node, arrow);
      return analyze(arrow);
    }
    case 'star':
      return fail('INVALID_USAGE_OF_STAR_OR_REGEX', `\`*\` cannot be used here, in ${scope.clause}.`);
  }
}

function analyzeName({ parts, at: span }: ExpressionOf<'name'>, scope: Scope): Expr {
  const found = findLocal(parts, scope) ?? findOuter(parts, scope);
  if (found) return found;
  const bare = parts.length === 1 ? BARE_FUNCTIONS.get(parts[0].toLowerCase()) : undefined;
  if (bare) return analyzeCall({ kind: 'call', name: [bare], args: [], at: span }, scope);
  return missingColumn(parts, scope) ?? unresolvedColumn(parts, scope.layers.flat());
}

function analyzeSubscript(base: Expr, index: Expr, scope: Scope, span: Span | undefined): Expr {
  const { analysis } = scope.env;
  const { type } = base;
  const key = index.type.kind === 'string' ? constantValue(index, analysis) : undefined;
  const holdsFields = type.kind === 'struct' || (type.kind === 'array' && type.element.kind === 'struct');
  if (holdsFields && typeof key === 'string') return extractField(base, key, scope);
  // A number is a key too, but `s[0]` on a struct with no such key is more likely meant as a position.
  if (type.kind === 'struct' && index.kind === 'literal') {
    if (type.fields.some(({ name }) => name === String(index.value)))
      return extractField(base, String(index.value), scope);
    fail('INVALID_EXTRACT_FIELD_TYPE', 'A field of a struct goes by its name, which must be a string.');
  }
  if (type.kind === 'array' || type.kind === 'map' || type.kind === 'struct')
    return callFunction('subscript', [base, index], scope, { at: span });
  return extractFromScalar(base, displayExpr(index, analysis.settings), analysis.settings);
}

function jsonPath(steps: readonly PathStep[]): string {
  const spell = (step: PathStep): string => {
    if (typeof step !== 'string') return `[${step ?? '*'}]`;
    return /^\w+$/.test(step) ? `.${step}` : step.includes("'") ? `["${step}"]` : `['${step}']`;
  };
  return `$${steps.map(spell).join('')}`;
}

function analyzeRow({ items, at: span }: ExpressionOf<'row'>, scope: Scope): Expr {
  const args = expandArguments(items, scope).flatMap(({ name, expr }, i) => [
    literal(name ?? `col${i + 1}`, STRING),
    expr,
  ]);
  return callFunction('named_struct', args, scope, { at: span });
}

function analyzeLike(node: ExpressionOf<'like'>, scope: Scope): Expr {
  const call = (name: string, ...args: Expr[]): Expr => callFunction(name, args, scope, { at: node.at });
  const operand = analyzeExpression(node.operand, scope);
  const escape = node.escape === undefined ? [] : [literal(node.escape, STRING)];
  const patterns = node.patterns.map((pattern) => analyzeExpression(pattern, scope));
  const tests = patterns.map((pattern) =>
    call(node.operator, scope.env.analysis.budget.reuse(operand), pattern, ...escape),
  );
  const result = tests
    .map((test) => (node.negated ? call('not', test) : test))
    .reduce((left, right) => call(node.quantifier === 'any' ? 'or' : 'and', left, right));
  if (!node.quantifier || !patterns.every((pattern) => pattern.kind === 'literal' && pattern.type.kind === 'string'))
    return result;
  const shown = displayExpr(node.operator === 'ilike' ? call('lower', operand) : operand, scope.env.analysis.settings);
  return { ...result, display: `${node.negated ? 'not' : ''}like${node.quantifier}(${shown})` };
}

/** Where no lambda is wanted, `col -> 'a'` extracts. The arrow binds tighter than whatever follows its key. */
function lambdaAsArrow({ params, body, at: span }: ExpressionOf<'lambda'>): Expression {
  const attach = (node: Expression): Expression => {
    if (params.length === 1 && node.kind === 'literal' && (node.type.kind === 'string' || node.type.kind === 'int')) {
      return { kind: 'arrow', base: { kind: 'name', parts: params, at: span }, key: node, asText: false, at: span };
    }
    if ('base' in node) return { ...node, base: attach(node.base) };
    if ('left' in node) return { ...node, left: attach(node.left) };
    if ('operand' in node && node.operand && node.kind !== 'unary' && node.kind !== 'case')
      return { ...node, operand: attach(node.operand) };
    return fail('INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION', 'This function takes no lambda here.');
  };
  return attach(body);
}
