/** A table over JavaScript values. A column is converted when a query first reads it, and then kept. */
import { withDictionary } from '../../vectors/hash/dictionary.js';
import { inField, lossWarnings } from '../../json/losses.js';
import { DEFAULT_KEY_LIMIT } from '../../json/options.js';
import { VALUE_COLUMN } from '../../json/report.js';
import { field, quoteName, structType, type DataType, type StructType, type Field } from '../../types/data-type.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import type { ReadContext, ScanRequest, Table, TableStatistics, Morsels } from '../../planner/table.js';
import { readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { mapText } from '../../vectors/memory.js';
import { narrow } from '../../vectors/narrow.js';
import { structVector, type Batch, type Nulls, type Vector } from '../../vectors/vector.js';
import { directVector } from './direct.js';
import { Place } from './infer.js';
import { arePlainObjects, JsKind, kindOf, plain } from './kinds.js';
import { containers, fieldValues, fieldVector } from './vectors.js';
import { dataKey } from '../../types/compare.js';
import type { SharedBatches } from '../../vectors/shared.js';
import { isWorthSharing, memoryMorsels, shareColumn, type SharedColumn } from '../shared-columns.js';

/** The type of the rows, or only the names of the columns of rows that are arrays. */
export type RowSchema = DataType | readonly string[];

const LABEL = 'the JavaScript values';
const INFERENCE_STEP = 1024;
const BYTES_PER_FIELD = 16;

/** The structs at one path, for the rows of one batch, with the fields that have been converted. */
class Structs {
  private readonly items: readonly (object | null)[];
  readonly nulls: Nulls;
  /** Whether no item is an array, which has its fields by position. */
  private readonly isByName: boolean;
  private readonly fields = new Map<number, Vector | Structs>();

  constructor(
    values: readonly unknown[],
    private readonly type: StructType,
    private readonly path: string,
  ) {
    const arePlain = arePlainObjects(values);
    const { items, nulls } = arePlain ? { items: values, nulls: null } : containers(values, type, path || 'a row');
    [this.items, this.nulls] = [items, nulls];
    this.isByName = arePlain || !items.some(Array.isArray);
  }

  get length(): number {
    return this.items.length;
  }

  /** The vectors of the wanted fields. */
  read({ fields }: StructType, settings: Settings): Vector[] {
    const all = this.type.fields;
    return fields.map(({ name, type }, place) => {
      const index = fields.length === all.length ? place : indexOf(this.type, name);
      let held = this.fields.get(index);
      if (!held) this.fields.set(index, (held = this.convert(index, settings)));
      if (held instanceof Structs)
        return structVector(held.length, held.read(type as StructType, settings), held.nulls);
      return narrow(held, all[index].type, type);
    });
  }

  private convert(index: number, settings: Settings): Vector | Structs {
    const each = this.type.fields[index];
    const path = `${this.path}${this.path && '.'}${quoteName(each.name)}`;
    if (each.type.kind === 'struct' && each.nullable)
      return new Structs(fieldValues(this.items, each.name, index), each.type, path);
    const direct = this.isByName && each.nullable ? directVector(this.items, each.name, each.type) : undefined;
    return direct ?? mapText(fieldVector(this.items, each, index, path, settings), withDictionary);
  }
}

const indexes = new WeakMap<StructType, Map<string, number>>();

function indexOf(type: StructType, name: string): number {
  let byName = indexes.get(type);
  if (!byName) indexes.set(type, (byName = new Map(type.fields.map((each, index) => [each.name, index]))));
  return byName.get(name) as number;
}

/** Getters and `toJSON` are the caller's code. */
function reading<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof JsqlError || error instanceof RangeError) throw error;
    return fail('CANNOT_ACCEPT_OBJECT_IN_TYPE', `Reading an object failed: ${String(error)}`, { cause: error });
  }
}

async function inferRows(rows: readonly unknown[], context: ReadContext): Promise<DataType> {
  const place = new Place('', DEFAULT_KEY_LIMIT);
  for (let start = 0; start < rows.length; start += INFERENCE_STEP) {
    await context.checkpoint();
    const end = Math.min(start + INFERENCE_STEP, rows.length);
    reading(() => place.observeAll(rows, start, end));
  }
  for (const warning of lossWarnings(place.losses(), LABEL)) context.warn(warning);
  return rows.length === 0 ? structType([]) : place.type();
}

/** Rows that are arrays get their types by position, and others by name. */
function namedColumns(rows: readonly unknown[], names: readonly string[], context: ReadContext): StructType {
  const { items } = containers(
    rows.map((row) => asRow(row, names.length)),
    structType([]),
    'a row',
  );
  return structType(
    names.map((name, index) => {
      const place = new Place();
      for (const value of fieldValues(items, name, index)) place.observe(value);
      const losses = Array.from(place.losses(), (loss) => inField(name, loss));
      for (const warning of lossWarnings(losses, LABEL)) context.warn(warning);
      return field(name, place.type());
    }),
  );
}

/** With one column, a bare value is a row too. */
function asRow(given: unknown, width: number): unknown {
  const row = plain(given);
  if (width === 1 && kindOf(row) < JsKind.ARRAY) return [row];
  if (Array.isArray(row) && row.length !== width)
    fail('FIELD_STRUCT_LENGTH_MISMATCH', `A row has ${row.length} value(s), but the schema has ${width} column(s).`);
  return row;
}

export class ObjectTable implements Table {
  readonly label = 'objects';
  readonly isInMemory = true;
  private columns: StructType | undefined;
  /** Whether each value is the one column of its row. */
  private isBare = false;
  private readonly chunks: Structs[] = [];
  private converted = 0;
  /** The columns that scans on threads have asked for, by their names and types. */
  private readonly shared = new Map<string, SharedBatches>();

  /** The array becomes the table's own. */
  constructor(
    private readonly rows: readonly unknown[],
    private readonly given?: RowSchema,
  ) {}

  get isInferred(): boolean {
    return this.given === undefined;
  }

  async schema(context: ReadContext): Promise<StructType> {
    if (this.columns) return this.columns;
    const { rows, given = await inferRows(rows, context) } = this;
    const type = 'kind' in given ? given : reading(() => namedColumns(rows, given, context));
    this.isBare = type.kind !== 'struct';
    return (this.columns ??= type.kind === 'struct' ? type : structType([field(VALUE_COLUMN, type)]));
  }

  statistics(): TableStatistics {
    return { rows: this.rows.length, canSample: true };
  }

  estimatedBytes(): number {
    return this.rows.length * (this.columns?.fields.length ?? 1) * BYTES_PER_FIELD;
  }

  scan({ schema }: ScanRequest, context: ReadContext): BatchSource {
    let index = 0;
    return {
      open: async () => {},
      next: async (): Promise<Batch | undefined> => {
        const turn = context.checkpoint();
        if (turn) await turn;
        return reading(() => {
          const chunk = this.chunks[index++] ?? this.nextChunk(context.settings.batchSize);
          if (!chunk) return undefined;
          const columns = chunk.read(schema, context.settings);
          return { length: chunk.length, columns };
        });
      },
      close: async () => {},
    };
  }

  /** Only this thread can read the objects, so a table's first query is not worth threads. */
  isLarge(settings: Settings): boolean {
    return this.converted === this.rows.length && isWorthSharing(this.converted, settings);
  }

  async morsels({ schema }: ScanRequest, context: ReadContext): Promise<Morsels | undefined> {
    if (new Set(schema.fields.map(({ name }) => name)).size < schema.fields.length) return undefined;
    const columns: SharedColumn[] = [];
    for (const column of schema.fields) {
      const key = dataKey(column);
      const vectors = this.shared.get(key) ?? shareColumn(await this.readColumn(column, context));
      this.shared.set(key, vectors);
      columns.push({ vectors, type: column.type, wanted: column.type });
    }
    return memoryMorsels(
      columns,
      this.chunks.map(({ length }) => length),
      context.settings,
    );
  }

  private async readColumn(column: Field, context: ReadContext): Promise<Vector[]> {
    const vectors: Vector[] = [];
    for await (const { columns } of readBatches(this.scan({ schema: structType([column]), filters: [] }, context)))
      vectors.push(columns[0]);
    return vectors;
  }

  private nextChunk(size: number): Structs | undefined {
    if (this.converted === this.rows.length) return undefined;
    const columns = this.columns as StructType;
    let rows = this.rows.slice(this.converted, this.converted + size);
    if (this.isBare) rows = Array.from(rows, (value) => [value]);
    else if (this.given) rows = Array.from(rows, (row) => asRow(row ?? {}, columns.fields.length));
    const chunk = new Structs(rows, columns, '');
    this.converted += rows.length;
    this.chunks.push(chunk);
    return chunk;
  }
}
