/** What every command is given, and how it answers. */
import type { Query } from '../../parser/ast.js';
import type { CatalogEntry } from '../../planner/catalog.js';
import { memoryTable } from '../../sources/memory.js';
import { field, STRING, structType, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { fromRows } from '../../vectors/build.js';
import type { Engine } from '../engine.js';
import { Source } from '../names.js';
import type { CommandCall } from '../backend.js';

export interface Command extends CommandCall {
  readonly engine: Engine;
}

export function entryQuery(entry: CatalogEntry): Query {
  return { kind: 'from', relation: { kind: 'source', source: new Source(entry) } };
}

/** A query that gives these rows. A column that is only named is a STRING. */
export function answer(
  columns: readonly (string | readonly [string, DataType])[],
  rows: readonly (readonly Value[])[],
): Query {
  const fields = columns.map((column) => (typeof column === 'string' ? field(column, STRING) : field(...column)));
  const table = memoryTable('result', structType(fields), [
    fromRows(
      fields.map(({ type }) => type),
      rows,
    ),
  ]);
  return entryQuery({ kind: 'table', table: { ...table, isAnswer: true }, qualifier: [] });
}
