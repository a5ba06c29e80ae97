import { brand } from './brand.js';
import { bounded } from './brief.js';
import type { Condition } from './conditions.js';
import { pointAt, type Span } from './excerpt.js';
import { maskSecrets, redactSecrets } from './redact.js';

export type { Span };

/** What a query ran out of. `size` is that of a statement, a value, a record or a result. */
export type Limit = 'time' | 'memory' | 'size';

export interface ErrorDetails {
  readonly at?: Span;
  /** What to try. */
  readonly hint?: string;
  readonly cause?: unknown;
  /** For `RESOURCE_LIMIT_EXCEEDED`. The default is `size`. */
  readonly limit?: Limit;
}

/** With the excerpt, these keep a message within about 20 lines of a screen. */
const [LONGEST_REASON, MOST_REASON_LINES] = [900, 10];
const [LONGEST_HINT, MOST_HINT_LINES] = [500, 6];

/** Every failure of jsql. The message says what is wrong, where, and what to try. */
export class JsqlError extends Error {
  /** Spark's name for the failure where it has one, such as `DIVIDE_BY_ZERO`. */
  readonly condition: Condition | (string & {});
  /** What is wrong, without the place or the hint. */
  readonly reason: string;
  /** What to try, if anything is known. */
  readonly hint: string | undefined;
  /** The SQL text at fault, if it is known. A password in it is starred out. */
  readonly at: Span | undefined;
  /** Which limit was passed, if the condition is `RESOURCE_LIMIT_EXCEEDED`. */
  readonly limit: Limit | undefined;

  /** @internal */
  constructor(
    condition: Condition,
    told: string,
    { at: span, hint: advice, cause, limit = 'size' }: ErrorDetails = {},
  ) {
    // A URL that was written in the wrong place may be quoted as a name.
    const safe = /postgres(ql)?:|:\/\//i.test(told) ? redactSecrets(told) : told;
    const reason = bounded(safe, LONGEST_REASON, MOST_REASON_LINES);
    const hint = advice && bounded(advice, LONGEST_HINT, MOST_HINT_LINES);
    const at = span && { ...span, text: maskSecrets(span.text) };
    const lines = [`[${condition}] ${reason}`, at && pointAt(at), hint];
    super(lines.filter(Boolean).join('\n'), cause === undefined ? undefined : { cause });
    this.name = 'JsqlError';
    this.condition = condition;
    this.reason = reason;
    this.hint = hint;
    this.at = at;
    this.limit = condition === 'RESOURCE_LIMIT_EXCEEDED' ? limit : undefined;
  }
}

brand(JsqlError, 'JsqlError');

export function fail(condition: Condition, reason: string, details?: ErrorDetails): never {
  throw new JsqlError(condition, reason, details);
}

export function unsupported(what: string, details?: ErrorDetails): never {
  return fail('UNSUPPORTED_FEATURE', `${what} is not supported.`, details);
}

/** Gives a `JsqlError` a place, unless it has one. Anything else passes through. */
export function locate(error: unknown, at: Span | undefined): unknown {
  if (!at || !(error instanceof JsqlError) || error.at) return error;
  const { hint, cause, limit } = error;
  return new JsqlError(error.condition as Condition, error.reason, { at, hint, cause, limit });
}

/** What leaves jsql: the runtime's own limits get a condition, and any other surprise is a bug. */
export function toJsqlError(error: unknown): JsqlError {
  if (error instanceof JsqlError) return error;
  const text = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && text.includes('call stack')) {
    return new JsqlError('RESOURCE_LIMIT_EXCEEDED', 'The query or its data is nested too deeply.', { cause: error });
  }
  if (
    /Invalid (string|array|typed array) length|allocation failed|maximum size exceeded|Cannot create a string longer/.test(
      text,
    )
  ) {
    return new JsqlError('RESOURCE_LIMIT_EXCEEDED', 'A value is too large to hold in memory.', {
      cause: error,
      limit: text.includes('allocation') ? 'memory' : 'size',
    });
  }
  if (error instanceof Error && error.name === 'CompileError') {
    const hint = "A page's Content-Security-Policy must allow 'wasm-unsafe-eval' in `script-src`.";
    return new JsqlError('UNSUPPORTED_FEATURE', 'jsql needs WebAssembly with SIMD, which is refused here.', {
      hint,
      cause: error,
    });
  }
  return new JsqlError('INTERNAL_ERROR', `This is a bug in jsql: ${text}`, { cause: error });
}
