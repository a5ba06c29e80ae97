/** The functions that change JSON text and keep every other byte of it. */
import { readWholeDocument } from '../../json/document.js';
import { parseEditPath, type EditPath } from '../../json/edit/path.js';
import type { Edit } from '../../json/edit/sites.js';
import { editDocuments } from '../../json/edit/splice.js';
import type { JsonFault } from '../../json/faults.js';
import { STANDARD_SYNTAX } from '../../json/options.js';
import { jsonWriter } from '../../json/write.js';
import { STRING } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { asText } from '../../vectors/build.js';
import { toValues, valueAt } from '../../vectors/read.js';
import { constantVector, valuesVector, type TextVector, type Vector } from '../../vectors/vector.js';
import { checkSize, rememberLast, wrongArgumentCount } from '../checks.js';
import {
  scalar,
  type Call,
  type EvalContext,
  type FunctionDefinition,
  type FunctionText,
  type Kernel,
  type Resolution,
} from '../definition.js';
import type { CallExpr } from '../expr.js';
import { exactArgument } from './arguments.js';
import { malformedAt } from './documents.js';

type Action = Edit['action'];

/** The places of the paths among the arguments. Except in a removal, a value follows each. */
function pathPlaces({ args }: Pick<CallExpr, 'args'>, action: Action): number[] {
  return [...args.keys()].filter((i) => i > 0 && (action === 'remove' || i % 2 === 1));
}

function pathFor(action: Action, text: string): EditPath {
  const path = parseEditPath(text);
  if (action !== 'remove' || path.length > 0) return path;
  return fail('INVALID_JSON_PATH', 'The path `$` is the whole document, which cannot be removed.');
}

function resolve(call: Call, action: Action, isTry: boolean): Resolution {
  if (action !== 'remove' && call.args.length % 2 === 0) wrongArgumentCount(call, 'an odd number of');
  const texts = [0, ...pathPlaces(call, action)];
  const args = call.args.map((arg, i) => (texts.includes(i) ? exactArgument(call, i) : arg));
  for (const arg of texts.slice(1).map((i) => args[i])) {
    if (arg.kind === 'literal' && arg.value !== null) pathFor(action, arg.value as string);
  }
  return { type: STRING, args, nullable: isTry || texts.some((i) => args[i].nullable) };
}

function rejectRow(name: string, { bytes, starts, ends }: TextVector, row: number): never {
  const json = bytes.subarray(starts[row], ends[row]);
  const hint = `Use \`try_${name}\` to get NULL instead.`;
  return malformedAt(name, json, readWholeDocument(json, STANDARD_SYNTAX) as JsonFault, hint);
}

/** Applies the edits in turn. It declines a batch in which a path may differ from row to row. */
function editKernel(call: CallExpr, context: EvalContext, action: Action, isTry: boolean): Kernel {
  const options = { timeZone: context.settings.timeZone, keepNulls: true };
  const edits = pathPlaces(call, action).map((place) => ({
    place,
    pathOf: rememberLast((text: string) => pathFor(action, text)),
    write: action === 'remove' ? undefined : jsonWriter(call.args[place + 1].type, options),
  }));
  return (args, length) => {
    if (edits.some(({ place }) => args[place].form !== 'constant')) return undefined;
    if (edits.some(({ place }) => valueAt(args[place], 0) === null)) return constantVector(null, length);
    return edits.reduce((text, { place, pathOf, write }) => {
      const edit = { action, path: pathOf(valueAt(args[place], 0) as string) };
      return editDocuments(text, edit, write ? jsonTexts(args[place + 1], write) : null, {
        onMalformed: (row) => (isTry ? undefined : rejectRow(call.name, text, row)),
        checkSize: (size) => checkSize(size, call.name, context),
      });
    }, asText(args[0]));
  };
}

function jsonTexts(vector: Vector, write: (value: Value) => string): TextVector {
  if (vector.form === 'constant') return asText(constantVector(write(vector.value), vector.length));
  return asText(valuesVector(toValues(vector).map(write)));
}

function editor(action: Action, isTry: boolean, text: Pick<FunctionText, 'summary' | 'example'>): FunctionDefinition {
  return scalar({
    ...text,
    names: [`${isTry ? 'try_' : ''}json_${action}`],
    signature: action === 'remove' ? 'json, path, …' : 'json, path, value, …',
    extension: true,
    params: action === 'remove' ? ['any', 'any'] : ['any', 'any', 'any'],
    rest: 'any',
    seesNulls: true,
    mayGiveNull: isTry,
    returns: (call) => resolve(call, action, isTry),
    row(call, context) {
      const kernel = editKernel(call, context, action, isTry);
      return (...values: Value[]) => {
        const args = values.map((value) => constantVector(value, 1));
        return valueAt(kernel(args, 1) as Vector, 0);
      };
    },
    batch: (call, context) => editKernel(call, context, action, isTry),
  });
}

export const editingFunctions: readonly FunctionDefinition[] = [
  editor('set', false, {
    summary:
      'The JSON text with a value set or added at each path, and every other byte as it was. ' +
      'Paths also take `[*]`, `.*` and `..key`.',
    example: { sql: `json_set('{"z": 1.50}', '$.tags', array('new'))`, result: '{"z": 1.50, "tags": ["new"]}' },
  }),
  editor('replace', false, {
    summary: 'As `json_set`, but only where the path exists.',
    example: { sql: `json_replace('[{"pin": 1234}, {}]', '$..pin', '***')`, result: '[{"pin": "***"}, {}]' },
  }),
  editor('remove', false, {
    summary: 'The JSON text without what is at these paths, and with every other byte as it was.',
    example: { sql: `json_remove('{"z": 1.50, "debug": true}', '$.debug')`, result: '{"z": 1.50}' },
  }),
  editor('set', true, {
    summary: 'As `json_set`, but NULL for text that is not JSON.',
    example: { sql: "try_json_set('[1, 2', '$[0]', 5)", result: 'NULL' },
  }),
  editor('replace', true, {
    summary: 'As `json_replace`, but NULL for text that is not JSON.',
    example: { sql: "try_json_replace('[1, 2]', '$[*]', 0)", result: '[0, 0]' },
  }),
  editor('remove', true, {
    summary: 'As `json_remove`, but NULL for text that is not JSON.',
    example: { sql: "try_json_remove('no JSON', '$.debug')", result: 'NULL' },
  }),
];
