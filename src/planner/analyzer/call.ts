/** Analyzes a function call as it was written: its arguments, its modifiers, and the kind of function it names. */
import { castTo } from '../../functions/coercion.js';
import type { FunctionDefinition, GeneratorFunction } from '../../functions/definition.js';
import { columnsOf, literal, substitute, type CallExpr, type Expr, type LambdaExpr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { findFunction } from '../../functions/registry.js';
import type { Call, Expression } from '../../parser/ast.js';
import { BOOLEAN, INT, VOID, type DataType, type StructType } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import type { AggregateCall } from '../plan.js';
import { mapAggregate } from '../traverse.js';
import { analyzeExpression } from './expression.js';
import { functionName, unknownFunction } from './function-name.js';
import { withMissingArrays } from './missing-fields.js';
import { orderArguments } from './named-arguments.js';
import { bindOuter, sameName } from './names.js';
import { analyzeSortItem } from './order.js';
import { hasPending, placeholder } from './pending.js';
import { paramAt, randomSeed, resolveCall, type CallSite } from './resolve-call.js';
import type { Analysis, Scope, Special } from './scope.js';
import { analyzeSpecialCall } from './special-calls.js';
import { expandSqlFunction } from './sql-function.js';
import { expandArguments, type Argument } from './star.js';
import { analyzeWindowCall, notOverWindow } from './window.js';

function findDefinition(node: Call, scope: Scope): FunctionDefinition {
  const name = functionName(node);
  const definition = scope.env.names.userFunction(name) ?? findFunction(name);
  return definition && !definition.internal ? definition : unknownFunction(functionName(node));
}

export function analyzeCall(node: Call, scope: Scope): Expr {
  return withMissingArrays(node, scope, analyzeCallAsWritten);
}

function analyzeCallAsWritten(node: Call, scope: Scope): Expr {
  const sqlFunction = scope.env.names.sqlFunction(functionName(node));
  const expanded = sqlFunction ? expandSqlFunction(sqlFunction, node, scope) : analyzeSpecialCall(node, scope);
  if (expanded) {
    checkModifiers(node, undefined);
    if (node.over === undefined) return expanded;
    return sqlFunction
      ? fail('UNSUPPORTED_SQL_UDF_USAGE', `\`${functionName(node)}\` is a SQL function, and takes no OVER.`)
      : notOverWindow(node);
  }
  const definition = findDefinition(node, scope);
  checkModifiers(node, definition);
  if (node.over !== undefined) return analyzeWindowCall(node, definition, scope);
  switch (definition.kind) {
    case 'window':
      return fail('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `\`${functionName(node)}\` needs an OVER clause.`);
    case 'aggregate':
      return analyzeAggregate(node, definition, scope);
    case 'generator':
      return analyzeGenerator(node, definition, scope);
    default:
      return applyDefinition(node, definition, scope);
  }
}

function checkModifiers(node: Call, definition: FunctionDefinition | undefined): void {
  const isAggregate = definition?.kind === 'aggregate';
  const refused = [
    node.distinct && !isAggregate && 'DISTINCT',
    node.filter && !isAggregate && 'FILTER',
    node.withinGroup && !(isAggregate && definition.withinGroup) && 'WITHIN GROUP',
    node.nulls === 'ignore' &&
      !(definition && 'nullTreatment' in definition && definition.nullTreatment) &&
      'IGNORE NULLS',
  ].find(Boolean);
  if (refused)
    fail('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `\`${functionName(node)}\` does not take ${refused}.`);
}

export function checkAllowed(special: Special, { allowed, clause }: Scope): void {
  if (allowed.includes(special)) return;
  const reason = `${{ aggregate: 'An aggregate', window: 'A window function', generator: 'A generator' }[special]} cannot be used in ${clause}.`;
  if (special === 'generator')
    fail('UNSUPPORTED_GENERATOR.OUTSIDE_SELECT', reason, { hint: 'Use it in the select list, or in LATERAL VIEW.' });
  if (clause === 'WHERE')
    fail('INVALID_WHERE_CONDITION', reason, { hint: `Use ${special === 'window' ? 'QUALIFY' : 'HAVING'}.` });
  if (clause === 'VALUES') fail('INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE', reason);
  if (clause === 'FILTER') fail('INVALID_AGGREGATE_FILTER.CONTAINS_AGGREGATE', reason);
  fail(clause.startsWith('|>') ? 'PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION' : 'UNSUPPORTED_EXPR_FOR_OPERATOR', reason);
}

function isBareStar({ args }: Call): boolean {
  return (
    args.length === 1 &&
    args[0].kind === 'star' &&
    args[0].target.length === 0 &&
    args[0].except.length === 0 &&
    !args[0].replace
  );
}

/** Analyzes the arguments and resolves the definition over them. */
export function applyDefinition(node: Call, definition: FunctionDefinition, scope: Scope, more: CallSite = {}): Expr {
  const name = functionName(node);
  const countsRows = name === 'count' && !node.distinct && isBareStar(node);
  const written = countsRows ? [{ resolved: literal(1, INT) }] : orderArguments(node, definition.named);
  const lambdas = new Map<number, Expression>();
  const args: Argument[] = [];
  for (const arg of written) {
    if ('resolved' in arg) args.push({ name: undefined, expr: arg.resolved });
    else if (paramAt(definition, args.length) === 'lambda') {
      lambdas.set(args.length, arg);
      args.push({ name: undefined, expr: literal(null, VOID) });
    } else {
      if (arg.kind === 'lambda') checkArrow(arg, scope);
      for (const each of expandArguments([arg], scope)) args.push(each);
    }
  }
  return resolveCall(
    definition,
    name,
    args.map((arg) => arg.expr),
    scope,
    {
      at: node.at,
      distinct: node.distinct,
      ignoreNulls: node.nulls && node.nulls === 'ignore',
      withinGroup: node.withinGroup?.map((item) => analyzeSortItem(item, scope)),
      argumentName: (index) => args[index].name,
      lambdaArity(index) {
        const lambda = lambdas.get(index);
        return lambda?.kind === 'lambda' ? lambda.params.length : undefined;
      },
      lambda: (index, params) => analyzeLambda(lambdas.get(index) as Expression, params, scope),
      seed() {
        const { seeds } = scope.env.analysis;
        if (!seeds.has(node)) seeds.set(node, randomSeed());
        return seeds.get(node) as number;
      },
      ...more,
    },
  );
}

/** `x -> 1` extracts only if there is a column x. */
function checkArrow({ params }: { readonly params: readonly string[] }, scope: Scope): void {
  const known = [...scope.layers, ...(scope.lambdaParams ?? [])].flat();
  if (scope.env.outer || known.some((each) => sameName(each.name, params[0], scope.env.analysis.settings))) return;
  fail('INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION', 'This function takes no lambda here.');
}

function analyzeLambda(
  node: Expression,
  types: readonly { type: DataType; nullable: boolean }[],
  scope: Scope,
): LambdaExpr {
  const { ids, settings } = scope.env.analysis;
  // Any other expression is a lambda that ignores its parameters.
  const names = node.kind === 'lambda' ? node.params : [];
  if (node.kind === 'lambda' && names.length !== types.length) {
    fail(
      'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
      `The lambda must have ${types.length} parameter(s), not ${names.length}.`,
      { at: node.at },
    );
  }
  if (names.some((name, i) => names.slice(0, i).some((other) => sameName(name, other, settings)))) {
    fail('INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES', 'The lambda has two parameters of one name.', {
      at: node.at,
    });
  }
  const params = types.map(({ type, nullable }, i) => ({
    ...ids.column(names[i] ?? `col${i}`, type, nullable),
    display: 'namedlambdavariable()',
  }));
  const bindings = names.map((name, i) => ({ name, qualifier: [], expr: params[i] }));
  const inner = { ...scope, lambdaParams: [bindings, ...(scope.lambdaParams ?? [])] };
  const body = analyzeExpression(node.kind === 'lambda' ? node.body : node, inner);
  return { kind: 'lambda', params, body, type: body.type, nullable: body.nullable };
}

/** An aggregate's call with its modifiers, the text that names it, and the key that identifies it. */
export function aggregateParts(
  node: Call,
  call: CallExpr,
  scope: Scope,
): { item: Omit<AggregateCall, 'column'>; display: string; key: string } {
  const { settings } = scope.env.analysis;
  const distinct = node.distinct ?? false;
  let filter = node.filter && analyzeExpression(node.filter, { ...scope, clause: 'FILTER', allowed: [] });
  if (filter?.type.kind === 'void') filter = castTo(filter, BOOLEAN, settings);
  if (filter && filter.type.kind !== 'boolean')
    fail('INVALID_AGGREGATE_FILTER.NOT_BOOLEAN', 'The condition of FILTER must be BOOLEAN.');
  if (filter && isVolatile(filter))
    fail('INVALID_AGGREGATE_FILTER.NON_DETERMINISTIC', 'The condition of FILTER must be deterministic.');
  const plain = displayExpr(call, settings);
  const shown = distinct && !plain.includes('(DISTINCT ') ? plain.replace('(', '(DISTINCT ') : plain;
  const display = filter ? `${shown} FILTER (WHERE ${displayExpr(filter, settings)})` : shown;
  return {
    item: { call, distinct, filter },
    display,
    key: `${exprKey(call)} ${distinct} ${filter ? exprKey(filter) : ''}`,
  };
}

function checkNotNested({ call, filter }: Pick<AggregateCall, 'call' | 'filter'>, analysis: Analysis): void {
  const isNested = (expr: Expr): boolean =>
    hasPending(expr, 'aggregate', analysis) || hasPending(expr, 'window', analysis);
  // By way of an alias, or from an enclosing query.
  if (filter && isNested(filter)) unsupported('A FILTER that reads the result of an aggregate or a window function');
  if (!call.args.some(isNested)) return;
  fail('NESTED_AGGREGATE_FUNCTION', 'An aggregate cannot hold another aggregate, or a window function.', {
    hint: 'Compute the inner one in a subquery.',
  });
}

function analyzeAggregate(node: Call, definition: FunctionDefinition, scope: Scope): Expr {
  const { analysis, outer } = scope.env;
  const inner: Scope = {
    ...scope,
    layers: scope.aggregateLayers ?? scope.layers,
    clause: 'an aggregate',
    allowed: ['aggregate', 'window'],
  };
  const call = applyDefinition(node, definition, inner) as CallExpr;
  const { item, display, key } = aggregateParts(node, call, inner);
  checkNotNested(item, analysis);
  const result = { type: call.type, nullable: call.nullable, display };
  const outerValue = (part: Expr): Expr | undefined =>
    outer?.params.find(({ column }) => part.kind === 'column' && column.id === part.id)?.expr;
  const read = [...columnsOf(item.filter ? [call, item.filter] : [call]).values()];
  if (outer && read.length > 0 && read.every(outerValue)) {
    // An aggregate of nothing but outer columns belongs to the enclosing query.
    checkAllowed('aggregate', outer.scope);
    const lifted = mapAggregate(item, (expr) => substitute(expr, outerValue));
    checkNotNested(lifted, analysis);
    return { ...bindOuter(placeholder(outer.scope, { kind: 'aggregate', ...lifted }, key, result), outer), display };
  }
  checkAllowed('aggregate', scope);
  return placeholder(scope, { kind: 'aggregate', ...item }, key, result);
}

/** Gives a placeholder for the generator as a whole; the select list puts its columns in that place. */
function analyzeGenerator(node: Call, definition: GeneratorFunction, scope: Scope): Expr {
  const { ids, pending } = scope.env.analysis;
  checkAllowed('generator', scope);
  const call = applyDefinition(node, definition, scope) as CallExpr;
  const outer = definition.outer ?? false;
  const columns = (call.type as StructType).fields.map((each) =>
    ids.column(each.name, each.type, each.nullable || outer),
  );
  const whole = ids.column(call.name, call.type);
  for (const { id } of [whole, ...columns]) pending.set(id, { kind: 'generator', call, outer, columns });
  return whole;
}
