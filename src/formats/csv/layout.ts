/** Where the rows of one file start, and what its columns are called. */
import { RETURN } from '../../json/bytes.js';
import { Window } from '../../json/window.js';
import type { ReadContext } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import { fail } from '../../types/errors.js';
import { countLines, Framer, nextLine } from './framing.js';
import { givenDialect, MAX_RECORD_BYTES, type Dialect, type ReadOptions } from './options.js';
import { TextRepair } from './text-repair.js';

export interface Layout {
  readonly dialect: Dialect;
  /** The offset and the line of the first record after the header. */
  readonly start: number;
  readonly line: number;
  /** Empty for a file without a record. */
  readonly names: readonly string[];
  /** The header's text, if a row with the same text must be a repetition of it. */
  readonly header: string;
  /** The lines above the header that detection took for a title. */
  readonly title?: { readonly lines: number; readonly text: string };
  /** The first row, if it looks like a second line of the header, such as one of units. */
  readonly subheader?: string;
}

/** Reads on from the start of the input until `interpret` has an answer. It must have one when `isLast` is true. */
export async function readHead<T>(
  input: Input,
  context: ReadContext,
  interpret: (bytes: Uint8Array, isLast: boolean) => T | undefined,
): Promise<T> {
  const window = new Window(
    () => input.open({ wait: context.wait }),
    () => context.checkpoint(),
  );
  try {
    while (window.length <= 2 * MAX_RECORD_BYTES) {
      await window.fill();
      const answer = interpret(window.bytes.subarray(0, window.length), window.ended);
      if (answer !== undefined) return answer;
    }
    return fail('RESOURCE_LIMIT_EXCEEDED', `The first row of ${input.label} ${TOO_LARGE}`);
  } finally {
    await window.close();
  }
}

export const TOO_LARGE = `is larger than ${MAX_RECORD_BYTES >> 20} MB, the most for one row.`;

export function tooManyColumns({ maxColumns }: ReadOptions): string {
  return `has more than ${maxColumns} cells, which is the option \`maxColumns\`.`;
}

/** Spark's layout: the first record that is no comment and not blank gives the columns. */
export function givenLayout(bytes: Uint8Array, isLast: boolean, options: ReadOptions): Layout | undefined {
  const dialect = { ...givenDialect(options), ownBreak: options.multiLine ? firstReturnBreak(bytes) : undefined };
  const framer = new Framer(dialect, new TextRepair(options), options.maxColumns + 1);
  for (let at = 0; at < bytes.length;) {
    const record = framer.read(bytes, at, isLast);
    if (!record) return undefined;
    at = record.next;
    if (record.cells.length === 0) continue;
    const cells = record.cells.map((cell) => (options.header && cell !== dialect.nullValue ? cell : null));
    const start = options.header ? at : 0;
    const header = options.header && !options.multiLine ? record.text : '';
    return { dialect, start, line: 1 + countLines(bytes, 0, start), names: columnNames(cells), header };
  }
  return isLast ? { dialect, start: bytes.length, line: 1, names: [], header: '' } : undefined;
}

/** The first line break, unless it is a line feed. */
function firstReturnBreak(bytes: Uint8Array): string | undefined {
  const next = nextLine(bytes, 0);
  return bytes[next - 1] === RETURN ? '\r' : bytes[next - 2] === RETURN ? '\r\n' : undefined;
}

/** As in Spark, a column without a name is called by its place, and so are those that share a name. */
export function columnNames(cells: readonly (string | null)[]): string[] {
  const counts = new Map<string, number>();
  for (const cell of cells) if (cell) counts.set(cell.toLowerCase(), (counts.get(cell.toLowerCase()) ?? 0) + 1);
  return cells.map((cell, i) => (!cell ? `_c${i}` : counts.get(cell.toLowerCase()) === 1 ? cell : `${cell}${i}`));
}
