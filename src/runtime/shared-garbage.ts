/** V8 does not count shared memory when it decides to collect garbage, so a thread that has dropped much must ask for it. */
import type { Machine } from './machine.js';

const MAX_DROPPED_BYTES = 128 * 1024 * 1024;
/** A command has ended by then, and pays nothing. */
const DELAY_MILLISECONDS = 200;

/** Since this thread's last collection. */
let droppedBytes = 0;

export function noteSharedGarbage(bytes: number, machine: Machine): void {
  if ((droppedBytes += bytes) < MAX_DROPPED_BYTES) return;
  droppedBytes = 0;
  machine.after(DELAY_MILLISECONDS, () => machine.heap?.collectGarbage());
}
