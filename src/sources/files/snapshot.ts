/** The files of a table as one query sees them. */
import type { InferredFiles } from '../../formats/format.js';
import type { Morsels, ReadContext, ScanRequest, Table, TableStatistics } from '../../planner/table.js';
import { totalSize, type Input } from '../../storage/input.js';
import { mayPass, type Partitions } from '../../storage/partitions.js';
import type { Field, StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import type { Value } from '../../types/value.js';
import { batchSource, type BatchSource } from '../../vectors/batch-source.js';
import { columnSources, formatRequest, wantedPartitions, wantsFileColumns, type ColumnSources } from './columns.js';
import { cutIntoMorsels, isWorthThreads, morselBytesOf, readInOrder, type PassOverFiles } from './pass.js';
import { joinSmallFiles } from './runs.js';

export class FileSnapshot implements Table {
  readonly guess: Table['guess'];

  constructor(
    readonly label: string,
    private readonly columns: StructType,
    readonly hiddenColumns: readonly Field[],
    private readonly files: Omit<PassOverFiles, 'pass' | 'columnsOf'>,
    /** The files one by one, which `files` has in runs. */
    private readonly separate: { readonly inputs: readonly Input[]; readonly partitions: Partitions },
    private readonly inferred: InferredFiles,
    readonly isInferred: boolean,
    readonly isNarrowed: boolean,
    readonly warnOfSchema?: Table['warnOfSchema'],
  ) {
    this.guess = inferred.guess;
  }

  async schema(): Promise<StructType> {
    return this.columns;
  }

  scan(request: ScanRequest, context: ReadContext): BatchSource {
    return batchSource(() => readInOrder(this.passFor(request, context), context, request.limit));
  }

  morsels(request: ScanRequest, context: ReadContext): Promise<Morsels | undefined> {
    return cutIntoMorsels(this.passFor(request, context), morselBytesOf(this.files.reader, context.settings), context);
  }

  isLarge(settings: Settings): boolean {
    return isWorthThreads(this.files.inputs, morselBytesOf(this.files.reader, settings));
  }

  statistics(): TableStatistics {
    return { rows: this.inferred.rows, canSample: this.files.inputs.every(({ file }) => file) };
  }

  /** A stream that is still open counts with what has arrived. */
  estimatedBytes(): number | undefined {
    const { inputs } = this.files;
    return inputs.some(({ spool }) => spool?.size === 0) ? undefined : totalSize(inputs);
  }

  /** A pass over the inputs that the filters leave. */
  private passFor(request: ScanRequest, context: ReadContext): PassOverFiles {
    const { fields, values } = this.separate.partitions;
    const chosen = [...this.separate.inputs.keys()].filter((index) => mayPass(fields, values[index], request.filters));
    const files = chosen.map((index) => this.separate.inputs[index]);
    const valuesOf = (file: number): readonly Value[] => values[chosen[file]];
    const inputs = this.runsOf(files, valuesOf, request, context);
    let count = 0;
    const firstFiles = inputs.map(({ parts }) => (count += parts?.length ?? 1) - (parts?.length ?? 1));
    const columnsOf = (input: number): ColumnSources | undefined =>
      columnSources(request, fields, inputs[input], valuesOf(firstFiles[input]));
    return {
      ...this.files,
      inputs,
      columnsOf,
      pass: this.inferred.scan(formatRequest(request, fields), inputs, context),
    };
  }

  /** The files of a run must agree in every column that the format does not give. */
  private runsOf(
    files: readonly Input[],
    valuesOf: (file: number) => readonly Value[],
    request: ScanRequest,
    { settings }: ReadContext,
  ): readonly Input[] {
    if (wantsFileColumns(request)) return files;
    const places = wantedPartitions(request, this.separate.partitions.fields);
    if (places.length === 0 && files.length === this.separate.inputs.length) return this.files.inputs;
    const mayFollow = (file: number): boolean => places.every((at) => valuesOf(file)[at] === valuesOf(file - 1)[at]);
    return joinSmallFiles(files, this.files.reader, settings, mayFollow);
  }
}
