/** The calls whose meaning depends on the query around them, so that no definition can give it. */
import { wrongArgumentCount } from '../../functions/checks.js';
import { literal, type Expr } from '../../functions/expr.js';
import type { Call } from '../../parser/ast.js';
import { bareUnitHint } from '../../parser/dialects/index.js';
import { BYTE, LONG, STRING } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { project } from '../build.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import { freeColumns } from '../traverse.js';
import { analyzeExpression } from './expression.js';
import { functionName } from './function-name.js';
import { finishQuery } from './finish.js';
import { lower } from './lower.js';
import { noteInferredType } from './missing-fields.js';
import { positionalArguments } from './named-arguments.js';
import { findLocal, findOuter } from './names.js';
import { placeholder } from './pending.js';
import { callFunction } from './resolve-call.js';
import type { Scope } from './scope.js';
import { groupedWindow } from './time-window.js';

/** Whether it is `from_json` without a schema. */
export function isInferringCall(node: Call): boolean {
  return functionName(node) === 'from_json' && node.args.length === 1 && !node.named?.length;
}

export function analyzeSpecialCall(node: Call, scope: Scope): Expr | undefined {
  const name = functionName(node);
  if (name === 'grouping' || name === 'grouping_id') return analyzeGrouping(name, node, scope);
  if (name === 'input_file_name' && positionalArguments(node).length === 0) return inputFileName(scope);
  if (name === 'date_trunc') checkUnitIsQuoted(node, scope);
  if (isInferringCall(node)) return inferredFromJson(node, scope);
  return groupedWindow(node, scope);
}

function checkUnitIsQuoted({ args }: Call, scope: Scope): void {
  for (const arg of args) {
    if (arg.kind !== 'name' || arg.parts.length > 1) continue;
    const hint = bareUnitHint(arg.parts[0]);
    if (hint && !findLocal(arg.parts, scope) && !findOuter(arg.parts, scope))
      fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', `There is no column ${arg.parts[0]}.`, { at: arg.at, hint });
  }
}

function analyzeGrouping(name: string, node: Call, scope: Scope): Expr {
  const inner = { ...scope, layers: scope.aggregateLayers ?? scope.layers };
  const args = positionalArguments(node).map((arg) => analyzeExpression(arg, inner));
  const single = name === 'grouping';
  if (single && args.length !== 1) wrongArgumentCount({ name, args }, '1');
  const display = `${name}(${args.map((arg) => displayExpr(arg, scope.env.analysis.settings)).join(', ')})`;
  const key = `${name}(${args.map(exprKey).join()})`;
  return placeholder(scope, { kind: 'grouping', args, single }, key, {
    type: single ? BYTE : LONG,
    nullable: false,
    display,
  });
}

function inputFileName({ env, input }: Scope): Expr {
  if (env.analysis.host.context.sandboxed)
    fail('NOT_ALLOWED_IN_SANDBOX', '`input_file_name()` is not allowed in a sandbox.');
  const display = 'input_file_name()';
  if (input.fileName) return { ...input.fileName, display };
  if (env.analysis.tables.length === 0) return { ...literal('', STRING), display };
  return unsupported('`input_file_name()` over a join, a union or an aggregate', {
    hint: 'Select it in a subquery over the files alone.',
  });
}

function inferredFromJson(node: Call, scope: Scope): Expr {
  const { analysis } = scope.env;
  const text = callFunction('string', [analyzeExpression(node.args[0], scope)], scope);
  const plan = project(lower(scope.input.plan, [text], analysis), [analysis.ids.assign('json', text)]);
  if (freeColumns(plan).size > 0) {
    unsupported('`from_json` without a schema, on a value that is no plain column expression,', {
      hint: 'Give the schema, or select the value in a subquery first.',
    });
  }
  const type = analysis.host.inferJson(analysis.ids.next(), finishQuery(plan, analysis), node);
  noteInferredType(type, analysis);
  const display = `from_json(${displayExpr(analyzeExpression(node.args[0], scope), analysis.settings)})`;
  return { kind: 'call', name: 'from_json_inferred', args: [text], type, nullable: true, display, at: node.at };
}
