/** What every output format is given, and what it gives. */
import type { RowEncoding, WriteOptions } from '../json/write.js';
import type { StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Warning } from '../types/warning.js';
import type { Value } from '../types/value.js';
import { toValues } from '../vectors/read.js';
import type { Batch } from '../vectors/vector.js';

export interface Rows {
  readonly schema: StructType;
  readonly settings: Settings;
  readonly batches: AsyncIterable<Batch>;
  /** For `jsonl`, `json`, `pretty` and `raw`: the engine has written the rows already, and each batch is one value of those bytes. */
  readonly encoding?: RowEncoding;
}

export interface FormatOptions {
  /** The columns of the screen that `table` must fit. By default it cuts no value. */
  readonly width?: number;
  readonly color?: boolean;
  /** The text goes to a terminal, so the data formats spell out control characters too. */
  readonly terminal?: boolean;
  /** The most rows of `table` and `show`. */
  readonly maxRows?: number;
  /** The first column holds paths, so `table` gives it more room and cuts it at its start. */
  readonly keyed?: boolean;
  /** Whether CSV and TSV start with the names. They do by default. */
  readonly header?: boolean;
  /** What parts the cells of CSV. The default is a comma. */
  readonly separator?: string;
  /** Whether CSV and TSV neutralise text that a spreadsheet would run. They do by default. */
  readonly escapeFormulas?: boolean;
  /** How `jsonl` and `json` write values. By default they keep NULL fields. The result must not be encoded already. */
  readonly json?: Partial<Omit<WriteOptions, 'timeZone'>>;
  /** Whether the source may go on without end, so that `table` must draw its rows as they come. */
  readonly isLive?: () => boolean;
  readonly warn?: (warning: Warning) => void;
}

export type Chunks = AsyncGenerator<string | Uint8Array, void>;
export type Formatter = (result: Rows, options: FormatOptions) => Chunks;
export type CellWriter = (value: Value) => string;

/** A line for each row. The head waits for the first rows, so that a query that fails at once prints nothing. */
export async function* textLines(
  batches: Rows['batches'],
  writers: readonly CellWriter[],
  line: (cells: string[]) => string,
  head = '',
): Chunks {
  let text = head;
  for await (const { length, columns } of batches) {
    const values = columns.map(toValues);
    for (let row = 0; row < length; row++) {
      text += `${line(writers.map((write, i) => write(values[i][row])))}\n`;
      if (text.length < CHUNK_LENGTH && row < length - 1) continue;
      yield text;
      text = '';
    }
  }
  if (text !== '') yield text;
}

const CHUNK_LENGTH = 1 << 20;
