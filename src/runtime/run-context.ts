/** What one run of a query gives to its functions and sources. */
import type { RowEncoding } from '../json/write.js';
import type { ExecutionContext } from '../executor/context.js';
import type { BlockFormat } from '../planner/physical/plan.js';
import { unsupported } from '../types/errors.js';
import type { EvalContext, FunctionDefinition } from '../functions/definition.js';
import { Meter } from '../vectors/meter.js';
import type { Settings } from '../types/settings.js';
import type { ReadContext } from '../planner/table.js';
import type { Warning } from '../types/warning.js';
import type { Value } from '../types/value.js';
import { heapWatchdog } from './heap.js';
import type { Limits } from './limits.js';
import { canceled, MAX_DELAY, outOfTime, untilAborted, untilTimeout } from './stopping.js';
import type { Machine } from './machine.js';

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** In milliseconds. It takes the place of the session's. */
  readonly timeout?: number;
  /** Bytes done in the current pass over an input, and in all. */
  readonly onProgress?: (done: number, total: number) => void;
  /** The values of a prepared query's parameters. */
  readonly parameters?: ReadonlyMap<string | number, Value>;
  /** Asks for the rows as text. See `Result.encoding`. */
  readonly encoding?: RowEncoding;
  /** Says that the rows go to one file of this format, so that they may come as its blocks. */
  readonly blocks?: BlockFormat;
  /** Says that the rows go to partition folders, so that they must come sorted by these columns. */
  readonly partitionBy?: readonly string[];
}

export interface RunSurroundings {
  readonly settings: Settings;
  readonly limits: Limits;
  readonly machine: Machine;
  readonly currentDatabase: string;
  readonly userFunctions: ReadonlyMap<string, FunctionDefinition>;
  readonly onWarning: (warning: Warning) => void;
  /** In milliseconds. A worker thread takes the main thread's. */
  readonly startedAt?: number;
}

export type RunContext = EvalContext &
  ReadContext &
  Pick<ExecutionContext, 'encodeBlocks'> & { readonly surroundings: RunSurroundings; readonly options: RunOptions };

/** The same options, with a signal that also aborts when the time is up. */
export function withTimeLimit(options: RunOptions, milliseconds: number, machine: Machine): RunOptions {
  if (milliseconds > MAX_DELAY) return options;
  const timer = new AbortController();
  machine.after(milliseconds, () => timer.abort(outOfTime(milliseconds)));
  return { ...options, signal: options.signal ? AbortSignal.any([options.signal, timer.signal]) : timer.signal };
}

/** How long a query may keep the event loop to itself. */
const TURN_MILLISECONDS = 20;

export function runContext(surroundings: RunSurroundings, options: RunOptions): RunContext {
  const {
    settings,
    limits,
    machine,
    currentDatabase,
    userFunctions,
    onWarning,
    startedAt: started = Date.now(),
  } = surroundings;
  const { signal, onProgress, parameters } = options;
  let lastTurn = started;
  let told: Set<string> | undefined;
  const watchHeap = machine.heap && heapWatchdog(machine.heap, limits, started);
  const checkTime = (): void => {
    if (signal?.aborted) throw canceled(signal);
    if (limits.milliseconds === Infinity && !limits.sandboxed) return;
    const now = Date.now();
    watchHeap?.(now);
    if (now - started > limits.milliseconds) throw outOfTime(limits.milliseconds);
  };
  return {
    run: {},
    surroundings,
    options,
    settings,
    signal,
    currentDatabase,
    checkTime,
    now: started * 1000,
    sandboxed: limits.sandboxed,
    maxValueSize: limits.maxValueSize,
    meter: limits.sandboxed
      ? new Meter(limits.memory / 2, 'The values of one step of the query take', 'memory')
      : undefined,
    currentUser: limits.sandboxed ? undefined : machine.user(),
    parameter: (key) => parameters?.get(key) ?? null,
    userFunction: (name) => userFunctions.get(name),
    encodeBlocks: machine.encodeBlocks ?? (() => unsupported('Writing files here')),
    progress: onProgress ?? (() => {}),
    warn(warning) {
      if (told?.has(warning.message)) return;
      (told ??= new Set()).add(warning.message);
      onWarning(warning);
    },
    wait: (work) => untilTimeout(untilAborted(work, signal), started, limits.milliseconds),
    checkpoint() {
      checkTime();
      if (Date.now() - lastTurn < TURN_MILLISECONDS) return undefined;
      return machine.nextTurn().then(() => {
        lastTurn = Date.now();
        checkTime();
        watchHeap?.(lastTurn);
      });
    },
  };
}
