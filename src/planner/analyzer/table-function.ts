/** Functions in FROM, and LATERAL VIEW. */
import { coerce } from '../../functions/coercion.js';
import { literal, type Expr } from '../../functions/expr.js';
import { findFunction } from '../../functions/registry.js';
import type { Call, LateralViewStep, TableAlias } from '../../parser/ast.js';
import { tableFunctionHint } from '../../parser/dialects/index.js';
import type { StatementOf } from '../../parser/statement.js';
import { keywords } from '../../parser/tokens.js';
import { briefType } from '../../types/brief.js';
import { BOOLEAN, LONG, STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { textWriter } from '../../types/value-text.js';
import type { Long, Value } from '../../types/value.js';
import { ONE_ROW, project } from '../build.js';
import { outputOf, type Plan } from '../plan.js';
import { analyzeCall } from './call.js';
import { dependentJoin } from './decorrelate.js';
import { analyzeExpression, at } from './expression.js';
import { checkInScope, functionName, unknownFunction } from './function-name.js';
import { lower } from './lower.js';
import { positionalArguments } from './named-arguments.js';
import { aliasFrame, NO_FROM, openEntry } from './relation.js';
import { constantValue } from './resolve-call.js';
import { frameOf, refsOf, scopeOver, visibleColumns, type Environment, type Frame } from './scope.js';
import { generatorNames } from './select-list.js';
import { bindParameters, convertTo } from './sql-function.js';
import { correlate } from './subquery.js';
import { isFileFunction } from '../catalog.js';

export function isGenerator(call: Call): boolean {
  return findFunction(functionName(call))?.kind === 'generator';
}

export function analyzeTableFunction(call: Call, env: Environment, alias?: TableAlias): Frame {
  return nameColumns(
    at(call, () => openFunction(call, env)),
    alias,
  );
}

export function nameColumns(frame: Frame, alias: TableAlias | undefined): Frame {
  if (alias?.columns && alias.columns.length !== frame.columns.length) {
    fail(
      'NUM_TABLE_VALUE_ALIASES_MISMATCH',
      `The function gives ${frame.columns.length} column(s), but has ${alias.columns.length} alias(es).`,
    );
  }
  return alias ? aliasFrame(frame, alias) : frame;
}

function openFunction(call: Call, env: Environment): Frame {
  const name = functionName(call);
  const sqlFunction = env.names.sqlFunction(name);
  if (sqlFunction) return openSqlFunction(sqlFunction, call, env);
  if (name === 'range') return openRange(call, env);
  if (isFileFunction(name, env.names)) return openFiles(call, env);
  if (name === 'sql_keywords') return openKeywords(call, env);
  if (isGenerator(call)) return generate(NO_FROM, call, false, env);
  if (name === 'json_table') {
    fail('PARSE_SYNTAX_ERROR', 'JSON_TABLE needs a list of columns after the path.', {
      hint: "For example: JSON_TABLE(doc, '$.items[*]' COLUMNS (sku STRING, n INT PATH '$.count'))",
    });
  }
  checkInScope(name);
  return fail('UNRESOLVABLE_TABLE_VALUED_FUNCTION', `There is no table function \`${name}\`.`, {
    hint:
      tableFunctionHint(name) ??
      'FROM takes read_json, read_csv, read_parquet, read_files, read_text, range, and generators such as explode.',
  });
}

/** Runs the generator for each row of the input. Only the generator's columns have names in the result. */
export function generate(input: Frame, call: Call, outer: boolean, env: Environment): Frame {
  const { analysis } = env;
  const whole = at(call, () => analyzeCall(call, scopeOver(input, env, 'FROM', ['generator'])));
  const pending = whole.kind === 'column' ? analysis.pending.get(whole.id) : undefined;
  if (pending?.kind !== 'generator')
    fail('UNSUPPORTED_GENERATOR.NOT_GENERATOR', `\`${functionName(call)}\` is no generator.`, { at: call.at });
  const source = lower(input.plan, pending.call.args, analysis);
  const columns = pending.columns.map(({ name, type, nullable }) => analysis.ids.column(name, type, nullable || outer));
  return frameOf(
    {
      kind: 'generate',
      input: source,
      call: pending.call,
      outer: outer || pending.outer,
      kept: outputOf(source),
      columns,
    },
    columns,
  );
}

export function analyzeLateralView(
  input: Frame,
  { call, outer, table, columns }: LateralViewStep,
  env: Environment,
): Frame {
  if (!findFunction(functionName(call))) unknownFunction(functionName(call));
  const generated = generate(input, call, outer, env);
  const names = generatorNames(generated.columns, columns);
  const added = generated.columns.map(({ expr }, i) => ({
    name: names[i],
    qualifier: table ? [table] : [],
    expr: { ...expr, name: names[i] },
  }));
  return { ...input, plan: generated.plan, columns: [...input.columns, ...added] };
}

function constant(expr: Expr, call: Call, env: Environment): Value {
  const value = constantValue(expr, env.analysis);
  return value === undefined
    ? fail('NON_FOLDABLE_ARGUMENT', `The arguments of \`${functionName(call)}\` must be constants.`)
    : value;
}

function openRange(call: Call, env: Environment): Frame {
  const { analysis } = env;
  const args = positionalArguments(call);
  if (args.length < 1 || args.length > 4)
    fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `\`range\` takes 1 to 4 arguments, but got ${args.length}.`);
  const bounds = args.map((node) => {
    const arg = analyzeExpression(node, scopeOver(NO_FROM, env, 'FROM'));
    const number = coerce(arg, LONG, analysis.settings);
    const value = number ? constant(number, call, env) : null;
    return value === null
      ? fail('UNEXPECTED_INPUT_TYPE', `\`range\` takes BIGINT values, not ${briefType(arg.type)}.`)
      : BigInt(value as Long);
  });
  const [start, end, step = 1n] = bounds.length === 1 ? [0n, ...bounds] : bounds;
  if (step === 0n) fail('FAILED_FUNCTION_CALL', 'The step of `range` cannot be 0.');
  const column = analysis.ids.column('id', LONG, false);
  return frameOf({ kind: 'range', column, start, end, step }, [column]);
}

function openKeywords(call: Call, { analysis: { ids } }: Environment): Frame {
  if (call.args.length > 0 || call.named?.length)
    fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', '`sql_keywords` takes no arguments.');
  const columns = [ids.column('keyword', STRING, false), ids.column('reserved', BOOLEAN, false)];
  const rows = keywords().map((word) => [literal(word, STRING), literal(false, BOOLEAN)]);
  return frameOf({ kind: 'values', columns, rows }, columns);
}

function openFiles(call: Call, env: Environment): Frame {
  const called = functionName(call);
  const scope = scopeOver(NO_FROM, env, 'FROM');
  const paths = call.args.flatMap((node) => constant(analyzeExpression(node, scope), call, env));
  if (paths.length === 0 || !paths.every((path) => typeof path === 'string')) {
    fail('UNEXPECTED_INPUT_TYPE', `\`${called}\` takes paths, as strings or an array of strings, and then options.`, {
      hint: "For example: read_json('a.json', mode => 'FAILFAST')",
    });
  }
  const options = (call.named ?? []).map(({ name, value }) => {
    const expr = analyzeExpression(value, scope);
    return [
      name,
      textWriter(
        expr.type.kind === 'void' ? STRING : expr.type,
        'cast',
        env.analysis.settings,
      )(constant(expr, call, env)),
    ] as const;
  });
  const isFormat = ([name]: readonly [string, string]): boolean => called === 'read_files' && /^format$/i.test(name);
  const format = called === 'read_files' ? options.findLast(isFormat)?.[1].toLowerCase() : called.slice('read_'.length);
  const implied = format === undefined ? [] : env.names.plainOptions(format);
  return openEntry(env.names.files(paths, [...implied, ...options.filter((option) => !isFormat(option))], format), env);
}

function openSqlFunction(definition: StatementOf<'createFunction'>, call: Call, env: Environment): Frame {
  const { analysis } = env;
  const { returnsTable, body } = definition;
  if (!returnsTable || !('query' in body))
    fail('NOT_A_TABLE_FUNCTION', `\`${functionName(call)}\` gives a value, not a table.`);
  const scope = bindParameters(definition, call, scopeOver(NO_FROM, env, 'FROM')).body;
  const { frame, params } = correlate(scope, (inner) => analysis.analyzeQuery(body.query, inner));
  const given = visibleColumns(frame);
  if (returnsTable.length > 0 && returnsTable.length !== given.length) {
    fail(
      'NUM_COLUMNS_MISMATCH',
      `The function declares ${returnsTable.length} column(s), but its query gives ${given.length}.`,
    );
  }
  const left = lower(
    ONE_ROW,
    params.map((param) => param.expr),
    analysis,
  );
  const joined: Plan = dependentJoin(
    { type: 'inner', left, right: frame.plan, columns: refsOf(given), params },
    analysis,
  );
  const items = given.map(({ name, expr }, i) =>
    analysis.ids.assign(
      returnsTable[i]?.name ?? name,
      returnsTable[i] ? convertTo(expr, returnsTable[i].type, scope) : expr,
    ),
  );
  return frameOf(
    project(joined, items),
    items.map((item) => item.column),
  );
}
