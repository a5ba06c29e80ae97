/**
 * From a bound query to its result, in one pass over files whose schema is not yet known. The query is planned on their
 * first records, and its scan infers the rest. No row and no error leaves until the exact schema has given the same plan.
 */
import { someExpr } from '../functions/expr.js';
import { isUserCall } from '../functions/lookup.js';
import type { AnalyzedQuery, QueryPlan } from '../planner/catalog.js';
import { fingerprint } from '../planner/fingerprint.js';
import { schemaOf, type Plan } from '../planner/plan.js';
import { exprsOf, nodesOf } from '../planner/traverse.js';
import { execute, toExecutable } from '../runtime/execute.js';
import type { RunContext } from '../runtime/run-context.js';
import type { StructType } from '../types/data-type.js';
import { fail, JsqlError } from '../types/errors.js';
import type { Result } from './backend.js';
import { holdBack, type HeldRun } from './hold-back.js';
import { withJoinsPlanned } from './plan-joins.js';
import { Planner, type BoundQuery } from './planner.js';

/** With `mayGuess`, the schema may rest on the first records of large files. */
export async function querySchema(query: BoundQuery, context: RunContext, mayGuess: boolean): Promise<StructType> {
  const planner = new Planner(context, mayGuess);
  try {
    return schemaOf((await planner.analyze(query)).plan);
  } catch (error) {
    if (planner.hasGuessed && !isCancellation(error)) return querySchema(query, context, false);
    throw error;
  }
}

export async function runQuery(query: BoundQuery, context: RunContext): Promise<Result> {
  const { encoding, partitionBy = [] } = context.options;
  const run = async (planned: AnalyzedQuery): Promise<Result['batches']> => {
    const joined = await withJoinsPlanned(planned, context);
    const sorted =
      partitionBy.length > 0 ? (await import('./partition-order.js')).inPartitionOrder(joined, partitionBy) : joined;
    return execute(toExecutable(sorted, context, context.options), context);
  };
  const result = ({ plan }: QueryPlan, batches: Result['batches']): Result => ({
    schema: schemaOf(plan),
    settings: context.settings,
    batches,
    encoding,
  });

  const first = new Planner(context, true);
  const guessed = await first
    .plan(query)
    .catch((error: unknown) => (first.hasGuessed && !isCancellation(error) ? undefined : Promise.reject(error)));
  if (guessed && !first.hasGuessed) return result(guessed, await run(guessed));

  let held: HeldRun | undefined;
  if (guessed && !callsUserCode(guessed.plan)) held = await holdBack(whileGuessHolds(await run(guessed), guessed));
  try {
    if (isCancellation(held?.error)) throw held?.error;
    const exact = await new Planner(context).plan(query);
    if (!guessed || !held || isWrong(guessed) || fingerprint(exact.plan) !== fingerprint(guessed.plan))
      return result(exact, await run(exact));
    const batches = held.release();
    held = undefined;
    return result(exact, batches);
  } finally {
    await held?.discard();
  }
}

function isWrong({ tables }: QueryPlan): boolean {
  return tables.some(({ guess }) => guess?.isWrong);
}

/** A scan ends early at a wrong guess. Once the exact schema has confirmed the plan, only a changed file can cause that. */
async function* whileGuessHolds(batches: Result['batches'], guessed: QueryPlan): Result['batches'] {
  yield* batches;
  if (isWrong(guessed))
    fail('FAILED_READ_FILE.NO_HINT', 'The input changed while the query read it.', { hint: 'Run the query again.' });
}

function isCancellation(error: unknown): boolean {
  return error instanceof JsqlError && error.condition === 'QUERY_CANCELED';
}

/** Users' code must not see rows that may be thrown away. */
function callsUserCode(plan: Plan): boolean {
  return nodesOf(plan).some((node) => {
    const calls = node.kind === 'aggregate' ? node.aggregates : node.kind === 'window' ? node.calls : [];
    return [...exprsOf(node), ...calls.map(({ call }) => call)].some((expr) => someExpr(expr, isUserCall));
  });
}
