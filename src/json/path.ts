/** Paths into JSON, such as `$.items[0]['unit price']`, and what each way of extracting makes of them. */
import { quoteJson } from '../types/json-text.js';
import { compactJson, escapeSurrogates, sourceText, stringOf, type JsonNode } from './node.js';

/** A key, or an index from 0. */
export type Step = string | number;

/** `[*]`: every element of an array. */
const EVERY = null;
export type PathStep = Step | typeof EVERY;

/** The groups of a step's syntax: an index, a name after a dot, and names in brackets. None matches for `[*]`. */
const STEP_SYNTAX = {
  // `get_json_object` skips space before a name. Its `.*` and `['*']` never match, which is as good as invalid.
  hive: /\[\*\]|\[\s*(\d+)\]|\.(?!\*)\s*([^\s.[][^.[]*)|\['(?!\*')\s*([^\s'][^']*)'\]/y,
  variant: /\[\*\]|\[(\d+)\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/y,
};

export function parsePath(text: string, dialect: keyof typeof STEP_SYNTAX): readonly PathStep[] | undefined {
  if (!text.startsWith('$')) return undefined;
  const syntax = STEP_SYNTAX[dialect];
  const steps: PathStep[] = [];
  for (syntax.lastIndex = 1; syntax.lastIndex < text.length;) {
    const match = syntax.exec(text);
    if (!match) return undefined;
    const [, index, afterDot, singleQuoted, doubleQuoted] = match as (string | undefined)[];
    steps.push(index === undefined ? (afterDot ?? singleQuoted ?? doubleQuoted ?? EVERY) : Number(index));
  }
  return steps;
}

/** A step as `get_json_object` takes it. The few keys that it cannot name get double quotes, which `json_set` takes. */
export function stepText(step: Step): string {
  if (typeof step === 'number') return `[${step}]`;
  if (/^[\p{L}\p{N}_$@-]+$/u.test(step)) return `.${step}`;
  if (/^[^\s'][^']*$/.test(step) && step !== '*') return `['${step}']`;
  return /^[^\s.[*][^.[]*$/.test(step) ? `.${step}` : `[${quoteJson(step)}]`;
}

/** The steps, if they lead to one place only. */
export function plainSteps(path: readonly PathStep[] | undefined): readonly Step[] | undefined {
  return path && !path.includes(EVERY) ? (path as readonly Step[]) : undefined;
}

/** How matches are written: a string bare, a string in quotes, or with arrays spread into their elements. */
type Style = 'bare' | 'quoted' | 'spread';

/** The result of `get_json_object`. */
export function hiveExtract(root: JsonNode, bytes: Uint8Array, steps: readonly PathStep[]): string | null {
  /** How many wildcards are holding their matches back, to see if there are several. Spark escapes no emoji there. */
  let gathering = 0;

  /** Adds the texts of the matches to `out`, and tells whether there were any. */
  function walk(node: JsonNode, depth: number, style: Style, out: string[]): boolean {
    if (depth === steps.length) {
      if (node.kind === 'array' && style === 'spread') return walkEach(node.items, depth, style, out) > 0;
      if (node.kind === 'string' && style === 'bare') out.push(stringOf(node, bytes));
      else out.push(gathering > 0 ? compactJson(node, bytes) : escapeSurrogates(compactJson(node, bytes)));
      return true;
    }
    const step = steps[depth];
    if (typeof step === 'string') {
      if (node.kind !== 'object') return false;
      return node.items.some(
        (item, i) => node.keys[i] === step && item.kind !== 'null' && walk(item, depth + 1, style, out),
      );
    }
    if (node.kind !== 'array') return false;
    if (step === EVERY) return walkEvery(node.items, depth + 1, style, out);
    return (
      step < node.items.length && walk(node.items[step], depth + 1, steps[depth + 1] === EVERY ? 'quoted' : style, out)
    );
  }

  function walkEvery(items: readonly JsonNode[], next: number, style: Style, out: string[]): boolean {
    const twice = steps[next] === EVERY;
    const texts: string[] = [];
    const inner = twice || style === 'spread' ? 'spread' : 'quoted';
    const gathers = !twice && style !== 'quoted';
    gathering += Number(gathers);
    const matched = walkEach(items, twice ? next + 1 : next, inner, texts);
    gathering -= Number(gathers);
    if (!gathers || matched > 1) out.push(`[${texts.join(',')}]`);
    else if (matched === 1) out.push(texts.join(','));
    return matched > 0;
  }

  function walkEach(items: readonly JsonNode[], depth: number, style: Style, out: string[]): number {
    return items.reduce((matched, item) => matched + Number(walk(item, depth, style, out)), 0);
  }

  const out: string[] = [];
  return walk(root, 0, 'bare', out) ? out.join(' ') : null;
}

/** The last value under a key; the element at an index, which counts from the end if it is negative. */
export function childNode(node: JsonNode, step: Step): JsonNode | undefined {
  if (typeof step === 'number') return node.kind === 'array' ? node.items.at(step) : undefined;
  return node.kind === 'object' ? node.items[node.keys.lastIndexOf(step)] : undefined;
}

/** A string without its quotes, NULL for JSON's null, and anything else as it was written. */
export function exactText(node: JsonNode, bytes: Uint8Array): string | null {
  if (node.kind === 'null') return null;
  return node.kind === 'string' ? stringOf(node, bytes) : sourceText(node, bytes);
}

/** The result of `text:path`. A key matches in any case, where none matches exactly. */
export function colonExtract(
  root: JsonNode,
  bytes: Uint8Array,
  steps: readonly PathStep[],
  inArray = false,
): string | null {
  let node: JsonNode | undefined = root;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    if (step === EVERY) {
      if (node.kind !== 'array') return null;
      const rest = steps.slice(at + 1);
      return `[${node.items.map((item) => colonExtract(item, bytes, rest, true) ?? 'null').join(',')}]`;
    }
    node = childNode(node, step) ?? (typeof step === 'string' ? childInAnyCase(node, step) : undefined);
    if (!node) return null;
  }
  return (inArray ? sourceText : exactText)(node, bytes);
}

function childInAnyCase(node: JsonNode, name: string): JsonNode | undefined {
  const lower = name.toLowerCase();
  return node.kind === 'object' ? node.items[node.keys.findLastIndex((key) => key.toLowerCase() === lower)] : undefined;
}
