/** Tables over what a program holds or receives: objects, streams, and JSON text in a column. */
import type { Engine } from '../session/engine.js';
import { lazyTable } from '../sources/lazy.js';
import { memoryTable } from '../sources/memory.js';
import { ObjectTable, type RowSchema } from '../sources/objects/table.js';
import type { SourceSpec } from '../sources/open.js';
import { briefType } from '../types/brief.js';
import { quoteName } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Table } from '../planner/table.js';
import type { Batch } from '../vectors/vector.js';
import { Actions } from './actions.js';
import { arrowTable, isArrow } from './arrow.js';
import { badArgument } from './checks.js';
import { tableTree, type Frame } from './frame.js';
import { isAsyncIterable, streamTable } from './streams.js';

/** Rows as an array, an iterable or an async iterable; a stream of JSON text; or an Arrow table or its IPC bytes. */
export type TableInput = Iterable<unknown> | AsyncIterable<unknown>;

/** @internal */
export function inputTable(engine: Engine, input: TableInput, schema: RowSchema | undefined): Table {
  if (input instanceof Actions && schema === undefined) return frameTable(input.frame);
  if (isArrow(input) && schema === undefined) return arrowTable(input);
  if (isAsyncIterable(input)) return streamTable(engine, input, schema);
  if (typeof input !== 'object' || input === null || !(Symbol.iterator in input) || input instanceof Uint8Array)
    badArgument('A table', 'an array, an iterable or a stream', input);
  try {
    return new ObjectTable(Array.isArray(input) ? input.slice() : [...input], schema);
  } catch (error) {
    return fail('FAILED_READ_FILE.NO_HINT', `Reading an iterable failed: ${String(error)}`, { cause: error });
  }
}

/** The rows of a DataFrame, perhaps of another session, with their types. The first query that needs them reads them. */
function frameTable(frame: Frame): Table {
  return lazyTable('DataFrame', async (context) => {
    const { schema, batches } = await frame.runNow({ signal: context.signal });
    const kept: Batch[] = [];
    for await (const batch of batches) {
      await context.checkpoint();
      kept.push(batch);
    }
    return memoryTable('DataFrame', schema, kept);
  });
}

/** @internal */
export function parseColumn(input: Frame, spec: SourceSpec): Frame {
  return input.derive(async (_, options) => {
    const fields = await input.fields(options);
    if (fields.length !== 1 || fields[0].type.kind !== 'string') {
      fail(
        'INVALID_ARGUMENT',
        `JSON is read from a frame of one STRING column, not of ${briefType({ kind: 'struct', fields })}.`,
        { hint: 'Select the column first.' },
      );
    }
    const label = `the column ${quoteName(fields[0].name)}`;
    return tableTree(input.host.engine.backend.parseColumn(await input.bind(options), label, spec));
  });
}
