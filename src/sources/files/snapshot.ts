/** The files of a table as one query sees them. */
import type { InferredFiles } from '../../formats/format.js';
import type { Morsels, ReadContext, ScanRequest, Table, TableStatistics } from '../../planner/table.js';
import { totalSize } from '../../storage/input.js';
import { mayPass, type Partitions } from '../../storage/partitions.js';
import type { Field, StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { batchSource, type BatchSource } from '../../vectors/batch-source.js';
import { columnSources, formatRequest, type ColumnSources } from './columns.js';
import { cutIntoMorsels, isWorthThreads, morselBytesOf, readInOrder, type PassOverFiles } from './pass.js';

export class FileSnapshot implements Table {
  readonly guess: Table['guess'];

  constructor(
    readonly label: string,
    private readonly columns: StructType,
    readonly hiddenColumns: readonly Field[],
    private readonly files: Omit<PassOverFiles, 'pass' | 'columnsOf'>,
    private readonly partitions: Partitions,
    private readonly inferred: InferredFiles,
    readonly isInferred: boolean,
    readonly isNarrowed: boolean,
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
    return cutIntoMorsels(this.passFor(request, context), morselBytesOf(this.files.reader, context.settings));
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
    const { fields, values } = this.partitions;
    const chosen = [...this.files.inputs.keys()].filter((index) => mayPass(fields, values[index], request.filters));
    const inputs = chosen.map((index) => this.files.inputs[index]);
    const columnsOf = (input: number): ColumnSources | undefined =>
      columnSources(request, fields, inputs[input], values[chosen[input]]);
    return {
      ...this.files,
      inputs,
      columnsOf,
      pass: this.inferred.scan(formatRequest(request, fields), inputs, context),
    };
  }
}
