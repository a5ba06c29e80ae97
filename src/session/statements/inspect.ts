/** EXPLAIN, DESCRIBE and SHOW COLUMNS. */
import type { OperatorStats } from '../../executor/context.js';
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { explainPlan } from '../../planner/explain.js';
import { unsupported } from '../../types/errors.js';
import { execute, toExecutable } from '../../runtime/execute.js';
import { withJoinsPlanned } from '../plan-joins.js';
import type { RunContext } from '../../runtime/run-context.js';
import { Planner, type BoundQuery } from '../planner.js';
import { inspectedQuery, listColumns } from '../../planner/listing.js';
import { answer, answerWith, type Command } from './command.js';
import { explainPhysical } from '../../planner/physical/explain.js';
import type { PhysicalPlan } from '../../planner/physical/plan.js';

export async function explain(
  { mode, statement }: StatementOf<'explain'>,
  { engine, names, options }: Command,
): Promise<Query> {
  if (statement.kind !== 'query') unsupported('EXPLAIN of a statement that is no query');
  return explainQuery({ query: statement.query, names }, mode, engine.context(options));
}

export async function explainQuery(
  query: BoundQuery,
  mode: StatementOf<'explain'>['mode'],
  context: RunContext,
): Promise<Query> {
  const planner = new Planner(context);
  const analyzed = await planner.analyze(query);
  const optimized = await withJoinsPlanned(planner.optimize(analyzed), context);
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

/** An operator's time is its own, summed over the threads. An exchange has the time on the clock of the stage below it. */
function measures(operator: PhysicalPlan, stats: ReadonlyMap<PhysicalPlan, OperatorStats>): string {
  const own = stats.get(operator);
  if (!own) return '';
  if (own.stage)
    return `  (rows=${own.rows}, threads=${own.stage.threads}, elapsed=${own.stage.elapsed.toFixed(1)} ms)`;
  // A build side is read before the threads start, and not by the join.
  const inputs = operator.inputs.filter(({ kind }) => kind !== 'broadcast');
  const below = inputs.reduce((sum, input) => sum + (stats.get(input)?.milliseconds ?? 0), 0);
  return `  (rows=${own.rows}, time=${Math.max(own.milliseconds - below, 0).toFixed(1)} ms)`;
}

export async function describe(
  statement: StatementOf<'describe' | 'showColumns'>,
  { engine, names, options }: Command,
): Promise<Query> {
  const { fields } = await engine.schemaNow({ query: inspectedQuery(statement), names }, options);
  return answerWith(listColumns(statement.kind, fields));
}
