/** A table over JSON inputs. */
import { inferRecordSchema } from '../../json/infer.js';
import { withWideKeys } from '../../json/options.js';
import { badRecordWarning, raiseErrors } from '../../json/problems.js';
import { inferSchema, summarize } from '../../json/report.js';
import type { StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import type { ReadContext, ScanRequest, Split, Table } from '../../planner/table.js';
import { batchSource, type BatchSource } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import { declaredSchema, tableSchema, type RecordSchema } from './columns.js';
import { inferInputs } from './infer.js';
import { subjectOf, totalSize, type Input } from './input.js';
import type { ReadOptions } from './options.js';
import { findPartitions, type Partitions } from './partitions.js';
import { isWorthThreads } from './pieces.js';
import { TableScan, type Snapshot } from './scan.js';

export interface InputSet {
  /** The inputs as of now. */
  list(context: ReadContext): readonly Input[];
  dispose(): void;
}

export class JsonTable implements Table {
  private readonly declared: RecordSchema | undefined;
  /** What `schema` last found. */
  private snapshot: Snapshot | undefined;

  constructor(
    readonly label: string,
    private readonly inputs: InputSet,
    private readonly options: ReadOptions,
    schema: StructType | undefined,
    private readonly settings: Settings,
  ) {
    this.declared = declaredSchema(schema, options.json);
  }

  async schema(context: ReadContext): Promise<StructType> {
    return schemaOf(await this.takeSnapshot(context));
  }

  scan(request: ScanRequest, context: ReadContext): BatchSource {
    return batchSource(() => this.batches(request, context));
  }

  async split(request: ScanRequest, context: ReadContext): Promise<Split | undefined> {
    return this.scanOf(this.snapshot ?? (await this.takeSnapshot(context)), request, context).split();
  }

  async guess(context: ReadContext): Promise<Table | undefined> {
    const { json, inferRecords } = this.options;
    if (this.declared || inferRecords !== undefined || json.samplingRatio < 1) return undefined;
    const inputs = this.inputs.list(context);
    if (isLarge(inputs, context.settings)) context.expectThreads?.();
    const reports = await inferInputs(inputs, json, context, { bytes: context.settings.guessBytes });
    const summary = summarize(reports, json);
    const records = inferSchema(summary, json);
    const isExact = reports.length === inputs.length && reports.every(({ complete }) => complete);
    if (isExact || summary.objects === 0 || reports.some(({ failed }) => failed)) return undefined;
    const snapshot: Snapshot = { inputs, records, partitions: this.partitionsOf(inputs), origin: 'guess' };
    return {
      label: this.label,
      schema: async () => schemaOf(snapshot),
      scan: (request, run) => batchSource(() => this.scanOf(snapshot, request, run).batches()),
      split: (request, run) => this.scanOf(snapshot, request, run).split(),
      isLarge: (settings) => isLarge(inputs, settings),
      estimatedBytes: () => totalSize(inputs),
    };
  }

  isLarge(settings: Settings): boolean {
    return isLarge(this.snapshot?.inputs ?? [], settings);
  }

  estimatedBytes(): number | undefined {
    const { inputs, reports } = this.snapshot ?? {};
    return inputs && (reports || inputs.every(({ file }) => file)) ? totalSize(inputs) : undefined;
  }

  async dispose(): Promise<void> {
    this.inputs.dispose();
  }

  private async *batches(request: ScanRequest, context: ReadContext): AsyncGenerator<Batch, void> {
    yield* this.scanOf(this.snapshot ?? (await this.takeSnapshot(context)), request, context).batches();
  }

  private scanOf(snapshot: Snapshot, request: ScanRequest, context: ReadContext): TableScan {
    // To notice late keys, a scan must tell apart as many keys as the schema may have.
    const options = snapshot.origin === 'head' ? withWideKeys(this.options.json) : this.options.json;
    return new TableScan(this.label, snapshot, request, options, context);
  }

  private partitionsOf(inputs: readonly Input[]): Partitions {
    return findPartitions(inputs, this.declared?.schema.fields ?? [], {
      ...this.settings,
      timeZone: this.options.json.timeZone,
    });
  }

  private async takeSnapshot(context: ReadContext): Promise<Snapshot> {
    const { json, inferRecords } = this.options;
    const inputs = this.inputs.list(context);
    const partitions = this.partitionsOf(inputs);
    if (this.declared) return (this.snapshot = { inputs, partitions, records: this.declared, origin: 'declared' });
    const { reports, summary, records, warnings } = await inferRecordSchema(this.label, json, (options) =>
      inferInputs(inputs, options, context, { records: inferRecords }),
    );
    const subject = subjectOf(this.label, inputs, records, json);
    await raiseErrors(summary, subject, reports.length === inputs.length && reports.every(({ complete }) => complete));
    for (const loss of warnings) context.warn(loss);
    if (inferRecords !== undefined) return (this.snapshot = { inputs, partitions, records, origin: 'head' });
    const warning = await badRecordWarning(summary, subject);
    if (warning) context.warn(warning);
    return (this.snapshot = { inputs, partitions, records, origin: 'all', reports });
  }
}

function schemaOf({ records, partitions, origin }: Snapshot): StructType {
  return tableSchema(records.schema, partitions.fields, origin === 'declared');
}

function isLarge(inputs: readonly Input[], { pieceBytes }: Settings): boolean {
  return isWorthThreads(
    inputs.flatMap(({ file }) => file ?? []),
    pieceBytes,
  );
}
