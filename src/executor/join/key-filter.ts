/**
 * Passes the keys of a build side to the scan on the probe side. The source can then skip files, row groups and chunks,
 * and a bitmap drops the rows that cannot match before any filter or other join has worked on them.
 */
import type { Expr } from '../../functions/expr.js';
import { pipelineOf, sidesOf, type Operator, type PhysicalPlan } from '../../planner/physical/plan.js';
import { isVolatileOperator, traitsOf } from '../../planner/physical/traits.js';
import type { Scan } from '../../planner/plan.js';
import type { ScanFilter } from '../../planner/table.js';
import type { DataType } from '../../types/data-type.js';
import { isRuleOn } from '../../types/optimizer-rules.js';
import { newInts, withRoom } from '../../vectors/allocate.js';
import type { BatchSource } from '../../vectors/batch-source.js';
import { asNumbers } from '../../vectors/build.js';
import { bitmapOf, rowsInBitmap, type Bitmap } from '../../vectors/hash/bitmap.js';
import { toValues } from '../../vectors/read.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch, NumberVector, Vector } from '../../vectors/vector.js';
import type { ExecutionContext, KeyFilter } from '../context.js';
import { mapBatches } from '../streaming/project.js';
import { compileKeys } from './hash-index.js';

/** Up to so many keys are passed one by one. Of more, only the least and the greatest are. */
const MAX_LISTED_KEYS = 64;
/** Every source agrees on the order and the equality of these. */
const WHOLE_NUMBERS: readonly DataType['kind'][] = ['byte', 'short', 'int', 'long', 'date'];
/** A bitmap that keeps more of a batch than this is not worth the copy, and rests for some batches. */
const MAX_KEPT_SHARE = 0.4;
const RESTING_BATCHES = 8;
/** The join itself is as quick for a scan of fewer rows than this. */
const LEAST_SCANNED_BYTES = 256 * 1024;

/** Call it before the probe side is opened. Without the whole build side, it takes back what an earlier run of the join offered. */
export function offerKeys(join: Operator<'hashJoin'>, rows: Batch | undefined, context: ExecutionContext): void {
  const { node } = join;
  const { probe, build } = sidesOf(node);
  // In any other join, a probe row without a match has an effect.
  if (node.type !== 'inner' && node.type !== 'semi' && node.type !== build) return;
  if (!isRuleOn('passJoinKeys', context.settings)) return;
  const targets = node.keys.map((key) =>
    key.nulls === 'differ' ? scannedColumn(join.inputs[0], key[probe]) : undefined,
  );
  if (!targets.some((target) => target && isWorthFiltering(target.scan, context))) return;
  const keys = rows && compileKeys(node, 'build', context)(rows);
  targets.forEach((target, i) => {
    if (!target) return;
    const { scan, slot } = target;
    const byKey = context.keyFilters.get(scan) ?? new Map<Expr, KeyFilter>();
    context.keyFilters.set(
      scan,
      byKey.set(node.keys[i][probe], keys ? keyFilter(scan, slot, keys[i]) : { slot, filters: [] }),
    );
  });
}

function isWorthFiltering(scan: Scan, context: ExecutionContext): boolean {
  return (
    !context.isInMemory(scan) ||
    (scan.estimatedBytes ?? Infinity) >= Math.min(LEAST_SCANNED_BYTES, context.settings.morselBytes)
  );
}

/** The column of a scan that a key is, if nothing on the way up from the scan could notice that rows are missing. */
function scannedColumn(input: PhysicalPlan, key: Expr): { scan: Scan; slot: number } | undefined {
  let expr: Expr | undefined = key;
  for (const operator of pipelineOf(input)) {
    if (expr?.kind !== 'column' || isVolatileOperator(operator)) return undefined;
    const { id }: { id: number } = expr;
    if (operator.kind === 'project') expr = operator.node.items.find(({ column }) => column.id === id)?.expr;
    else if (operator.kind === 'scan') {
      const slot = operator.node.columns.findIndex((each) => each.id === id);
      return slot >= 0 && operator.node.limit === undefined ? { scan: operator.node, slot } : undefined;
    } else if (operator.kind !== 'gather' && traitsOf(operator).partitioning !== 'any') return undefined;
  }
  return undefined;
}

function keyFilter(scan: Scan, slot: number, keys: Vector): KeyFilter {
  const { name: column, type } = scan.columns[slot];
  const numbers = WHOLE_NUMBERS.includes(type.kind) ? asNumbers(keys) : undefined;
  const range = numbers && rangeOf(numbers);
  const bitmap = range && bitmapOf(numbers, ...range);
  if (keys.length <= MAX_LISTED_KEYS && (numbers || type.kind === 'string')) {
    const values = [...new Set(toValues(keys))].filter((value) => value !== null);
    return { slot, bitmap, filters: values.length > 0 ? [{ test: 'in', column, values }] : [] };
  }
  const filters = range?.map((value, i): ScanFilter => ({ test: i === 0 ? '>=' : '<=', column, value }));
  return { slot, bitmap, filters: filters ?? [] };
}

function rangeOf({ data, nulls, wide }: NumberVector): [least: number, most: number] | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    if (data[row] < least) least = data[row];
    if (data[row] > most) most = data[row];
  }
  return wide === null && least <= most ? [least, most] : undefined;
}

/** The rows of a scan, less those that a bitmap rules out. */
export function withKeyFilters(scan: Scan, rows: BatchSource, { keyFilters }: ExecutionContext): BatchSource {
  let filtered = rows;
  for (const { slot, bitmap } of keyFilters.get(scan)?.values() ?? [])
    if (bitmap) filtered = mapBatches(filtered, dropper(slot, bitmap));
  return filtered;
}

function dropper(slot: number, bitmap: Bitmap): (batch: Batch) => Batch {
  let scratch = newInts(0);
  let resting = 0;
  return (batch) => {
    if (resting-- > 0) return batch;
    const rows = rowsInBitmap(bitmap, asNumbers(batch.columns[slot]), (scratch = withRoom(scratch, batch.length + 1)));
    if (rows.length <= MAX_KEPT_SHARE * batch.length) return takeBatch(batch, rows);
    resting = RESTING_BATCHES;
    return batch;
  };
}
