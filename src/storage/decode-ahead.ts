/**
 * Decompresses a large file on a worker thread, while this thread scans what has arrived. The text passes through a
 * ring of slots in shared memory, and the worker waits while all of them are full.
 */
import type { ByteSource } from '../types/byte-source.js';
import type { Condition } from '../types/conditions.js';
import { fail, JsqlError, toJsqlError } from '../types/errors.js';
import type { TextOptions } from './decode.js';
import type { ObjectInfo, StorageHost } from './object-store.js';
import { openFile } from './open.js';

export interface DecodeAssignment {
  readonly decode: ObjectInfo;
  readonly text: TextOptions;
  readonly slots: Uint8Array;
  /** How many slots the reader has emptied, or `STOPPED`. */
  readonly emptied: Int32Array;
}

/** A slot that has been filled. An empty one is the end. `done` counts the bytes of the file itself. */
type Filled = { readonly length: number; readonly done: number } & Pick<ByteSource, 'cutOff' | 'encoding'>;
type Report = Filled | Pick<JsqlError, 'condition' | 'reason' | 'hint'>;

const SLOTS = 8;
const SLOT_BYTES = 512 * 1024;
const STOPPED = -1;

const slotStart = (turn: number): number => (turn % SLOTS) * SLOT_BYTES;

/** The worker's side. */
export async function serveDecoding(
  { decode, text, slots, emptied }: DecodeAssignment,
  host: StorageHost,
  send: (report: Report) => void,
): Promise<void> {
  let source: ByteSource | undefined;
  let done = 0;
  try {
    source = await openFile(decode, text, host, (bytes) => (done = bytes));
    for (let turn = 0, length = -1; length !== 0; turn++) {
      // A wake-up may be for a slot that has been filled again since.
      while (turn >= SLOTS && Atomics.wait(emptied, 0, turn - SLOTS) !== 'not-equal');
      if (Atomics.load(emptied, 0) === STOPPED) return;
      length = await source.read(slots, slotStart(turn), SLOT_BYTES);
      send({ length, done, cutOff: source.cutOff, encoding: source.encoding });
    }
  } catch (error) {
    const { condition, reason, hint } = toJsqlError(error);
    send({ condition, reason, hint });
  } finally {
    await source?.close();
  }
}

/** `undefined` if no worker is free, or none can start. `threads` counts the caller's. */
export async function openOnWorker(
  file: ObjectInfo,
  text: TextOptions,
  host: StorageHost,
  threads: number,
  onRead?: (done: number) => void,
): Promise<ByteSource | undefined> {
  const slots = new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_BYTES));
  const emptied = new Int32Array(new SharedArrayBuffer(4));
  /** `undefined` follows the last. */
  const reports: (Report | undefined)[] = [];
  let wake = (): void => {};
  const receive = (report?: unknown): void => void (reports.push(report as Report | undefined), wake());
  const assignment: DecodeAssignment = { decode: file, text, slots, emptied };
  const free = host.threads?.assign(assignment, { onMessage: receive, onDone: () => receive() }, threads);
  if (!free) return undefined;
  const arrival = async (): Promise<Report | undefined> => {
    if (reports.length === 0) await host.keepAlive(new Promise<void>((resolve) => (wake = resolve)));
    return reports[0];
  };
  if (!(await arrival())) return void free();

  let [turn, taken, isClosed] = [0, 0, false];
  let latest: Filled | undefined;
  const tell = (state: number): void => void (Atomics.store(emptied, 0, state), Atomics.notify(emptied, 0));
  return {
    async read(target, offset, length) {
      const report =
        (await arrival()) ?? fail('INTERNAL_ERROR', `The thread that decompressed ${file.label} has died.`);
      if ('condition' in report)
        throw new JsqlError(report.condition as Condition, report.reason, { hint: report.hint });
      latest = report;
      const count = Math.min(length, report.length - taken);
      target.set(slots.subarray(slotStart(turn) + taken, slotStart(turn) + taken + count), offset);
      if (count > 0 && (taken += count) === report.length) {
        reports.shift();
        taken = 0;
        tell(++turn);
        onRead?.(report.done);
      }
      return count;
    },
    close() {
      tell(STOPPED);
      if (!isClosed) free();
      isClosed = true;
    },
    get cutOff() {
      return latest?.cutOff;
    },
    get encoding() {
      return latest?.encoding;
    },
  };
}
