/** Sorts a result by the columns of its partition folders, so that the writer finishes one file before it opens the next. */
import { partitionKeys } from '../formats/write/partitions.js';
import type { QueryPlan } from '../planner/catalog.js';
import { outputOf, schemaOf } from '../planner/plan.js';

/** The sort is stable, so each partition keeps the query's order. */
export function inPartitionOrder({ plan, tables }: QueryPlan, names: readonly string[]): QueryPlan {
  try {
    const keys = partitionKeys(names, schemaOf(plan)).map((place) => ({
      expr: outputOf(plan)[place],
      descending: false,
      nullsFirst: true,
    }));
    return { plan: { kind: 'sort', input: plan, keys }, tables };
  } catch {
    // The schema may be a guess. The writer checks the names against the exact one, and reports what is wrong.
    return { plan, tables };
  }
}
