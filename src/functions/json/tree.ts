/** `json_tree`: a row for each node of a document. */
import { readWholeDocument } from '../../json/document.js';
import { isNumberNode, type JsonNode } from '../../json/node.js';
import { exactText, stepText } from '../../json/path.js';
import { field, isNested, STRING, structType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { checkSize } from '../checks.js';
import { generator, type EvalContext } from '../definition.js';
import { exactArgument } from './arguments.js';
import { FIXED_SYNTAX, malformedAt } from './documents.js';

function typeOf(node: JsonNode): string {
  if (isNumberNode(node)) return 'number';
  return node.kind === 'true' || node.kind === 'false' ? 'boolean' : node.kind;
}

function treeRows(json: string, context: EvalContext): Value[][] {
  const bytes = encodeUtf8(json);
  const root = readWholeDocument(bytes, FIXED_SYNTAX);
  if ('fault' in root) {
    const hint = 'To pass over such text, write json_tree(if(try_parse_json(x) IS NULL, NULL, x)).';
    return malformedAt('json_tree', bytes, root, hint);
  }
  const rows: Value[][] = [];
  let pathsSize = 0;
  const visit = (node: JsonNode, path: string, key: string | null): void => {
    // Each path repeats those above it, so together they can be far larger than the document.
    checkSize((pathsSize += path.length), 'json_tree', context);
    rows.push([path, key, typeOf(node), 'items' in node ? null : exactText(node, bytes)]);
    if (!('items' in node)) return;
    node.items.forEach((item, index) => {
      const step = node.kind === 'object' ? node.keys[index] : index;
      visit(item, path + stepText(step), String(step));
    });
  };
  visit(root, '$', null);
  return rows;
}

export const jsonTree = generator({
  names: ['json_tree'],
  signature: 'json',
  summary: 'A row of `path`, `key`, `type` and `value` for each node of the JSON, in the order of the text.',
  example: {
    sql: `json_tree('{"ids": [1.50]}')`,
    result: '$\tNULL\tobject\tNULL\n$.ids\tids\tarray\tNULL\n$.ids[0]\t0\tnumber\t1.50',
  },
  extension: true,
  params: ['any'],
  returns(call) {
    const [json] = call.args;
    const isParsed = isNested(json.type) || json.type.kind === 'variant';
    const columns = [
      field('path', STRING, false),
      field('key', STRING),
      field('type', STRING, false),
      field('value', STRING),
    ];
    return { type: structType(columns), args: [isParsed ? call.call('to_json', json) : exactArgument(call, 0)] };
  },
  rows: (_, context) => (json: string | null) => (json === null ? [] : treeRows(json, context)),
});
