/** What every command is given, and how it answers. */
import type { Name, Query, Relation } from '../../parser/ast.js';
import type { CatalogEntry } from '../../planner/catalog.js';
import { listing, type ListedColumn, type Listing } from '../../planner/listing.js';
import type { Table } from '../../planner/table.js';
import { memoryTable } from '../../sources/memory.js';
import { structType } from '../../types/data-type.js';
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

export function tableRelation(table: Table, qualifier: Name): Relation {
  return { kind: 'source', source: new Source({ kind: 'table', table, qualifier }) };
}

/** A query that gives these rows. */
export function answer(columns: readonly ListedColumn[], rows: Listing['rows']): Query {
  return answerWith(listing(columns, rows));
}

export function answerWith({ fields, rows }: Listing): Query {
  const table = memoryTable('result', structType(fields), [
    fromRows(
      fields.map(({ type }) => type),
      rows,
    ),
  ]);
  return entryQuery({ kind: 'table', table: { ...table, isAnswer: true }, qualifier: [] });
}
