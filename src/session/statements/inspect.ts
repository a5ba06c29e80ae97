/** EXPLAIN, DESCRIBE and SHOW. */
import type { OperatorStats } from '../../executor/context.js';
import { functionNames, functionText } from '../../functions/registry.js';
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { unknownFunction } from '../../planner/analyzer/function-name.js';
import { explainPlan } from '../../planner/explain.js';
import { BOOLEAN, typeName, typeSql } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { execute, toExecutable } from '../../runtime/execute.js';
import { Planner } from '../planner.js';
import { answer, type Command } from './command.js';
import { explainPhysical } from '../../planner/physical/explain.js';
import type { PhysicalPlan } from '../../planner/physical/plan.js';

export async function explain(
  { mode, statement }: StatementOf<'explain'>,
  { engine, names, options }: Command,
): Promise<Query> {
  if (statement.kind !== 'query') unsupported('EXPLAIN of a statement that is no query');
  const context = engine.context(options);
  const planner = new Planner(context);
  const analyzed = await planner.analyze({ query: statement.query, names });
  const optimized = planner.optimize(analyzed);
  const executable = toExecutable(optimized, context);
  const stats = new Map<PhysicalPlan, OperatorStats>();
  if (mode === 'analyze') for await (const _ of execute(executable, context, stats));
  const sections = [
    ...(mode === 'extended' ? [`== Analyzed Plan ==\n${explainPlan(analyzed.plan, context.settings)}`] : []),
    `== Optimized Plan ==\n${explainPlan(optimized.plan, context.settings)}`,
    `== Physical Plan ==\n${explainPhysical(executable.root, context.settings, (operator) => measures(operator, stats))}`,
  ];
  return answer(['plan'], [[sections.join('\n\n')]]);
}

/** An operator's time is its own, summed over the threads. That of a gather is the clock's, with all below it. */
function measures(operator: PhysicalPlan, stats: ReadonlyMap<PhysicalPlan, OperatorStats>): string {
  const own = stats.get(operator);
  if (!own) return '';
  if (own.threads !== undefined)
    return `  (rows=${own.rows}, threads=${own.threads}, elapsed=${own.milliseconds.toFixed(1)} ms)`;
  // A build side is read before the threads start, and not by the join.
  const inputs = operator.inputs.filter(({ kind }) => kind !== 'broadcast');
  const below = inputs.reduce((sum, input) => sum + (stats.get(input)?.milliseconds ?? 0), 0);
  return `  (rows=${own.rows}, time=${Math.max(own.milliseconds - below, 0).toFixed(1)} ms)`;
}

export async function describe(
  { query }: StatementOf<'describe'>,
  { engine, names, options }: Command,
): Promise<Query> {
  const { fields } = await engine.schemaNow({ query, names }, options);
  return answer(
    ['col_name', 'data_type', 'comment'],
    fields.map(({ name, type }) => [name, typeName(type), null]),
  );
}

export async function showColumns(
  { table }: StatementOf<'showColumns'>,
  { engine, names, options }: Command,
): Promise<Query> {
  const { fields } = await engine.schemaNow(
    { query: { kind: 'from', relation: { kind: 'table', name: table } }, names },
    options,
  );
  return answer(
    ['col_name'],
    fields.map(({ name }) => [name]),
  );
}

export function describeFunction(statement: StatementOf<'describeFunction'>, { names }: Command): Query {
  const name = statement.name.join('.').toLowerCase();
  const own = names.sqlFunction(name);
  const definition = names.userFunction(name) ?? functionText(name);
  const lines = [`Function: ${name}`];
  if (own)
    lines.push(`Usage: ${name}(${own.parameters.map((param) => `${param.name} ${typeSql(param.type)}`).join(', ')})`);
  else if (definition) {
    const { signature, summary, example } = definition;
    lines.push(`Usage: ${name}(${signature}) - ${summary}`);
    if (statement.extended) lines.push(`Example: SELECT ${example.sql}${example.from ? ` FROM ${example.from}` : ''}`);
    if (statement.extended && example.result !== undefined) lines.push(`Result: ${example.result}`);
  } else unknownFunction(name);
  return answer(
    ['function_desc'],
    lines.map((line) => [line]),
  );
}

/** `*` is any text, and `|` parts alternatives. */
function matches(name: string, pattern = '*'): boolean {
  const text = name.toLowerCase();
  return pattern
    .toLowerCase()
    .split('|')
    .some((choice) => {
      const [first, ...rest] = choice.trim().split('*');
      const last = rest.pop();
      if (last === undefined) return text === first;
      const end = rest.reduce(
        (at, part) => (at < 0 || !text.includes(part, at) ? -1 : text.indexOf(part, at) + part.length),
        text.startsWith(first) ? first.length : -1,
      );
      return end >= 0 && text.slice(end).endsWith(last);
    });
}

export function show(
  { objects, database: written, pattern, origin }: StatementOf<'show'>,
  { engine: { catalog } }: Command,
): Query {
  const chosen = (names: Iterable<string>): string[] =>
    [...new Set(names)].filter((name) => matches(name, pattern)).sort();
  const { store, state } = catalog;
  if (objects === 'databases')
    return answer(
      ['namespace'],
      chosen(store.databases()).map((name) => [name]),
    );
  if (objects === 'functions') {
    const own = origin === 'system' ? [] : [...state.sqlFunctions.keys(), ...catalog.userFunctions.keys()];
    return answer(
      ['function'],
      chosen([...own, ...(origin === 'user' ? [] : functionNames())]).map((name) => [name]),
    );
  }
  const database = written ? catalog.existingDatabase(written[written.length - 1]) : state.database;
  const saved = store
    .names(database)
    .filter((name) => objects === 'tables' || store.find({ database, name })?.kind === 'view');
  const temporary = [...state.views.values()]
    .filter(({ qualifier }) => qualifier.length === 1)
    .map(({ qualifier }) => qualifier[0]);
  const rows = [
    ...chosen(saved).map((name) => [database, name, false]),
    ...chosen(temporary).map((name) => ['', name, true]),
  ];
  return answer(['namespace', objects === 'tables' ? 'tableName' : 'viewName', ['isTemporary', BOOLEAN]], rows);
}
