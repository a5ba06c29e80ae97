/** Cuts a JSON file at guessed record boundaries, and reads the ranges between them. */
import { findBoundary, learnBoundary, type Boundary } from '../../json/boundary.js';
import { LINE_FEED } from '../../json/bytes.js';
import { LineCounter } from '../../json/lines.js';
import type { JsonOptions } from '../../json/options.js';
import { joinReports, type PassReport } from '../../json/report.js';
import { Scanner, type PassRequest } from '../../json/scanner.js';
import { Window } from '../../json/window.js';
import type { ReadContext } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import { readRange as readBytes } from '../../storage/open.js';
import { CHUNK_BYTES, type ByteSource } from '../../types/byte-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { InputRange } from '../format.js';

export type JsonStart = PassReport['stop'];

export interface JsonTask {
  readonly pass: PassRequest;
  /** For each column of the scan, its place in the scanner's batches. */
  readonly columns: readonly number[];
  /** The schema is a guess, so a value that does not fit ends the range. */
  readonly isGuess?: boolean;
}

const PROBE_SIZES = [16 * 1024, CHUNK_BYTES];
/** A line break needs no look at what follows it. */
const LINE_PROBE_SIZES = [2 * 1024, ...PROBE_SIZES];

export function readRange(range: InputRange<JsonTask, JsonStart>): {
  batches: AsyncIterable<Batch>;
  outcome: PassReport;
} {
  const { task, start, end } = range;
  const scanner = new Scanner(
    range.parts ?? range.open,
    { ...task.pass, start, end: end?.offset },
    range.checkpoint,
    extenderOf(range),
  );
  return { batches: batchesOf(scanner, task), outcome: scanner.report };
}

/** Asks for more at the end of a range, and gives the new end, or `undefined` if the range is to stop. */
export function extenderOf(range: InputRange<unknown, JsonStart>): () => number | undefined {
  return () => {
    const later = range.extend();
    return later === false ? undefined : (later?.offset ?? Infinity);
  };
}

async function* batchesOf(scanner: Scanner, { columns, isGuess }: JsonTask): AsyncGenerator<Batch, void> {
  for await (const batch of scanner.batches()) {
    if (isGuess && scanner.report.mismatches.count > 0) return;
    yield { length: batch.length, columns: columns.map((place) => batch.columns[place]) };
  }
}

/** The reports of a pass, one for each input. Those of the ranges of one input are joined as they come. */
export class Reports {
  readonly all: PassReport[] = [];

  constructor(private readonly options: JsonOptions) {}

  add(input: number, report: PassReport): PassReport {
    const earlier: PassReport | undefined = this.all[input];
    return (this.all[input] = earlier ? joinReports(earlier, report, this.options) : report);
  }

  correct(start: JsonStart): JsonStart | undefined {
    return correctedStart(start, this.all[this.all.length - 1].stop);
  }
}

/** Where the range before a start ended, if that is not at the start. */
export function correctedStart({ offset, state }: JsonStart, stop: JsonStart): JsonStart | undefined {
  const keys = Object.keys(state) as (keyof typeof state)[];
  return stop.offset === offset && keys.every((key) => stop.state[key] === state[key]) ? undefined : stop;
}

export async function findStarts(input: Input, options: JsonOptions, bytes: number): Promise<JsonStart[]> {
  const source = await input.open();
  try {
    // Compressed or re-encoded text can only be read from its start.
    const boundary = source.seek && (await learnBoundary(await readBytes(source, 0, CHUNK_BYTES), options));
    const starts: JsonStart[] = [];
    for (let from = bytes; boundary && from < input.size - bytes / 2; from += bytes) {
      const offset = await findStart(source, from, boundary);
      if (offset > (starts.at(-1)?.offset ?? 0)) starts.push({ offset, state: boundary.state });
    }
    return starts;
  } finally {
    await source.close();
  }
}

/** A morsel cannot know its first line, so the lines before each start are counted ahead of the scan. */
export async function withLines(starts: JsonStart[], input: Input, context: ReadContext): Promise<JsonStart[]> {
  const window = new Window(input.open, () => context.checkpoint());
  window.lines = new LineCounter(0, 1);
  const numbered: JsonStart[] = [];
  try {
    for (const start of starts) {
      await window.seek(start.offset);
      numbered.push({ ...start, line: window.lineAt(window.position) });
    }
    return numbered;
  } finally {
    await window.close();
  }
}

async function findStart(source: ByteSource, from: number, boundary: Boundary): Promise<number> {
  for (const size of boundary.pattern[0] === LINE_FEED ? LINE_PROBE_SIZES : PROBE_SIZES) {
    const found = findBoundary(await readBytes(source, from, size), boundary);
    if (found >= 0) return from + found;
  }
  return -1;
}
