/** One scan of CSV files, and what it then has to report. */
import type { ReadContext } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import type { Field } from '../../types/data-type.js';
import type { FormatScanRequest } from '../format.js';
import type { CsvFile } from './files.js';
import { baseTask, remember, type Subject } from './infer.js';
import { CsvPass, withBadRows } from './pass.js';
import { badRowWarning, encodingWarning, failFast } from './problems.js';
import { typingOf, type CsvTask, type Outcome, type Source } from './task.js';
import type { ColumnType } from './typing.js';

export const [RAW_COLUMN, LINE_COLUMN] = ['_raw', '_line'];

/** What is known of a table's files when a scan starts. */
export interface Knowledge extends Subject {
  readonly types: readonly ColumnType[];
  /** Whether inference reports the bad rows, so that a scan need not. */
  readonly isChecked: boolean;
  /** Set if the types are those of the first rows, which gave this evidence. */
  readonly guess?: { isWrong: boolean; readonly evidence: readonly unknown[] };
}

export class CsvScan extends CsvPass {
  readonly isSequential: boolean;
  private hasWarned = false;
  private hasFailed = false;

  constructor(
    private readonly known: Knowledge,
    request: FormatScanRequest,
    inputs: readonly Input[],
    private readonly context: ReadContext,
  ) {
    const fileOf = new Map(known.inputs.map((input, i) => [input, known.files[i]]));
    const files = inputs.map((input) => fileOf.get(input) as CsvFile);
    const batchSize = Math.max(1, Math.min(context.settings.batchSize, request.limit ?? Infinity));
    const tasks = files.map((file) => ({ ...scanTask(known, file, request), batchSize }));
    const findings = { evidence: [...(known.guess?.evidence ?? [])], bad: undefined };
    super(inputs, files, tasks, typingOf(known.options, known.delimiter), findings);
    this.isSequential = request.hidden?.some(({ name }) => name === LINE_COLUMN) ?? false;
  }

  override async accept(input: number, outcome: Outcome): Promise<boolean> {
    const { known, findings } = this;
    const { guess, options } = known;
    if (guess && outcome.hasMisfit) guess.isWrong = true;
    if (guess?.isWrong) return false;
    this.hasFailed = true;
    await super.accept(input, outcome);
    if (findings.bad && options.csv.shared.mode === 'FAILFAST') failFast(findings.bad);
    this.hasFailed = false;
    if (outcome.hasInvalidText) this.context.warn(encodingWarning(this.inputs[input], options));
    if (guess && this.completed === known.inputs.length) remember(known, findings);
    return true;
  }

  async warn(unfinished?: Outcome): Promise<void> {
    const { options, isChecked, guess } = this.known;
    const input = this.inputs[this.completed];
    if (unfinished?.hasInvalidText) this.context.warn(encodingWarning(input, options));
    // Input that never ends must not repeat its warning at every pause.
    if (isChecked || guess?.isWrong || this.hasFailed || (unfinished && this.hasWarned)) return;
    const bad = unfinished ? await withBadRows(this.findings.bad, input, unfinished) : this.findings.bad;
    if (!bad) return;
    this.hasWarned = true;
    this.context.warn(badRowWarning(bad, options));
  }
}

function scanTask(known: Knowledge, file: CsvFile, { schema, hidden = [] }: FormatScanRequest): CsvTask {
  const { names, types, options, guess } = known;
  const columnOf = new Map(names.map((name, column) => [name, column]));
  const cellOf = new Map(file.columns.map((column, cell) => [column, cell]));
  const visible = schema.fields.map(({ name }): Source => {
    const column = columnOf.get(name);
    return column === undefined ? 'corrupt' : { ...types[column], name, cell: cellOf.get(column) ?? -1 };
  });
  // As in Spark, a query that leaves out a column does not count the cells.
  const readsAll = visible.filter((source) => source !== 'corrupt').length === names.length;
  const seeksBadRows = hidden.some(isCorrupt) && !visible.includes('corrupt');
  const checksWidth = options.detect || readsAll || !options.columnPruning || seeksBadRows;
  return { ...baseTask(known, file, guess?.evidence), checksWidth, sources: [...visible, ...hidden.map(hiddenSource)] };
}

function hiddenSource({ name }: Field): Source {
  return name === RAW_COLUMN ? 'raw' : name === LINE_COLUMN ? 'line' : 'corrupt';
}

function isCorrupt(column: Field): boolean {
  return hiddenSource(column) === 'corrupt';
}
