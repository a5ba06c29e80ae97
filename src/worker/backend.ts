/** Runs a session's queries on worker threads. Commands run here, where the catalog is, and send their queries there. */
import type { FolderOptions } from '../formats/write/destination.js';
import type { Table } from '../planner/table.js';
import type { RunOptions } from '../runtime/run-context.js';
import type { Backend, CommandCall, CommandStatement, Result } from '../session/backend.js';
import type { Engine } from '../session/engine.js';
import { LocalBackend } from '../session/local-backend.js';
import type { BoundQuery } from '../session/planner.js';
import { checkSandboxedCommand } from '../session/sandbox.js';
import { entryQuery } from '../session/statements/command.js';
import { memoryTable } from '../sources/memory.js';
import type { SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vectors/vector.js';
import type { WorkerClient } from './host-job.js';
import type { TableOrigin, Task } from './protocol.js';

export class WorkerBackend implements Backend {
  private readonly local: Backend;
  private readonly origins = new WeakMap<Table, TableOrigin>();
  private client: Promise<WorkerClient> | undefined;

  constructor(private readonly engine: Engine) {
    this.local = new LocalBackend(engine);
  }

  async schema(query: BoundQuery, options: RunOptions, mayGuess: boolean): Promise<StructType> {
    return (await this.whole({ kind: 'schema', mayGuess }, query, options)).schema;
  }

  run(query: BoundQuery, options: RunOptions): Promise<Result> {
    return this.send({ kind: 'run' }, query, options);
  }

  /** EXPLAIN and SUMMARIZE compute with the user's expressions and values, so they go to a worker whole. */
  async command(statement: CommandStatement, call: CommandCall): Promise<BoundQuery> {
    const { names } = call;
    if (call.isEndUser) checkSandboxedCommand(statement, this.engine);
    if (statement.kind === 'summarize')
      return this.answer(
        { kind: 'run' },
        { query: { kind: 'from', relation: { kind: 'inspection', statement } }, names },
        call,
      );
    if (statement.kind === 'explain' && statement.statement.kind === 'query')
      return this.answer({ kind: 'explain', mode: statement.mode }, { query: statement.statement.query, names }, call);
    return this.local.command(statement, call);
  }

  prepare(): undefined {
    return undefined;
  }

  source(spec: SourceSpec, place: 'definition' | 'query'): Table {
    const table = this.local.source(spec, place);
    this.origins.set(table, { spec, settings: this.engine.config.settings });
    return table;
  }

  parseColumn(texts: BoundQuery, label: string, reader: SourceSpec): Table {
    return this.local.parseColumn(texts, label, reader);
  }

  writeFolder(path: string, query: BoundQuery, folder: FolderOptions, options: RunOptions): Promise<void> {
    return this.local.writeFolder(path, query, folder, options);
  }

  async close(): Promise<void> {
    (await this.client)?.close();
    await this.local.close();
  }

  private async send(task: Task, query: BoundQuery, options: RunOptions): Promise<Result> {
    this.client ??= import('./host-job.js').then(({ WorkerClient }) => new WorkerClient(this.engine, this.origins));
    return (await this.client).run(task, query, options);
  }

  private async whole(
    task: Task,
    query: BoundQuery,
    options: RunOptions,
  ): Promise<{ schema: StructType; rows: Batch[] }> {
    const { schema, batches } = await this.send(task, query, options);
    const rows: Batch[] = [];
    for await (const batch of batches) rows.push(batch);
    return { schema, rows };
  }

  private async answer(task: Task, query: BoundQuery, { names, options }: CommandCall): Promise<BoundQuery> {
    const { schema, rows } = await this.whole(task, query, options);
    return { query: entryQuery({ kind: 'table', table: memoryTable('result', schema, rows), qualifier: [] }), names };
  }
}
