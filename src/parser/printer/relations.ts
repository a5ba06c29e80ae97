import { typeSql } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { decimalText, numberToDecimal } from '../../types/decimal.js';
import type { Expression, JoinStep, Relation, RelationOf, RelationStep, UnpivotStep } from '../ast.js';
import { printExpression, printNames } from './expressions.js';
import { printQuery } from './queries.js';
import { printStatement } from './statements.js';
import { clause, commas, identifierList, printIdentifier, printName, printString, spaced } from './text.js';

function stepKind(relation: Relation): RelationStep['kind'] | undefined {
  return relation.kind === 'step' ? relation.step.kind : undefined;
}

/** LATERAL VIEW may only end a FROM clause, so anywhere else it goes into a subquery. */
function printInner(relation: Relation): string {
  return stepKind(relation) === 'lateralView' ? `(SELECT * FROM ${printRelation(relation)})` : printRelation(relation);
}

/** Puts a relation in parentheses, unless it has no step or ends in one of these. */
function printPrimary(relation: Relation, allowed: readonly RelationStep['kind'][]): string {
  const kind = stepKind(relation);
  return !kind || kind === 'lateralView' || allowed.includes(kind) ? printInner(relation) : `(${printInner(relation)})`;
}

export function printRelation(relation: Relation): string {
  switch (relation.kind) {
    case 'table':
      return printName(relation.name);
    case 'source':
      return unsupported('Writing SQL for a DataFrame over JavaScript values');
    case 'file':
      return printString(relation.path);
    case 'query':
      return `(${printQuery(relation.query)})`;
    case 'inspection':
      return `(${printStatement(relation.statement)})`;
    case 'values':
      return `VALUES ${commas(relation.rows, printRow)}`;
    case 'function':
      return spaced(printExpression(relation.call), relation.withOrdinality && 'WITH ORDINALITY');
    case 'jsonTable':
      return printJsonTable(relation);
    case 'step':
      return `${printInput(relation.input, relation.step)} ${printRelationStep(relation.step)}`;
  }
}

function printJsonTable({ json, path, columns, errorOnError }: RelationOf<'jsonTable'>): string {
  const listed = commas(columns, (column) =>
    spaced(
      printIdentifier(column.name),
      column.role === 'ordinality' ? 'FOR ORDINALITY' : typeSql(column.type),
      column.role === 'exists' && 'EXISTS',
      column.path !== undefined && `PATH ${printString(column.path)}`,
    ),
  );
  const rest = spaced(printString(path), `COLUMNS (${listed})`, errorOnError && 'ERROR ON ERROR');
  return `JSON_TABLE(${printExpression(json)}, ${rest})`;
}

/** A bare name after VALUES would be read as an alias. */
function printRow(row: Expression): string {
  return row.kind === 'row' ? printExpression(row) : `(${printExpression(row)})`;
}

function printInput(input: Relation, { kind }: RelationStep): string {
  if (kind === 'lateralView') return printRelation(input);
  if (kind === 'as') return printPrimary(input, ['sample']);
  if (kind !== 'sample') return printInner(input);
  return ['function', 'jsonTable', 'values'].includes(input.kind) ? `(${printInner(input)})` : printPrimary(input, []);
}

function printJoin({ type, natural, lateral, right, on, using }: JoinStep): string {
  return spaced(
    natural && 'NATURAL',
    type !== 'inner' && type.toUpperCase(),
    'JOIN',
    lateral && 'LATERAL',
    printPrimary(right, ['as', 'sample']),
    on && `ON ${printExpression(on)}`,
    using && `USING ${identifierList(using)}`,
  );
}

function printColumns(columns: readonly Expression[]): string {
  return columns.length === 1 ? printExpression(columns[0]) : `(${commas(columns, printExpression)})`;
}

function printUnpivot({ includeNulls, valueColumns, nameColumn, groups }: UnpivotStep): string {
  const columns = commas(groups, ({ columns, alias }) =>
    spaced(printColumns(columns), alias !== undefined && `AS ${printIdentifier(alias)}`),
  );
  return spaced(
    'UNPIVOT',
    includeNulls && 'INCLUDE NULLS',
    `(${printNames(valueColumns)} FOR ${printIdentifier(nameColumn)} IN (${columns}))`,
  );
}

/** The percentage that gives this very fraction when it is divided by 100, if there is one. */
function printPercent(fraction: number): string {
  const near = fraction * 100;
  const candidates = [Number(near.toPrecision(15)), near, near * (1 + 2 ** -52), near * (1 - 2 ** -53)];
  const { unscaled, scale } = numberToDecimal(candidates.find((each) => each / 100 === fraction) ?? near);
  return `${decimalText(unscaled, scale)} PERCENT`;
}

export function printRelationStep(step: RelationStep): string {
  switch (step.kind) {
    case 'as':
      return spaced('AS', printIdentifier(step.alias.name), step.alias.columns && identifierList(step.alias.columns));
    case 'join':
      return printJoin(step);
    case 'pivot': {
      const values = commas(step.values, printExpression);
      return `PIVOT (${commas(step.aggregates, printExpression)} FOR ${printColumns(step.columns)} IN (${values}))`;
    }
    case 'unpivot':
      return printUnpivot(step);
    case 'sample': {
      const size = 'rows' in step.size ? `${printExpression(step.size.rows)} ROWS` : printPercent(step.size.fraction);
      return spaced(`TABLESAMPLE (${size})`, step.seed !== undefined && `REPEATABLE (${step.seed})`);
    }
    case 'lateralView':
      return spaced(
        'LATERAL VIEW',
        step.outer && 'OUTER',
        printExpression(step.call),
        step.table === undefined ? step.columns.length === 0 && 'generated_rows' : printIdentifier(step.table),
        clause('AS', step.columns, printIdentifier),
      );
  }
}
