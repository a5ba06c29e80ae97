/** Reads a table that is being edited with the position of each row, and rewrites its chunks by those positions. */
import type { TableEditor } from '../../../catalog/store.js';
import type { Table } from '../../../planner/table.js';
import { field, LONG, type DataType } from '../../../types/data-type.js';
import { fail } from '../../../types/errors.js';
import { batchSource } from '../../../vectors/batch-source.js';
import { asNumbers } from '../../../vectors/build.js';
import { concatBatches } from '../../../vectors/concat.js';
import { toValues } from '../../../vectors/read.js';
import { sliceBatch } from '../../../vectors/select.js';
import { numberVector, type Batch } from '../../../vectors/vector.js';
import type { ApplyClauses } from './apply-clauses.js';
import { ROW_POSITION } from './queries.js';

/** A position is the chunk's place in the list of chunks times this, plus the row's place in the chunk. */
const CHUNK_SPAN = 2 ** 31;

/** Only these chunks of the table, whose whole is `original`. */
export function positionedTable(editor: TableEditor, chunks: readonly number[], original: Table): Table {
  return {
    label: original.label,
    hiddenColumns: [field(ROW_POSITION, LONG, false)],
    isInternal: true,
    schema: async () => editor.schema,
    statistics: () => ({ canSample: true }),
    estimatedBytes: () => original.estimatedBytes?.(),
    scan: ({ schema, hidden, filters }, context) =>
      batchSource(async function* () {
        const wanted = new Set(editor.chunks(filters, chunks));
        for (const [place, chunk] of chunks.entries()) {
          if (!wanted.has(chunk)) continue;
          await context.checkpoint();
          const { length, columns } = editor.read(chunk, schema);
          const positions = (): Float64Array => new Float64Array(length).map((_, row) => place * CHUNK_SPAN + row);
          yield { length, columns: hidden?.length ? [...columns, numberVector(positions(), null)] : columns };
        }
      }),
  };
}

/** Cuts the rows of `changesQuery` where the chunk changes. */
async function* byChunk(changes: AsyncIterable<Batch>): AsyncGenerator<[place: number, parts: Batch[]], void> {
  let [place, last] = [0, -1];
  let parts: Batch[] = [];
  for await (const batch of changes) {
    const positions = asNumbers(batch.columns[1]).data;
    let start = 0;
    for (let row = 0; row < batch.length; row++) {
      if (positions[row] === last) matchedTwice();
      last = positions[row];
      if (last < (place + 1) * CHUNK_SPAN) continue;
      if (row > start) parts.push(sliceBatch(batch, start, row));
      if (parts.length > 0) yield [place, parts];
      [place, start, parts] = [Math.floor(last / CHUNK_SPAN), row, []];
    }
    if (batch.length > start) parts.push(sliceBatch(batch, start, batch.length));
  }
  if (parts.length > 0) yield [place, parts];
}

function matchedTwice(): never {
  return fail('MERGE_CARDINALITY_VIOLATION', 'More than one row of the source matches the same row of the target.', {
    hint: 'Keep one source row for each key, as with QUALIFY row_number() OVER (PARTITION BY key ORDER BY …) = 1.',
  });
}

/** `changes` are sorted, so their query has read all that it needs of the table before the first chunk is replaced. */
export async function rewriteChunks(
  editor: TableEditor,
  chunks: readonly number[],
  changes: { readonly types: readonly DataType[]; readonly batches: AsyncIterable<Batch> },
  apply: ApplyClauses,
): Promise<void> {
  for await (const [place, parts] of byChunk(changes.batches)) {
    const { length, columns } = concatBatches(changes.types, parts);
    const [chosen, positions, ...values] = columns;
    if (toValues(chosen).every((clause) => clause === null)) continue;
    const rows = Int32Array.from(asNumbers(positions).data, (position) => position % CHUNK_SPAN);
    editor.replace(chunks[place], apply(editor.read(chunks[place]), { length, columns: [chosen, ...values] }, rows));
  }
}
