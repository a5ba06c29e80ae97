/** Runs statements in this process. */
import type { FolderOptions } from '../formats/write/destination.js';
import { jsonOptions } from '../json/options.js';
import type { Query } from '../parser/ast.js';
import type { ReadContext, Table } from '../planner/table.js';
import type { RunOptions } from '../runtime/run-context.js';
import { jsonColumnTable } from '../sources/json-column.js';
import { openSource, type SourceSpec } from '../sources/open.js';
import { dataKey } from '../types/compare.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vectors/vector.js';
import type { Backend, CommandCall, CommandStatement, Prepared, Result } from './backend.js';
import type { Engine } from './engine.js';
import type { BoundQuery } from './planner.js';
import { PreparedPlans } from './prepared.js';
import { querySchema, runQuery } from './run-query.js';
import { boundResult } from './sandbox.js';
import { runCommand } from './statements/index.js';

export class LocalBackend implements Backend {
  /** The same description gives the same table. */
  private readonly sources = new Map<string, Table>();

  constructor(private readonly engine: Engine) {}

  async schema(query: BoundQuery, options: RunOptions, mayGuess: boolean): Promise<StructType> {
    return querySchema(query, this.engine.context(options), mayGuess);
  }

  run(query: BoundQuery, options: RunOptions): Promise<Result> {
    return runQuery(query, this.engine.context(options));
  }

  command(statement: CommandStatement, call: CommandCall): Promise<BoundQuery> {
    return runCommand(statement, { ...call, engine: this.engine });
  }

  prepare(query: Query): Prepared {
    return new PreparedPlans(this.engine, query);
  }

  source(spec: SourceSpec): Table {
    const { config, platform } = this.engine;
    // No key can tell two blobs apart.
    if (spec.blob) return openSource(spec, config.settings, platform);
    const key = dataKey([spec, config.settings]);
    const table = this.sources.get(key) ?? this.engine.own(openSource(spec, config.settings, platform));
    this.sources.set(key, table);
    return table;
  }

  parseColumn(texts: BoundQuery, label: string, { options, schema }: SourceSpec): Table {
    const open = async ({ signal }: ReadContext): Promise<AsyncIterable<Batch>> =>
      (await this.engine.runNow(texts, { signal })).batches;
    return jsonColumnTable(label, open, jsonOptions(options, this.engine.config.settings), schema);
  }

  async writeFolder(path: string, query: BoundQuery, folder: FolderOptions, options: RunOptions): Promise<void> {
    const { engine } = this;
    const writer = await engine.fileWriter();
    const blocks = await writer.blocksOfFolder(folder);
    await writer.writeFolder(
      path,
      boundResult(await engine.runNow(query, { ...options, blocks, partitionBy: folder.partitionBy }), engine.limits),
      folder,
      engine.options.onWarning,
    );
  }

  async close(): Promise<void> {
    this.sources.clear();
  }
}
