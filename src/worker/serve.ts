/** The worker's side: it plans and runs the queries that a host sends. */
import { loadLinearEngine } from '../functions/regexp/compile.js';
import type { Machine } from '../runtime/machine.js';
import { runContext, type RunContext } from '../runtime/run-context.js';
import type { Source } from '../session/names.js';
import type { BoundQuery } from '../session/planner.js';
import { querySchema, runQuery } from '../session/run-query.js';
import { boundResult } from '../session/sandbox.js';
import type { Result } from '../session/backend.js';
import { explainQuery } from '../session/statements/inspect.js';
import type { StorageHost } from '../storage/object-store.js';
import { packBatch } from '../vectors/pack.js';
import { Channel, type Post } from './channel.js';
import type { Answers, Head, Job, Task, ToHost, ToWorker } from './protocol.js';
import { WorkerNames } from './worker-names.js';
import { WorkerTables, type AskHost } from './worker-tables.js';

/** A platform's worker script calls this once, and gives each message of the host to the function that it returns. */
export function serveQueries(machine: Machine & StorageHost, post: Post): (message: unknown) => void {
  const tables = new WorkerTables(machine);
  const channel: Channel<ToHost, ToWorker> = new Channel(post, async function* (request, signal) {
    if (request.kind === 'forget') await tables.forget(request.tables);
    if (request.kind !== 'job') return;
    const ask: AskHost = (question) => channel.ask({ ...question, job: request.id });
    yield* runJob(request, jobContext(request, machine, signal, ask), tables, ask);
  });
  return (message) => channel.receive(message);
}

function jobContext(job: Job, machine: Machine, signal: AbortSignal, ask: AskHost): RunContext {
  const onProgress = (done: number, total: number): void => void ask({ kind: 'progress', done, total });
  return runContext(
    { ...job.surroundings, machine, userFunctions: new Map(), onWarning: (warning) => ask({ kind: 'warn', warning }) },
    { ...job.options, signal, onProgress: job.wantsProgress ? onProgress : undefined },
  );
}

async function* runJob(
  { task, query, answers }: Job,
  context: RunContext,
  tables: WorkerTables,
  ask: AskHost,
): AsyncGenerator<Head | Uint8Array, void> {
  if (context.sandboxed) await loadLinearEngine();
  const known = new WorkerNames(
    answers,
    tables.reader(ask),
    async (lookups) => (await context.wait(ask({ kind: 'lookUp', lookups }).next<Answers>())) as Answers,
  );
  const { schema, batches } = await known.use((names) => perform(task, { query, names }, context));
  try {
    yield { schema };
    for await (const batch of batches ?? []) yield packBatch(batch);
  } finally {
    await batches?.return();
  }
}

async function perform(task: Task, query: BoundQuery, context: RunContext): Promise<Head & Partial<Result>> {
  if (task.kind === 'schema') return { schema: await querySchema(query, context, task.mayGuess) };
  const rows = task.kind === 'run' ? query : await explanation(query, task, context);
  // Packing writes out what a batch's rows share, so the size is checked before it.
  return boundResult(await runQuery(rows, context), context.surroundings.limits);
}

/** The plan's text is a source that was made on this thread, so the host is not asked about it. */
async function explanation(
  explained: BoundQuery,
  { mode }: Extract<Task, { kind: 'explain' }>,
  context: RunContext,
): Promise<BoundQuery> {
  const names = { ...explained.names, source: (source: object) => (source as Source).entry() };
  return { query: await explainQuery(explained, mode, context), names };
}
