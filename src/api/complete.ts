import { withTimeLimit, type RunOptions } from '../runtime/run-context.js';
import { canceled, untilAborted } from '../runtime/stopping.js';
import { completeSql } from '../session/complete/sql.js';
import type { Engine } from '../session/engine.js';
import { checkSandboxedText } from '../session/sandbox.js';
import { typeName } from '../types/data-type.js';
import { badArgument, checkCount, checkText } from './checks.js';

/** One thing that could stand at the cursor. */
export interface Completion {
  /** It replaces the SQL from `start` to the cursor. A function's ends with its opening bracket. */
  readonly text: string;
  readonly kind: 'keyword' | 'function' | 'table' | 'column' | 'field';
  /** Of a column or a field, such as `array<string>`. */
  readonly type: string | undefined;
  readonly start: number;
}

/** @internal */
export async function complete(
  engine: Engine,
  text: string,
  given: number | undefined,
  options: RunOptions,
): Promise<Completion[]> {
  const { limits, platform } = engine;
  const { length } = checkText(text, 'The SQL');
  const cursor = given === undefined ? length : checkCount(given, 'The cursor');
  if (cursor > length) badArgument('The cursor', `a place in the SQL, from 0 to ${length}`, cursor);
  if (limits.sandboxed) checkSandboxedText(text);
  engine.context(options).checkTime();
  // One completion analyzes several queries, which share the time limit.
  const timed = options.timeout === undefined ? withTimeLimit(options, limits.milliseconds, platform) : options;
  const { start, groups } = await untilAborted(completeSql({ engine }, text, cursor, timed), timed.signal);
  if (timed.signal?.aborted) throw canceled(timed.signal);
  return groups
    .flat()
    .map((each) => ({ text: each.text, kind: each.kind, type: each.type && typeName(each.type), start }));
}
