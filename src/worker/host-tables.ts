/** The host's side of the tables that one query reads. */
import type { ScanRequest, Table } from '../planner/table.js';
import type { RunContext } from '../runtime/run-context.js';
import { CachedTable } from '../session/cached-table.js';
import { readBatches } from '../vectors/batch-source.js';
import { packBatch } from '../vectors/pack.js';
import type { SentTable, TableOrigin, TableVersion } from './protocol.js';

/** How long the host works for one query before its event loop gets a turn. */
const TURN_MILLISECONDS = 2;

let nextId = 0;

/** Numbers a session's tables, and has the workers drop their copies of those that are gone. */
export class TableIds {
  private readonly ids = new WeakMap<Table, number>();
  private readonly live = new Set<number>();
  private readonly collected = new FinalizationRegistry<number>((id) => this.live.delete(id) && this.forget([id]));

  constructor(private readonly forget: (ids: readonly number[]) => void) {}

  of(table: Table): number {
    const known = this.ids.get(table);
    if (known !== undefined) return known;
    const id = nextId++;
    this.ids.set(table, id);
    this.live.add(id);
    this.collected.register(table, id);
    return id;
  }

  close(): void {
    this.forget([...this.live]);
    this.live.clear();
  }
}

/** The same context, with much shorter turns. */
function yielding(context: RunContext): RunContext {
  let lastTurn = Date.now();
  const checkpoint = (): Promise<void> | undefined => {
    context.checkTime();
    if (Date.now() - lastTurn < TURN_MILLISECONDS) return undefined;
    return context.surroundings.machine.nextTurn().then(() => void (lastTurn = Date.now()));
  };
  return { ...context, checkpoint };
}

export class HostTables {
  private readonly tables = new Map<number, Table>();
  private context: RunContext | undefined;

  constructor(
    private readonly ids: TableIds,
    private readonly origins: WeakMap<Table, TableOrigin>,
    private readonly newContext: () => RunContext,
  ) {}

  send(table: Table): SentTable {
    return { id: this.add(table), label: table.label, origin: this.origins.get(table) };
  }

  async open(id: number): Promise<TableVersion> {
    const [named, context] = this.find(id);
    const opened = (await named.snapshot?.(context, false)) ?? named;
    const schema = await opened.schema(context);
    // A cache may be filled again, while the rows that it holds now stay as they are.
    const table: Table = (opened instanceof CachedTable && opened.kept) || opened;
    return {
      id: this.add(table),
      schema,
      isFixed: table.isInMemory === true,
      isInferred: opened.isInferred,
      isInternal: table.isInternal,
      hiddenColumns: table.hiddenColumns,
      statistics: table.statistics?.(),
      bytes: table.estimatedBytes?.(),
    };
  }

  async *scan(id: number, request: ScanRequest): AsyncGenerator<Uint8Array, void> {
    const [table, context] = this.find(id);
    for await (const batch of readBatches(table.scan(request, context))) yield packBatch(batch);
  }

  private add(table: Table): number {
    const id = this.ids.of(table);
    this.tables.set(id, table);
    return id;
  }

  private find(id: number): [Table, RunContext] {
    return [this.tables.get(id) as Table, (this.context ??= yielding(this.newContext()))];
  }
}
