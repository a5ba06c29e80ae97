/** What a DataFrame is inside: a syntax tree that is built on first use, since some steps need their input's schema. */
import type { CachedTable } from '../session/cached-table.js';
import type { Engine } from '../session/engine.js';
import type { Result } from '../session/backend.js';
import { Source } from '../session/names.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import { boundResult } from '../session/sandbox.js';
import { untilAborted } from '../runtime/stopping.js';
import type { Expression, Query } from '../parser/ast.js';
import { sameName } from '../planner/analyzer/names.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import type { SourceSpec } from '../sources/open.js';
import type { Field, StructType } from '../types/data-type.js';
import { toJsqlError } from '../types/errors.js';
import type { Table } from '../planner/table.js';
import { aliased } from './syntax.js';

/** What the frames of one session share. */
export interface Host {
  readonly engine: Engine;
  readonly exact: boolean;
}

/** A qualifier by which the columns of a frame can be named further on. */
export interface Side {
  readonly alias: string;
  readonly frame: Frame;
  /** Whether the user chose the alias, and may write it. */
  readonly isGiven: boolean;
}

export interface Tree {
  /** Its leaves are `source` nodes, each with a `Source` whose entry is at hand. */
  readonly query: Query;
  readonly sides: readonly Side[];
  /** Whether each column is still one of a side's. */
  readonly isPure?: boolean;
  /** The names that now mean something else than they do in this input. */
  readonly redefined?: (input: Frame) => readonly string[];
  /** The query with these expressions over its input as further columns: filter and sort may use what was dropped. */
  readonly widen?: (extra: readonly Expression[], options: RunOptions) => Promise<Query>;
  /** Names that are known to be columns without a look at the schema. */
  readonly known?: readonly string[];
  /** The names of all its columns, where they are known without analysis, which a long chain would repeat at each step. */
  readonly columnNames?: readonly string[];
  /** A short query with the same schema, which spares the analysis of a long one. */
  readonly outline?: Query;
  readonly isAggregate?: boolean;
}

export type Build = (options: RunOptions, self: Frame) => Promise<Tree>;

export function sourceQuery(entry: CatalogEntry, spec?: SourceSpec): Query {
  return { kind: 'from', relation: { kind: 'source', source: new Source(entry, spec) } };
}

export function tableTree(table: Table, spec?: SourceSpec): Tree {
  return { query: sourceQuery({ kind: 'table', table, qualifier: [] }, spec), sides: [] };
}

/** Fails as soon as the signal aborts, also while the query only waits: for a command, a stream, or another query's work. */
export function stoppable(started: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return untilAborted(started, signal, () => void started.then(({ batches }) => batches.return()).catch(() => {}));
}

export class Frame {
  /** While it is set, queries read this in place of the frame's own tree. */
  cache: CachedTable | undefined;
  private readonly names: Promise<Names>;
  private built: Tree | undefined;
  private columns: StructType | undefined;

  constructor(
    readonly host: Host,
    readonly inputs: readonly Frame[],
    private readonly build: Build,
    /** Stops the command whose result this frame is, if that is still running. */
    private readonly stopCommand?: () => void,
  ) {
    this.names = host.engine.enqueue(() => host.engine.names());
  }

  /** A frame that is made from this one alone. */
  derive(build: (input: Tree, options: RunOptions, self: Frame) => Tree | Promise<Tree>): Frame {
    const derived: Build = async (options, self) => build(await this.tree(options), options, self);
    return new Frame(this.host, [this], derived, this.stopCommand);
  }

  async tree(options: RunOptions): Promise<Tree> {
    const own = await this.ownTree(options);
    if (!this.cache) return own;
    const { query } = tableTree(this.cache);
    return own.sides.length === 1
      ? { query: aliased(query, own.sides[0].alias), sides: own.sides }
      : { query, sides: [] };
  }

  async ownTree(options: RunOptions): Promise<Tree> {
    try {
      // The wait also keeps the stack short under a long chain of frames.
      await this.names;
      return (this.built ??= await this.build(options, this));
    } catch (error) {
      throw toJsqlError(error);
    }
  }

  /** The frame, or a query that was made from its tree, with the names that the frame was made under. */
  async bind(options: RunOptions, query?: Query): Promise<BoundQuery> {
    return { query: query ?? (await this.tree(options)).query, names: await this.names };
  }

  /** A query that means this frame under any names, for use in a statement. */
  async asQuery(options: RunOptions): Promise<Query> {
    return sourceQuery({ kind: 'view', ...(await this.bind(options)), qualifier: [] });
  }

  /** For actions: it waits for the commands before it. */
  async run(options: RunOptions): Promise<Result> {
    const { engine } = this.host;
    const started = this.bindForAction(options).then((bound) => engine.run(bound, options));
    return boundResult(await stoppable(started, options.signal), engine.limits);
  }

  /** For actions, as `run` is. */
  async schema(options: RunOptions): Promise<StructType> {
    return untilAborted(this.host.engine.schema(await this.bindForAction(options), options), options.signal);
  }

  bindForAction(options: RunOptions): Promise<BoundQuery> {
    return untilAborted(this.bind(options), options.signal, this.stopCommand);
  }

  /** For the building of other frames, which a command in the queue may be waiting for. */
  async runNow(options: RunOptions, query?: Query): Promise<Result> {
    return this.host.engine.runNow(await this.bind(options, query), options);
  }

  async fields(options: RunOptions): Promise<readonly Field[]> {
    const { query, outline } = await this.ownTree(options);
    return (this.columns ??= await this.host.engine.schemaNow(await this.bind(options, outline ?? query), options))
      .fields;
  }

  async columnNames(options: RunOptions): Promise<readonly string[]> {
    return (await this.ownTree(options)).columnNames ?? (await this.fields(options)).map(({ name }) => name);
  }

  async has(name: string, options: RunOptions): Promise<boolean> {
    return (await this.columnNames(options)).some((each) => this.isSame(each, name));
  }

  isSame(a: string, b: string): boolean {
    return sameName(a, b, this.host.engine.config.settings);
  }
}
