/** Reads a string value that holds JSON, as Spark's functions do. */
import { isBlank } from './bytes.js';
import { CAUSES, type JsonFault } from './faults.js';
import type { JsonNode } from './node.js';
import type { JsonSyntax } from './options.js';
import { readValue, skipBlank } from './reader.js';

/** The first value. What follows it is ignored, except that a number must be followed by white space. */
export function readDocument(bytes: Uint8Array, start: number, end: number, syntax: JsonSyntax): JsonNode | JsonFault {
  const read = readValue(bytes, start, end, syntax);
  if ('fault' in read) return read;
  const { node } = read;
  const runsOn = (node.kind === 'integer' || node.kind === 'fraction') && node.end < end && !isBlank(bytes[node.end]);
  return runsOn ? { fault: CAUSES.badNumber, offset: node.start, truncated: false } : node;
}

/** The one value that the bytes hold. Only white space may follow it. */
export function readWholeDocument(bytes: Uint8Array, syntax: JsonSyntax): JsonNode | JsonFault {
  const read = readValue(bytes, 0, bytes.length, syntax);
  if ('fault' in read) return read;
  const offset = skipBlank(bytes, read.end, bytes.length, syntax);
  return offset === bytes.length ? read.node : { fault: 'More text follows the JSON value.', offset, truncated: false };
}
