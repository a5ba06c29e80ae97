/** SUMMARIZE as a subquery: a table whose scan runs the query that it describes. */
import type { OpenedTable, QueryPlan } from '../planner/catalog.js';
import { SUMMARY_FIELDS } from '../planner/listing.js';
import { schemaOf } from '../planner/plan.js';
import type { Table } from '../planner/table.js';
import { execute, toExecutable } from '../runtime/execute.js';
import type { RunContext } from '../runtime/run-context.js';
import { requestedColumns } from '../sources/memory.js';
import { structType } from '../types/data-type.js';
import { batchSource } from '../vectors/batch-source.js';
import { fromRows } from '../vectors/build.js';
import type { Batch } from '../vectors/vector.js';

export function summaryTable(plan: () => QueryPlan, isFiltered: boolean, context: RunContext): OpenedTable {
  const schema = structType(SUMMARY_FIELDS);
  const summarize = async (): Promise<Batch> => {
    const { summaryOf } = await import('./statements/summary.js');
    const query = plan();
    const batches = execute(toExecutable(query, context), context);
    const { fields, rows } = await summaryOf({ schema: schemaOf(query.plan), batches }, isFiltered, context);
    return fromRows(
      fields.map(({ type }) => type),
      rows,
    );
  };
  let summary: Promise<Batch> | undefined;
  const table: Table = {
    label: 'SUMMARIZE',
    schema: async () => schema,
    scan: (request) =>
      batchSource(async function* () {
        const batch = await (summary ??= summarize());
        if (batch.length > 0) yield requestedColumns(schema, request)(batch);
      }),
  };
  return { table, schema };
}
