/** The steps that call JavaScript for each row. */
import type { Result } from '../session/backend.js';
import { lazyTable } from '../sources/lazy.js';
import { requestedColumns } from '../sources/memory.js';
import { ObjectTable } from '../sources/objects/table.js';
import { dataKey } from '../types/compare.js';
import type { DataType, StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { ReadContext, Table } from '../planner/table.js';
import { batchSource, readBatches } from '../vectors/batch-source.js';
import { takeBatch } from '../vectors/select.js';
import { badArgument } from './checks.js';
import { tableTree, type Frame } from './frame.js';
import { rowReader } from './js-values.js';
import { aliased } from './syntax.js';

/** What the user's code throws becomes the cause of a `JsqlError`. */
export function callUser<T>(what: string, work: () => T): T {
  let result: T;
  try {
    result = work();
  } catch (error) {
    return fail('FAILED_EXECUTE_UDF', `${what} failed: ${error instanceof Error ? error.message : String(error)}`, {
      cause: error,
    });
  }
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  return fail('FAILED_EXECUTE_UDF', `${what} gave a promise, but must be synchronous.`);
}

async function rowsOf(input: Frame, expected: StructType | undefined, { signal }: ReadContext): Promise<Result> {
  const result = await input.runNow({ signal });
  if (!expected || dataKey(expected) === dataKey(result.schema)) return result;
  await result.batches.return();
  return fail('FAILED_READ_FILE.NO_HINT', 'The columns of the input changed while it was read.', {
    hint: 'Run the query again.',
  });
}

export function filterRows<T>(input: Frame, test: (row: T) => unknown): Frame {
  let schema: StructType;
  const table: Table = {
    label: 'filter(callback)',
    callsUserCode: true,
    schema: async ({ signal }) =>
      (schema = await input.host.engine.schemaNow(await input.bind({ signal }), { signal })),
    scan: (request, context) =>
      batchSource(async function* () {
        const [read, choose] = [rowReader<T>(schema, input.host.exact), requestedColumns(schema, request)];
        for await (const batch of (await rowsOf(input, schema, context)).batches) {
          const kept: number[] = [];
          for (const [index, row] of read(batch).entries()) {
            if (callUser('The callback of `filter`', () => test(row))) kept.push(index);
            const turn = context.checkpoint();
            if (turn) await turn;
          }
          yield takeBatch(choose(batch), Int32Array.from(kept));
        }
      }),
  };
  return input.derive(({ sides }) => {
    const { query } = tableTree(table);
    return sides.length === 1 ? { query: aliased(query, sides[0].alias), sides } : { query, sides: [] };
  });
}

/** Without a schema, all results must be seen before the first can be given, so they are computed once and held. */
export function flatMapRows<T>(
  input: Frame,
  name: string,
  expand: (row: T) => Iterable<unknown>,
  schema: DataType | undefined,
): Frame {
  async function* results(context: ReadContext): AsyncGenerator<unknown[], void> {
    const { schema: columns, batches } = await rowsOf(input, undefined, context);
    const read = rowReader<T>(columns, input.host.exact);
    for await (const batch of batches) {
      const made: unknown[] = [];
      for (const row of read(batch)) {
        const what = `The callback of \`${name}\``;
        const items = callUser(what, () => expand(row));
        if (typeof items !== 'object' || items === null || !(Symbol.iterator in items))
          badArgument(`The result of the callback of \`${name}\``, 'an array or an iterable', items);
        for (const item of callUser(what, () => [...items])) made.push(callUser(what, () => item));
        const turn = context.checkpoint();
        if (turn) await turn;
      }
      yield made;
    }
  }
  const label = `${name}(callback)`;
  const held = lazyTable(label, async (context) => {
    const all: unknown[] = [];
    for await (const made of results(context)) for (const item of made) all.push(item);
    return new ObjectTable(all);
  });
  const streamed: Table = {
    label,
    schema: (context) => new ObjectTable([], schema).schema(context),
    scan: (request, context) =>
      batchSource(async function* () {
        for await (const made of results(context)) {
          const table = new ObjectTable(made, schema);
          await table.schema(context);
          yield* readBatches(table.scan(request, context));
        }
      }),
  };
  return input.derive(() => tableTree(Object.assign(schema ? streamed : held, { callsUserCode: true })));
}
