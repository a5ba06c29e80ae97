import { DAY_TIME, quoteName, typeSql, YEAR_MONTH, type DataType, type StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { ReadContext, Table } from '../planner/table.js';
import { readBatches } from '../vectors/batch-source.js';
import { batchBytes, compactBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';
import { writeArrow } from '../formats/arrow/write.js';
import type { Client } from './client.js';
import type { WireRelation } from './protocol.js';

/** An uploaded table lives in the driver's memory, as a part of each plan that reads it. */
const MAX_MEGABYTES = 32;

/** Arrow does not say which units an interval has, so Spark takes it to have them all. */
function withAllUnits(type: DataType): DataType {
  switch (type.kind) {
    case 'year_month':
      return YEAR_MONTH;
    case 'day_time':
      return DAY_TIME;
    case 'array':
      return { ...type, element: withAllUnits(type.element) };
    case 'map':
      return { ...type, key: withAllUnits(type.key), value: withAllUnits(type.value) };
    case 'struct':
      return { ...type, fields: type.fields.map((each) => ({ ...each, type: withAllUnits(each.type) })) };
    default:
      return type;
  }
}

function castTo({ fields }: StructType, view: string): WireRelation {
  const items = fields.map(({ name, type }, i) => `CAST(c${i} AS ${typeSql(type)}) AS ${quoteName(name)}`);
  return { sql: { text: `SELECT ${items.join(', ')} FROM ${view} AS t(${fields.map((_, i) => `c${i}`).join(', ')})` } };
}

/** Makes the view `name` over a copy of all rows of a local table. */
export async function viewOfUpload(client: Client, name: string, table: Table, context: ReadContext): Promise<void> {
  const create = (view: string, input: WireRelation): Promise<void> =>
    client.command({ view: { input, name: view, replace: true } }, context.signal);
  const schema = await table.schema(context);
  const upload = { arrow: await asArrow(table, schema, context), schema: typeSql(withAllUnits(schema)) };
  if (upload.schema === typeSql(schema)) return create(name, { upload });
  await create(`${name}_rows`, { upload });
  await create(name, castTo(schema, `${name}_rows`));
}

async function asArrow(table: Table, schema: StructType, context: ReadContext): Promise<Uint8Array> {
  const check = (bytes: number): void => {
    if (bytes <= MAX_MEGABYTES * 2 ** 20) return;
    fail(
      'RESOURCE_LIMIT_EXCEEDED',
      `The local table (${table.label}) is larger than ${MAX_MEGABYTES} MB, the most that is uploaded to a cluster.`,
      {
        hint: 'Write it to a file where the cluster can read it.',
      },
    );
  };
  const batches: Batch[] = [];
  let bytes = 0;
  for await (const batch of readBatches(table.scan({ schema, filters: [] }, context))) {
    const compact = compactBatch(batch);
    // Vectors are wider than Arrow's columns. This only stops a hopeless read early.
    check((bytes += batchBytes(compact)) / 8);
    batches.push(compact);
  }
  const arrow = writeArrow(schema, batches);
  check(arrow.length);
  return arrow;
}
