/** A stage: one fragment, run over the morsels of its source on every thread. Its rows keep the order of the morsels. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext } from '../../executor/context.js';
import { blockBytes, type Block, type BlockStore } from '../../executor/exchange/blocks.js';
import { writeShuffle } from '../../executor/exchange/shuffle.js';
import { adoptBuildSide, sharedBytes, type SharedBuildSide } from '../../executor/join/shared.js';
import { pipelineOf, type PhysicalPlan, type Shuffle } from '../../planner/physical/plan.js';
import { traitsOf } from '../../planner/physical/traits.js';
import type { Morsels } from '../../planner/table.js';
import { readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import { newRoom, ThreadBlockStore } from '../block-store.js';
import { openSpillSpace } from '../budget.js';
import { usableThreads } from '../limits.js';
import type { RunContext } from '../run-context.js';
import { noteSharedGarbage } from '../shared-garbage.js';
import { canceled } from '../stopping.js';
import { Crew } from './crew.js';
import { isShuffleJob, runFragment, type RunResult, type Tools, type Work } from './fragment.js';
import { MorselQueue } from './morsel-queue.js';

export type QueryContext = ExecutionContext & RunContext;

/** The morsels of a table, or those of a shuffle, which the fragment reads by itself. */
export type StageSource = Omit<Morsels, 'read'> & Partial<Pick<Morsels, 'read'>>;

/** A thread pays for its start after about this many morsels. */
const MORSELS_PER_THREAD = 2;

export class Stage {
  /** What the stage has written to its sink, in the order of the input. */
  readonly blocks: Block[] = [];
  readonly store: BlockStore;
  private readonly room: Int32Array;
  private readonly files: number[] = [];
  private crew: Crew | undefined;

  constructor(
    /** Without morsels, the calling thread runs the fragment by itself. */
    private readonly source: StageSource | undefined,
    private readonly fragment: PhysicalPlan | undefined,
    private readonly sink: Shuffle | undefined,
    private readonly buildSides: ReadonlyMap<PhysicalPlan, SharedBuildSide>,
    private readonly context: QueryContext,
  ) {
    // The operators on either side of a shuffle hold rows too, at the same time as it does.
    this.room = newRoom(context.memoryBudget / 2);
    this.store = new ThreadBlockStore(this.room, context.surroundings, (handle) => this.files.push(handle));
  }

  /** How many threads have finished a run. */
  get threadCount(): number {
    return this.crew?.participants.size ?? 1;
  }

  run(): AsyncGenerator<Batch, void> {
    return this.source ? this.runOnThreads(this.source) : this.runAlone(this.fragment as PhysicalPlan);
  }

  /** Frees the blocks. A file is closed only when no worker can still be writing to it. */
  release(): void {
    const { surroundings } = this.context;
    const inMemory = this.blocks.splice(0).filter(({ place }) => typeof place !== 'number');
    const bytes = inMemory.reduce((sum, block) => sum + blockBytes(block), sharedBytes(this.buildSides.values()));
    noteSharedGarbage(bytes, surroundings.machine);
    void Promise.resolve(this.crew?.finished()).then(() => {
      for (const handle of this.files.splice(0)) openSpillSpace(surroundings, handle).close();
    });
  }

  private async *runAlone(fragment: PhysicalPlan): AsyncGenerator<Batch, void> {
    const context = { ...this.context, buildSides: new Map() };
    for (const [join, shared] of this.buildSides) context.buildSides.set(join, adoptBuildSide(shared, context));
    const rows = readBatches(buildOperator(fragment, context));
    if (!this.sink) return yield* rows;
    for (const block of await writeShuffle(this.sink, rows, this.store, context)) this.blocks.push(block);
  }

  private async *runOnThreads(source: StageSource): AsyncGenerator<Batch, void> {
    const { context, fragment, sink } = this;
    const threads = Math.min(
      usableThreads(context.surroundings.limits),
      source.count,
      Math.max(2, Math.floor(source.count / MORSELS_PER_THREAD)),
    );
    const work: Work = { job: source.job, fragment, sink, isMeasured: context.stats !== undefined };
    const own = { ...context, memoryBudget: context.memoryBudget / threads, isPartial: true, buildSides: new Map() };
    for (const [join, shared] of this.buildSides) own.buildSides.set(join, adoptBuildSide(shared, own));
    const tools = { read: source.read, store: this.store, context: own } as Tools;
    const queue = MorselQueue.of(source.count);
    // Where rows come back all along, each morsel is a run of its own and morsels go in order, so that little waits for
    // its turn. Otherwise a run gives its few rows at its end, and long runs are best.
    if (isShuffleJob(source.job) || (fragment && !sink && !traitsOf(fragment).isBlocking)) queue.goInOrder();
    const crew = (this.crew = new Crew(work, queue, source.bytes, context, (handle) => this.files.push(handle)));
    const scans = (fragment ? pipelineOf(fragment) : []).flatMap((operator) =>
      operator.kind === 'scan' ? operator.node : [],
    );
    const keyFilters = new Map([...context.keyFilters].filter(([scan]) => scans.includes(scan)));
    const onAbort = (): void => crew.fail(canceled(context.signal));
    try {
      context.signal?.addEventListener('abort', onAbort);
      crew.start(threads, tools, { buildSides: this.buildSides, keyFilters, room: this.room });
      for (let morsel = 0; morsel < source.count;) {
        // Where a boundary was guessed wrong, this thread reads all the rest.
        const job = source.correct?.(morsel);
        if (job) await crew.stop();
        const result = yield* job ? runFragment({ ...work, job }, tools, morsel, () => true) : crew.read(morsel);
        this.record(result);
        if ((await source.accept?.(result.outcome)) === false) return;
        morsel = result.last + 1;
      }
    } finally {
      context.signal?.removeEventListener('abort', onAbort);
      await crew.stop();
      await source.finish?.();
    }
  }

  private record({ blocks = [], stats = [] }: RunResult): void {
    for (const block of blocks) this.blocks.push(block);
    const operators = this.fragment && stats.length > 0 ? pipelineOf(this.fragment) : [];
    stats.forEach((own, i) => {
      const total = this.context.stats?.get(operators[i]) ?? { rows: 0, milliseconds: 0 };
      total.rows += own?.rows ?? 0;
      total.milliseconds += own?.milliseconds ?? 0;
      this.context.stats?.set(operators[i], total);
    });
  }
}
