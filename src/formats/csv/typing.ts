/** How the cells of a column decide its type, and become its values. */
import { cellReader, typeWidener, widerCellType } from '../../functions/csv/cells.js';
import type { TextReader } from '../../json/atoms.js';
import { STRING, VOID, type DataType, type TypeKind } from '../../types/data-type.js';
import * as K from './kernel/layout.js';
import type { ReadOptions } from './options.js';

export interface ColumnType {
  readonly type: DataType;
  /** In a detected file: the one of readings.ts that gives the values. */
  readonly reading?: number;
  /** The cells can be read in two ways that give different values. */
  readonly doubt?: 'number' | 'date';
}

/** `Evidence` is plain data that sums up the cells of a column so far. */
export interface Typing<Evidence = unknown> {
  readonly none: Evidence;
  add(evidence: Evidence, cell: string): Evidence;
  merge(a: Evidence, b: Evidence): Evidence;
  /** The kernel's form for cells that leave this evidence as it is; `undefined` if every cell does. */
  neutralForm(evidence: Evidence): number | undefined;
  /** The types of all the columns, since one may settle a doubt about another. */
  resolve(evidence: readonly Evidence[]): ColumnType[];
  /** The kernel's form for cells of this type. */
  form(column: ColumnType): number;
  /** Reads the cells that are in no such form. */
  reader(column: ColumnType): TextReader;
}

const FORMS: Partial<Record<TypeKind, number>> = {
  int: K.FORM_INT,
  long: K.FORM_WIDE_LONG,
  double: K.FORM_DOUBLE,
  boolean: K.FORM_BOOLEAN,
  date: K.FORM_DATE,
  timestamp: K.FORM_TIMESTAMP,
};

export function formOfType({ kind }: DataType, { csv: { shared } }: ReadOptions): number {
  const pattern = kind === 'date' ? shared.dateFormat : kind === 'timestamp' ? shared.timestampFormat : undefined;
  return (pattern === undefined ? FORMS[kind] : undefined) ?? K.FORM_NONE;
}

/** Spark's rules, whose evidence is the type so far. */
export function sparkTyping(options: ReadOptions): Typing<DataType> {
  return {
    none: VOID,
    add: typeWidener(options.csv),
    merge: (a, b) => widerCellType(a, b, options.csv),
    neutralForm: (type) => (type.kind === 'string' ? undefined : formOfType(type, options)),
    resolve: (types) => types.map((type) => ({ type: type.kind === 'void' ? STRING : type })),
    form: ({ type }) => formOfType(type, options),
    reader: ({ type }) => cellReader(type, options.csv),
  };
}
