/** What reading PostgreSQL and SQLite have in common: choosing columns, writing the SELECT, and making batches. */
import { field, sameType, structType, typeSql, type DataType, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import { didYouMean } from '../../types/suggest.js';
import type { ReadContext, ScanFilter, ScanRequest, Table } from '../../planner/table.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import type { Batch } from '../../vectors/vector.js';
import { quoteName, type JdbcOptions } from './options.js';

export interface Column {
  readonly name: string;
  readonly type: DataType;
  /** The user chose a type that is not the column's own. */
  readonly isCustom?: boolean;
  /** What to select, if that is not the name. */
  readonly sql?: string;
}

/** Gives `undefined` for a value that does not fit the type. It is never given NULL. */
export type CellReader<Cell> = (cell: Cell) => Value | undefined;

/** The table's columns, with the types that the user chose. */
export function customize<C extends Column>(columns: readonly C[], { custom, onlyCustom, shown }: JdbcOptions): C[] {
  const names = columns.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined)
    fail('COLUMN_ALREADY_EXISTS', `More than one column of ${shown} is named \`${repeated}\`.`, {
      hint: 'Give them different aliases.',
    });
  const chosen = custom.map(({ name, type }): C => {
    const column =
      columns.find((each) => each.name === name) ??
      columns.find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
      fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', `${shown} has no column \`${name}\`.`, {
        hint: didYouMean(name, names),
      });
    return sameType(type, column.type) ? column : { ...column, type, isCustom: true };
  });
  return onlyCustom ? chosen : columns.map((column) => chosen.find(({ name }) => name === column.name) ?? column);
}

export function schemaOf(columns: readonly Column[]): StructType {
  return structType(columns.map(({ name, type }) => field(name, type)));
}

export function changedMeanwhile({ shown }: JdbcOptions): never {
  return fail('CONCURRENT_CHANGE', `The columns of ${shown} changed while the query ran.`, { hint: 'Run it again.' });
}

export function wantedColumns<C extends Column>(
  columns: readonly C[],
  request: ScanRequest,
  options: JdbcOptions,
): C[] {
  return request.schema.fields.map(({ name, type }) => {
    const column = columns.find((each) => each.name === name);
    return column && typeSql(column.type) === typeSql(type) ? column : changedMeanwhile(options);
  });
}

/** `condition` gives SQL that keeps at least the rows that the filter keeps, or nothing if it knows none. */
export function selectSql<C extends Column>(
  wanted: readonly C[],
  { filters, limit }: ScanRequest,
  options: JdbcOptions,
  condition: (filter: ScanFilter, column: C) => string | undefined,
): string {
  const conditions = (options.pushDownPredicate ? filters : []).flatMap((filter) => {
    const column = wanted.find(({ name }) => name === filter.column);
    return (column && !column.isCustom && condition(filter, column)) || [];
  });
  const list = wanted.map(({ name, sql }) => sql ?? quoteName(name)).join(', ') || '1';
  const where = conditions.length > 0 ? ` WHERE ${conditions.map((each) => `(${each})`).join(' AND ')}` : '';
  const isLimited = options.pushDownLimit && Number.isSafeInteger(limit);
  return `SELECT ${list} FROM ${options.from}${where}${isLimited ? ` LIMIT ${limit}` : ''}`;
}

/** The values that a filter compares with. */
export function operandsOf(filter: ScanFilter): readonly Value[] {
  return 'values' in filter ? filter.values : 'value' in filter ? [filter.value] : [];
}

/** Whether a database would get this very text. */
export function isSendable(text: string): boolean {
  return !/[\0\ufffd\p{Surrogate}]/u.test(text);
}

const BATCH_BYTES = 1 << 18;
const FIRST_ROWS = 64;

/** Turns rows into batches, and says how many rows to ask for, so that a batch of long values stays small. */
export class BatchMaker<Cell> {
  rowsWanted: number;

  constructor(
    private readonly columns: readonly Column[],
    private readonly readers: readonly CellReader<Cell>[],
    private readonly options: JdbcOptions,
    private readonly context: ReadContext,
  ) {
    this.rowsWanted = options.fetchSize ?? Math.min(FIRST_ROWS, context.settings.batchSize);
  }

  make(rows: readonly (readonly (Cell | null)[])[]): Batch {
    let bytes = 1;
    const vectors = this.columns.map((column, index) => {
      const read = this.readers[index];
      const values = rows.map((row) => {
        const cell = row[index];
        if (cell === null) return null;
        bytes += typeof cell === 'string' || cell instanceof Uint8Array ? cell.length : 8;
        const value = read(cell);
        return value === undefined ? this.misfit(cell, column) : value;
      });
      return fromValues(column.type, values);
    });
    const fitting = Math.ceil((rows.length * BATCH_BYTES) / bytes);
    this.rowsWanted = this.options.fetchSize ?? Math.max(1, Math.min(fitting, this.context.settings.batchSize));
    const { length } = rows;
    return { length, columns: vectors };
  }

  private misfit(cell: Cell, { name, type }: Column): never {
    const [value, other] = cell instanceof Uint8Array ? ['a BLOB', 'BINARY'] : [quoteValue(String(cell)), 'STRING'];
    return fail(
      'CAST_INVALID_INPUT',
      `The column \`${name}\` of ${this.options.shown} holds ${value}, which does not fit ${typeSql(type)}.`,
      {
        hint: `Choose its type with the option customSchema '\`${name}\` ${other}'.`,
      },
    );
  }
}

/** What a database's driver makes of a table. */
export type Reader = Pick<Table, 'schema' | 'scan'>;
