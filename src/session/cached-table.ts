/** The rows of a query, kept in memory as column vectors. */
import { withDictionary } from '../vectors/hash/dictionary.js';
import type { CatalogEntry, OpenedTable } from '../planner/catalog.js';
import { shared } from '../sources/lazy.js';
import { memoryTable, requestedColumns } from '../sources/memory.js';
import { dataKey } from '../types/compare.js';
import type { StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { ReadContext, ScanRequest, Table, TableStatistics, Morsels } from '../planner/table.js';
import { batchSource, readBatches, type BatchSource } from '../vectors/batch-source.js';
import { concatBatches } from '../vectors/concat.js';
import { batchBytes, keptBatch, mapText } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';
import { schemaOf } from '../planner/plan.js';
import { Planner, type BoundQuery } from './planner.js';
import type { RunContext, RunOptions } from '../runtime/run-context.js';
import { fingerprint } from '../planner/fingerprint.js';
import type { Limits } from '../runtime/limits.js';
import type { Result } from './backend.js';
import type { Settings } from '../types/settings.js';

/** What the query meant when it was last looked at, with the rows for that meaning. */
interface Contents {
  readonly schema: StructType;
  readonly tables: readonly Table[];
  readonly opened: ReadonlyMap<Table, OpenedTable>;
  readonly key: string;
  /** `undefined` if they do not fit in memory. */
  readonly rows: (context: ReadContext) => Promise<Table | undefined>;
  /** Once they have been read. */
  kept?: Table;
}

/** What a cache needs of its session. */
interface CacheHost {
  readonly revision: number;
  readonly limits: Limits;
  runNow(query: BoundQuery, options: RunOptions): Promise<Result>;
}

export class CachedTable implements Table {
  private contents: Contents | undefined;
  private revision = -1;
  isReleased = false;
  /** The queries that are now working out the schema, to catch a view that reads itself through its cache. */
  private readonly checking = new WeakSet<ReadContext['checkpoint']>();

  constructor(
    private readonly engine: CacheHost,
    readonly label: string,
    readonly bind: () => BoundQuery | Promise<BoundQuery>,
    /** The temporary view that it stands in for. */
    readonly original?: CatalogEntry,
  ) {}

  get isInMemory(): boolean {
    return this.contents?.kept !== undefined;
  }

  /** The rows, once they have been read. */
  get kept(): Table | undefined {
    return this.contents?.kept;
  }

  /** The tables that its query reads. */
  get inputs(): readonly Table[] {
    return this.contents?.tables ?? [];
  }

  /** The next query reads the rows again. */
  refresh(): void {
    this.contents = undefined;
  }

  /** From now on, it keeps nothing. */
  release(): void {
    this.isReleased = true;
    this.refresh();
  }

  async load(context: ReadContext): Promise<void> {
    await (await this.current(context)).rows(context);
  }

  async schema(context: ReadContext): Promise<StructType> {
    return (await this.current(context)).schema;
  }

  statistics(): TableStatistics {
    return this.contents?.kept?.statistics?.() ?? { canSample: false };
  }

  estimatedBytes(): number | undefined {
    return this.contents?.kept?.estimatedBytes?.();
  }

  scan(request: ScanRequest, context: ReadContext): BatchSource {
    return batchSource(() => this.read(request, context));
  }

  isLarge(settings: Settings): boolean {
    return this.contents?.kept?.isLarge?.(settings) === true;
  }

  async morsels(request: ScanRequest, context: ReadContext): Promise<Morsels | undefined> {
    return (await this.current(context)).kept?.morsels?.(request, context);
  }

  private async *read(request: ScanRequest, context: ReadContext): AsyncGenerator<Batch, void> {
    const { schema, rows } = await this.current(context);
    const kept = await rows(context);
    if (kept) return yield* readBatches(kept.scan(request, context));
    const choose = requestedColumns(schema, request);
    for await (const batch of await this.run(schema, context)) {
      await context.checkpoint();
      yield choose(batch);
    }
  }

  private async run(expected: StructType, { signal, progress }: ReadContext): Promise<AsyncIterable<Batch>> {
    const { schema, batches } = await this.engine.runNow(await this.bind(), { signal, onProgress: progress });
    if (dataKey(schema) === dataKey(expected)) return batches;
    await batches.return();
    this.refresh();
    return fail('FAILED_READ_FILE.NO_HINT', `The columns of ${this.label} changed while it was read.`, {
      hint: 'Run the query again.',
    });
  }

  /** Whether it is all of a table whose schema came from the data. */
  get isInferred(): boolean {
    const { opened, schema } = this.contents ?? {};
    return [...(opened?.values() ?? [])].some(
      (each) => each.table.isInferred && dataKey(each.schema) === dataKey(schema),
    );
  }

  /** Rows that are held stay, also when their files change, until a command gives the query another meaning. */
  private async current(context: ReadContext): Promise<Contents> {
    const { engine } = this;
    if (this.contents?.kept !== undefined && this.revision === engine.revision) return this.contents;
    if (this.checking.has(context.checkpoint)) fail('RECURSIVE_VIEW', `The view ${this.label} reads itself.`);
    this.checking.add(context.checkpoint);
    const { revision } = engine;
    try {
      // With the same context, a chain of caches that leads back here is noticed.
      const planner = new Planner(context as RunContext);
      const old = this.contents;
      for (const [table, opened] of old?.kept === undefined ? [] : old.opened)
        if (!(table instanceof CachedTable)) planner.opened.set(table, opened);
      const { plan, tables } = await planner.analyze(await this.bind());
      const origins = new Map([...planner.opened].map(([table, opened]) => [opened.table, table]));
      const named = tables.map((table) => origins.get(table) ?? table);
      const key = fingerprint(plan) + dataKey(context.settings);
      const isSame = old?.key === key && old.tables.every((table, i) => table === named[i]);
      this.revision = revision;
      if (isSame) return old;
      this.contents = undefined;
      // The schemas that were taken over may be out of date.
      if (old?.kept === undefined)
        return (this.contents = this.emptyContents({
          schema: schemaOf(plan),
          opened: planner.opened,
          tables: named,
          key,
        }));
    } finally {
      this.checking.delete(context.checkpoint);
    }
    return this.current(context);
  }

  private emptyContents(meaning: Omit<Contents, 'rows'>): Contents {
    const contents: Contents = {
      ...meaning,
      rows: shared(async (context) => (this.isReleased ? undefined : this.fill(contents, context))),
    };
    return contents;
  }

  private async fill(contents: Contents, context: ReadContext): Promise<Table | undefined> {
    const types = contents.schema.fields.map(({ type }) => type);
    const kept: Batch[] = [];
    let parts: Batch[] = [];
    let [count, bytes] = [0, 0];
    // Small batches are put together: what each costs to pass through a query does not depend on its size.
    const keep = (): void => {
      const { length, columns } = keptBatch(types, concatBatches(types, parts));
      kept.push({ length, columns: columns.map((column) => mapText(column, withDictionary)) });
      bytes += batchBytes(kept[kept.length - 1]);
      [parts, count] = [[], 0];
    };
    const batchRows = context.settings.batchSize * (this.engine.limits.sandboxed ? 1 : BATCHES_JOINED);
    let waiting = 0;
    for await (const batch of await this.run(contents.schema, context)) {
      waiting = parts.push(batch) === 1 ? batchBytes(batch) : waiting + batchBytes(batch);
      if ((count += batch.length) >= batchRows || waiting > MAX_BATCH_BYTES) keep();
      if (bytes <= this.engine.limits.memory) continue;
      context.warn({
        condition: 'CACHE_TOO_LARGE',
        message: `${this.label} does not fit in the memory limit, so each query reads it anew. Cache fewer columns, or raise the limit.`,
      });
      return undefined;
    }
    if (parts.length > 0) keep();
    return (contents.kept = memoryTable(this.label, contents.schema, kept));
  }
}

const BATCHES_JOINED = 4;
const MAX_BATCH_BYTES = 32 * 2 ** 20;
