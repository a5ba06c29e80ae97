/** The functions that change a part of a variant. */
import { MAX_DEPTH } from '../../json/faults.js';
import { parsePath, plainSteps, stepText, type Step } from '../../json/path.js';
import { briefType } from '../../types/brief.js';
import { BOOLEAN, VARIANT } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value, Variant } from '../../types/value.js';
import { variantChild } from '../../types/variant.js';
import { MAX_INT } from '../aggregate/arguments.js';
import { checkLength } from '../array/elements.js';
import { canCast } from '../cast/index.js';
import { toVariant } from '../cast/variant.js';
import { constantArgument, rememberLast, typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import { literal, type Expr } from '../expr.js';
import { exactArgument } from '../json/arguments.js';
import { changed, spliced, withChild, withoutChild, withoutNulls, type Conflict } from './changes.js';

const TRUE = literal(true, BOOLEAN);

function targetPath(name: string, text: string): readonly Step[] {
  const steps = plainSteps(parsePath(text, 'variant'));
  const least = name.endsWith('append') ? 0 : 1;
  const isValid = steps?.every((step) => typeof step === 'string' || step <= MAX_INT);
  if (steps && isValid && steps.length >= least && steps.length <= MAX_DEPTH) return steps;
  return fail('INVALID_VARIANT_PATH', `'${text}' is not a path that \`${name}\` takes.`, {
    hint: "Start with `$`, and go on with steps such as `.name`, `['a name']` and `[0]`.",
  });
}

/** A constant switch that is on by default. */
function switchArgument(call: Call, index: number): Expr {
  if (index >= call.args.length) return TRUE;
  const arg = exactArgument(call, index, BOOLEAN);
  constantArgument(call, index);
  return arg;
}

function reject(name: string, path: readonly Step[], { conflict, depth }: Conflict): never {
  const place = `$${path.slice(0, depth).map(stepText).join('')}`;
  const hint = `Use \`try_${name}\` to get NULL instead.`;
  if (conflict === 'duplicate') fail('VARIANT_DUPLICATE_KEY', `The variant has a value at ${place} already.`, { hint });
  const wanted = typeof path[depth] === 'string' ? 'an object' : 'an array';
  return fail('VARIANT_PATH_TYPE_MISMATCH', `\`${name}\` needs ${wanted} at ${place}, and finds another value.`, {
    hint,
  });
}

interface Editor extends Pick<ScalarFunction, 'summary' | 'example' | 'named'> {
  readonly name: string;
  /** A call that fails without `try_`. */
  readonly failing: string;
  readonly hasSwitch?: boolean;
  /** Whether an index past the end makes an array longer. */
  readonly pads: boolean;
  edit(variant: Variant, path: readonly Step[], value: Variant, isOn: boolean): Variant | Conflict;
}

/** A function and its `try_` form. */
function withTry({ name, failing, hasSwitch, pads, edit, summary, example, named }: Editor): FunctionDefinition[] {
  return [false, true].map((isTry) =>
    scalar({
      names: [isTry ? `try_${name}` : name],
      signature: `variant, path, value${hasSwitch ? '[, create_if_missing]' : ''}`,
      summary: isTry ? `As \`${name}\`, but NULL where the path does not fit the variant.` : summary,
      example: isTry ? { sql: `try_${failing}`, result: 'NULL' } : example,
      params: hasSwitch ? ['any', 'any', 'any', 'any'] : ['any', 'any', 'any'],
      optional: hasSwitch ? 1 : 0,
      named,
      mayGiveNull: isTry,
      returns(call) {
        const args = [exactArgument(call, 0, VARIANT), exactArgument(call, 1), call.args[2]];
        if (!canCast(args[2].type, VARIANT, 'ansi')) {
          const hint = 'Make a variant of a struct or a map with `to_variant_object`.';
          typeMismatch('CAST_WITHOUT_SUGGESTION', `${briefType(args[2].type)} cannot be cast to VARIANT.`, hint);
        }
        // As in Spark, a constant path is checked before any row, unless a NULL makes the whole call NULL.
        if (args[1].kind === 'literal' && call.args.every(({ type }) => type.kind !== 'void') && args[1].value !== null)
          targetPath(call.name, args[1].value as string);
        return { type: VARIANT, args: hasSwitch ? [...args, switchArgument(call, 3)] : args };
      },
      row(call, context) {
        const pathOf = rememberLast((text: string) => targetPath(call.name, text));
        const convert = toVariant(call.args[2].type);
        return (variant: Variant, text: string, value: Value, isOn = true) => {
          const path = pathOf(text);
          if (pads && isOn) checkLength(indexTotal(path), call.name, context);
          const result = edit(variant, path, convert(value), isOn);
          if (!('conflict' in result)) return result;
          return isTry ? null : reject(name, path, result);
        };
      },
    }),
  );
}

/** At most this many nulls fill up the arrays along the path. */
function indexTotal(path: readonly Step[]): number {
  return path.reduce<number>((total, step) => (typeof step === 'number' ? total + step : total), 0);
}

export const editingFunctions: readonly FunctionDefinition[] = [
  ...withTry({
    name: 'variant_set',
    summary: 'The variant with the value at the path. What is missing is made, unless `create_if_missing` is false.',
    example: { sql: `variant_set(parse_json('{"id": 7}'), '$.geo.lat', 59.9)`, result: '{"geo":{"lat":59.9},"id":7}' },
    failing: "variant_set(parse_json('[]'), '$.id', 7)",
    named: [{ name: 'v' }, { name: 'path' }, { name: 'val' }, { name: 'create_if_missing', default: TRUE }],
    hasSwitch: true,
    pads: true,
    edit: (variant, path, value, creates) =>
      changed(variant, path, {
        creates,
        apply: (parent, step) => (creates || variantChild(parent, step) ? withChild(parent, step, value) : parent),
      }),
  }),
  ...withTry({
    name: 'variant_insert',
    summary: 'The variant with a new field, or with an element put in before an index. A key that exists is an error.',
    example: { sql: "variant_insert(parse_json('[10, 30]'), '$[1]', 20)", result: '[10,20,30]' },
    failing: `variant_insert(parse_json('{"id": 7}'), '$.id', 8)`,
    pads: true,
    edit: (variant, path, value) =>
      changed(variant, path, {
        creates: true,
        apply(parent, step) {
          if (typeof step === 'number') return spliced(parent, step, 0, value);
          return variantChild(parent, step)
            ? { conflict: 'duplicate', depth: path.length }
            : withChild(parent, step, value);
        },
      }),
  }),
  ...withTry({
    name: 'variant_array_append',
    summary: 'The variant with the value added to the end of the array at the path. A missing path changes nothing.',
    example: { sql: `variant_array_append(parse_json('{"ids": [4]}'), '$.ids', 5)`, result: '{"ids":[4,5]}' },
    failing: "variant_array_append(parse_json('{}'), '$', 5)",
    pads: false,
    // One more step, to any index, makes the array the container that is changed.
    edit: (variant, path, value) =>
      changed(variant, [...path, 0], { creates: false, apply: (list) => spliced(list, list.items.length, 0, value) }),
  }),
  scalar({
    names: ['variant_delete'],
    signature: 'variant, path, …',
    summary: 'The variant without what is at these paths, from left to right. A NULL or missing path changes nothing.',
    example: { sql: `variant_delete(parse_json('{"id": 7, "at": [4, 5]}'), '$.id', '$.at[0]')`, result: '{"at":[5]}' },
    params: ['any', 'any'],
    rest: 'any',
    seesNulls: true,
    returns(call) {
      const args = call.args.map((_, i) => (i === 0 ? exactArgument(call, 0, VARIANT) : exactArgument(call, i)));
      return { type: VARIANT, args, nullable: args[0].nullable };
    },
    row(call) {
      const parsers = call.args.slice(1).map(() => rememberLast((text: string) => targetPath(call.name, text)));
      const deleted = (variant: Variant, text: string | null, i: number): Variant => {
        if (text === null) return variant;
        const result = changed(variant, parsers[i](text), { creates: false, apply: withoutChild });
        return 'conflict' in result ? variant : result;
      };
      return (variant: Variant | null, ...paths: (string | null)[]) => variant && paths.reduce(deleted, variant);
    },
  }),
  scalar({
    names: ['variant_strip_nulls'],
    signature: 'variant[, include_arrays]',
    summary: 'The variant without its nulls, at any depth. Arrays keep theirs if `include_arrays` is false.',
    example: { sql: `variant_strip_nulls(parse_json('{"id": null, "at": [4, null]}'))`, result: '{"at":[4]}' },
    params: ['any', 'any'],
    optional: 1,
    named: [{ name: 'v' }, { name: 'include_arrays', default: TRUE }],
    returns: (call) => ({ type: VARIANT, args: [exactArgument(call, 0, VARIANT), switchArgument(call, 1)] }),
    row: () => withoutNulls,
  }),
];
