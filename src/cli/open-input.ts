/** Piped input that has not ended, such as that of `tail -F`. */
import { fstatSync } from 'node:fs';

const WAIT_MILLISECONDS = 2000;
/** Input that comes faster than this is likely a large file, which will end. */
const TRICKLE_BYTES = 1 << 20;

/** Whether a query is reading a pipe on standard input, and more may come. */
export function stdinIsOpen(): boolean {
  const stats = fstatSync(0);
  if (!stats.isFIFO() && !stats.isSocket()) return false;
  return process.stdin.readableFlowing !== null && !process.stdin.readableEnded;
}

/** Calls `tell` once if the query waits for a slow pipe. The function that it gives ends the watch. */
export function watchForWaiting(inferRecords: string | undefined, tell: (hint: string) => void): () => void {
  let bytesBefore = 0;
  const timer = setInterval(() => {
    if (!stdinIsOpen()) return;
    const bytes = process.stdin.bytesRead - bytesBefore;
    bytesBefore += bytes;
    if (bytes > TRICKLE_BYTES) return;
    clearInterval(timer);
    tell(
      inferRecords === undefined
        ? 'Waiting for the end of standard input, to infer its schema.\nIf it has no end, add --option inferRecords=10.'
        : `Waiting for standard input.\nRows start after record ${inferRecords}; an aggregate or a sort needs the end.`,
    );
  }, WAIT_MILLISECONDS).unref();
  return () => clearInterval(timer);
}
