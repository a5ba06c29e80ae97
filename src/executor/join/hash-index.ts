/** The rows of a build side, by their keys. */
import { sidesOf, type HashJoin } from '../../planner/physical/plan.js';
import { outputOf } from '../../planner/plan.js';
import type { DataType } from '../../types/data-type.js';
import { bucketRows, keyTable, type Buckets, type KeyTable } from '../../vectors/hash/key-table.js';
import { nullsOf } from '../../vectors/read.js';
import type { Batch, Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';

export interface HashIndex {
  readonly table: KeyTable;
  /** The rows of each key's group. Left out if each row is a group, which then has the row's number. */
  readonly buckets: Buckets | undefined;
}

/** Rows of the probe batch, each with a row of the build side. A build row of -1 closes a probe row's candidates. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
}

export function keyTypes({ keys }: HashJoin): DataType[] {
  return keys.map((key) => key.left.type);
}

export function compileKeys(
  join: HashJoin,
  side: 'build' | 'probe',
  context: ExecutionContext,
): (batch: Batch) => Vector[] {
  const own = sidesOf(join)[side];
  return compileAll(
    join.keys.map((key) => key[own]),
    outputOf(join[own]),
    context,
  );
}

export function indexRows(join: HashJoin, rows: Batch, context: ExecutionContext): HashIndex {
  const keys = compileKeys(join, 'build', context)(rows);
  const table = keyTable(keyTypes(join));
  const groups = table.insert(keys, rows.length);
  join.keys.forEach((key, i) => {
    const nulls = key.nulls === 'match' ? null : nullsOf(keys[i]);
    for (let row = 0; nulls !== null && row < groups.length; row++) if (nulls[row]) groups[row] = -1;
  });
  const isUnique = table.size === rows.length && groups.indexOf(-1) < 0;
  return { table, buckets: isUnique ? undefined : bucketRows(groups, table.size) };
}
