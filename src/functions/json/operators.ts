/** The operators `:`, `->` and `->>`, on JSON text and on variants. */
import { sourceText } from '../../json/node.js';
import { childNode, colonExtract, exactText, parsePath, plainSteps, type PathStep } from '../../json/path.js';
import { briefType } from '../../types/brief.js';
import { isIntegral, isNested, quoteIfNeeded, STRING, VARIANT } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long, Value, Variant } from '../../types/value.js';
import { variantAt, variantChild } from '../../types/variant.js';
import { variantCaster } from '../cast/variant.js';
import { typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition } from '../definition.js';
import type { CallExpr, Literal } from '../expr.js';
import { variantPath } from '../variant/access.js';
import { partKernel } from '../variant/kernels.js';
import { extractFrom, pathKernel, type Extractor } from './documents.js';
import { pathInNested } from './nested-path.js';

function checkBase({ args: [{ type }] }: Call, operator: string): void {
  if (type.kind === 'string' || type.kind === 'variant' || type.kind === 'void') return;
  if (operator === ':') {
    fail(
      'COLUMN_IS_NOT_VARIANT_TYPE',
      `\`:\` reaches into JSON text or a nested value, but this is ${briefType(type)}.`,
    );
  }
  const reason = `\`${operator}\` reaches into JSON text or a VARIANT, but this is ${briefType(type)}.`;
  const hint = "Reach into a struct with `s.name`, into an array with `a[0]`, and into a map with `m['key']`.";
  typeMismatch('UNEXPECTED_INPUT_TYPE', reason, hint);
}

function isOnVariant({ args }: Pick<CallExpr, 'args'>): boolean {
  return args[0].type.kind === 'variant';
}

function pathText({ args }: Pick<CallExpr, 'args'>): string {
  return (args[1] as Literal).value as string;
}

function colonSteps(call: Pick<CallExpr, 'args'>): readonly PathStep[] {
  return parsePath(pathText(call), 'variant') ?? variantPath(pathText(call));
}

/** Spark gives a path the alias of its last key, which shows in the names of the expressions around it. */
function colonName([base, path]: readonly string[], call: CallExpr): string {
  const key = colonSteps(call).findLast((step) => typeof step === 'string');
  const alias = key === undefined ? '' : ` AS ${quoteIfNeeded(key)}`;
  return `${isOnVariant(call) ? 'variant_get' : 'json_path'}(${base}, ${path})${alias}`;
}

/** Whether the arrow is `->>`. */
function givesText({ args }: Pick<CallExpr, 'args'>): boolean {
  return (args[2] as Literal).value === true;
}

function stepOf(key: Value): string | number {
  return typeof key === 'string' ? key : Number(key as Long);
}

function arrowExtractor(step: string | number, asText: boolean): Extractor<string> {
  return (root, bytes) => {
    const node = childNode(root, step);
    return node ? (asText ? exactText : sourceText)(node, bytes) : null;
  };
}

export const jsonOperators: readonly FunctionDefinition[] = [
  scalar({
    names: ['json_path'],
    internal: true,
    signature: 'json, path',
    summary: 'The operator `:`. It gives a VARIANT from a VARIANT, and text from text, a struct, an array or a map.',
    example: { sql: 'doc:user.ids[1]', from: `VALUES ('{"user": {"ids": [4, 5]}}') AS t(doc)`, result: '5' },
    params: ['any', STRING],
    display: colonName,
    rewrite: (call) => (isNested(call.args[0].type) ? pathInNested(call, colonSteps(call)) : undefined),
    rewriteKeepsName: true,
    returns(call) {
      checkBase(call, ':');
      if (isOnVariant(call) && parsePath(pathText(call), 'variant')?.includes(null)) {
        fail('INVALID_USAGE_OF_STAR_OR_REGEX', '`[*]` works on JSON text, but not on a VARIANT.', {
          hint: 'Use variant_explode, or cast the array to ARRAY<VARIANT> and use transform.',
        });
      }
      return { type: isOnVariant(call) ? VARIANT : STRING, nullable: true };
    },
    mayGiveNull: true,
    row(call) {
      if (isOnVariant(call)) {
        const path = variantPath(pathText(call));
        return (variant: Variant) => variantAt(variant, path) ?? null;
      }
      const steps = colonSteps(call);
      return (json: string) => extractFrom(json, (root, bytes) => colonExtract(root, bytes, steps));
    },
    batch(call, context) {
      if (isOnVariant(call)) return partKernel(call, variantPath(pathText(call)), 'ansi', context);
      const steps = plainSteps(colonSteps(call));
      // The pass over the bytes knows the case of ASCII letters only.
      if (!steps || /[^\0-\x7f]/.test(pathText(call))) return undefined;
      const style = { quoted: false, nullAsText: false, respelt: false };
      return pathKernel(call.args[0], steps, style, (root, bytes) => colonExtract(root, bytes, steps), context);
    },
  }),
  scalar({
    names: ['json_arrow'],
    internal: true,
    signature: 'json, key, asText',
    summary: 'The operators `->` and `->>`: the JSON, or the text, under a key or at an index.',
    example: { sql: `'{"tags": ["a", "b"]}' -> 'tags' ->> -1`, result: 'b' },
    params: ['any', 'any', 'any'],
    display: ([base, key], call) => `(${base} ${givesText(call) ? '->>' : '->'} ${key})`,
    returns(call) {
      const operator = givesText(call) ? '->>' : '->';
      checkBase(call, operator);
      const { type } = call.args[1];
      if (type.kind !== 'string' && type.kind !== 'void' && !isIntegral(type)) {
        const reason = `\`${operator}\` takes a key or an index, but this is ${briefType(type)}.`;
        typeMismatch('UNEXPECTED_INPUT_TYPE', reason);
      }
      return { type: isOnVariant(call) && !givesText(call) ? VARIANT : STRING, nullable: true };
    },
    mayGiveNull: true,
    row(call, { settings }) {
      const asText = givesText(call);
      if (!isOnVariant(call))
        return (json: string, key: Value) => extractFrom(json, arrowExtractor(stepOf(key), asText));
      const cast = variantCaster(call.type, 'ansi', settings);
      return (variant: Variant, key: Value) => {
        const child = variantChild(variant, stepOf(key));
        return child ? cast(child) : null;
      };
    },
    batch(call, context) {
      const [base, key] = call.args;
      if (key.kind !== 'literal' || key.value === null) return undefined;
      const step = stepOf(key.value);
      if (isOnVariant(call)) return partKernel(call, [step], 'ansi', context);
      if (typeof step === 'number' && step < 0) return undefined;
      const asText = givesText(call);
      const style = { quoted: !asText, nullAsText: !asText, respelt: false };
      return pathKernel(base, [step], style, arrowExtractor(step, asText), context);
    },
  }),
];
