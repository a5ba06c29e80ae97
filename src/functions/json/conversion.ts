/** From JSON text to typed values and back. */
import { readDocument } from '../../json/document.js';
import { functionOptions, jsonOptions, type JsonOptions } from '../../json/options.js';
import { skipBlank } from '../../json/reader.js';
import { shapeType } from '../../json/shape-type.js';
import { newShape, observe } from '../../json/shape.js';
import { jsonTextWriter } from '../../json/write-batch.js';
import { jsonWriter, type WriteOptions } from '../../json/write.js';
import { briefType } from '../../types/brief.js';
import { asNullable, containsType, isNested, STRING, typeSql, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { constantArgument, typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { checkRecordOptions, exactArgument, optionsArgument, schemaArgument } from './arguments.js';
import { malformed } from './documents.js';
import { jsonParser } from './parse.js';
import { structKernel } from './struct-kernel.js';

function readOptions(call: Call, index: number): JsonOptions {
  return functionOptions(optionsArgument(call, index), call.settings);
}

function optionsOf(call: CallExpr): JsonOptions {
  return call.options?.json as JsonOptions;
}

function checkDocumentType(type: DataType, what: string): void {
  if (isNested(type) || type.kind === 'variant') return;
  typeMismatch(
    'INVALID_JSON_SCHEMA',
    `${what} must be a struct, an array, a map or a variant, not ${briefType(type)}.`,
  );
}

function resolveFromJson(call: Call): Resolution {
  const type = asNullable(schemaArgument(call, 1));
  const json = readOptions(call, 2);
  const args = [exactArgument(call, 0)];
  checkDocumentType(type, 'The schema of `from_json`');
  if (containsType(type, (part) => part.kind === 'map' && part.key.kind !== 'string')) {
    typeMismatch(
      'INVALID_JSON_MAP_KEY_TYPE',
      `Maps that are read from JSON have STRING keys, unlike ${briefType(type)}.`,
    );
  }
  checkRecordOptions(call, type, json);
  const fields = type.kind === 'struct' ? type.fields : [];
  const single = json.singleVariantColumn;
  if (
    type.kind === 'struct' &&
    single !== undefined &&
    fields.find(({ name }) => name === single)?.type.kind !== 'variant'
  ) {
    fail(
      'INVALID_OPTIONS.BAD_VALUE',
      `\`singleVariantColumn\` names \`${single}\`, which is no VARIANT field of the schema.`,
    );
  }
  return { type, args, nullable: true, options: { json } };
}

function inferredType(json: string, options: JsonOptions): DataType {
  const bytes = encodeUtf8(json);
  const shape = newShape();
  if (skipBlank(bytes, 0, bytes.length, options) < bytes.length) {
    const root = readDocument(bytes, 0, bytes.length, options);
    if ('fault' in root) return malformed('schema_of_json', json, root.fault);
    observe(shape, root, bytes, options);
  }
  return shapeType(shape, options);
}

function writeOptions(call: CallExpr): WriteOptions {
  const options = optionsOf(call);
  return { ...options, keepNulls: !options.ignoreNullFields, asSpark: true };
}

export const conversionFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_json'],
    signature: 'json[, schema[, options]]',
    summary:
      'Reads JSON text as a struct, array, map or variant. What does not fit the schema becomes NULL. ' +
      'Without a schema, jsql infers one from every row.',
    example: { sql: `from_json('{"id": 7, "size": "big"}', 'id INT, size INT')`, result: '{"id":7,"size":null}' },
    params: ['any', 'any', 'any'],
    optional: 1,
    display: ([json], { type }) => (type.kind === 'map' ? 'entries' : `from_json(${json})`),
    returns: resolveFromJson,
    mayGiveNull: true,
    row: (call) => jsonParser(call.type, optionsOf(call)),
    batch: (call, context) => structKernel(call.args[0], call.type, optionsOf(call), context),
  }),
  scalar({
    names: ['from_json_inferred'],
    internal: true,
    signature: 'json',
    summary:
      '`from_json` without a schema. The analyzer gives the call its inferred type, and it reads as files are read.',
    example: { sql: 'from_json(doc).id', from: `VALUES ('{"id": 7}') AS t(doc)`, result: '7' },
    params: [STRING],
    display: ([json]) => `from_json(${json})`,
    returns: STRING,
    mayGiveNull: true,
    row: (call, { settings }) => jsonParser(call.type, jsonOptions([], settings)),
    batch: (call, context) => structKernel(call.args[0], call.type, jsonOptions([], context.settings), context),
  }),
  scalar({
    names: ['to_json'],
    signature: 'value[, options]',
    summary: 'A struct, array, map or variant as JSON text. Fields that are NULL are left out.',
    example: {
      sql: "to_json(named_struct('id', 7, 'tags', array('new'), 'size', NULL))",
      result: '{"id":7,"tags":["new"]}',
    },
    params: ['any', 'any'],
    optional: 1,
    returns(call) {
      const json = readOptions(call, 1);
      const [value] = call.args;
      if (value.type.kind !== 'void') checkDocumentType(value.type, 'The argument of `to_json`');
      return { type: STRING, args: [value], nullable: true, options: { json } };
    },
    row: (call) => jsonWriter(call.args[0].type, writeOptions(call)),
    batch(call, { sandboxed }) {
      // A sandbox counts the text of each row as it is made.
      if (sandboxed) return undefined;
      const write = jsonTextWriter(call.args[0].type, writeOptions(call));
      return ([vector]) => write(vector);
    },
  }),
  scalar({
    names: ['schema_of_json'],
    signature: 'json[, options]',
    summary: 'The type of a constant JSON text, in a form that `from_json` takes.',
    example: { sql: `schema_of_json('{"id": 7, "at": [1.5, 2]}')`, result: 'STRUCT<at: ARRAY<DOUBLE>, id: BIGINT>' },
    params: ['any', 'any'],
    optional: 1,
    returns(call) {
      const json = readOptions(call, 1);
      if (constantArgument(call, 0) === null) typeMismatch('UNEXPECTED_NULL', '`schema_of_json` needs JSON, not NULL.');
      return { type: STRING, args: [exactArgument(call, 0)], nullable: false, options: { json } };
    },
    row: (call) => (json: string) => typeSql(inferredType(json, optionsOf(call))),
  }),
];
