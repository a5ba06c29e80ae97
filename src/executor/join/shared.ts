/** A build side and its index, in memory that all threads share. */
import type { HashJoin } from '../../planner/physical/plan.js';
import { keyTable, type Buckets } from '../../vectors/hash/key-table.js';
import { adoptTable, shareArray, shareTable, type SharedTable } from '../../vectors/hash/share.js';
import { shareBatches, sharedBatch, type SharedBatches } from '../../vectors/shared.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext, JoinIndex } from '../context.js';
import { indexRows, keyTypes } from './hash-index.js';
import { BuildSide } from './probe.js';

/** Plain data. */
export interface SharedBuildSide {
  readonly join: HashJoin;
  readonly rows: SharedBatches;
  /** Left out for a join without keys. */
  readonly table: SharedTable | undefined;
  readonly buckets: Buckets | undefined;
  readonly bytes: number;
}

export function shareBuildSide(join: HashJoin, given: Batch, context: ExecutionContext): SharedBuildSide {
  const { table, buckets } = indexRows(join, given, context);
  const rows = shareBatches([given]);
  return {
    join,
    rows,
    table: join.keys.length > 0 ? shareTable(table) : undefined,
    buckets: buckets && { offsets: shareArray(buckets.offsets), rows: shareArray(buckets.rows) },
    bytes: rows.memory.byteLength + table.bytes(),
  };
}

export function adoptBuildSide({ join, rows, table, buckets }: SharedBuildSide, context: ExecutionContext): JoinIndex {
  return new BuildSide(
    join,
    sharedBatch(rows, 0),
    { table: table ? adoptTable(table, keyTypes(join)) : keyTable([]), buckets },
    context,
  );
}

export function sharedBytes(sides: Iterable<SharedBuildSide>): number {
  return [...sides].reduce((sum, { bytes }) => sum + bytes, 0);
}
