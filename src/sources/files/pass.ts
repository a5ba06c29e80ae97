/** Runs a format's pass over files: on this thread from start to end, or as morsels for threads. */
import type { FilePass, FormatReader } from '../../formats/format.js';
import type { Morsels, ReadContext } from '../../planner/table.js';
import { codecOfName } from '../../storage/codecs/index.js';
import type { TextOptions } from '../../storage/decode.js';
import { expectInputs, totalSize, type Input } from '../../storage/input.js';
import type { ObjectInfo, StorageHost } from '../../storage/object-store.js';
import { MIN_MORSELS, type Settings } from '../../types/settings.js';
import type { Batch } from '../../vectors/vector.js';
import { withConstants, type ColumnSources } from './columns.js';
import { readFileMorsels, type FileJob, type FileMorsel, type JobInput, type RangeOutcome } from './morsels.js';
import { openingShare } from './runs.js';

export interface PassOverFiles {
  readonly format: string;
  readonly reader: FormatReader;
  readonly text: TextOptions | undefined;
  readonly host: StorageHost;
  readonly inputs: readonly Input[];
  readonly pass: FilePass;
  /** How many threads may share the work, if the inputs are large enough for that. */
  readonly threads?: number;
  /** Left out if the format's columns are all there is. */
  readonly columnsOf?: (input: number) => ColumnSources | undefined;
}

/** Opening a file takes about as long as scanning this share of a morsel. */
const MORSELS_PER_FILE = 1 / 32;

export async function* readInOrder(
  { reader, host, inputs, pass, columnsOf, threads }: PassOverFiles,
  context: ReadContext,
  limit = Infinity,
): AsyncGenerator<Batch, void> {
  expectInputs(inputs);
  const total = totalSize(inputs);
  let done = 0;
  let unfinished: unknown;
  // Input that never ends must not keep its warnings back.
  const onIdle = (): void => void pass.warn?.(unfinished).catch(() => {});
  const onRead = (bytes: number): void => context.progress(done + bytes, total);
  try {
    for (let index = 0; index < inputs.length && limit > 0; done += inputs[index++].size) {
      const { label, open, parts } = inputs[index];
      const { batches, outcome } = reader.read({
        task: pass.task(index),
        label,
        host,
        open: () => open({ wait: context.wait, onIdle, onRead, threads }),
        parts: parts?.map((part) => part.open),
        extend: () => false,
        checkpoint: () => context.checkpoint(),
      });
      const columns = columnsOf?.(index);
      unfinished = outcome;
      for await (const batch of batches) {
        yield withConstants(batch, columns);
        if ((limit -= batch.length) <= 0) return;
      }
      unfinished = undefined;
      if (parts) onRead(inputs[index].size);
      if ((await pass.accept?.(index, outcome)) === false) return;
    }
  } finally {
    await pass.warn?.(unfinished);
  }
}

export function morselBytesOf({ cost = 1 }: FormatReader, { morselBytes }: Settings): number {
  return morselBytes / cost;
}

export function isWorthThreads(inputs: readonly Input[], morselBytes: number): boolean {
  let weight = 0;
  for (const { label, store, spool, size, parts } of inputs) {
    if (!store?.isShared && !spool?.isKeptWhole) return false;
    // A stream that has gone on for a morsel may well go on for many.
    if (spool && !spool.hasEnded && size >= morselBytes) weight += MIN_MORSELS;
    weight += parts ? openingShare(parts) : MORSELS_PER_FILE;
    weight += (size * (codecOfName(label)?.cost ?? 1)) / morselBytes;
  }
  return weight >= MIN_MORSELS;
}

/** What other threads open in place of each input. `undefined` if they cannot read a stream. */
async function sharedObjects(
  inputs: readonly Input[],
  context: ReadContext,
): Promise<JobInput['objects'][] | undefined> {
  const objects: JobInput['objects'][] = [];
  for (const input of inputs) {
    const spooled = input.spool && (await input.spool.share(context));
    if (input.spool && !spooled) return undefined;
    objects.push(spooled ? [spooled] : (input.parts ?? [input]).map(({ file }) => file as ObjectInfo));
  }
  return objects;
}

/** `undefined` if threads do not pay, or cannot read the inputs. */
export async function cutIntoMorsels(
  files: PassOverFiles,
  morselBytes: number,
  context: ReadContext,
): Promise<Morsels | undefined> {
  const { format, text, host, inputs, pass, columnsOf } = files;
  if (pass.isSequential || !isWorthThreads(inputs, morselBytes)) return undefined;
  const objects = await sharedObjects(inputs, context);
  if (!objects) return undefined;
  const morsels: FileMorsel[] = [];
  for (const [file, { size }] of inputs.entries()) {
    morsels.push({ file });
    const starts = pass.cut && size >= 2 * morselBytes ? await pass.cut(file, morselBytes) : [];
    for (const start of starts) morsels.push({ file, start });
  }
  if (morsels.length < 2) return undefined;
  const tasks = inputs.map((input, i) => ({
    label: input.label,
    objects: objects[i],
    task: pass.task(i),
    columns: columnsOf?.(i),
  }));
  const job: FileJob = { kind: 'files', format, text, files: tasks, morsels };
  return {
    job,
    count: morsels.length,
    bytes: totalSize(inputs),
    read: (given, run) => readFileMorsels(given as FileJob, run, host),
    async accept(outcomes) {
      for (const { file, outcome } of outcomes as RangeOutcome[])
        if ((await pass.accept?.(file, outcome)) === false) return false;
      return true;
    },
    correct(morsel) {
      const { file, start } = morsels[morsel];
      const actual = start === undefined ? undefined : pass.correct?.(start);
      return actual === undefined ? undefined : { ...job, morsels: morsels.with(morsel, { file, start: actual }) };
    },
    finish: async () => pass.warn?.(),
  };
}
