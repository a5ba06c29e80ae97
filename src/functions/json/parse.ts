/** The work of `from_json`, a row at a time. */
import { converter } from '../../json/convert.js';
import { readDocument } from '../../json/document.js';
import { sourceText, type JsonNode } from '../../json/node.js';
import type { JsonOptions } from '../../json/options.js';
import { skipBlank } from '../../json/reader.js';
import { briefType } from '../../types/brief.js';
import { type DataType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { malformed } from './documents.js';

/** The place of the field that takes the text of bad records, or -1. An inferred schema has no such field. */
export function corruptField(type: DataType, options: JsonOptions): number {
  if (type.kind !== 'struct' || options.lossless) return -1;
  return type.fields.findIndex((each) => each.name === options.columnNameOfCorruptRecord);
}

/** The converter for a whole document. */
function rootConverter(type: DataType, options: JsonOptions): ReturnType<typeof converter> {
  if (type.kind === 'struct' && options.singleVariantColumn !== undefined) {
    const index = type.fields.findIndex((each) => each.name === options.singleVariantColumn);
    const convert = converter(type.fields[index].type, options);
    return (node, bytes, mismatch) => type.fields.map((_, i) => (i === index ? convert(node, bytes, mismatch) : null));
  }
  const convert = converter(type, options);
  const wrapsObjects = type.kind === 'array' && type.element.kind === 'struct';
  return (node, bytes, mismatch) => {
    if (node.kind === 'null' && type.kind !== 'variant' && !options.lossless) mismatch(node, type);
    const wrapped = wrapsObjects && node.kind === 'object';
    return convert(
      wrapped ? { kind: 'array', start: node.start, end: node.end, items: [node] } : node,
      bytes,
      mismatch,
    );
  };
}

function misfit(node: JsonNode, bytes: Uint8Array, type: DataType): string {
  const what =
    node.kind === 'object' || node.kind === 'array' ? `An ${node.kind}` : sourceText(node, bytes).slice(0, 40);
  return `${what} does not fit the type ${briefType(type)}.`;
}

export function jsonParser(type: DataType, options: JsonOptions): (json: string) => Value {
  const convert = rootConverter(type, options);
  const corrupt = corruptField(type, options);
  const refuse = (json: string, cause: string): never =>
    malformed('from_json', json, cause, "Use the mode 'PERMISSIVE' to get NULL instead.");
  return (json) => {
    const bytes = encodeUtf8(json);
    const root = readDocument(bytes, 0, bytes.length, options);
    let bad = false;
    let value: Value = null;
    if ('fault' in root) {
      if (skipBlank(bytes, 0, bytes.length, options) === bytes.length) return null;
      if (options.mode === 'FAILFAST') refuse(json, root.fault);
      bad = true;
    } else {
      value = convert(root, bytes, (node, wanted) => {
        if (options.mode === 'FAILFAST') refuse(json, misfit(node, bytes, wanted));
        bad = true;
      });
    }
    if (type.kind !== 'struct' || (value === null && !bad)) return value;
    const row = (value as readonly Value[] | null) ?? type.fields.map(() => null);
    return corrupt < 0 ? row : row.with(corrupt, bad ? json : null);
  };
}
