/** Finds the columns of a table or a query of a SQLite file. */
import type { ReadContext } from '../../planner/table.js';
import { isNumeric, quoteName, STRING, typeSql, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { withoutControls } from '../../types/quote.js';
import { didYouMean } from '../../types/suggest.js';
import type { Warning } from '../../types/warning.js';
import { customize, type Column } from '../jdbc/columns.js';
import type { JdbcOptions } from '../jdbc/options.js';
import { sqliteMessage, type SqliteFile } from './file.js';
import type { Cell, Declaration } from './reader/protocol.js';
import { cellReader, declaredType, doubtfulDatesSql, kindsSql, observedType, selectedSql } from './types.js';

const CHECKED_AT_ONCE = 4096;
const NUMBER_KINDS = ['integer', 'wide', 'real'];

async function declarations(file: SqliteFile, from: string): Promise<Declaration[]> {
  try {
    return await file.columns(`SELECT * FROM ${from}`);
  } catch (cause) {
    const missing = /^no such table: ([^]*)/.exec(sqliteMessage(cause))?.[1];
    if (missing === undefined) throw cause;
    return fail(
      'TABLE_OR_VIEW_NOT_FOUND',
      `The SQLite file ${file.label} has no table \`${withoutControls(missing)}\`.`,
      {
        hint: didYouMean(missing, await file.tableNames()),
        cause,
      },
    );
  }
}

/** Text may look like a date and be none, such as MySQL's `0000-00-00` or the 30th of February. */
async function holdsOnlyDates(file: SqliteFile, from: string, column: Column, context: ReadContext): Promise<boolean> {
  const read = cellReader(column, context);
  const fetch = await file.cursor(doubtfulDatesSql(column.name, from));
  for (;;) {
    const rows = await fetch(CHECKED_AT_ONCE);
    if (rows.some(([cell]) => read(cell as Cell) === undefined)) return false;
    if (rows.length < CHECKED_AT_ONCE) return true;
  }
}

function isDated({ kind }: DataType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz';
}

function numbersAsText({ name, type }: Column, { label }: SqliteFile): Warning {
  const message =
    `In ${label}, no type of number holds every value of the column ${withoutControls(quoteName(name))}, so it is ` +
    `${typeSql(type)}, numbers too. Cast a value before you compare it, or set the option \`customSchema\`.`;
  return { condition: 'NUMBERS_READ_AS_TEXT', message };
}

export async function describe(file: SqliteFile, options: JdbcOptions, context: ReadContext): Promise<Column[]> {
  const { from, preferTimestampNtz } = options;
  const all = await declarations(file, from);
  const unsettled = all.filter(({ declared }) => !declaredType(declared));
  const sql = `SELECT ${unsettled.map(({ name }) => kindsSql(name)).join(', ')} FROM ${from}`;
  const [kinds] = unsettled.length === 0 ? [[]] : ((await file.all(sql)) as (string | null)[][]);
  const columns: Column[] = [];
  const withNumbers = new Set<string>();
  for (const declaration of all) {
    const { name, declared } = declaration;
    const seen = kinds[unsettled.indexOf(declaration)]?.split(',') ?? [];
    let type = declaredType(declared) ?? observedType(declared, seen, preferTimestampNtz);
    if (!isNumeric(type) && seen.some((kind) => NUMBER_KINDS.includes(kind))) withNumbers.add(name);
    if (isDated(type) && !(await holdsOnlyDates(file, from, { name, type }, context))) type = STRING;
    columns.push({ name, type, sql: selectedSql(name, declared) });
  }
  const chosen = customize(columns, options);
  for (const column of chosen)
    if (withNumbers.has(column.name) && !column.isCustom) context.warn(numbersAsText(column, file));
  return chosen;
}
