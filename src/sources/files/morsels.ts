/** Reads the morsels of files, on any thread. */
import { readableFormat } from '../../formats/registry.js';
import type { MorselRun } from '../../planner/table.js';
import type { TextOptions } from '../../storage/decode.js';
import type { ObjectInfo, StorageHost } from '../../storage/object-store.js';
import { openFile } from '../../storage/open.js';
import { openSpooled, type SpooledFile } from '../../storage/spool.js';
import type { Batch } from '../../vectors/vector.js';
import { withConstants, type ColumnSources } from './columns.js';

export interface FileMorsel {
  /** An index into the job's files. */
  readonly file: number;
  /** Left out for the first morsel of a file. */
  readonly start?: unknown;
}

export interface JobInput {
  readonly label: string;
  /** A file, those of a run, or a stream that has ended. */
  readonly objects: readonly (ObjectInfo | SpooledFile)[];
  readonly task: unknown;
  readonly columns?: ColumnSources;
}

export interface FileJob {
  readonly kind: 'files';
  readonly format: string;
  readonly text: TextOptions | undefined;
  readonly files: readonly JobInput[];
  readonly morsels: readonly FileMorsel[];
}

/** The outcome of a run has one of these for each file that the run touched. */
export interface RangeOutcome {
  readonly file: number;
  readonly outcome: unknown;
}

export async function* readFileMorsels(
  { format, text, files, morsels }: FileJob,
  run: MorselRun,
  host: StorageHost,
): AsyncGenerator<Batch, RangeOutcome[]> {
  const reader = await readableFormat(format).reader();
  const outcomes: RangeOutcome[] = [];
  let current = run.first;
  let isRefused = false;
  const advance = (): boolean => {
    isRefused ||= current + 1 === morsels.length || !run.claim(current + 1);
    if (!isRefused) current++;
    return !isRefused;
  };
  for (;;) {
    const { file, start } = morsels[current];
    const { label, objects, task, columns } = files[file];
    const parts = objects.map(
      (object) => () => ('handle' in object ? openSpooled(object, host) : openFile(object, text, host)),
    );
    const { batches, outcome } = reader.read({
      task,
      label,
      open: parts[0],
      parts: parts.length > 1 ? parts : undefined,
      host,
      start,
      end: morsels[current + 1]?.start,
      extend: () => advance() && morsels[current + 1]?.start,
      checkpoint: run.checkpoint,
    });
    outcomes.push({ file, outcome });
    for await (const batch of batches) yield withConstants(batch, columns);
    // A long record may have run through the file's last morsels.
    while (morsels[current].file === file) if (!advance()) return outcomes;
  }
}
