/** What crosses between threads: the task for one file, and the outcome of one range of it. */
import { detectedTyping } from './detected-typing.js';
import type { Layout } from './layout.js';
import type { ReadOptions } from './options.js';
import { sparkTyping, type ColumnType, type Typing } from './typing.js';

/** Where a column of a scan comes from. `cell` is -1 if the file lacks the column. */
export type Source = (ColumnType & { readonly name: string; readonly cell: number }) | 'corrupt' | 'raw' | 'line';

export interface CsvTask {
  readonly options: ReadOptions;
  readonly layout: Layout;
  /** The separator of the table's first file. */
  readonly delimiter: string;
  /** The count of cells that a row should have. */
  readonly width: number;
  /** Whether a row with another count is bad. */
  readonly checksWidth: boolean;
  /** Left out by a pass that only infers. */
  readonly sources?: readonly Source[];
  /** For a pass that infers: what is known of each cell's column at its start. */
  readonly evidence?: readonly unknown[];
  readonly batchSize: number;
}

export interface Fault {
  readonly offset: number;
  /** It completes a sentence about the row. */
  readonly cause: string;
}

export interface Outcome {
  /** The offset of the first record that the range did not read. */
  stop: number;
  isComplete: boolean;
  readonly evidence: unknown[] | undefined;
  badRows: number;
  firstBad?: Fault;
  /** It ends the query, unless the range started at a wrong guess. */
  tooLarge?: Fault;
  cutOff?: string;
  /** The first cell of the last row, if that says `Total` or the like. */
  total?: string;
  /** A value does not fit the type that was guessed for it. */
  hasMisfit?: boolean;
  hasInvalidText?: boolean;
}

export function typingOf(options: ReadOptions, delimiter: string): Typing {
  return options.detect ? detectedTyping(options, delimiter) : sparkTyping(options);
}
