/** A build side in memory that all threads share. */
import type { HashJoin } from '../../planner/physical/plan.js';
import { PackedBatch, unpackBatch } from '../../vectors/pack.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { BuildSide } from './probe.js';

/** Plain data. */
export interface SharedBuildSide {
  readonly join: HashJoin;
  readonly rows: Uint8Array;
}

export function shareBuildSide(join: HashJoin, rows: Batch): SharedBuildSide {
  const packed = new PackedBatch(rows);
  return { join, rows: packed.writeTo(new Uint8Array(new SharedArrayBuffer(packed.size))) };
}

export function adoptBuildSide({ join, rows }: SharedBuildSide, context: ExecutionContext): BuildSide {
  return new BuildSide(join, unpackBatch(rows), context);
}
