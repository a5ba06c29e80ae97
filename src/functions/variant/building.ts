/** The functions that make variants. */
import { readDocument } from '../../json/document.js';
import { STANDARD_SYNTAX } from '../../json/options.js';
import { variantOf } from '../../json/variant.js';
import { briefType } from '../../types/brief.js';
import { isNested, VARIANT } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Variant } from '../../types/value.js';
import { canCast } from '../cast/index.js';
import { toVariant } from '../cast/variant.js';
import { typeMismatch } from '../checks.js';
import { scalar, type FunctionDefinition } from '../definition.js';
import { exactArgument } from '../json/arguments.js';
import { malformed } from '../json/documents.js';
import { parseKernel } from './kernels.js';

/** The variant, or why there is none. */
function parseVariant(json: string): Variant | string {
  const bytes = encodeUtf8(json);
  const root = readDocument(bytes, 0, bytes.length, STANDARD_SYNTAX);
  if ('fault' in root) return root.fault;
  let repeated: string | undefined;
  const variant = variantOf(root, bytes, (key) => (repeated = key));
  return repeated === undefined ? variant : `An object has the key ${JSON.stringify(repeated)} twice.`;
}

export const buildingFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['parse_json'],
    signature: 'json',
    summary: 'The variant that a standard JSON text spells. Other text is an error.',
    example: { sql: `parse_json('{"size": 2.50, "id": 7}')`, result: '{"id":7,"size":2.5}' },
    params: ['any'],
    returns: (call) => ({ type: VARIANT, args: [exactArgument(call, 0)] }),
    row: (call) => (json: string) => {
      const variant = parseVariant(json);
      if (typeof variant !== 'string') return variant;
      const hint = 'Use `try_parse_json` to get NULL instead. For options, use `from_json` with the schema VARIANT.';
      return malformed(call.name, json, variant, hint);
    },
    batch: () => parseKernel(() => false),
  }),
  scalar({
    names: ['try_parse_json'],
    signature: 'json',
    summary: 'As `parse_json`, but NULL for text that is not JSON.',
    example: { sql: "try_parse_json('[1, 2')", result: 'NULL' },
    params: ['any'],
    returns: (call) => ({ type: VARIANT, args: [exactArgument(call, 0)], nullable: true }),
    mayGiveNull: true,
    row: () => (json: string) => {
      const variant = parseVariant(json);
      return typeof variant === 'string' ? null : variant;
    },
    batch: () => parseKernel((json) => typeof parseVariant(json) === 'string'),
  }),
  scalar({
    names: ['to_variant_object'],
    signature: 'value',
    summary: 'A struct, a map with string keys or an array as a variant. Structs and maps become objects.',
    example: { sql: "to_variant_object(map('b', array(1), 'a', NULL))", result: '{"a":null,"b":[1]}' },
    params: ['any'],
    returns({ args: [{ type }] }) {
      // A variant can hold just the types that it can be cast to.
      if (isNested(type) && canCast(VARIANT, type, 'ansi')) return { type: VARIANT };
      const hint = isNested(type) ? undefined : 'Use `CAST(… AS VARIANT)` for a single value.';
      return typeMismatch(
        'CAST_WITHOUT_SUGGESTION',
        `${briefType(type)} cannot become a variant object or array.`,
        hint,
      );
    },
    row: (call) => toVariant(call.args[0].type),
  }),
];
