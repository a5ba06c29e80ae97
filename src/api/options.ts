import type { EngineOptions } from '../session/engine.js';
import { parseSize } from '../runtime/limits.js';
import { SANDBOX_BATCH_SIZE, sandboxLimits } from '../session/sandbox.js';
import { boundedWarning } from '../types/brief.js';
import { fail } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';
import { badArgument, checkCount, checkEntries, checkFunction, checkText } from './checks.js';
import { optionPairs, type OptionValue } from './option-text.js';
import { platform } from '../platform/current.js';

/** Something that the user should know and that did not stop a query, such as malformed records. */
export interface Warning {
  /** Named as the conditions of errors are. */
  readonly condition: string;
  readonly message: string;
}

/** What `createSession` takes. */
export interface SessionOptions {
  /** Settings, as `SET` takes them: `{ 'spark.sql.session.timeZone': 'UTC' }`. */
  readonly config?: Readonly<Record<string, OptionValue>>;
  /** The SQLite file that keeps saved tables and views. Without one, they last as long as the session. */
  readonly db?: string;
  /** Gives BIGINT always as `bigint`, DECIMAL as a string, and TIMESTAMP as an ISO string with microseconds. */
  readonly exact?: boolean;
  /** The most threads for one query. Default: every core, or one with `worker`. */
  readonly threads?: number;
  /** The memory for one query, in bytes or as text such as `'512MB'`. Beyond it, a query spills to temporary files. */
  readonly memoryLimit?: number | string;
  /** The most milliseconds for one query. Default: no limit, or 5,000 in a sandbox. */
  readonly timeout?: number;
  /** For SQL that end users type: it reaches only the registered views, in bounded time and memory. */
  readonly sandbox?: boolean;
  /** Runs queries off the calling thread, where a timeout or a signal stops even one costly row. */
  readonly worker?: boolean;
  /** Runs queries on a Spark cluster, through Spark Connect: `sc://host:15002`. */
  readonly remote?: string;
  /** Hears of warnings. Default: `process.emitWarning`. */
  readonly onWarning?: (warning: Warning) => void;
}

/** @internal */
export const SESSION_OPTIONS: readonly (keyof SessionOptions)[] = [
  'config',
  'db',
  'exact',
  'threads',
  'memoryLimit',
  'timeout',
  'sandbox',
  'worker',
  'remote',
  'onWarning',
];

/** @internal A misspelt option is an error: `sandBox: true` must not pass for a sandbox. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  const [unknown] =
    checkEntries(options as Record<string, unknown>, 'The options').find(([key]) => !known.includes(key)) ?? [];
  if (unknown !== undefined)
    fail('INVALID_ARGUMENT', `There is no option \`${unknown}\`.`, { hint: didYouMean(unknown, known) });
}

function bytesOf(size: number | string): number {
  const bytes = typeof size === 'string' ? parseSize(size) : size;
  return Number.isSafeInteger(bytes) && bytes > 0
    ? bytes
    : badArgument('`memoryLimit`', "a number of bytes, or a size such as '512MB'", size);
}

/** @internal */
export function engineOptions(options: SessionOptions): EngineOptions {
  checkOptionNames(options, SESSION_OPTIONS);
  const {
    config = {},
    db,
    threads,
    memoryLimit,
    sandbox = false,
    worker = false,
    timeout,
    remote,
    onWarning,
  } = options;
  if (typeof sandbox !== 'boolean') badArgument('`sandbox`', 'true or false', sandbox);
  if (typeof worker !== 'boolean') badArgument('`worker`', 'true or false', worker);
  if (sandbox && db !== undefined)
    fail('INVALID_ARGUMENT', 'A sandbox sees only the registered views, so it cannot have a `db`.');
  const memory = memoryLimit === undefined ? undefined : bytesOf(memoryLimit);
  const milliseconds = timeout === undefined ? undefined : checkCount(timeout, '`timeout`', 1);
  const settings = optionPairs(config, '`config`');
  const warn = onWarning === undefined ? platform.warn : checkFunction(onWarning, '`onWarning`');
  return {
    platform,
    worker,
    config: new Map([...(sandbox ? [['jsql.batchSize', String(SANDBOX_BATCH_SIZE)] as const] : []), ...settings]),
    db: db === undefined ? undefined : checkText(db, '`db`'),
    remote: remote === undefined ? undefined : checkText(remote, '`remote`'),
    limits: sandbox
      ? sandboxLimits(memory, milliseconds)
      : {
          // The pool's workers already share the cores.
          ...(worker && { threads: 1 }),
          ...(memory !== undefined && { memory }),
          ...(milliseconds !== undefined && { milliseconds }),
          ...(threads !== undefined && { threads: checkCount(threads, '`threads`', 1) }),
        },
    onWarning: (warning) => warn(boundedWarning(warning)),
  };
}
