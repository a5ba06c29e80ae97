import { quoteName, typeSql, type Field } from '../../types/data-type.js';
import type { OnConflict, OptionList, Statement, StatementOf } from '../statement.js';
import { printAlterTable, printRowChange } from './changes.js';
import { printExpression } from './expressions.js';
import { printQuery } from './queries.js';
import { commas, identifierList, printIdentifier, printName, printString, spaced } from './text.js';

function printCreate(onConflict: OnConflict, ...object: (string | false)[]): string {
  return spaced(
    'CREATE',
    onConflict === 'replace' && 'OR REPLACE',
    ...object,
    onConflict === 'ignore' && 'IF NOT EXISTS',
  );
}

function printColumns(columns: readonly Field[] | undefined): string {
  const print = ({ name, type, nullable }: Field): string =>
    spaced(printIdentifier(name), typeSql(type), !nullable && 'NOT NULL');
  return columns?.length ? `(${commas(columns, print)})` : '';
}

function printOptions(options: OptionList, keyword = 'OPTIONS'): string {
  const pairs = commas(options, ([key, value]) => `${printString(key)} = ${printString(value)}`);
  return pairs && `${keyword} (${pairs})`;
}

function printCreateTable(table: StatementOf<'createTable'>): string {
  const { temporary, format, partitionBy, query } = table;
  return spaced(
    printCreate(table.onConflict, temporary && 'TEMPORARY', temporary && format && !query ? 'VIEW' : 'TABLE'),
    printName(table.name),
    printColumns(table.columns),
    format && `USING ${printName(format.split('.'))}`,
    printOptions(table.options),
    partitionBy.length > 0 && `PARTITIONED BY ${identifierList(partitionBy)}`,
    query && `AS ${printQuery(query)}`,
  );
}

function printCreateFunction(definition: StatementOf<'createFunction'>): string {
  const { returns, returnsTable, body } = definition;
  const parameters = commas(definition.parameters, ({ name, type, default: fallback }) =>
    spaced(printIdentifier(name), typeSql(type), fallback && `DEFAULT ${printExpression(fallback)}`),
  );
  return spaced(
    printCreate(definition.onConflict, definition.temporary && 'TEMPORARY', 'FUNCTION'),
    `${printName(definition.name)}(${parameters})`,
    returns && `RETURNS ${typeSql(returns)}`,
    returnsTable && spaced('RETURNS TABLE', printColumns(returnsTable)),
    'RETURN',
    'query' in body ? printQuery(body.query) : printExpression(body.expression),
  );
}

function printInsert(statement: StatementOf<'insert'>): string {
  const { table, overwrite, evolves, partition, byName, columns, query } = statement;
  const values = commas(partition, ({ name, value }) =>
    spaced(printIdentifier(name), value && `= ${printExpression(value)}`),
  );
  return spaced(
    evolves ? 'INSERT WITH SCHEMA EVOLUTION' : 'INSERT',
    overwrite ? 'OVERWRITE TABLE' : 'INTO TABLE',
    printName(table),
    values && `PARTITION (${values})`,
    byName && 'BY NAME',
    columns && identifierList(columns),
    printQuery(query),
  );
}

/** The key or the value of a setting. */
function printSetting(text: string): string {
  return /^\w[\w.]*$/.test(text) ? text : quoteName(text);
}

export function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'query':
      return printQuery(statement.query);
    case 'explain':
      return spaced(
        'EXPLAIN',
        statement.mode !== 'simple' && statement.mode.toUpperCase(),
        printStatement(statement.statement),
      );
    case 'summarize':
      return `SUMMARIZE ${printQuery(statement.query)}`;
    case 'createView':
      return spaced(
        printCreate(statement.onConflict, statement.global && 'GLOBAL', statement.temporary && 'TEMPORARY', 'VIEW'),
        printName(statement.name),
        statement.columns && identifierList(statement.columns),
        `AS ${printQuery(statement.query)}`,
      );
    case 'createTable':
      return printCreateTable(statement);
    case 'createDatabase':
      return `${printCreate(statement.onConflict, 'DATABASE')} ${printIdentifier(statement.name)}`;
    case 'createFunction':
      return printCreateFunction(statement);
    case 'insert':
      return printInsert(statement);
    case 'insertDirectory':
      return spaced(
        'INSERT OVERWRITE DIRECTORY',
        statement.path !== undefined && printString(statement.path),
        `USING ${printName(statement.format.split('.'))}`,
        printOptions(statement.options),
        printQuery(statement.query),
      );
    case 'drop':
      return spaced(
        'DROP',
        statement.temporary && 'TEMPORARY',
        statement.object.toUpperCase(),
        statement.ifExists && 'IF EXISTS',
        printName(statement.name),
        statement.cascade && 'CASCADE',
      );
    case 'update':
    case 'delete':
    case 'merge':
      return printRowChange(statement);
    case 'alterTable':
      return printAlterTable(statement);
    case 'renameTable':
      return `ALTER TABLE ${printName(statement.table)} RENAME TO ${printName(statement.to)}`;
    case 'copyInto':
      return spaced(
        `COPY INTO ${printName(statement.table)} FROM ${printString(statement.path)}`,
        statement.format && `FILEFORMAT = ${printIdentifier(statement.format)}`,
        printOptions(statement.options, 'FORMAT_OPTIONS'),
      );
    case 'truncate':
      return `TRUNCATE TABLE ${printName(statement.table)}`;
    case 'use':
      return `USE ${printName(statement.database)}`;
    case 'set': {
      const { key, value } = statement;
      return spaced('SET', key && printSetting(key) + (value === undefined ? '' : `=${value && printSetting(value)}`));
    }
    case 'setTimeZone':
      return `SET TIME ZONE ${statement.zone ? printExpression(statement.zone) : 'LOCAL'}`;
    case 'reset':
      return spaced('RESET', statement.key && printSetting(statement.key));
    case 'show':
      return spaced(
        'SHOW',
        statement.origin?.toUpperCase(),
        statement.objects.toUpperCase(),
        statement.database && `IN ${printName(statement.database)}`,
        statement.pattern !== undefined && `LIKE ${printString(statement.pattern)}`,
      );
    case 'showColumns':
      return `SHOW COLUMNS IN ${printName(statement.table)}`;
    case 'describe': {
      const { query } = statement;
      return `DESCRIBE ${query.kind === 'from' && query.relation.kind === 'table' ? '' : 'QUERY '}${printQuery(query)}`;
    }
    case 'describeFunction':
      return spaced('DESCRIBE FUNCTION', statement.extended && 'EXTENDED', printName(statement.name));
    case 'cache':
      return spaced(
        'CACHE',
        statement.lazy && 'LAZY',
        `TABLE ${printName(statement.table)}`,
        statement.query && `AS ${printQuery(statement.query)}`,
      );
    case 'uncache':
      if (!statement.table) return 'CLEAR CACHE';
      return spaced('UNCACHE TABLE', statement.ifExists && 'IF EXISTS', printName(statement.table));
    case 'refresh':
      return `REFRESH TABLE ${printName(statement.table)}`;
  }
}
