import { briefType } from '../../types/brief.js';
import {
  STRING,
  asNullable,
  containsType,
  field,
  structType,
  typeSql,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { presentArgument, typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { checkRecordOptions, exactArgument, optionsArgument, schemaArgument } from '../json/arguments.js';
import { cellReader, cellTyper } from './cells.js';
import { csvOptions, type CsvOptions } from './options.js';
import { splitRecord } from './split.js';
import { recordWriter } from './write.js';

function optionsAt(call: Call, index: number, use: 'read' | 'write'): CsvOptions {
  return csvOptions(optionsArgument(call, index), use, call.settings);
}

function optionsOf(call: CallExpr): CsvOptions {
  return call.options?.csv as CsvOptions;
}

function resolveFromCsv(call: Call): Resolution {
  const type = asNullable(schemaArgument(call, 1));
  if (type.kind !== 'struct') {
    fail('INVALID_SCHEMA.NON_STRUCT_TYPE', `The schema of \`from_csv\` must be a struct, not ${briefType(type)}.`);
  }
  const csv = optionsAt(call, 2, 'read');
  checkRecordOptions(call, type, csv.shared);
  return { type, args: [exactArgument(call, 0)], options: { csv } };
}

const SHOWN_LENGTH = 80;

function recordReader({ fields }: StructType, options: CsvOptions): (record: string) => Value {
  const corrupt = fields.findIndex(({ name }) => name === options.shared.columnNameOfCorruptRecord);
  const wanted = fields.filter((_, index) => index !== corrupt);
  const readers = wanted.map(({ type }) => cellReader(type, options));
  return (record) => {
    const cells = splitRecord(record, options);
    let fault = cells.length === wanted.length ? '' : `it has ${cells.length} cell(s) for ${wanted.length} field(s)`;
    const row = readers.map((read, index) => {
      const cell = cells[index] ?? null;
      const value = cell === null || cell === options.nullValue ? null : read(cell);
      if (value === undefined) fault ||= `cell ${index + 1} is no ${briefType(wanted[index].type)}`;
      return value ?? null;
    });
    if (fault && options.shared.mode === 'FAILFAST') {
      const reason = `\`from_csv\` cannot read '${record.slice(0, SHOWN_LENGTH)}': ${fault}.`;
      fail('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', reason, {
        hint: "Use the mode 'PERMISSIVE' to get NULL instead.",
      });
    }
    return corrupt < 0 ? row : row.toSpliced(corrupt, 0, fault ? record : null);
  };
}

function inferredType(record: string, options: CsvOptions): StructType {
  const typeOf = cellTyper(options);
  return structType(splitRecord(record, options).map((cell, index) => field(`_c${index}`, typeOf(cell))));
}

export const csvFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_csv'],
    signature: 'csv, schema[, options]',
    summary: 'Reads one CSV record as a struct. A cell that is missing or does not fit its field becomes NULL.',
    example: { sql: "from_csv('7;red', 'id INT, tag STRING', map('sep', ';'))", result: '{"id":7,"tag":"red"}' },
    params: ['any', 'any', 'any'],
    optional: 1,
    returns: resolveFromCsv,
    row: (call) => recordReader(call.type as StructType, optionsOf(call)),
  }),
  scalar({
    names: ['to_csv'],
    signature: 'struct[, options]',
    summary: 'A struct as one CSV record.',
    example: { sql: "to_csv(struct(7, 'red, dark'))", result: '7,"red, dark"' },
    params: ['any', 'any'],
    optional: 1,
    mayGiveNull: true,
    returns(call) {
      const csv = optionsAt(call, 1, 'write');
      const [{ type }] = call.args;
      if ((type.kind !== 'struct' && type.kind !== 'void') || containsType(type, ({ kind }) => kind === 'variant')) {
        typeMismatch('UNSUPPORTED_INPUT_TYPE', `\`to_csv\` takes a struct without variants, not ${briefType(type)}.`);
      }
      return { type: STRING, args: [call.args[0]], nullable: true, options: { csv } };
    },
    row(call) {
      const [{ type }] = call.args;
      return recordWriter(type.kind === 'struct' ? type : structType([]), optionsOf(call));
    },
  }),
  scalar({
    names: ['schema_of_csv'],
    signature: 'csv[, options]',
    summary: 'The type of a constant CSV record, in a form that `from_csv` takes.',
    example: { sql: "schema_of_csv('2.5,true')", result: 'STRUCT<_c0: DOUBLE, _c1: BOOLEAN>' },
    params: ['any', 'any'],
    optional: 1,
    returns(call) {
      const csv = optionsAt(call, 1, 'read');
      presentArgument(call, 0);
      return { type: STRING, args: [exactArgument(call, 0)], nullable: false, options: { csv } };
    },
    row: (call) => (record: string) => typeSql(inferredType(record, optionsOf(call))),
  }),
];
