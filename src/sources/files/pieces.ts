/** Cuts a pass over files into pieces, and reads stretches of them on any thread. */
import { findBoundary, learnBoundary, type Boundary } from '../../json/boundary.js';
import { LINE_FEED } from '../../json/bytes.js';
import type { JsonOptions } from '../../json/options.js';
import type { PassReport } from '../../json/report.js';
import type { PassRequest } from '../../json/scanner.js';
import { CHUNK_BYTES, type ByteSource } from '../../json/window.js';
import { MIN_PIECES } from '../../types/settings.js';
import type { Split } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import { scanInput, type InputRequest } from './columns.js';
import { openFile, type RegularFile } from './open.js';

export interface FileRequest {
  readonly file: RegularFile;
  readonly request: InputRequest;
}

interface Piece {
  /** An index into the job's files. */
  readonly file: number;
  /** Left out for the first piece of a file. */
  readonly start?: PassRequest['start'];
}

export interface FileJob {
  readonly files: readonly FileRequest[];
  readonly pieces: readonly Piece[];
}

/** The report for each file that a stretch touched, in order. */
export type Outcome = { readonly file: number; readonly report: PassReport }[];

/** Opening a file takes about as long as scanning this share of a piece. */
const PIECES_PER_FILE = 1 / 32;
const GZIP_WEIGHT = 16;
const PROBE_SIZES = [16 * 1024, CHUNK_BYTES];
/** A line break needs no look at what follows it. */
const LINE_PROBE_SIZES = [2 * 1024, ...PROBE_SIZES];

export function isWorthThreads(files: readonly RegularFile[], pieceBytes: number): boolean {
  const weight = ({ size, path }: RegularFile): number =>
    PIECES_PER_FILE + (size * (path.endsWith('.gz') ? GZIP_WEIGHT : 1)) / pieceBytes;
  return files.reduce((sum, file) => sum + weight(file), 0) >= MIN_PIECES;
}

/** `take` is given the reports in order. Those of one file follow one another. */
export async function splitFiles(
  files: readonly FileRequest[],
  pieceBytes: number,
  take: (file: number, report: PassReport) => Promise<void> | void,
  finish: () => Promise<void>,
): Promise<Split | undefined> {
  if (
    !isWorthThreads(
      files.map(({ file }) => file),
      pieceBytes,
    )
  )
    return undefined;
  const pieces: Piece[] = [];
  for (const [index, { file, request }] of files.entries()) {
    const canCut = file.size >= 2 * pieceBytes && !request.pass.giants?.length;
    pieces.push({ file: index });
    for (const start of canCut ? await findStarts(file, request.pass.options, pieceBytes) : [])
      pieces.push({ file: index, start });
  }
  if (pieces.length < 2) return undefined;
  let stop: PassReport['stop'] | undefined;
  return {
    job: { files, pieces } satisfies FileJob,
    pieceCount: pieces.length,
    bytes: files.reduce((sum, { file }) => sum + file.size, 0),
    finish,
    async accept(outcome) {
      for (const { file, report } of outcome as Outcome) {
        stop = report.stop;
        await take(file, report);
      }
    },
    mend(piece) {
      const { file, start } = pieces[piece];
      if (!start || JSON.stringify(start) === JSON.stringify(stop)) return undefined;
      return { files, pieces: pieces.with(piece, { file, start: stop }) } satisfies FileJob;
    },
  };
}

async function readAt(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = Buffer.allocUnsafe(length);
  source.seek?.(offset);
  return bytes.subarray(0, await source.read(bytes, 0, length));
}

async function findStarts(
  file: RegularFile,
  options: JsonOptions,
  pieceBytes: number,
): Promise<NonNullable<Piece['start']>[]> {
  const source = openFile(file, options);
  try {
    // Compressed or re-encoded text can only be read from its start.
    const boundary =
      source.seek && (await learnBoundary(new Uint8Array(await readAt(source, 0, CHUNK_BYTES)), options));
    const starts: NonNullable<Piece['start']>[] = [];
    for (let from = pieceBytes; boundary && from < file.size - pieceBytes / 2; from += pieceBytes) {
      const offset = await findStart(source, from, boundary);
      if (offset > (starts.at(-1)?.offset ?? 0)) starts.push({ offset, state: boundary.state });
    }
    return starts;
  } finally {
    await source.close();
  }
}

async function findStart(source: ByteSource, from: number, boundary: Boundary): Promise<number> {
  for (const size of boundary.pattern[0] === LINE_FEED ? LINE_PROBE_SIZES : PROBE_SIZES) {
    const found = findBoundary(await readAt(source, from, size), boundary);
    if (found >= 0) return from + found;
  }
  return -1;
}

/** Reads from the piece `first` on, for as long as `claim` grants the next. The outcome is complete when the batches end. */
export function readStretch(
  { files, pieces }: FileJob,
  first: number,
  claim: (piece: number) => boolean,
  beforeRead: () => Promise<void> | undefined,
): { batches: AsyncGenerator<Batch, void>; outcome: Outcome } {
  const outcome: Outcome = [];
  let piece = first;
  const end = (): number => pieces[piece + 1]?.start?.offset ?? Infinity;
  const advance = (): boolean => piece + 1 < pieces.length && claim(piece + 1) && ++piece > 0;
  async function* batches(): AsyncGenerator<Batch, void> {
    for (;;) {
      const { file: index, start } = pieces[piece];
      const { file, request } = files[index];
      const ranged = { ...request, pass: { ...request.pass, start, end: end() } };
      const { batches: rows, report } = scanInput(
        () => openFile(file, request.pass.options),
        ranged,
        beforeRead,
        () => (advance() ? end() : undefined),
      );
      outcome.push({ file: index, report });
      yield* rows;
      if (!report.complete) return;
      // A long record may have run through the file's last pieces.
      while (pieces[piece + 1]?.file === index) if (!advance()) return;
      if (!advance()) return;
    }
  }
  return { batches: batches(), outcome };
}
