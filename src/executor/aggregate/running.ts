/** An aggregate whose input never ends. It gives its results so far as often as it is asked, and so it cannot spill. */
import type { Aggregate } from '../../planner/plan.js';
import { dataKey } from '../../types/compare.js';
import { typeName } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { sliceBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import type { Grouping } from './grouping.js';
import { compileRows, distinctSets, newGroupings } from './index.js';

/** Aggregates with the same key hold the same kind of states. A count does not depend on the type that it counts. */
function stateKey({ keys, aggregates }: Aggregate): string {
  return dataKey([
    keys.map(({ column }) => typeName(column.type)),
    aggregates.map(({ call: { name, args }, distinct }) =>
      name === 'count' && !distinct ? name : [name, distinct, args.map(({ type }) => typeName(type))],
    ),
  ]);
}

export class RunningAggregate {
  private readonly sets: ReturnType<typeof distinctSets>;
  private readonly groupings: readonly Grouping[];
  private absorb: ReturnType<typeof compileRows>;
  /** For each distinct set: how many of its values have reached their aggregates. */
  private readonly passed: number[];

  constructor(
    private readonly plan: Aggregate,
    private readonly context: ExecutionContext,
  ) {
    this.sets = distinctSets(plan);
    this.groupings = newGroupings(plan, this.sets, context);
    this.absorb = compileRows(plan, this.sets, context);
    this.passed = this.sets.map(() => 0);
  }

  /** Goes on under a plan that was made for a wider schema, and says whether the states suit that. */
  adopt(plan: Aggregate): boolean {
    if (stateKey(plan) !== stateKey(this.plan)) return false;
    this.absorb = compileRows(plan, this.sets, this.context);
    return true;
  }

  add(batch: Batch): void {
    for (const _ of this.absorb(this.groupings, batch)) this.checkRoom();
  }

  private checkRoom(): void {
    if (!this.groupings.some((grouping) => grouping.isFull)) return;
    fail('RESOURCE_LIMIT_EXCEEDED', 'The groups of the followed query have outgrown the memory limit.', {
      hint: 'Group by fewer values, use approx_count_distinct or approx_percentile, or raise the limit.',
    });
  }

  async *results(): AsyncGenerator<Batch, void> {
    for (const set of this.sets.keys()) await this.passNewValues(set);
    yield* this.groupings[0].results();
  }

  /** A grouping gives its groups in the order in which they came, so the new values are the last. */
  private async passNewValues(set: number): Promise<void> {
    const [main, keyCount] = [this.groupings[0], this.plan.keys.length];
    let count = 0;
    for await (const batch of this.groupings[set + 1].results()) {
      const start = Math.max(this.passed[set] - count, 0);
      count += batch.length;
      if (start >= batch.length) continue;
      const { length, columns } = sliceBatch(batch, start, batch.length);
      const groups = main.insert(columns.slice(0, keyCount), length);
      for (const place of this.sets[set]) main.add(place, groups, columns.slice(keyCount));
    }
    this.passed[set] = count;
  }
}
