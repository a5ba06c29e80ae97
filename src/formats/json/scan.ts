/** One scan of JSON inputs, and what it then has to report. */
import type { JsonOptions } from '../../json/options.js';
import {
  badRecordWarning,
  lateKeyWarning,
  mismatchWarning,
  raiseErrors,
  repairWarning,
  type Subject,
} from '../../json/problems.js';
import { countsLines } from '../../json/record-columns.js';
import { summarize, type PassReport } from '../../json/report.js';
import type { RowPlan } from '../../json/rows.js';
import type { ReadContext } from '../../planner/table.js';
import { countFiles, type Input } from '../../storage/input.js';
import type { FilePass, FormatScanRequest } from '../format.js';
import { rowPlan, type RecordSchema } from './columns.js';
import { findStarts, Reports, withLines, type JsonStart, type JsonTask } from './morsels.js';
import { cachedReport, cacheReport } from './report-cache.js';
import { subjectOf } from './subject.js';

/** What is known of a table's inputs when a scan starts. */
export interface Knowledge {
  readonly label: string;
  readonly options: JsonOptions;
  readonly inputs: readonly Input[];
  readonly records: RecordSchema;
  /** Where the schema is from: the user, the first records as the user asked, a guess, or every record. */
  readonly origin: 'declared' | 'head' | 'guess' | 'all';
  /** With `all`. Bad records have then been reported. */
  readonly reports?: ReadonlyMap<Input, PassReport>;
  /** With `guess`. */
  readonly guess?: { isWrong: boolean };
}

export class JsonScan implements FilePass<JsonTask, JsonStart, PassReport> {
  readonly isSequential: boolean;
  private readonly tasks: readonly JsonTask[];
  private readonly reports: Reports;
  private readonly subject: Subject;
  /** The kinds of warning that were given. Input that never ends must not repeat them at every pause. */
  private readonly told = new Set<number>();
  private hasFailed = false;

  constructor(
    private readonly known: Knowledge,
    request: FormatScanRequest,
    private readonly inputs: readonly Input[],
    private readonly context: ReadContext,
  ) {
    const { label, options, records, origin } = known;
    const checksAll = origin === 'declared' || origin === 'head' || options.samplingRatio < 1;
    const { batchSize } = context.settings;
    this.tasks = this.tasksFor(
      request,
      rowPlan(request, records, request.partitionColumns, { options, checksAll, batchSize }),
    );
    this.isSequential = origin === 'head';
    this.reports = new Reports(options);
    this.subject = subjectOf(label, inputs, records, options);
  }

  task(input: number): JsonTask {
    return this.tasks[input];
  }

  async cut(input: number, bytes: number): Promise<JsonStart[]> {
    const { giants, rows } = this.tasks[input].pass;
    const starts = giants?.length ? [] : await findStarts(this.inputs[input], this.known.options, bytes);
    return countsLines(rows?.hidden) ? withLines(starts, this.inputs[input], this.context) : starts;
  }

  correct(start: JsonStart): JsonStart | undefined {
    return this.reports.correct(start);
  }

  async accept(input: number, range: PassReport): Promise<boolean> {
    const { guess, options } = this.known;
    const report = this.reports.add(input, range);
    if (guess) {
      // The exact schema reports whatever is wrong with the input.
      guess.isWrong ||= report.failed === true || report.mismatches.count > 0;
      if (report.complete && this.tasks[input].pass.infer) cacheReport(this.inputs[input], options, report);
      return !guess.isWrong;
    }
    if (report.failed || (report.complete && input === this.inputs.length - 1)) await this.raise();
    return !report.failed;
  }

  async warn(unfinished?: PassReport): Promise<void> {
    const { subject, told } = this;
    const { records, origin, options } = this.known;
    if (this.hasFailed || origin === 'guess' || options.mode === 'FAILFAST') return;
    const summary = summarize(unfinished ? [...this.reports.all, unfinished] : this.reports.all, options);
    const hasLateKeys = origin === 'head' && records.layout === 'fields';
    const warnings = [
      origin === 'all' ? undefined : await badRecordWarning(summary, subject),
      origin === 'all' ? undefined : await repairWarning(summary, subject),
      await mismatchWarning(summary, subject),
      hasLateKeys ? lateKeyWarning(summary, records.schema, subject.label) : undefined,
    ];
    // The last word has the final counts.
    if (!unfinished) told.clear();
    warnings.forEach((warning, kind) => {
      if (warning && told.size < told.add(kind).size) this.context.warn(warning);
    });
  }

  /** Most inputs share one task, which then crosses to a thread once. */
  private tasksFor(request: FormatScanRequest, rows: RowPlan): JsonTask[] {
    const { options, origin, reports } = this.known;
    const places = new Map([...rows.schema.fields, ...(rows.hidden ?? [])].map(({ name }, place) => [name, place]));
    const columns = [...request.schema.fields, ...(request.hidden ?? [])].map(({ name }) => places.get(name) as number);
    const plain = { pass: { options, infer: false, rows }, columns, isGuess: origin === 'guess' };
    const inferring = { ...plain, pass: { ...plain.pass, infer: true } };
    // The exact schema has no use for the report of a file that it reads in a run.
    const joined = new Set(this.known.inputs.flatMap(({ parts }) => parts ?? []));
    const runs = new Set(this.known.inputs);
    const isInferred = (input: Input): boolean => (input.parts ? runs.has(input) : !joined.has(input));
    return this.inputs.map((input) => {
      const report = origin === 'guess' ? cachedReport(input, options) : reports?.get(input);
      if (origin === 'head' || (origin === 'guess' && !report && isInferred(input))) return inferring;
      return report?.giants.length ? { ...plain, pass: { ...plain.pass, giants: report.giants } } : plain;
    });
  }

  private async raise(): Promise<void> {
    const { all } = this.reports;
    const isComplete =
      countFiles(this.inputs.slice(0, all.length)) === countFiles(this.known.inputs) &&
      all.every(({ complete }) => complete);
    this.hasFailed = true;
    await raiseErrors(summarize(all, this.known.options), this.subject, isComplete);
    this.hasFailed = false;
  }
}
