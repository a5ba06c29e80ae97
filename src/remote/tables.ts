/** The temporary views that stand on the server for the session's files, local tables and caches. */
import { randomUUID } from 'node:crypto';
import { CachedTable } from '../session/cached-table.js';
import type { BoundQuery } from '../session/planner.js';
import { printName } from '../parser/print.js';
import type { StructType } from '../types/data-type.js';
import type { ReadContext, Table } from '../planner/table.js';
import type { Signal } from './client.js';
import type { Cluster } from './cluster.js';
import { viewOfFiles } from './files.js';
import { pairs, PARSE_JSON, type WireRelation } from './protocol.js';
import { checkReaderOptions } from './refuse.js';
import { ServerTable } from './server-table.js';
import { viewOfUpload } from './upload.js';
import { typeToWire } from './wire-type.js';

export const HELPER_VIEW = /^jsql_[\da-f]{8}_\d+(_lines|_rows)?$/;

export class ServerTables {
  /** Others may share the server's session. */
  private readonly prefix = `jsql_${randomUUID().slice(0, 8)}_`;
  private count = 0;
  private readonly names = new WeakMap<Table, string>();
  private readonly uploads = new WeakMap<Table, Promise<void>>();
  private files = new WeakMap<Table, Promise<void>>();
  private readonly caches = new Set<CachedTable>();

  constructor(private readonly cluster: Cluster) {}

  nameOf(table: Table): string {
    const name = this.names.get(table) ?? `${this.prefix}${++this.count}`;
    this.names.set(table, name);
    return name;
  }

  /** Makes the table's view, unless it is there. */
  async provide(table: Table, context: ReadContext): Promise<void> {
    const made = table instanceof ServerTable ? this.files : this.uploads;
    // If another query's attempt fails, as when it is stopped, this one tries for itself.
    if (
      await made.get(table)?.then(
        () => true,
        () => false,
      )
    )
      return;
    const making = this.makeView(table, context);
    made.set(table, making);
    await making;
  }

  /** Spark lists files and infers their schema when it makes a view. After this, it does so again. */
  forgetFiles(): void {
    this.files = new WeakMap();
  }

  /** As in Spark, a path that is written in a query is read afresh by the next one. */
  forgetPaths(tables: Iterable<Table>): void {
    for (const table of tables)
      if (table instanceof ServerTable && 'isInQuery' in table.origin) this.files.delete(table);
  }

  /** Frees the caches of the DataFrames that have been unpersisted. */
  async releaseCaches(signal: Signal): Promise<void> {
    for (const table of this.caches)
      if (table.isReleased && this.caches.delete(table))
        await this.cluster.rows({ sql: { text: `UNCACHE TABLE ${this.nameOf(table)}` } }, signal);
  }

  async schema(table: Table, context: ReadContext): Promise<StructType> {
    if (!(table instanceof ServerTable || table instanceof CachedTable)) return table.schema(context);
    const known = table instanceof ServerTable && 'name' in table.origin ? table.origin.name : undefined;
    if (!known) await this.provide(table, context);
    return this.cluster.client.schema(
      { sql: { text: `TABLE ${printName(known ?? [this.nameOf(table)])}` } },
      context.signal,
    );
  }

  private async makeView(table: Table, context: ReadContext): Promise<void> {
    const { cluster } = this;
    const { signal } = context;
    const name = this.nameOf(table);
    const origin = table instanceof ServerTable ? table.origin : undefined;
    const create = (input: WireRelation): Promise<void> =>
      cluster.client.command({ view: { input, name, replace: true } }, signal);
    const relation = ({ query, names }: BoundQuery): Promise<WireRelation> =>
      cluster.relation({ kind: 'query', query }, names, { signal });
    if (origin && 'spec' in origin) return viewOfFiles(cluster.client, name, origin.spec, context);
    if (origin && 'texts' in origin) {
      const { schema, options } = origin.reader;
      checkReaderOptions(options);
      return create({
        parse: {
          input: await relation(origin.texts),
          format: PARSE_JSON,
          schema: schema && typeToWire(schema),
          options: pairs(options),
        },
      });
    }
    if (!(table instanceof CachedTable)) return viewOfUpload(cluster.client, name, table, context);
    await create(await relation(await table.bind()));
    await cluster.rows({ sql: { text: `CACHE LAZY TABLE ${name}` } }, signal);
    this.caches.add(table);
  }
}
