import type { ReadContext, Table } from '../planner/table.js';
import { batchSource, readBatches } from '../vectors/batch-source.js';

/** Does the work once for all queries. If it fails, perhaps because its query was stopped, the next one tries again. */
export function shared<T>(work: (context: ReadContext) => Promise<T>): (context: ReadContext) => Promise<T> {
  let pending: Promise<T> | undefined;
  return async (context) => {
    while (pending) {
      try {
        return await context.wait(pending);
      } catch {
        await context.checkpoint();
      }
    }
    pending = work(context).catch((error: unknown) => {
      pending = undefined;
      throw error;
    });
    return context.wait(pending);
  };
}

/** A table that is made when a query first needs it. */
export function lazyTable(label: string, make: (context: ReadContext) => Promise<Omit<Table, 'label'>>): Table {
  let made: Omit<Table, 'label'> | undefined;
  const open = shared(async (context) => (made = await make(context)));
  return {
    label,
    get isInMemory() {
      return made?.isInMemory;
    },
    schema: async (context) => (await open(context)).schema(context),
    estimatedBytes: () => made?.estimatedBytes?.(),
    scan: (request, context) =>
      batchSource(async function* () {
        yield* readBatches((await open(context)).scan(request, context));
      }),
    dispose: async () => made?.dispose?.(),
  };
}
