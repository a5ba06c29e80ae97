/** The functions that look into variants. */
import { parsePath, plainSteps, type Step } from '../../json/path.js';
import { briefType } from '../../types/brief.js';
import { asNullable, BOOLEAN, field, INT, STRING, structType, VARIANT } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Variant } from '../../types/value.js';
import { isVariantNull, variantAt } from '../../types/variant.js';
import { canCast } from '../cast/index.js';
import { variantCaster } from '../cast/variant.js';
import { rememberLast, typeMismatch } from '../checks.js';
import {
  generator,
  scalar,
  type Call,
  type FunctionDefinition,
  type GeneratorFunction,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import { exactArgument, schemaArgument } from '../json/arguments.js';
import { partKernel } from './kernels.js';

export function variantPath(text: string): readonly Step[] {
  const steps = plainSteps(parsePath(text, 'variant'));
  if (steps) return steps;
  return fail('INVALID_VARIANT_GET_PATH', `'${text}' is not a path into a variant.`, {
    hint: "Start with `$`, and go on with steps such as `.name`, `['a name']` and `[0]`.",
  });
}

function resolveGet(call: Call): Resolution {
  const type = call.args.length > 2 ? asNullable(schemaArgument(call, 2)) : VARIANT;
  const args = [exactArgument(call, 0, VARIANT), exactArgument(call, 1)];
  if (!canCast(VARIANT, type, 'ansi'))
    typeMismatch('CAST_WITHOUT_SUGGESTION', `VARIANT cannot be cast to ${briefType(type)}.`);
  return { type, args, nullable: true };
}

function getter(mode: 'ansi' | 'try'): Omit<ScalarFunction, 'kind' | 'names' | 'summary' | 'example'> {
  return {
    signature: 'variant, path[, type]',
    params: ['any', 'any', 'any'],
    optional: 1,
    returns: resolveGet,
    mayGiveNull: true,
    row(call, { settings }) {
      const stepsOf = rememberLast(variantPath);
      const cast = variantCaster(call.type, mode, settings);
      return (variant: Variant, path: string) => {
        const found = variantAt(variant, stepsOf(path));
        return found ? cast(found) : null;
      };
    },
    batch(call, context) {
      const [, path] = call.args;
      if (path.kind !== 'literal' || path.value === null) return undefined;
      return partKernel(call, variantPath(path.value as string), mode, context);
    },
  };
}

function exploder(outer: boolean): Omit<GeneratorFunction, 'kind' | 'names' | 'summary' | 'example'> {
  return {
    signature: 'input',
    params: ['any'],
    named: [{ name: 'input' }],
    outer,
    returns: (call) => ({
      type: structType([field('pos', INT, outer), field('key', STRING), field('value', VARIANT, outer)]),
      args: [exactArgument(call, 0, VARIANT)],
    }),
    rows: () => (variant: Variant | null) => {
      if (variant === null || variant.variant === 'scalar') return [];
      return variant.items.map((item, i) => [i, variant.variant === 'object' ? variant.keys[i] : null, item]);
    },
  };
}

export const accessFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['variant_get'],
    summary: 'The part of a variant at a path, cast to the type if one is given. NULL if nothing is there.',
    example: { sql: `variant_get(parse_json('{"ids": [4, "5"]}'), '$.ids[1]', 'int')`, result: '5' },
    ...getter('ansi'),
  }),
  scalar({
    names: ['try_variant_get'],
    summary: 'As `variant_get`, but NULL where the cast fails.',
    example: { sql: `try_variant_get(parse_json('[4, "five"]'), '$', 'array<int>')`, result: '[4,null]' },
    ...getter('try'),
  }),
  scalar({
    names: ['is_variant_null'],
    signature: 'variant',
    summary: "Whether the variant is JSON's null. False for SQL's NULL.",
    example: { sql: `is_variant_null(variant_get(parse_json('[null]'), '$[0]'))`, result: 'true' },
    params: ['any'],
    returns: (call) => ({ type: BOOLEAN, args: [exactArgument(call, 0, VARIANT)], nullable: false }),
    seesNulls: true,
    row: () => (variant: Variant | null) => variant !== null && isVariantNull(variant),
  }),
  scalar({
    names: ['is_valid_variant'],
    signature: 'variant',
    summary: 'Whether a variant is well formed. jsql reads no binary variants, so each of its variants is.',
    example: { sql: `is_valid_variant(parse_json('{"id": 7}'))`, result: 'true' },
    params: ['any'],
    returns: (call) => ({ type: BOOLEAN, args: [exactArgument(call, 0, VARIANT)] }),
    row: () => () => true,
  }),
  generator({
    names: ['variant_explode'],
    summary: 'A row of `pos`, `key` and `value` for each field of an object, or each element of an array.',
    example: { sql: '*', from: `variant_explode(parse_json('{"y": 2, "x": [1]}'))`, result: '0\tx\t[1]\n1\ty\t2' },
    ...exploder(false),
  }),
  generator({
    names: ['variant_explode_outer'],
    summary: 'As `variant_explode`, with a row of NULLs where that gives no rows.',
    example: { sql: '*', from: "variant_explode_outer(parse_json('{}'))", result: 'NULL\tNULL\tNULL' },
    ...exploder(true),
  }),
];
