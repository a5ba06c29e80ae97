/** `JSON_TABLE` and `UNNEST`: generators that have a syntax of their own, and stand only in FROM. */
import { explicitCast } from '../../functions/cast/index.js';
import { typeMismatch, wrongArgumentCount } from '../../functions/checks.js';
import { coerce } from '../../functions/coercion.js';
import { literal, type CallExpr } from '../../functions/expr.js';
import type { ColumnLayout, TableLayout } from '../../functions/json/table.js';
import { parsePath, plainSteps, type Step } from '../../json/path.js';
import type { Relation, RelationOf } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { asNullable, BOOLEAN, field, STRING, structType, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { outputOf } from '../plan.js';
import { analyzeExpression, at } from './expression.js';
import { functionName } from './function-name.js';
import { lower } from './lower.js';
import { positionalArguments } from './named-arguments.js';
import { sameName } from './names.js';
import { callFunction } from './resolve-call.js';
import { frameOf, scopeOver, type Environment, type Frame, type Scope } from './scope.js';

type TableGenerator = RelationOf<'jsonTable' | 'function'>;

export function asTableGenerator(node: Relation, { names }: Environment): TableGenerator | undefined {
  if (node.kind !== 'function') return node.kind === 'jsonTable' ? node : undefined;
  const isUnnest = functionName(node.call) === 'unnest' && (node.withOrdinality || !names.sqlFunction('unnest'));
  return isUnnest ? node : undefined;
}

/** Runs the generator for each row of the input. Only the generator's columns have names in the result. */
export function generateTable(input: Frame, node: TableGenerator, outer: boolean, env: Environment): Frame {
  const scope = scopeOver(input, env, 'FROM');
  const call = at(node, () => (node.kind === 'jsonTable' ? jsonTableCall(node, scope) : unnestCall(node, scope)));
  const source = lower(input.plan, call.args, env.analysis);
  const { fields } = call.type as StructType;
  const columns = fields.map(({ name, type, nullable }) => env.analysis.ids.column(name, type, nullable || outer));
  return frameOf({ kind: 'generate', input: source, call, outer, kept: outputOf(source), columns }, columns);
}

function unnestCall({ call, withOrdinality = false, at: span }: RelationOf<'function'>, scope: Scope): CallExpr {
  const args = positionalArguments(call).map((arg) => analyzeExpression(arg, scope));
  if (args.length === 0) wrongArgumentCount({ name: 'unnest', args }, 'at least 1');
  // `explode` gives the same rows, and has a kernel.
  if (args.length === 1 && args[0].type.kind === 'array' && !withOrdinality)
    return callFunction('explode', args, scope, { at: span }) as CallExpr;
  return callFunction('unnest_rows', [literal(withOrdinality, BOOLEAN), ...args], scope, { at: span }) as CallExpr;
}

function jsonTableCall(node: RelationOf<'jsonTable'>, scope: Scope): CallExpr {
  const { settings } = scope.env.analysis;
  const given = analyzeExpression(node.json, scope);
  const reason = `JSON_TABLE reads JSON text, but this is ${briefType(given.type)}.`;
  const json = coerce(given, STRING, settings) ?? typeMismatch('UNEXPECTED_INPUT_TYPE', reason);
  const columns = node.columns.map(({ name, role, type, path = `$['${name}']` }, i): ColumnLayout => {
    if (node.columns.slice(0, i).some((other) => sameName(other.name, name, settings)))
      fail('INVALID_SQL_SYNTAX.DUPLICATE_JSON_TABLE_COLUMN', `JSON_TABLE has two columns named \`${name}\`.`);
    if (role === 'ordinality') return { role, path: [] };
    // This fails for a type that the column's text or truth cannot be cast to.
    explicitCast(literal(null, role === 'exists' ? BOOLEAN : STRING), type, settings.ansi ? 'ansi' : 'legacy');
    return { role, path: tablePath(path) };
  });
  const spreads = node.path.endsWith('[*]');
  const rowPath = tablePath(node.path, spreads ? node.path.slice(0, -'[*]'.length) : node.path);
  const layout: TableLayout = { rowPath, spreads, errorOnError: node.errorOnError, columns };
  const fields = node.columns.map(({ name, role, type }) => field(name, asNullable(type), role !== 'ordinality'));
  const call = callFunction('json_table_rows', [json], scope, { at: node.at }) as CallExpr;
  return { ...call, type: structType(fields), options: { layout } };
}

function tablePath(written: string, plain = written): readonly Step[] {
  const hint =
    "Start with `$`, and go on with `.name`, `['a name']` or `[0]`. Only the path of the rows may end in `[*]`.";
  return (
    plainSteps(parsePath(plain, 'hive')) ??
    typeMismatch('INVALID_JSON_TABLE_PATH', `JSON_TABLE cannot follow the path '${written}'.`, hint)
  );
}
