/** Checks of the arguments of functions that read and write JSON. */
import type { JsonOptions } from '../../json/options.js';
import { parseSchema } from '../../parser/index.js';
import { briefType } from '../../types/brief.js';
import { STRING, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { MapValue } from '../../types/value.js';
import { typeMismatch } from '../checks.js';
import { castTo } from '../coercion.js';
import type { Call } from '../definition.js';
import type { Expr } from '../expr.js';

const HINTS: Partial<Record<`${DataType['kind']} for ${DataType['kind']}`, string>> = {
  'struct for string':
    'It is parsed already: reach its fields with dots, as in `a.b`, or make text of it with `to_json`.',
  'array for string': 'It is parsed already: use `a[0]` or `explode`, or make text of it with `to_json`.',
  'map for string': "It is parsed already: use `m['key']`, or make text of it with `to_json`.",
  'variant for string': 'Reach into a variant with `v:key` or `variant_get`, or make text of it with `to_json`.',
  'string for variant': 'Make a variant of JSON text with `parse_json`.',
  'struct for variant': 'Make a variant of it with `to_variant_object`.',
};

/** An argument that must have this type already, or be a bare NULL. */
export function exactArgument(call: Call, index: number, type: DataType = STRING): Expr {
  const arg = call.args[index];
  if (arg.type.kind === type.kind) return arg;
  if (arg.type.kind === 'void') return castTo(arg, type, call.settings);
  const reason = `Argument ${index + 1} of \`${call.name}\` must be ${briefType(type)}, but it is ${briefType(arg.type)}.`;
  return typeMismatch('UNEXPECTED_INPUT_TYPE', reason, HINTS[`${arg.type.kind} for ${type.kind}`]);
}

/** The type that a constant string spells. */
export function schemaArgument(call: Call, index: number): DataType {
  const arg = call.args[index];
  const text = arg.type.kind === 'string' ? call.constant(arg) : undefined;
  if (typeof text === 'string') return parseSchema(text);
  return fail('INVALID_SCHEMA.NON_STRING_LITERAL', `The schema of \`${call.name}\` must be a constant string.`, {
    hint: "Write it like 'id INT, tags ARRAY<STRING>'.",
  });
}

export type OptionPairs = readonly (readonly [string, string])[];

/** The entries of a constant map of strings; none if the argument is left out. */
export function optionsArgument(call: Call, index: number): OptionPairs {
  if (index >= call.args.length) return [];
  const { type } = call.args[index];
  const hint = "Write them like map('mode', 'FAILFAST').";
  const map = type.kind === 'map' ? (call.constant(call.args[index]) as MapValue | null | undefined) : undefined;
  if (type.kind !== 'map' || !map) {
    return fail('INVALID_OPTIONS.NON_MAP_FUNCTION', `The options of \`${call.name}\` must be a constant map.`, {
      hint,
    });
  }
  if (type.key.kind !== 'string' || type.value.kind !== 'string' || map.values.includes(null)) {
    fail('INVALID_OPTIONS.NON_STRING_TYPE', `The options of \`${call.name}\` must all be strings.`, { hint });
  }
  return map.keys.map((key, i) => [key as string, map.values[i] as string]);
}

/** Checks what a function that reads records as `type` is told to do with bad ones. */
export function checkRecordOptions({ name }: Call, type: DataType, options: JsonOptions): void {
  if (options.mode === 'DROPMALFORMED') {
    fail('PARSE_MODE_UNSUPPORTED', `\`${name}\` cannot drop rows.`, { hint: 'Use the mode PERMISSIVE or FAILFAST.' });
  }
  const column = options.columnNameOfCorruptRecord;
  if (type.kind === 'struct' && type.fields.some((each) => each.name === column && each.type.kind !== 'string')) {
    fail(
      'INVALID_CORRUPT_RECORD_TYPE',
      `The field \`${column}\` takes the text of bad records, so it must be a STRING.`,
    );
  }
}
