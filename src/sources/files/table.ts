/** The table over files and streams, in any format. Nothing is opened before the first query. */
import type { ConfiguredReader, FormatReader, InferContext } from '../../formats/format.js';
import { formatOfPath, optionsFor, readableFormat } from '../../formats/registry.js';
import { optionValue } from '../../parser/options.js';
import type { OptionList } from '../../parser/statement.js';
import type { Condition, Finding, ReadContext, ScanRequest, Table } from '../../planner/table.js';
import { expectInputs, type Input } from '../../storage/input.js';
import type { StorageHost } from '../../storage/object-store.js';
import { filtersOf, findPartitions, mayPass, type Partitions } from '../../storage/partitions.js';
import type { OpenStream } from '../../storage/spool.js';
import { withoutPlaceOptions } from '../../storage/stores.js';
import type { StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { FILE_COLUMNS, tableSchema } from './columns.js';
import { COMMON_OPTIONS } from './options.js';
import { cutIntoMorsels, isWorthThreads, readInOrder, type PassOverFiles } from './pass.js';
import { joinSmallFiles } from './runs.js';
import { FileSnapshot } from './snapshot.js';

/** The format of a plain path, which the names of its files decide. */
export const BY_EXTENSION = 'auto';

/** What a session says about every input. */
export interface ReaderDefaults {
  /** Each reaches the formats that have it. */
  readonly options: OptionList;
  /** For a stream, and for a file whose name does not tell. */
  readonly format?: string;
  /** Told the options that have reached a reader. */
  readonly onUse?: (options: OptionList) => void;
}

export interface FileTableSpec {
  readonly format: string;
  readonly options: OptionList;
  readonly schema?: StructType;
  readonly defaults?: ReaderDefaults;
}

/** The format of a table that holds this file, and all the options that its reader gets. */
export function chooseFormat({ format, options, defaults }: FileTableSpec, path: string): FileTableSpec {
  const isPlain = format === BY_EXTENSION;
  const chosen = isPlain ? formatOfPath(path, defaults?.format) : readableFormat(format);
  const implied = isPlain ? (chosen.plainOptions ?? []) : [];
  const inherited = optionsFor(chosen, defaults?.options ?? []);
  defaults?.onUse?.(inherited);
  return { format: chosen.name, options: [...implied, ...inherited, ...options] };
}

/** The files or the stream of a table. */
export interface InputSet {
  /** What there is now. The format is chosen by the names, and decides how the inputs are opened. */
  list(context: ReadContext): Promise<{ names: readonly string[]; inputsFor(reader: ConfiguredReader): Input[] }>;
  dispose(): void;
  readonly paths?: readonly string[];
  /** Hands a stream over to one who follows it. It gives `undefined` if the stream has been read from. */
  takeStream?(): OpenStream | undefined;
  /** Whether the schema may rest on only those files that a query's conditions leave. */
  readonly mayNarrow?: boolean;
}

export interface Format {
  readonly name: string;
  readonly reader: FormatReader;
  readonly configured: ConfiguredReader;
}

/** The inputs that there are now, ready for passes. */
interface OpenedFiles {
  readonly files: Omit<PassOverFiles, 'pass' | 'columnsOf'>;
  /** The same inputs, with the small files joined. */
  readonly runs: readonly Input[];
  readonly configured: ConfiguredReader;
  readonly runPass: InferContext['runPass'];
}

export class FileTable implements Table {
  private format: Format | undefined;
  /** The snapshot that `schema` has described, for a caller that scans this table itself. */
  private described: Table | undefined;
  private hasWarnedOfNarrowing = false;

  constructor(
    readonly label: string,
    readonly inputs: InputSet,
    readonly spec: FileTableSpec,
    readonly settings: Settings,
    readonly host: StorageHost,
  ) {}

  async snapshot(context: ReadContext, mayGuess: boolean, conditions: readonly Condition[] = []): Promise<Table> {
    const { spec } = this;
    const { files: all, runs: allRuns, configured, runPass } = await this.open(context);
    const { inputs, partitions } = this.narrow(all.inputs, conditions, context);
    const runs = inputs === all.inputs ? allRuns : inputs;
    const files = { ...all, inputs: runs };
    expectInputs(inputs);
    const inferred = await configured.infer(runs, { ...context, mayGuess, runPass });
    // The size of a stream shows only once it is being read.
    if (isWorthThreads(runs, context.settings.morselBytes)) context.threads?.warm();
    const schema = tableSchema(inferred.schema, partitions.fields, spec.schema !== undefined);
    const hidden = [...FILE_COLUMNS, ...(configured.hiddenColumns ?? [])];
    const [isInferred, isNarrowed] = [spec.schema === undefined, inputs.length < all.inputs.length];
    return new FileSnapshot(
      this.label,
      schema,
      hidden,
      files,
      { inputs, partitions },
      inferred,
      isInferred,
      isNarrowed,
      isInferred && isNarrowed ? (run) => this.warnOfNarrowing(run) : undefined,
    );
  }

  async search(text: string, context: ReadContext): Promise<Finding[] | undefined> {
    const { files, configured, runPass } = await this.open(context);
    return configured.search?.(text, files.inputs, { ...context, mayGuess: false, runPass });
  }

  async schema(context: ReadContext): Promise<StructType> {
    return (this.described = await this.snapshot(context, false)).schema(context);
  }

  scan(request: ScanRequest, context: ReadContext): BatchSource {
    const snapshot = async (): Promise<Table> => this.described ?? this.snapshot(context, false);
    return batchSource(async function* () {
      yield* readBatches((await snapshot()).scan(request, context));
    });
  }

  async dispose(): Promise<void> {
    this.inputs.dispose();
  }

  private async open(context: ReadContext): Promise<OpenedFiles> {
    const { host } = this;
    const listing = await this.inputs.list(context);
    const { name, reader, configured } = await this.formatFor(listing.names);
    const inputs = listing.inputsFor(configured);
    const runs = joinSmallFiles(inputs, reader, context.settings);
    const threads = context.threads && isWorthThreads(runs, context.settings.morselBytes) ? context.threads : undefined;
    const files = { format: name, reader, text: configured.text, host, inputs, threads: threads?.count };
    threads?.warm();
    return { files, runs, configured, runPass: (some, pass) => drain({ ...files, inputs: some, pass }, context) };
  }

  /** Where each read is a request, the files that the conditions rule out are spared even from inference. */
  private narrow(
    inputs: readonly Input[],
    conditions: readonly Condition[],
    context: ReadContext,
  ): { inputs: readonly Input[]; partitions: Partitions } {
    const partitions = findPartitions(inputs, this.spec.schema?.fields ?? [], this.settings);
    const { fields, values } = partitions;
    if (!this.inputs.mayNarrow || inputs.length === 0) return { inputs, partitions };
    const filters = filtersOf(conditions, fields, context.settings);
    const passing = [...inputs.keys()].filter((i) => mayPass(fields, values[i], filters));
    // An empty result needs columns too.
    const kept = passing.length > 0 ? passing : [0];
    return { inputs: kept.map((i) => inputs[i]), partitions: { fields, values: kept.map((i) => values[i]) } };
  }

  /** A user who has set the option, to either value, knows already. */
  private warnOfNarrowing(context: ReadContext): void {
    if (this.hasWarnedOfNarrowing || optionValue(this.spec.options, 'inferAllPartitions') !== undefined) return;
    this.hasWarnedOfNarrowing = true;
    context.warn({
      condition: 'SCHEMA_FROM_SOME_PARTITIONS',
      message:
        `The schema of ${this.label} comes only from the partitions that the filter keeps. Others may have more columns or wider types. ` +
        'Set the option `inferAllPartitions` to true to infer from all, as Spark does, or to false to silence this.',
    });
  }

  /** Checks the options, without a look at the content. */
  async formatFor(names: readonly string[]): Promise<Format> {
    const { label, settings } = this;
    const { schema } = this.spec;
    const { format, options: given } = chooseFormat(this.spec, names[0] ?? '');
    const options = withoutPlaceOptions(given);
    const { name, reader: load } = readableFormat(format);
    if (this.format?.name === name) return this.format;
    const reader = await load();
    const configured = reader.configure({ label, options, commonOptions: COMMON_OPTIONS, schema, settings });
    return (this.format = { name, reader, configured });
  }
}

async function drain(files: PassOverFiles, context: ReadContext): Promise<void> {
  const morsels = context.threads && (await cutIntoMorsels(files, context.settings.morselBytes, context));
  if (morsels) return context.threads?.read(morsels);
  for await (const _ of readInOrder(files, context));
}
