/** The paths of the editing functions, which may match many places: `$.items[*].price`, `$.env.*`, `$..password`. */
import { fail } from '../../types/errors.js';
import { MAX_STEPS } from '../kernel/edit-layout.js';
import type { Step } from '../path.js';

export interface EditStep {
  readonly into: 'object' | 'array';
  /** A wildcard has none. */
  readonly name: Step | undefined;
  /** Written with `..`: the step may be taken at any depth. */
  readonly anyDepth: boolean;
}

export type EditPath = readonly EditStep[];

/** The kernel has room to unescape a key of this length. */
const MAX_LENGTH = 100_000;
/** The groups are a name after dots, an index, and a name in single or double quotes. */
const STEP = /\.\.?([^.[]+)|(?:\.\.)?\[(?:(\*|\d+)|'([^']*)'|("(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"))\]/y;

export function parseEditPath(text: string): EditPath {
  if (text.length > MAX_LENGTH) fail('INVALID_JSON_PATH', `A path has at most ${MAX_LENGTH} characters.`);
  if (!text.startsWith('$')) invalid(text, 0);
  const steps: EditStep[] = [];
  for (let at = 1; at < text.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    steps.push(stepOf(STEP.exec(text) ?? invalid(text, at)));
  }
  return steps.length <= MAX_STEPS ? steps : fail('INVALID_JSON_PATH', `A path has at most ${MAX_STEPS} steps.`);
}

function stepOf(match: RegExpExecArray): EditStep {
  const [, bare, index, singleQuoted, doubleQuoted] = match as (string | undefined)[];
  const anyDepth = match[0].startsWith('..');
  if (index !== undefined) return { into: 'array', name: index === '*' ? undefined : Number(index), anyDepth };
  const quoted = doubleQuoted === undefined ? singleQuoted : (JSON.parse(doubleQuoted) as string);
  return { into: 'object', name: bare === '*' ? undefined : (bare ?? quoted), anyDepth };
}

function invalid(text: string, at: number): never {
  return fail('INVALID_JSON_PATH', `'${text}' is not a JSON path, from character ${at + 1} on.`, {
    hint: "Start with `$`, and go on with steps such as `.name`, `['a name']`, `[0]`, `[*]`, `.*` and `..name`.",
  });
}
