/** Finds the types of the columns from the rows, and remembers them while the files stay the same. */
import type { Input } from '../../storage/input.js';
import type { InferContext } from '../format.js';
import type { CsvFile, CsvFiles } from './files.js';
import { MAX_ROWS } from './kernel/layout.js';
import { readRange } from './morsels.js';
import type { ReadOptions } from './options.js';
import { CsvPass, type Findings } from './pass.js';
import { typingOf, type CsvTask } from './task.js';

/** The inputs of a table, with their layouts. */
export interface Subject extends CsvFiles {
  readonly options: ReadOptions;
  readonly inputs: readonly Input[];
}

/** The task of a pass that gives no rows. With `evidence` for the table's columns, it infers. */
export function baseTask({ options, delimiter }: Subject, file: CsvFile, evidence?: readonly unknown[]): CsvTask {
  return {
    options,
    layout: file.layout,
    delimiter,
    width: file.columns.length,
    checksWidth: options.detect,
    evidence: evidence && file.columns.map((column) => evidence[column]),
    batchSize: MAX_ROWS,
  };
}

function inferringPass(subject: Subject, evidence: readonly unknown[]): CsvPass {
  const { inputs, files, options, delimiter } = subject;
  const tasks = files.map((file) => baseTask(subject, file, evidence));
  return new CsvPass(inputs, files, tasks, typingOf(options, delimiter), { evidence: [...evidence], bad: undefined });
}

/** Reads the rows that start within the first `guessBytes` of the inputs. */
export async function inferHead(subject: Subject, context: InferContext): Promise<Findings & { isExact: boolean }> {
  const { none } = typingOf(subject.options, subject.delimiter);
  const pass = inferringPass(subject, new Array(subject.names.length).fill(none));
  let left = context.settings.guessBytes;
  for (const [index, { label, open }] of subject.inputs.entries()) {
    const { batches, outcome } = readRange({
      task: pass.task(index),
      label,
      open: () => open({ wait: context.wait }),
      end: left,
      extend: () => false,
      checkpoint: () => context.checkpoint(),
    });
    for await (const _ of batches);
    await pass.accept(index, outcome);
    if (!outcome.isComplete) break;
    left -= outcome.stop;
  }
  return { ...pass.findings, isExact: pass.completed === subject.inputs.length };
}

/** Every morsel starts from the evidence of the head, which spares it the cells that show the same again. */
export async function inferAll(subject: Subject, head: Findings, context: InferContext): Promise<Findings> {
  const pass = inferringPass(subject, head.evidence);
  await context.runPass(subject.inputs, pass);
  return pass.findings;
}

export interface Inferred {
  readonly files: CsvFiles;
  readonly findings: Findings;
}

const MAX_REMEMBERED = 16;
/** From the oldest on. */
const ofFiles = new Map<string, Inferred>();
/** A spool belongs to one table, whose options stay the same. */
const ofSpools = new WeakMap<object, Inferred>();

/** `undefined` if an input is a stream, or a file without a size, which may have other content each time. */
function keyOf(inputs: readonly Input[], options: ReadOptions): string | undefined {
  if (!inputs.every(({ file, size }) => file && size > 0)) return undefined;
  return JSON.stringify([options, inputs.map(({ file, label }) => [label, file?.location, file?.version])]);
}

export function recall(inputs: readonly Input[], options: ReadOptions): Inferred | undefined {
  const spool = inputs.length === 1 && inputs[0].spool;
  return spool ? ofSpools.get(spool) : ofFiles.get(keyOf(inputs, options) ?? '');
}

/** The findings are those of a pass over every row. */
export function remember({ inputs, options, ...files }: Subject, findings: Findings): void {
  const [spool, key] = [inputs.length === 1 && inputs[0].spool, keyOf(inputs, options)];
  if (spool) ofSpools.set(spool, { files, findings });
  if (key !== undefined) ofFiles.set(key, { files, findings });
  for (const oldest of ofFiles.keys()) if (ofFiles.size > MAX_REMEMBERED) ofFiles.delete(oldest);
}
