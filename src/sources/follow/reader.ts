/** Reads the pieces of a followed table as rows, with the reader of its format. */
import type { FormatFollower, InferContext, InferredFiles } from '../../formats/format.js';
import type { ReadContext, ScanRequest } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import { findPartitions, type Partitions } from '../../storage/partitions.js';
import { memorySource } from '../../types/byte-source.js';
import { LONG, type Field } from '../../types/data-type.js';
import { advance } from '../../types/position.js';
import { readBatches } from '../../vectors/batch-source.js';
import { fromValues } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import type { Batch } from '../../vectors/vector.js';
import { FILE_COLUMNS, tableSchema } from '../files/columns.js';
import { readInOrder } from '../files/pass.js';
import { FileSnapshot } from '../files/snapshot.js';
import type { FileTable, Format } from '../files/table.js';
import type { Piece } from './feed.js';

let pieceCount = 0;

/** A piece as a table. Its schema also covers the pieces before it. */
export interface PieceTable {
  readonly snapshot: FileSnapshot;
  rows(request: ScanRequest): AsyncGenerator<Batch, void>;
}

export class PieceReader {
  readonly hiddenColumns: readonly Field[];
  /** A file of each partition folder so far. All of them decide the types of the folders' columns. */
  private readonly folders: Pick<Input, 'label' | 'partition'>[] = [];
  private readonly folderPlaces = new Map<string, number>();
  private partitions: Partitions = { fields: [], values: [] };
  private readonly inputs = new WeakMap<Piece, Input>();

  constructor(
    private readonly table: FileTable,
    private readonly format: Format,
    private readonly follower: FormatFollower,
  ) {
    this.hiddenColumns = [...FILE_COLUMNS, ...(format.configured.hiddenColumns ?? [])];
  }

  /** The piece under the schema so far, if the format can infer while it scans. See `Table.guess`. */
  guess(piece: Piece, context: ReadContext): PieceTable | undefined {
    const inferred = this.follower.guess?.();
    return inferred && this.tableOf(piece, inferred, context);
  }

  async infer(piece: Piece, context: ReadContext): Promise<PieceTable> {
    const runPass: InferContext['runPass'] = async (inputs, pass) => {
      for await (const _ of readInOrder({ ...this.filesOf(inputs), pass }, context));
    };
    const inferred = await this.follower.infer(
      this.inputOf(piece),
      { ...context, mayGuess: false, runPass },
      piece.origin,
    );
    return this.tableOf(piece, inferred, context);
  }

  private tableOf(piece: Piece, inferred: InferredFiles, context: ReadContext): PieceTable {
    const { label, spec } = this.table;
    const partitions = this.partitionsOf(piece);
    const schema = tableSchema(inferred.schema, partitions.fields, spec.schema !== undefined);
    const files = this.filesOf([this.inputOf(piece)]);
    const snapshot = new FileSnapshot(
      label,
      schema,
      this.hiddenColumns,
      files,
      { inputs: files.inputs, partitions },
      inferred,
      !spec.schema,
      false,
    );
    return { snapshot, rows: (request) => fromLine(piece.line, request, readBatches(snapshot.scan(request, context))) };
  }

  private filesOf(inputs: readonly Input[]): ConstructorParameters<typeof FileSnapshot>[3] {
    const { name, reader, configured } = this.format;
    return { format: name, reader, text: configured.text, host: this.table.host, inputs };
  }

  private partitionsOf({ file, partition }: Piece): Partitions {
    const key = partition.join('/');
    if (!this.folderPlaces.has(key)) {
      this.folderPlaces.set(key, this.folders.push({ label: file.label, partition }) - 1);
      this.partitions = findPartitions(this.folders, this.table.spec.schema?.fields ?? [], this.table.settings);
    }
    const { fields, values } = this.partitions;
    return { fields, values: [values[this.folderPlaces.get(key) as number]] };
  }

  private inputOf(piece: Piece): Input {
    const { bytes, file, uri, partition, offset, line } = piece;
    const input = this.inputs.get(piece) ?? {
      label: file.label,
      size: bytes.length,
      partition,
      // Formats remember what they have inferred by the version, so each piece has its own.
      file: { ...file, version: `piece ${pieceCount++}` },
      uri: () => uri,
      open: () => memorySource(bytes),
      locate: async (at: number) => advance({ offset, line, column: 1 }, bytes.subarray(0, at)),
    };
    this.inputs.set(piece, input);
    return input;
  }
}

/** A format counts `_line` from the start of the piece. */
async function* fromLine(
  line: number,
  { schema, hidden = [] }: ScanRequest,
  batches: AsyncGenerator<Batch, void>,
): AsyncGenerator<Batch, void> {
  const index = hidden.findIndex(({ name }) => name === '_line');
  if (index < 0) return yield* batches;
  const place = schema.fields.length + index;
  for await (const { length, columns } of batches) {
    const lines = toValues(columns[place]).map((each) => Number(each) + line - 1);
    yield { length, columns: columns.with(place, fromValues(LONG, lines)) };
  }
}
