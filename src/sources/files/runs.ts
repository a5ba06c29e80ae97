/** Joins small files into runs. A format reads a run as one input, with one reader, one schema and full batches. */
import type { FormatReader } from '../../formats/format.js';
import { codecOfName } from '../../storage/codecs/index.js';
import { runInput, type Input } from '../../storage/input.js';
import type { Settings } from '../../types/settings.js';

/** A run is one morsel. Opening this many files takes about as long as scanning one. */
const FILES_PER_RUN = 256;
/** Setting up a reader for a file of this share of a morsel costs little beside reading it. */
const LARGE_SHARE = 1 / 16;
/** Fewer files stay apart, so that a change to one of them leaves the others' schemas cached. */
const MIN_FILES = 32;

/** The share of a morsel that the file's bytes take. Only the files that any thread can open may be joined. */
function shareOf({ file, store }: Input, morselBytes: number): number {
  return file?.size && store?.isShared ? (file.size * (codecOfName(file.label)?.cost ?? 1)) / morselBytes : Infinity;
}

/** The same files in the same order. `mayFollow` says whether the input at an index may join the one before it. */
export function joinSmallFiles(
  inputs: readonly Input[],
  { readsRuns }: FormatReader,
  { morselBytes }: Settings,
  mayFollow: (index: number) => boolean = () => true,
): readonly Input[] {
  if (!readsRuns || inputs.length < MIN_FILES) return inputs;
  const runs: Input[][] = [];
  let room = 0;
  inputs.forEach((input, index) => {
    const share = shareOf(input, morselBytes);
    if (share < Math.min(room, LARGE_SHARE) && mayFollow(index)) runs[runs.length - 1].push(input);
    else {
      runs.push([input]);
      room = share < LARGE_SHARE ? 1 : 0;
    }
    room -= share + 1 / FILES_PER_RUN;
  });
  return runs.map((parts) => (parts.length === 1 ? parts[0] : runInput(parts)));
}

/** The share of a morsel that opening the files of a run takes. */
export function openingShare(parts: readonly Input[]): number {
  return parts.length / FILES_PER_RUN;
}
