/** `--follow`: writes the rows of a query as they change, or redraws its table on a terminal. */
import type { Rows } from '../output/format.js';
import { formatResult, type FormatOptions } from '../output/index.js';
import type { Engine } from '../session/engine.js';
import { follow, type Update } from '../session/follow/index.js';
import type { BoundQuery } from '../session/planner.js';
import { dataKey } from '../types/compare.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Warning } from '../types/warning.js';
import type { Batch } from '../vectors/vector.js';
import { stdout } from './stdio.js';

export interface Display {
  readonly format: string;
  readonly interval: number | undefined;
  options(): FormatOptions;
  warn(warning: Warning): void;
}

/** The frame, the head, the gap and the notes of a table, and the line of the cursor. */
const TABLE_MARGIN = 9;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Text at the bottom of the terminal, which can be replaced. */
class Screen {
  private text = '';

  /** `between` may write lines that stay above the text. */
  draw(text = this.text, between?: () => void): void {
    const lines = this.text.split('\n').length - 1;
    const erase = `\r${lines > 0 ? `\x1b[${lines}A` : ''}\x1b[J`;
    this.text = text;
    // One write does not flicker.
    if (!between) return stdout.write(erase + text);
    if (lines > 0) stdout.write(erase);
    between();
    stdout.write(text);
  }
}

/** Returns at Ctrl-C, at the end of standard input, or when a LIMIT is reached. A second Ctrl-C ends the process. */
export async function followQuery(engine: Engine, query: BoundQuery, display: Display): Promise<void> {
  const [stopper, screen] = [new AbortController(), new Screen()];
  const stop = (): void => stopper.abort();
  const onWarning = (warning: Warning): void => screen.draw(undefined, () => display.warn(warning));
  const updates = follow(engine, query, { interval: display.interval, signal: stopper.signal, onWarning });
  const redraws = stdout.terminal !== undefined && display.format === 'table' && process.env.TERM !== 'dumb';
  const { settings } = engine.config;
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    let next = await updates.next();
    async function* changesUnder(schema: string): AsyncGenerator<Batch, void> {
      for (; !next.done && dataKey(next.value.schema) === schema; next = await updates.next())
        yield* next.value.changed;
    }
    while (!next.done) {
      const { schema, whole }: Update = next.value;
      if (redraws && whole) {
        screen.draw(await tableText({ schema, settings, batches: each(whole) }, display.options()));
        next = await updates.next();
        continue;
      }
      // A wider schema starts another table, or another header line.
      const rows = { schema, settings, batches: changesUnder(dataKey(schema)) };
      const options = { ...display.options(), isLive: () => true };
      for await (const chunk of formatResult(display.format, rows, options)) stdout.write(chunk);
    }
    // The terminal has echoed ^C.
    if (stopper.signal.aborted && redraws) stdout.write('\r\x1b[K');
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    stop();
    await updates.return();
  }
}

async function* each(batches: readonly Batch[]): AsyncGenerator<Batch, void> {
  yield* batches;
}

/** A table that is taller than the terminal could not be erased. */
async function tableText(rows: Rows, options: FormatOptions): Promise<string> {
  const fitting = Math.max((stdout.terminal?.rows || 24) - TABLE_MARGIN, 2);
  const maxRows = Math.min(options.maxRows ?? Infinity, fitting);
  let text = '';
  for await (const chunk of formatResult('table', rows, { ...options, maxRows, isLive: undefined }))
    text += typeof chunk === 'string' ? chunk : decodeUtf8(chunk);
  return text;
}
