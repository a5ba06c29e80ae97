/** Spark's functions that pick parts out of JSON text. */
import { unquotedText } from '../../json/node.js';
import { hiveExtract, parsePath, plainSteps } from '../../json/path.js';
import { intRange } from '../../vectors/allocate.js';
import { arrayType, field, INT, STRING, structType, type DataType } from '../../types/data-type.js';
import { rememberLast, typeMismatch } from '../checks.js';
import { generator, scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import type { Expr } from '../expr.js';
import { exactArgument } from './arguments.js';
import { extractFrom, pathKernel, type Extractor } from './documents.js';

function overStrings(type: DataType): (call: Call) => Resolution {
  return (call) => ({ type, nullable: true, args: call.args.map((_, index) => exactArgument(call, index)) });
}

function literalText(expr: Expr): string | undefined {
  return expr.kind === 'literal' && typeof expr.value === 'string' ? expr.value : undefined;
}

/** The last value under the key that is not null. */
function tupleField(key: string | null): Extractor<string> {
  return (root, bytes) => {
    if (root.kind !== 'object') return null;
    const node = root.items.findLast((item, i) => root.keys[i] === key && item.kind !== 'null');
    return node ? unquotedText(node, bytes) : null;
  };
}

export const extractionFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['get_json_object'],
    signature: 'json, path',
    summary:
      "The text at a path such as `$.a[0]['b c']`, where `[*]` is every element. " +
      'NULL if nothing is there, or if the JSON or the path is invalid.',
    example: { sql: `get_json_object('{"pets": [{"name": "Rex"}]}', '$.pets[0].name')`, result: 'Rex' },
    params: ['any', 'any'],
    returns: overStrings(STRING),
    mayGiveNull: true,
    row() {
      const pathOf = rememberLast((text: string) => parsePath(text, 'hive'));
      return (json: string, pathText: string) => {
        const path = pathOf(pathText);
        return path ? extractFrom(json, (root, bytes) => hiveExtract(root, bytes, path)) : null;
      };
    },
    batch({ args }, context) {
      const steps = plainSteps(parsePath(literalText(args[1]) ?? '', 'hive'));
      if (!steps) return undefined;
      const style = { quoted: false, nullAsText: typeof steps.at(-1) !== 'string', respelt: true };
      return pathKernel(args[0], steps, style, (root, bytes) => hiveExtract(root, bytes, steps), context);
    },
  }),
  generator({
    names: ['json_tuple'],
    signature: 'json, key, …',
    summary: 'One row with the text under each of these top-level keys, in the columns `c0`, `c1`, ….',
    example: { sql: `json_tuple('{"id": 7, "tags": ["new"]}', 'id', 'tags', 'size')`, result: '7\t["new"]\tNULL' },
    params: ['any', 'any'],
    rest: 'any',
    returns({ args }) {
      if (args.some((arg) => arg.type.kind !== 'string')) {
        typeMismatch('NON_STRING_TYPE', 'Every argument of `json_tuple` must be a STRING.');
      }
      return { type: structType(args.slice(1).map((_, i) => field(`c${i}`, STRING))) };
    },
    rows:
      () =>
      (json: string | null, ...keys: (string | null)[]) => {
        const row = json && extractFrom(json, (root, bytes) => keys.map((key) => tupleField(key)(root, bytes)));
        return [row || keys.map(() => null)];
      },
    batch({ args: [source, ...rest] }, context) {
      const keys = rest.map(literalText);
      if (!keys.every((key) => key !== undefined)) return undefined;
      const style = { quoted: false, nullAsText: false, respelt: true };
      const kernels = keys.map((key) => pathKernel(source, [key], style, tupleField(key), context));
      return (args) => ({ parents: intRange(0, args[0].length), columns: kernels.map((kernel) => kernel(args)) });
    },
  }),
  scalar({
    names: ['json_object_keys'],
    signature: 'json',
    summary: 'The keys of a JSON object, in their order. NULL for any other text.',
    example: { sql: `json_object_keys('{"x": 1, "a": {"deep": 2}}')`, result: '["x","a"]' },
    params: ['any'],
    returns: overStrings(arrayType(STRING)),
    mayGiveNull: true,
    row: () => (json: string) => extractFrom(json, (root) => (root.kind === 'object' ? root.keys : null)),
  }),
  scalar({
    names: ['json_array_length'],
    signature: 'json',
    summary: 'The number of elements of a JSON array. NULL for any other text.',
    example: { sql: `json_array_length('[10, [20, 30], null]')`, result: '3' },
    params: ['any'],
    returns: overStrings(INT),
    mayGiveNull: true,
    row: () => (json: string) => extractFrom(json, (root) => (root.kind === 'array' ? root.items.length : null)),
  }),
];
