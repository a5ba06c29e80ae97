/** Tables over a program's streams, which can be read only once. */
import type { Engine } from '../session/engine.js';
import { streamTable as textStreamTable } from '../sources/files/index.js';
import { lazyTable } from '../sources/lazy.js';
import { ObjectTable, type RowSchema } from '../sources/objects/table.js';
import type { SourceSpec } from '../sources/open.js';
import { fail, JsqlError } from '../types/errors.js';
import type { Table } from '../planner/table.js';
import { badArgument } from './checks.js';

/** With what a stream of Node has besides. */
type Stream = AsyncIterable<unknown> & { on?(event: 'error', listener: () => void): void; destroy?(): void };
type Step = IteratorResult<unknown, unknown>;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

function isText(chunk: unknown): chunk is string | Uint8Array {
  return typeof chunk === 'string' || chunk instanceof Uint8Array;
}

/** Reads a stream on behalf of several queries: a failure stays one, and closing the session ends the reading. */
export class StreamFeed {
  private iterator: AsyncIterator<unknown> | undefined;
  private failure: JsqlError | undefined;
  private isDone = false;

  constructor(
    private readonly engine: Engine,
    private readonly stream: Stream,
  ) {
    // An error before the first query would end the process. The stream keeps it for its reader.
    stream.on?.('error', () => {});
  }

  async next(): Promise<Step> {
    if (this.failure) throw this.failure;
    try {
      if (!this.iterator) this.engine.own(this);
      const step = await (this.iterator ??= this.stream[Symbol.asyncIterator]()).next();
      this.isDone ||= step.done === true;
      return step;
    } catch (cause) {
      const reason = `Reading a stream failed: ${cause instanceof Error ? cause.message : String(cause)}`;
      throw (this.failure = new JsqlError('FAILED_READ_FILE.NO_HINT', reason, { cause }));
    }
  }

  async dispose(): Promise<void> {
    if (this.isDone) return;
    this.failure ??= new JsqlError('SESSION_CLOSED', 'The session was closed while a stream was read.');
    this.stream.destroy?.();
    // Not awaited: it queues behind a read that may never return.
    Promise.resolve(this.iterator?.return?.()).catch(() => {});
  }

  /** The table of the stream as a file, by default of JSON. `first` is what was read already. */
  textTable(
    { format = 'json', options, schema }: Omit<SourceSpec, 'format'> & { format?: string },
    first?: Step,
  ): Table {
    const { engine } = this;
    const spec = { format, options, schema };
    return engine.own(
      textStreamTable('stream', () => this.chunks(first), spec, engine.config.settings, engine.platform),
    );
  }

  private async *chunks(first: Step | undefined): AsyncGenerator<string | Uint8Array, void> {
    for (let step = first ?? (await this.next()); !step.done; step = await this.next()) {
      yield isText(step.value)
        ? step.value
        : fail('INVALID_ARGUMENT', 'A stream that is read as a file must give only strings or bytes.', {
            hint: 'For a stream of objects, use createDataFrame.',
          });
    }
  }
}

/** The first item tells JSON text from rows. What a query has read stays, also if that query is stopped. */
export function streamTable(engine: Engine, stream: AsyncIterable<unknown>, schema: RowSchema | undefined): Table {
  const feed = new StreamFeed(engine, stream);
  const rows: unknown[] = [];
  let step: Step | undefined;
  return lazyTable('stream', async (context) => {
    step ??= await feed.next();
    if (rows.length === 0 && !step.done && isText(step.value)) {
      const columns =
        schema === undefined || ('kind' in schema && schema.kind === 'struct')
          ? schema
          : badArgument('The schema of JSON text', 'a list of columns with their types', schema);
      return feed.textTable({ options: [], schema: columns }, step);
    }
    while (!step.done) {
      await context.checkpoint();
      rows.push(step.value);
      step = await feed.next();
    }
    return new ObjectTable(rows, schema);
  });
}
