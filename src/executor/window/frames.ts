/** The frame of each row in a run of whole partitions. */
import type { SortKey } from '../../functions/definition.js';
import type { Expr } from '../../functions/expr.js';
import type { WindowFrame } from '../../planner/plan.js';
import { sortComparator } from '../../types/compare.js';
import type { Value } from '../../types/value.js';
import { NEW_PARTITION, NEW_PEERS } from './marks.js';

/**
 * For each row, a range of rows with an exclusive end. Neither starts nor ends ever decrease. They are found as they
 * are asked for, which is quick when the rows come in order.
 */
export interface Ranges {
  start(row: number): number;
  end(row: number): number;
}

/** One or more whole partitions. Rows are counted from the start of the first. */
export interface PartitionRun {
  readonly length: number;
  readonly marks: Uint8Array;
  reader(expr: Expr): (row: number) => Value;
}

/** The partition or the peers of each row. */
export class MarkedRanges implements Ranges {
  private from = 0;
  private to = 0;

  constructor(
    private readonly run: PartitionRun,
    private readonly level: typeof NEW_PARTITION | typeof NEW_PEERS,
  ) {}

  start(row: number): number {
    if (row < this.from || row >= this.to) this.moveTo(row);
    return this.from;
  }

  end(row: number): number {
    if (row < this.from || row >= this.to) this.moveTo(row);
    return this.to;
  }

  private moveTo(row: number): void {
    const { marks, length } = this.run;
    let [from, to] = [row, row + 1];
    while (from > 0 && marks[from] < this.level) from--;
    while (to < length && marks[to] < this.level) to++;
    this.from = from;
    this.to = to;
  }
}

/** A frame whose end is before its start is empty. */
export function framesOf(frame: WindowFrame, run: PartitionRun, orderBy: readonly SortKey[]): Ranges {
  const partitions = new MarkedRanges(run, NEW_PARTITION);
  const peers = new MarkedRanges(run, NEW_PEERS);
  const edge = (bound: Expr | number | undefined, side: keyof Ranges): ((row: number) => number) => {
    if (bound === undefined) return partitions[side].bind(partitions);
    if (typeof bound !== 'number') return valueEdge(run, partitions, orderBy[0], bound, side);
    if (frame.unit === 'range') return peers[side].bind(peers);
    const offset = side === 'end' ? bound + 1 : bound;
    return (row) => Math.min(Math.max(row + offset, partitions.start(row)), partitions.end(row));
  };
  return { start: edge(frame.start, 'start'), end: edge(frame.end, 'end') };
}

/** A frame starts at the first row that does not sort before the bound, and ends at the first that sorts after it. */
function valueEdge(
  run: PartitionRun,
  partitions: Ranges,
  key: SortKey,
  bound: Expr,
  side: keyof Ranges,
): (row: number) => number {
  const compare = sortComparator(key.expr.type, key);
  const [keyAt, boundAt] = [run.reader(key.expr), run.reader(bound)];
  let [edge, lastRow] = [0, 0];
  return (row) => {
    const [value, end] = [boundAt(row), partitions.end(row)];
    edge = Math.max(row < lastRow ? 0 : edge, partitions.start(row));
    lastRow = row;
    for (; edge < end; edge++) {
      const order = compare(keyAt(edge), value);
      if (order > 0 || (order === 0 && side === 'start')) break;
    }
    return edge;
  };
}
