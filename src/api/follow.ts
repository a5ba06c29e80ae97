/** The rows of `df.follow`. */
import { parseDuration } from '../types/duration.js';
import { badArgument } from './checks.js';
import type { Frame } from './frame.js';
import { readerFor } from './js-values.js';

/** What `follow` takes. */
export interface FollowOptions {
  /** How often to look for new records: milliseconds, or a text such as `'500ms'` or `'5s'`. The default is a second. */
  readonly interval?: number | string;
  /** Ends the loop, without an error. */
  readonly signal?: AbortSignal;
  /** With an aggregate, `update`, the default, gives the rows that changed, and `complete` gives the whole result. */
  readonly outputMode?: 'update' | 'complete';
}

/** @internal */
export async function* followRows<T>(frame: Frame, options: FollowOptions): AsyncGenerator<T[], void> {
  const { interval: given = 1000, signal, outputMode = 'update' } = options;
  const interval =
    parseDuration(typeof given === 'number' ? `${given}ms` : String(given)) ??
    badArgument('`interval`', "from 1 ms up to a day, as milliseconds or as a text such as '5s'", given);
  if (outputMode !== 'update' && outputMode !== 'complete')
    badArgument('`outputMode`', 'update or complete', outputMode);
  const { engine, exact } = frame.host;
  const { follow } = await import('../session/follow/index.js');
  for await (const { schema, changed, whole } of follow(engine, await frame.bind({}), { interval, signal })) {
    const all = outputMode === 'complete' ? whole : undefined;
    const read = readerFor<T>(schema, exact);
    if (all || changed.length > 0) yield (all ?? changed).flatMap((batch) => read(batch));
  }
}
