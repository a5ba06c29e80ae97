/** One scan of a JSON table, on this thread or in pieces, and what it then has to report. */
import { badRecordWarning, lateKeyWarning, mismatchWarning, raiseErrors, type Subject } from '../../json/problems.js';
import { summarize, type PassReport } from '../../json/report.js';
import { WrongGuess, type ReadContext, type ScanRequest, type Split } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import { inputColumns, rowPlan, scanInput, type InputRequest, type RecordSchema } from './columns.js';
import { addReport } from './infer.js';
import { openers, subjectOf, type Input } from './input.js';
import type { ReadOptions } from './options.js';
import { mayPass, type Partitions } from './partitions.js';
import { splitFiles } from './pieces.js';
import { cachedReport, cacheReport } from './report-cache.js';

/** The inputs and their schema, which a scan goes by. */
export interface Snapshot {
  readonly inputs: readonly Input[];
  readonly records: RecordSchema;
  readonly partitions: Partitions;
  /** Where the schema is from: the user, the first records as the user asked, a guess, or every record. */
  readonly origin: 'declared' | 'head' | 'guess' | 'all';
  /** With `all`, one for each input. Bad records have then been reported. */
  readonly reports?: readonly PassReport[];
}

export class TableScan {
  /** The inputs that the filters leave, and the request for each. */
  private readonly inputs: Input[];
  private readonly requests: InputRequest[];
  private readonly reports: PassReport[] = [];
  private readonly subject: Subject;

  constructor(
    label: string,
    private readonly snapshot: Snapshot,
    private readonly request: ScanRequest,
    private readonly options: ReadOptions['json'],
    private readonly context: ReadContext,
  ) {
    const { inputs, records, partitions, origin, reports } = snapshot;
    const chosen = [...inputs.keys()].filter((index) =>
      mayPass(partitions.fields, partitions.values[index], request.filters),
    );
    const checksAll = origin === 'declared' || origin === 'head' || options.samplingRatio < 1;
    const rows = rowPlan(request, records, partitions.fields, {
      options,
      checksAll,
      batchSize: context.settings.batchSize,
    });
    const columnsFor = inputColumns(request, rows, partitions.fields);
    this.inputs = chosen.map((index) => inputs[index]);
    this.requests = chosen.map((index) => {
      const known = reports?.[index] ?? (origin === 'guess' ? cachedReport(inputs[index], options) : undefined);
      const pass = { options, infer: origin === 'head' || (origin === 'guess' && !known), rows, giants: known?.giants };
      return { pass, columns: columnsFor(partitions.values[index], inputs[index].uri), isGuess: origin === 'guess' };
    });
    this.subject = subjectOf(label, this.inputs, records, options);
  }

  async *batches(): AsyncGenerator<Batch, void> {
    const { context, reports } = this;
    const told = new Set<number>();
    // Input that never ends must not keep its warnings back, nor repeat them at every pause.
    const onIdle = (): void => void this.warn(told).catch(() => {});
    let left = this.request.limit ?? Infinity;
    let failed = false;
    try {
      for (const [, open] of openers(this.inputs, context, onIdle)) {
        if (left <= 0) return;
        const { batches, report } = scanInput(open, this.requests[reports.length], () => context.checkpoint());
        reports.push(report);
        for await (const batch of batches) {
          yield batch;
          if ((left -= batch.length) <= 0) return;
        }
        this.settle(reports.length - 1);
        if (!report.complete) break;
      }
      failed = true;
      await this.raise();
      failed = false;
    } finally {
      if (!failed) await this.warn(new Set());
    }
  }

  async split(): Promise<Split | undefined> {
    const { inputs, reports, options, snapshot } = this;
    const files = inputs.flatMap(({ file }, index) => (file ? [{ file, request: this.requests[index] }] : []));
    if (files.length < inputs.length || snapshot.origin === 'head') return undefined;
    let failed = false;
    const take = async (index: number, report: PassReport): Promise<void> => {
      addReport(reports, index, report, options);
      this.settle(index);
      if (!report.failed && !(report.complete && index === inputs.length - 1)) return;
      failed = true;
      await this.raise();
      failed = false;
    };
    return splitFiles(files, this.context.settings.pieceBytes, take, async () =>
      failed ? undefined : this.warn(new Set()),
    );
  }

  /** Under a guess, keeps what was inferred of an input. The exact schema then reports whatever is wrong with it. */
  private settle(index: number): void {
    if (this.snapshot.origin !== 'guess') return;
    const report = this.reports[index];
    if (report.failed || report.mismatches.count > 0) throw new WrongGuess();
    if (report.complete && this.requests[index].pass.infer) cacheReport(this.inputs[index], this.options, report);
  }

  private async raise(): Promise<void> {
    const { reports, snapshot } = this;
    if (snapshot.origin === 'guess') return;
    const complete = reports.length === snapshot.inputs.length && reports.every((report) => report.complete);
    await raiseErrors(summarize(reports, this.options), this.subject, complete);
  }

  /** Gives each kind of warning that is not yet in `told`. */
  private async warn(told: Set<number>): Promise<void> {
    const {
      snapshot: { records, origin },
      subject,
      options,
    } = this;
    if (origin === 'guess' || options.mode === 'FAILFAST') return;
    const summary = summarize(this.reports, options);
    const warnings = [
      origin === 'all' ? undefined : await badRecordWarning(summary, subject),
      await mismatchWarning(summary, subject),
      origin === 'head' && records.layout === 'fields'
        ? lateKeyWarning(summary, records.schema, subject.label)
        : undefined,
    ];
    warnings.forEach((warning, kind) => {
      if (!warning || told.has(kind)) return;
      told.add(kind);
      this.context.warn(warning);
    });
  }
}
