/** From a bound query to its result. */
import { outputOf, structOf } from '../planner/plan.js';
import type { QueryPlan } from '../planner/catalog.js';
import { BINARY } from '../types/data-type.js';
import { JsqlError } from '../types/errors.js';
import { WrongGuess } from '../planner/table.js';
import type { Batch } from '../vectors/vector.js';
import type { Result } from './engine.js';
import { execute } from '../runtime/execute.js';
import { callsUserCode, holdBack, planKey, type HeldRun } from './guess.js';
import type { Limits } from '../runtime/limits.js';
import { Planner, type BoundQuery } from './planner.js';
import type { RunContext } from '../runtime/run-context.js';

export async function runQuery(query: BoundQuery, context: RunContext, limits: Limits): Promise<Result> {
  const { encoding } = context.options;
  const run = (planned: QueryPlan): AsyncGenerator<Batch, void> =>
    execute(encoding ? encoded(planned) : planned, context, limits);
  const result = ({ plan }: QueryPlan, batches: Result['batches']): Result => ({
    schema: structOf(outputOf(plan)),
    settings: context.settings,
    batches,
    encoding,
  });

  const first = new Planner(context, limits, 'guess');
  const guessed = await first
    .plan(query)
    .catch((error: unknown) => (first.hasGuessed && !isCancellation(error) ? undefined : Promise.reject(error)));
  if (guessed && !first.hasGuessed) return result(guessed, run(guessed));

  let held: HeldRun | undefined = guessed && !callsUserCode(guessed.plan) ? await holdBack(run(guessed)) : undefined;
  try {
    if (isCancellation(held?.error)) throw held?.error;
    const exact = await new Planner(context, limits).plan(query);
    if (!guessed || !held || held.error instanceof WrongGuess || planKey(exact.plan) !== planKey(guessed.plan))
      return result(exact, run(exact));
    const batches = held.release();
    held = undefined;
    return result(exact, batches);
  } finally {
    await held?.discard();
  }
}

function isCancellation(error: unknown): boolean {
  return error instanceof JsqlError && error.condition === 'QUERY_CANCELED';
}

function encoded({ plan, tables }: QueryPlan): QueryPlan {
  return {
    plan: {
      kind: 'encode',
      input: plan,
      column: { kind: 'column', id: 0, name: 'lines', type: BINARY, nullable: false },
    },
    tables,
  };
}
