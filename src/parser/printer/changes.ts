/** The statements that change a table's rows or columns. */
import { typeSql } from '../../types/data-type.js';
import type { Relation } from '../ast.js';
import type { ColumnChange, FieldAssignment, MergeClause, RowChange, StatementOf } from '../statement.js';
import { printExpression } from './expressions.js';
import { printWith } from './queries.js';
import { printRelation } from './relations.js';
import { commas, printIdentifier, printName, spaced } from './text.js';

function printAssignments(assignments: readonly FieldAssignment[]): string {
  return commas(assignments, ({ target, value }) => `${printName(target)} = ${printExpression(value)}`);
}

function printAction({ action, assignments }: MergeClause): string {
  if (action === 'delete') return 'DELETE';
  if (action === 'update') return `UPDATE SET ${assignments ? printAssignments(assignments) : '*'}`;
  if (!assignments) return 'INSERT *';
  const targets = commas(assignments, ({ target }) => printName(target));
  return `INSERT (${targets}) VALUES (${commas(assignments, ({ value }) => printExpression(value))})`;
}

function printClauses(head: string, clauses: readonly MergeClause[]): string[] {
  return clauses.map((clause) =>
    spaced(head, clause.condition && `AND ${printExpression(clause.condition)}`, 'THEN', printAction(clause)),
  );
}

/** Spark takes only a table or a subquery here, and no aliases for its columns. */
function printSource(source: Relation): string {
  const alias = source.kind === 'step' && source.step.kind === 'as' ? source.step.alias : undefined;
  const { kind } = alias && source.kind === 'step' ? source.input : source;
  if ((kind === 'table' || kind === 'query') && !alias?.columns) return printRelation(source);
  return spaced(`(SELECT * FROM ${printRelation(source)})`, alias && `AS ${printIdentifier(alias.name)}`);
}

function printChange(change: RowChange): string {
  const target = spaced(printName(change.table), change.alias !== undefined && `AS ${printIdentifier(change.alias)}`);
  if (change.kind === 'merge') {
    return spaced(
      change.evolves ? 'MERGE WITH SCHEMA EVOLUTION' : 'MERGE',
      `INTO ${target} USING ${printSource(change.source)} ON ${printExpression(change.on)}`,
      ...printClauses('WHEN MATCHED', change.matched),
      ...printClauses('WHEN NOT MATCHED', change.notMatched),
      ...printClauses('WHEN NOT MATCHED BY SOURCE', change.notMatchedBySource),
    );
  }
  return spaced(
    change.kind === 'delete' ? `DELETE FROM ${target}` : `UPDATE ${target} SET ${printAssignments(change.assignments)}`,
    change.where && `WHERE ${printExpression(change.where)}`,
  );
}

export function printRowChange(change: RowChange): string {
  return spaced(change.with && printWith(change.with), printChange(change));
}

function printColumnChange(change: ColumnChange): string {
  const path = printName(change.path);
  if (change.action === 'drop') return path;
  if (change.action === 'rename') return `${path} TO ${printIdentifier(change.name)}`;
  const { type, nullable, position } = change;
  const place = position && (position === 'first' ? 'FIRST' : `AFTER ${printIdentifier(position.after)}`);
  if (change.action === 'add') return spaced(path, typeSql(change.type), !nullable && 'NOT NULL', place);
  const constraint = nullable !== undefined && `${nullable ? 'DROP' : 'SET'} NOT NULL`;
  return spaced(path, type && `TYPE ${typeSql(type)}`, constraint, place);
}

export function printAlterTable({ table, changes }: StatementOf<'alterTable'>): string {
  const [first] = changes;
  return spaced(
    `ALTER TABLE ${printName(table)} ${first.action.toUpperCase()} COLUMN`,
    first.action === 'drop' && first.ifExists && 'IF EXISTS',
    commas(changes, printColumnChange),
  );
}
