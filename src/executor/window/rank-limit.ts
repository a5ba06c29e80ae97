/**
 * Thins out the input of a ranking window. For each partition it remembers the best few values of the first sort
 * key, as numbers that never contradict the key's order, and drops a row that all of those beat.
 */
import type { SortKey } from '../../functions/definition.js';
import { outputOf, type RankLimit } from '../../planner/plan.js';
import { newDoubles, newInts, withRoom } from '../../vectors/allocate.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { asNumbers, asText, naturalForm } from '../../vectors/build.js';
import { batchBytes, compactBatch } from '../../vectors/memory.js';
import { nullsOf } from '../../vectors/read.js';
import { pickInts } from '../../vectors/loops.js';
import type { Batch, Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compile, compileAll } from '../expressions/evaluate.js';
import { keyTable } from '../../vectors/hash/key-table.js';
import { keepRows } from '../streaming/project.js';
import { TextScale } from '../sort/text-scale.js';

interface Ranked {
  readonly batch: Batch;
  readonly groups: Int32Array;
  readonly places: Float64Array;
}

export function rankLimitOperator(plan: RankLimit, input: BatchSource, context: ExecutionContext): BatchSource {
  const columns = outputOf(plan);
  const partitionKeys = compileAll(plan.partitionBy, columns, context);
  const sortKey = compile(plan.key.expr, columns, context);
  const placesOf = placer(plan.key);
  const newRound = () => ({
    table: keyTable(plan.partitionBy.map((expr) => expr.type)),
    leaders: new Leaders(plan.limit),
    held: [] as Ranked[],
    bytes: 0,
  });

  return batchSource(async function* () {
    let round = newRound();
    // Rows are held back, as most of the early leaders are beaten later.
    function* release(): Generator<Batch, void> {
      for (const ranked of round.held) yield keepRows(ranked.batch, round.leaders.unbeaten(ranked));
      round = newRound();
    }
    for await (const batch of readBatches(input)) {
      const groups = round.table.insert(partitionKeys(batch), batch.length);
      const places = placesOf(sortKey(batch));
      round.leaders.grow(round.table.size);
      const ranked = { batch, groups, places };
      round.leaders.enter(ranked, round.leaders.unbeaten(ranked));
      const kept = pick(ranked, round.leaders.unbeaten(ranked));
      round.held.push(kept);
      round.bytes += batchBytes(kept.batch) + kept.places.byteLength;
      if (round.bytes + round.table.bytes() + round.leaders.bytes() > context.memoryBudget) yield* release();
    }
    yield* release();
  });
}

function pick({ batch, groups, places }: Ranked, rows: Int32Array): Ranked {
  const picked = newDoubles(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = places[rows[i]];
  return { batch: compactBatch(keepRows(batch, rows)), groups: pickInts(groups, rows), places: picked };
}

/** A lower place comes first. */
function placer({ expr, descending, nullsFirst }: SortKey): (key: Vector) => Float64Array {
  const sign = descending ? -1 : 1;
  let scale: TextScale | undefined;
  const numbersOf = (key: Vector): Float64Array => {
    if (naturalForm(expr.type) !== 'text') return asNumbers(key).data.slice();
    const text = asText(key);
    // A batch of NULLs is no sample.
    return text.nulls?.includes(0) === false
      ? newDoubles(text.length)
      : (scale ??= new TextScale(text)).numbersOf(text);
  };
  return (key) => {
    const [places, nulls] = [numbersOf(key), nullsOf(key)];
    for (let row = 0; row < places.length; row++) {
      if (nulls !== null && nulls[row] !== 0) places[row] = nullsFirst ? -Infinity : Infinity;
      else places[row] = sign * (places[row] === places[row] ? places[row] : Infinity);
    }
    return places;
  };
}

/** The `limit` best places of each partition, in order. A place not yet taken is infinitely bad. */
class Leaders {
  private places = newDoubles(0);

  constructor(private readonly limit: number) {}

  grow(groupCount: number): void {
    const before = this.places.length;
    this.places = withRoom(this.places, groupCount * this.limit).fill(Infinity, before);
  }

  bytes(): number {
    return this.places.byteLength;
  }

  /** The rows that the last leader of their partition does not beat. The loop has no branch, so cache misses overlap. */
  unbeaten({ groups, places }: Ranked): Int32Array {
    const { limit, places: leaders } = this;
    const rows = newInts(groups.length);
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      rows[count] = row;
      count += +(leaders[(groups[row] + 1) * limit - 1] >= places[row]);
    }
    return rows.subarray(0, count);
  }

  enter({ groups, places }: Ranked, rows: Int32Array): void {
    const { limit, places: leaders } = this;
    for (let i = 0; i < rows.length; i++) {
      const place = places[rows[i]];
      const first = groups[rows[i]] * limit;
      let at = first + limit - 1;
      if (leaders[at] <= place) continue;
      for (; at > first && place < leaders[at - 1]; at--) leaders[at] = leaders[at - 1];
      leaders[at] = place;
    }
  }
}
