/** Cuts a file at guessed record boundaries, and reads the ranges between them. */
import type { Input } from '../../storage/input.js';
import { readRange as readBytes } from '../../storage/open.js';
import { intRange } from '../../vectors/allocate.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import { Columns } from './columns.js';
import { Framer, nextLine } from './framing.js';
import { Rows, type CsvRange } from './rows.js';
import type { CsvTask, Outcome } from './task.js';
import { TextRepair } from './text-repair.js';

const PROBE_SIZES = [4 * 1024, 128 * 1024];
/** So many rows in a row must look right after a guessed start. */
const PROBE_ROWS = 3;
const PROBE_LINES = 100;
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i;

export function readRange(range: CsvRange): { batches: AsyncIterable<Batch>; outcome: Outcome } {
  const { layout, evidence } = range.task;
  const stop = range.start ?? layout.start;
  const outcome = { stop, isComplete: false, evidence: evidence && [...evidence], badRows: 0 };
  return { batches: batchesOf(range, outcome), outcome };
}

async function* batchesOf(range: CsvRange, outcome: Outcome): AsyncGenerator<Batch, void> {
  const { sources, options } = range.task;
  const { mode } = options.csv.shared;
  const rows = new Rows(range, outcome);
  const columns = new Columns(range.task, rows, outcome);
  const { table, faults } = rows;
  for await (const _ of rows.batches()) {
    if (outcome.evidence) columns.infer(outcome.evidence);
    const batch = { length: table.rows, columns: columns.vectors(sources ?? []) };
    if (sources?.includes('line')) columns.lineAt(outcome.stop);
    if (outcome.hasMisfit) return;
    outcome.hasInvalidText = rows.repair.wasNeeded;
    noteFaults(rows, outcome);
    if (options.detect && range.task.width > 1) outcome.total = TOTAL.exec(table.cellText(table.rows - 1, 0))?.[0];
    if (!sources || batch.length === 0) continue;
    if (faults.size === 0 || mode === 'PERMISSIVE') yield batch;
    else if (mode === 'FAILFAST') return;
    else if (faults.size < batch.length) {
      const good = intRange(0, batch.length).filter((row) => !faults.has(row));
      yield takeBatch(batch, good);
    }
  }
}

function noteFaults({ faults, table, base }: Rows, outcome: Outcome): void {
  outcome.badRows += faults.size;
  if (faults.size === 0 || outcome.firstBad) return;
  const row = Math.min(...faults.keys());
  outcome.firstBad = { offset: base + table.recordStart(row), cause: faults.get(row) as string };
}

export async function findStarts(input: Input, task: CsvTask, bytes: number): Promise<number[]> {
  if (task.layout.dialect.lineSep !== '') return [];
  const source = await input.open();
  const starts: number[] = [];
  try {
    // Compressed or re-encoded text can only be read from its start.
    for (let from = task.layout.start + bytes; source.seek && from < input.size - bytes / 2; from += bytes) {
      let found = -1;
      for (const size of PROBE_SIZES) if (found < 0) found = likelyStart(await readBytes(source, from, size), task);
      if (found >= 0 && from + found > (starts.at(-1) ?? 0)) starts.push(from + found);
    }
    return starts;
  } finally {
    await source.close();
  }
}

/** A line may start within a quoted cell. One that is followed by rows of the right width most likely does not. */
function likelyStart(bytes: Uint8Array, { layout, options, width }: CsvTask): number {
  const framer = new Framer(layout.dialect, new TextRepair(options), width + 2);
  const startsRows = (at: number, count: number): boolean => {
    const record = framer.read(bytes, at, false);
    if (!record || record.hasUnclosedQuote || ![width, width + 1].includes(record.cells.length)) return false;
    return count === 1 || startsRows(record.next, count - 1);
  };
  const first = nextLine(bytes, 0);
  for (let at = first, left = PROBE_LINES; options.multiLine && at < bytes.length && left > 0; left--) {
    if (startsRows(at, PROBE_ROWS)) return at;
    at = nextLine(bytes, at);
  }
  return first < bytes.length ? first : -1;
}
