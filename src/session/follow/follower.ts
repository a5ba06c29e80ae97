/** Feeds the pieces of a table to its query, and plans the query again whenever the table's schema widens. */
import { fingerprint } from '../../planner/fingerprint.js';
import type { RunContext } from '../../runtime/run-context.js';
import type { FileTable } from '../../sources/files/table.js';
import { emptyPiece, type Piece } from '../../sources/follow/feed.js';
import type { Followed } from '../../sources/follow/open.js';
import type { PieceTable } from '../../sources/follow/reader.js';
import { dataKey } from '../../types/compare.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { Batch } from '../../vectors/vector.js';
import type { BoundQuery } from '../planner.js';
import { FollowPlanner } from './planner.js';
import { collect, FollowedQuery } from './query.js';

const LACKS_COLUMN = /^(UNRESOLVED_|CANNOT_RESOLVE_)(?!ROUTINE)/;

export class Follower {
  /** There is none until the table has the columns that the query names. */
  query: FollowedQuery | undefined;
  /** Whether the query has got rows that no result shows yet. */
  private isStale = true;
  private readonly planner: FollowPlanner;
  private keys = { schema: '', plan: '' };
  private hasRows = false;
  private hasStartedOver = false;

  constructor(
    private readonly bound: BoundQuery,
    private readonly table: FileTable,
    private readonly source: Followed,
    private readonly context: RunContext,
  ) {
    this.planner = new FollowPlanner(context);
  }

  /** Reads what is new, and gives the rows to append. */
  async *poll(due: number): AsyncGenerator<Batch, void> {
    for (let isDone = false; !isDone;) {
      isDone = true;
      for await (const piece of this.source.feed.poll(due)) {
        const rows = await this.rowsOf(piece);
        if (!rows) isDone = false;
        if (!rows || !this.query) break;
        this.hasRows = this.isStale = true;
        yield* this.query.push(rows);
        if (this.query.hasEnded) return;
      }
      if (!isDone) await this.startOver();
    }
    if (!this.query) await this.planWithoutRows();
  }

  get hasEnded(): boolean {
    return this.source.feed.hasEnded || this.query?.hasEnded === true;
  }

  /** The whole result of a query with an aggregate, if it may have changed. */
  async newResult(): Promise<Batch[] | undefined> {
    if (!this.query?.isWhole || !this.isStale) return undefined;
    this.isStale = false;
    return this.query.result();
  }

  async close(): Promise<void> {
    this.source.feed.close();
    await this.query?.close();
  }

  /** Gives `undefined` after rewinding the feed, if the query needs to know the schema of all the files first. */
  private async rowsOf(piece: Piece): Promise<AsyncIterable<Batch> | Batch[] | undefined> {
    const { feed, reader } = this.source;
    const request = this.query?.request;
    const guess = request && reader.guess(piece, this.context);
    const guessed = guess && (await collect(guess.rows(request)));
    const exact = await reader.infer(piece, this.context);
    const isFirst = !this.hasRows && !this.hasStartedOver;
    try {
      if (!(await this.plan(exact))) return (await feed.rewind()) ? undefined : this.cannotWiden(piece);
    } catch (error) {
      if (isFirst && !isRefusal(error) && (await feed.rewind())) return undefined;
      throw error;
    }
    // Rows that are written at once should all have the columns of the records that are there already.
    if (isFirst && !this.query?.isWhole && (await feed.rewind())) return undefined;
    const wanted = this.query?.request;
    if (guessed && !guess.snapshot.guess?.isWrong && dataKey(wanted) === dataKey(request)) return guessed;
    return wanted ? exact.rows(wanted) : [];
  }

  /** Infers the schema of all that the files hold, so that reading them again needs only one plan. */
  private async startOver(): Promise<void> {
    const { feed, reader } = this.source;
    for await (const piece of feed.poll(0)) await reader.infer(piece, this.context);
    if (!(await feed.rewind()))
      fail('FAILED_READ_FILE.NO_HINT', `${this.table.label} was rotated while its schema was inferred.`, {
        hint: 'Run the query again.',
      });
    await this.query?.close();
    [this.query, this.hasRows, this.hasStartedOver] = [undefined, false, true];
  }

  /** Says whether the query can go on under the table's schema, with the groups that it has. */
  private async plan({ snapshot }: PieceTable): Promise<boolean> {
    const schema = dataKey(await snapshot.schema());
    if (this.query && schema === this.keys.schema) return true;
    const planned = await this.planner.planFor(this.bound, this.table, snapshot);
    const keys = { schema, plan: fingerprint(planned.plan) };
    if (!this.query || keys.plan !== this.keys.plan) {
      const query = new FollowedQuery(planned, this.context);
      if (this.query && this.hasRows && !query.continueFrom(this.query)) return false;
      await this.query?.close();
      this.query = query;
    }
    this.keys = keys;
    return true;
  }

  /** Without a record there may be no columns, and the query then waits for one. */
  private async planWithoutRows(): Promise<void> {
    const { feed, reader } = this.source;
    try {
      await this.plan(await reader.infer(emptyPiece(this.table.label), this.context));
    } catch (error) {
      if (feed.hasEnded || !(error instanceof JsqlError && LACKS_COLUMN.test(error.condition))) throw error;
    }
  }

  private cannotWiden({ file, line }: Piece): never {
    return fail(
      'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
      `A column that the query groups by or aggregates has got a wider type, at or after ${file.label}:${line}, and the earlier records cannot be read again.`,
      { hint: 'Cast the column to the wider type, as in sum(double(ms)), or give the table a schema.' },
    );
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof JsqlError && error.condition === 'UNSUPPORTED_FEATURE';
}
