/** The rows of a result, one by one. Its files and threads are freed even if the program drops the iterator. */
import { jsonLinesWriter } from '../json/write-batch.js';
import type { RunOptions } from '../runtime/run-context.js';
import { canceled } from '../runtime/stopping.js';
import type { Result } from '../session/backend.js';
import type { Engine } from '../session/engine.js';
import { fail, toJsqlError } from '../types/errors.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Batch } from '../vectors/vector.js';
import type { Host } from './frame.js';
import { readerFor } from './js-values.js';

/** A result that has not been read to its end. It must not refer to its iterator, which could then never be collected. */
class OpenResult {
  result: Result | undefined;
  isCutShort = false;

  constructor(private readonly engine: Engine) {}

  /** Not awaited, since it queues behind a read that may never return. */
  async dispose(): Promise<void> {
    this.isCutShort = true;
    this.engine.disown(this);
    this.result?.batches.return().catch(() => {});
  }
}

const dropped = new FinalizationRegistry<OpenResult>((open) => void open.dispose());

type Reader<T> = (result: Result) => (batch: Batch) => readonly T[];

/** Each row as the text of a JSON object. A line break inside a value is escaped, so the lines are the rows. */
export const asJsonText: Reader<string> = ({ schema, settings }) => {
  const write = jsonLinesWriter(schema, { timeZone: settings.timeZone, keepNulls: true });
  return (batch) => decodeUtf8(write(batch)).split('\n').slice(0, -1);
};

export function streamRows<T>(
  start: (options: RunOptions) => Promise<Result>,
  host: Host,
  optionsNow: () => RunOptions,
  reader: Reader<T> = ({ schema }) => readerFor<T>(schema, host.exact),
): AsyncGenerator<T, void> {
  const open = new OpenResult(host.engine);
  const rows = readRows(start, open, host, reader, optionsNow);
  dropped.register(rows, open);
  return rows;
}

async function* readRows<T>(
  start: (options: RunOptions) => Promise<Result>,
  open: OpenResult,
  { engine }: Host,
  reader: Reader<T>,
  optionsNow: () => RunOptions,
): AsyncGenerator<T, void> {
  try {
    const options = optionsNow();
    const { signal } = options;
    const result = (engine.own(open).result = await start(options));
    const read = reader(result);
    for await (const batch of result.batches) {
      for (const row of read(batch)) {
        // A slow reader should not get the rest of a batch after it has said stop.
        if (signal?.aborted) throw canceled(signal);
        yield row;
      }
    }
    if (open.isCutShort) fail('SESSION_CLOSED', 'The session was closed before the result was read to its end.');
  } catch (error) {
    throw toJsqlError(error);
  } finally {
    engine.disown(open);
    open.result = undefined;
  }
}
