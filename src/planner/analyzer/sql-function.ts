/** Expands the functions of CREATE FUNCTION in place. */
import { explicitCast } from '../../functions/cast/index.js';
import { assignTo } from '../../functions/coercion.js';
import type { Expr } from '../../functions/expr.js';
import type { Call, Expression } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import type { DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { ONE_ROW } from '../build.js';
import { displayExpr } from '../display.js';
import { analyzeExpression } from './expression.js';
import { functionName } from './function-name.js';
import { missingParameter, orderArguments } from './named-arguments.js';
import { computeOnce } from './lower.js';
import { scopeOver, type Binding, type Scope } from './scope.js';
import { analyzeScalarSubquery } from './subquery.js';

type SqlFunction = StatementOf<'createFunction'>;

export function convertTo(expr: Expr, type: DataType, { env }: Scope): Expr {
  const { settings } = env.analysis;
  return expr.type.kind === 'string'
    ? explicitCast(expr, type, settings.ansi ? 'ansi' : 'legacy')
    : assignTo(expr, type, settings);
}

/** The arguments as written, and the scope of the body, in which the parameters are the only names. */
export function bindParameters(definition: SqlFunction, node: Call, scope: Scope): { args: Expr[]; body: Scope } {
  const name = functionName(node);
  const { env } = scope;
  if (env.expanding.includes(definition)) fail('RECURSIVE_VIEW', `The function \`${name}\` calls itself.`);
  env.analysis.budget.addBlock();
  const params = definition.parameters.map((param) => ({
    ...param,
    default: param.default && analyzeExpression(param.default, scope),
  }));
  const written = orderArguments(node, params);
  if (
    written.length > params.length ||
    (!node.named?.length && params.slice(written.length).some((param) => !param.default))
  ) {
    fail(
      'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
      `\`${name}\` takes ${params.length} argument(s), but got ${written.length}.`,
    );
  }
  const args = params.map((param, i) => {
    const arg = written[i] ?? (param.default ? { resolved: param.default } : missingParameter(name, param.name));
    return 'resolved' in arg ? arg.resolved : analyzeExpression(arg as Expression, scope);
  });
  const bindings = params.map((param, i): Binding => ({
    name: param.name,
    qualifier: [name],
    expr: computeOnce(convertTo(args[i], param.type, scope), scope),
  }));
  const inner = { ...env, commonTables: [], outer: undefined, expanding: [...env.expanding, definition] };
  // The body cannot name the parameters of the lambdas around the call, but the arguments may bring them in.
  const lambdaParams = scope.lambdaParams?.map((layer) => layer.map((param) => ({ ...param, name: '' })));
  return {
    args: args.slice(0, written.length),
    body: { ...scopeOver({ plan: ONE_ROW, columns: [] }, inner, 'a function'), layers: [bindings], lambdaParams },
  };
}

export function expandSqlFunction(definition: SqlFunction, node: Call, scope: Scope): Expr {
  const name = functionName(node);
  if (definition.returnsTable) fail('NOT_A_SCALAR_FUNCTION', `\`${name}\` gives a table, so it belongs in FROM.`);
  const { args, body: own } = bindParameters(definition, node, scope);
  // Equal calls must give one column, for GROUP BY to see that they are equal.
  const body = { ...own, placeholders: scope.placeholders };
  const value =
    'query' in definition.body
      ? analyzeScalarSubquery(definition.body.query, body)
      : analyzeExpression(definition.body.expression, body);
  const display = `${name}(${args.map((arg) => displayExpr(arg, scope.env.analysis.settings)).join(', ')})`;
  return { ...(definition.returns ? convertTo(value, definition.returns, scope) : value), display };
}
