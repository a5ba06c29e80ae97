/** The tables of a worker: files and databases that it reads itself, and the host's, whose columns it keeps. */
import type { ReadContext, ScanRequest, Table } from '../planner/table.js';
import { openSource, pathsOf } from '../sources/open.js';
import type { StorageHost } from '../storage/object-store.js';
import { placeOf } from '../storage/stores.js';
import { dataKey } from '../types/compare.js';
import { structType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { batchSource } from '../vectors/batch-source.js';
import { unpackBatch } from '../vectors/pack.js';
import type { Batch, Vector } from '../vectors/vector.js';
import type { Reply } from './channel.js';
import type { HostRequest, SentTable, TableOrigin, TableVersion } from './protocol.js';

export type AskHost = (request: HostRequest) => Reply;

/** What has arrived of a table that never changes. Its batches are the same for every column. */
interface Copy {
  readonly version: TableVersion;
  readonly columns: Map<string, readonly Vector[]>;
  lengths?: readonly number[];
  bytes: number;
}

/** Beyond this, the tables that have gone unused the longest are dropped. The last one stays, whatever its size. */
const MAX_KEPT_BYTES = 256 * 2 ** 20;

export class WorkerTables {
  private readonly sources = new Map<number, Table>();
  /** In the order of their last use. */
  private readonly copies = new Map<number, Copy>();

  constructor(private readonly storage: StorageHost) {}

  /** The tables of one job. */
  reader(ask: AskHost): (sent: SentTable) => Table {
    const tables = new Map<number, Table>();
    return ({ id, label, origin }) => {
      if (!tables.has(id)) {
        const theirs = lateTable(label, async (context) => {
          const version =
            this.copies.get(id)?.version ?? (await context.wait(ask({ kind: 'open', table: id }).next<TableVersion>()));
          return this.versionTable(version as TableVersion, label, ask);
        });
        tables.set(id, origin ? this.sourceTable(id, origin, theirs) : theirs);
      }
      return tables.get(id) as Table;
    };
  }

  async forget(ids: readonly number[]): Promise<void> {
    for (const id of ids) {
      const source = this.sources.get(id);
      this.sources.delete(id);
      this.copies.delete(id);
      await source?.dispose?.();
    }
  }

  /** A pipe can be read only once, so the host reads it for all workers. */
  private sourceTable(id: number, { spec, settings }: TableOrigin, theirs: Table): Table {
    const { files } = this.storage;
    const own = this.sources.get(id) ?? openSource(spec, settings, this.storage);
    this.sources.set(id, own);
    const isPipe = async (path: string): Promise<boolean> =>
      !placeOf(path) && (await files.stat(files.normalize(path)))?.kind === 'pipe';
    return {
      ...theirs,
      async snapshot(...args) {
        const table = (await Promise.all(pathsOf(spec).map(isPipe)).catch(() => [false])).includes(true) ? theirs : own;
        return table.snapshot?.(...args) ?? table;
      },
    };
  }

  private versionTable(version: TableVersion, label: string, ask: AskHost): Table {
    const { schema, isFixed, isInferred, isInternal, hiddenColumns, statistics, bytes } = version;
    const hasDistinctNames = new Set(schema.fields.map(({ name }) => name)).size === schema.fields.length;
    const read = (request: ScanRequest, context: ReadContext): AsyncGenerator<Batch, void> =>
      isFixed && hasDistinctNames && !request.hidden?.length
        ? this.readCopy(version, request, context, ask)
        : readHost(version, request, context, ask);
    return {
      label,
      isInMemory: isFixed,
      isInferred,
      isInternal,
      hiddenColumns,
      schema: async () => schema,
      statistics: statistics && (() => statistics),
      estimatedBytes: () => bytes,
      scan: (request, context) => batchSource(() => read(request, context)),
    };
  }

  private async *readCopy(
    version: TableVersion,
    request: ScanRequest,
    context: ReadContext,
    ask: AskHost,
  ): AsyncGenerator<Batch, void> {
    const copy: Copy = this.copies.get(version.id) ?? { version, columns: new Map(), bytes: 0 };
    const { fields } = request.schema;
    const keys = fields.map((field) => dataKey(field));
    const absent = fields.filter((_, i) => !copy.columns.has(keys[i]));
    if (absent.length > 0 || !copy.lengths) {
      // A look at the first rows is not worth converting them all.
      if (request.limit !== undefined) return yield* readHost(version, request, context, ask);
      const batches: Batch[] = [];
      const scan = { schema: structType(absent), filters: [] };
      for await (const batch of readHost(version, scan, context, ask, (bytes) => (copy.bytes += bytes)))
        batches.push(batch);
      copy.lengths = batches.map(({ length }) => length);
      for (const [i, field] of absent.entries())
        copy.columns.set(
          dataKey(field),
          batches.map(({ columns }) => columns[i]),
        );
    }
    this.keep(copy);
    const columns = keys.map((key) => copy.columns.get(key) as readonly Vector[]);
    for (const [i, length] of copy.lengths.entries()) {
      await context.checkpoint();
      yield { length, columns: columns.map((vectors) => vectors[i]) };
    }
  }

  private keep(copy: Copy): void {
    const { copies } = this;
    copies.delete(copy.version.id);
    let total = [...copies.values()].reduce((sum, { bytes }) => sum + bytes, copy.bytes);
    for (const [id, { bytes }] of copies) {
      if (total <= MAX_KEPT_BYTES) break;
      copies.delete(id);
      total -= bytes;
    }
    copies.set(copy.version.id, copy);
  }
}

/** The planner takes a snapshot of each table, and reads only that. */
function lateTable(label: string, open: (context: ReadContext) => Promise<Table>): Table {
  let opened: Promise<Table> | undefined;
  const unopened = (): never => fail('INTERNAL_ERROR', `The table ${label} was read without a snapshot.`);
  return { label, snapshot: (context) => (opened ??= open(context)), schema: unopened, scan: unopened };
}

async function* readHost(
  { id }: TableVersion,
  scan: ScanRequest,
  context: ReadContext,
  ask: AskHost,
  count?: (bytes: number) => void,
): AsyncGenerator<Batch, void> {
  const reply = ask({ kind: 'scan', table: id, scan });
  try {
    for (let packed; (packed = await context.wait(reply.next<Uint8Array>()));) {
      count?.(packed.length);
      yield unpackBatch(packed);
    }
  } finally {
    reply.stop();
  }
}
