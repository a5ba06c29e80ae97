/** One pass over CSV files, and the sum of its outcomes. */
import type { Input } from '../../storage/input.js';
import { fail } from '../../types/errors.js';
import type { FilePass } from '../format.js';
import type { CsvFile } from './files.js';
import { findStarts } from './morsels.js';
import { describeRow, type BadRows } from './problems.js';
import type { CsvTask, Outcome } from './task.js';
import type { Typing } from './typing.js';

/** What a pass has found so far. */
export interface Findings {
  /** For each column of the table. */
  readonly evidence: unknown[];
  bad: BadRows | undefined;
  /** The first input whose last row looks like a total, and that row's first cell. */
  total?: { readonly label: string; readonly cell: string };
}

export class CsvPass implements FilePass<CsvTask, number, Outcome> {
  /** How many of the inputs have been read to their ends. */
  completed = 0;
  private stop = 0;

  constructor(
    protected readonly inputs: readonly Input[],
    private readonly files: readonly CsvFile[],
    private readonly tasks: readonly CsvTask[],
    private readonly typing: Typing,
    readonly findings: Findings,
  ) {}

  task(input: number): CsvTask {
    return this.tasks[input];
  }

  cut(input: number, bytes: number): Promise<number[]> {
    return findStarts(this.inputs[input], this.tasks[input], bytes);
  }

  correct(start: number): number | undefined {
    return start === this.stop ? undefined : this.stop;
  }

  async accept(index: number, outcome: Outcome): Promise<boolean> {
    const { findings, typing } = this;
    const input = this.inputs[index];
    if (outcome.tooLarge) fail('RESOURCE_LIMIT_EXCEEDED', await describeRow(input, outcome.tooLarge));
    if (outcome.cutOff) fail('FAILED_READ_FILE.NO_HINT', `${input.label}: ${outcome.cutOff}`);
    outcome.evidence?.forEach((found, cell) => {
      const column = this.files[index].columns[cell];
      findings.evidence[column] = typing.merge(findings.evidence[column], found);
    });
    findings.bad = await withBadRows(findings.bad, input, outcome);
    if (outcome.isComplete && outcome.total) findings.total ??= { label: input.label, cell: outcome.total };
    this.stop = outcome.stop;
    this.completed += Number(outcome.isComplete);
    return true;
  }
}

export async function withBadRows(
  before: BadRows | undefined,
  input: Input,
  { badRows, firstBad }: Outcome,
): Promise<BadRows | undefined> {
  if (!firstBad) return before;
  return { count: (before?.count ?? 0) + badRows, first: before?.first ?? (await describeRow(input, firstBad)) };
}
