/** How a wait ends when its query is stopped. */
import { JsqlError } from '../types/errors.js';

/** A longer delay makes a timer fire at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** The signal of an action with a timeout gives the error as its reason. */
export function canceled(signal?: AbortSignal): JsqlError {
  if (signal?.reason instanceof JsqlError && signal.reason.limit === 'time') return signal.reason;
  return new JsqlError('QUERY_CANCELED', 'The query was stopped.', { cause: signal?.reason });
}

export function outOfTime(milliseconds: number): JsqlError {
  return new JsqlError('RESOURCE_LIMIT_EXCEEDED', `The query ran for more than its limit of ${milliseconds} ms.`, {
    limit: 'time',
  });
}

/** Fails as soon as the signal aborts. The work itself goes on, unless `onAbort` ends it. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined, onAbort?: () => void): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      reject(canceled(signal));
      onAbort?.();
    };
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
    if (signal.aborted) stop();
    else signal.addEventListener('abort', stop);
  });
}

/** Fails when a query that started at this time has used up its milliseconds. */
export function untilTimeout<T>(work: Promise<T>, startedAt: number, milliseconds: number): Promise<T> {
  const delay = startedAt + milliseconds + 1 - Date.now();
  if (delay > MAX_DELAY) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(outOfTime(milliseconds)), Math.max(delay, 1));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
