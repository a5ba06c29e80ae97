/** The rows of SUMMARIZE: one for each nested path. */
import { SUMMARY_FIELDS, type Listing } from '../../planner/listing.js';
import type { RunContext } from '../../runtime/run-context.js';
import { isNested, typeName, type StructType } from '../../types/data-type.js';
import { structVector, type Batch } from '../../vectors/vector.js';
import { countLeaves, Profile } from './profile.js';

/** The distinct values that all paths together may hold, at 16 bytes each, and the bounds of one path's share. */
const ALL_VALUES = 2 ** 22;
const [LEAST_VALUES, MOST_VALUES] = [2 ** 9, 2 ** 17];

function below({ children }: Profile): Profile[] {
  return children.flatMap((child) => [child, ...below(child)]);
}

/** The schema of a filtered query is that of all the rows, so the paths that its own rows lack are left out. */
export async function summaryOf(
  { schema, batches }: { schema: StructType; batches: AsyncIterable<Batch> },
  isFiltered: boolean,
  context: RunContext,
): Promise<Listing> {
  const share = Math.min(ALL_VALUES, context.surroundings.limits.memory / 64) / countLeaves(schema);
  const capacity = Math.min(Math.max(2 ** Math.floor(Math.log2(share)), LEAST_VALUES), MOST_VALUES);
  const root = new Profile('', schema, capacity);
  for await (const { length, columns } of batches) root.add(structVector(length, columns, null));

  const profiles = below(root).filter(({ present }) => present > 0 || !isFiltered);
  if (profiles.some(({ distinct }) => distinct?.isExact === false)) {
    const message = `Distinct counts from about ${capacity} up are estimates.`;
    context.warn({ condition: 'DISTINCT_COUNT_ESTIMATED', message });
  }
  const rows = profiles.map((profile) => {
    const { path, type, present, places, distinct } = profile;
    return [
      path,
      isNested(type) ? type.kind : typeName(type),
      places === 0 ? null : present / places,
      distinct ? Math.min(distinct.count, present) : null,
      ...profile.bounds(context.settings),
    ];
  });
  return { fields: SUMMARY_FIELDS, rows };
}
