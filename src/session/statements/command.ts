/** What every command is given, and how it answers. */
import type { Query } from '../../parser/ast.js';
import type { CatalogEntry, Names } from '../../planner/catalog.js';
import { memoryTable } from '../../sources/memory.js';
import { field, STRING, structType, type DataType } from '../../types/data-type.js';
import type { Table } from '../../planner/table.js';
import type { Value } from '../../types/value.js';
import { fromRows } from '../../vectors/build.js';
import type { Engine } from '../engine.js';
import { Source, type Parameters } from '../names.js';
import type { RunOptions } from '../../runtime/run-context.js';

export interface Command {
  readonly engine: Engine;
  readonly names: Names;
  readonly parameters: Parameters | undefined;
  readonly options: RunOptions;
}

export function entryQuery(entry: CatalogEntry): Query {
  return { kind: 'from', relation: { kind: 'source', source: new Source(entry) } };
}

const answers = new WeakSet<Table>();

/** Whether the table holds the result of a command. */
export function isAnswer(table: Table): boolean {
  return answers.has(table);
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
  answers.add(table);
  return entryQuery({ kind: 'table', table, qualifier: [] });
}
