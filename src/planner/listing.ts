/** The results of the statements that describe, which are the same on their own and in FROM. */
import type { Query } from '../parser/ast.js';
import type { StatementOf } from '../parser/statement.js';
import { DOUBLE, field, LONG, STRING, typeName, type DataType, type Field } from '../types/data-type.js';
import type { Value } from '../types/value.js';

export interface Listing {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly Value[])[];
}

/** A column that is only named is a STRING. */
export type ListedColumn = string | readonly [string, DataType];

function fieldsOf(columns: readonly ListedColumn[]): Field[] {
  return columns.map((column) => (typeof column === 'string' ? field(column, STRING) : field(...column)));
}

export function listing(columns: readonly ListedColumn[], rows: Listing['rows']): Listing {
  return { fields: fieldsOf(columns), rows };
}

export const SUMMARY_FIELDS = fieldsOf(['path', 'type', ['present', DOUBLE], ['distinct', LONG], 'min', 'max']);

export function inspectedQuery(statement: StatementOf<'summarize' | 'describe' | 'showColumns'>): Query {
  return 'query' in statement ? statement.query : { kind: 'from', relation: { kind: 'table', name: statement.table } };
}

export function listColumns(
  kind: 'describe' | 'showColumns',
  columns: readonly Pick<Field, 'name' | 'type'>[],
): Listing {
  const names = kind === 'describe' ? ['col_name', 'data_type', 'comment'] : ['col_name'];
  return listing(
    names,
    columns.map(({ name, type }) => [name, typeName(type), null].slice(0, names.length)),
  );
}
