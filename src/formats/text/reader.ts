/** Reads a row for each line, or for each file. */
import { booleanOption } from '../../json/options.js';
import { MAX_RECORD_BYTES, Window } from '../../json/window.js';
import { checkEncoding } from '../../storage/encoding.js';
import type { Input } from '../../storage/input.js';
import { field, STRING, structType, type StructType } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Batch } from '../../vectors/vector.js';
import type { ConfiguredReader, FormatReader, InputRange } from '../format.js';
import { checkOptionNames, parsedOption } from '../options.js';
import { TEXT_OPTIONS } from './option-names.js';
import { LineBreaks, linesVector, wholeLines } from './lines.js';
import { checkTextColumns, lineSeparator } from './options.js';

interface TextTask {
  readonly separator: Uint8Array | undefined;
  readonly isWhole: boolean;
  /** A query such as `count(*)` wants none. */
  readonly wantsColumn: boolean;
  readonly batchSize: number;
}

/** A morsel starts at a byte offset, and has the lines that start at or after it. */
type TextRange = InputRange<TextTask, number>;

const SCHEMA: StructType = structType([field('value', STRING)]);

export const textReader: FormatReader<TextTask, number, undefined> = {
  configure({ options, commonOptions, schema = SCHEMA }) {
    checkOptionNames(options, [...TEXT_OPTIONS, ...commonOptions], 'for reading text');
    const lineSep = lineSeparator(options);
    const separator = lineSep === undefined ? undefined : encodeUtf8(lineSep);
    const isWhole = parsedOption(options, 'wholetext', booleanOption) ?? false;
    // A longer separator may overlap itself, so only a reader from the start of the file knows where lines end.
    const canCut = !isWhole && (separator?.length ?? 1) === 1;
    const configured: ConfiguredReader<TextTask, number, undefined> = {
      text: { encoding: parsedOption(options, 'encoding', checkEncoding) },
      streams: true,
      infer: async () => ({
        schema,
        scan(request, inputs, { settings }) {
          const isData = ({ name }: { name: string }): boolean =>
            !request.partitionColumns.some((column) => column.name === name);
          checkTextColumns(schema.fields.filter(isData));
          const batchSize = Math.max(Math.min(settings.batchSize, request.limit ?? Infinity), 1);
          const task = { separator, isWhole, wantsColumn: request.schema.fields.length > 0, batchSize };
          return { task: () => task, cut: async (input, bytes) => (canCut ? offsetsIn(inputs[input], bytes) : []) };
        },
      }),
      follow: async () =>
        isWhole || separator
          ? unsupported('Following text with the option `wholetext` or `lineSep`')
          : { wholeBytes: wholeLines, infer: (piece, context) => configured.infer([piece], context) },
    };
    return configured;
  },
  read: (range) => ({ batches: readRange(range), outcome: undefined }),
};

async function offsetsIn(input: Input, bytes: number): Promise<number[]> {
  const source = await input.open();
  await source.close();
  const count = source.seek ? Math.round(input.size / bytes) - 1 : 0;
  return Array.from({ length: count }, (_, i) => (i + 1) * bytes);
}

async function* readRange(range: TextRange): AsyncGenerator<Batch, void> {
  const window = new Window(range.open, range.checkpoint);
  try {
    yield* range.task.isWhole ? wholeText(window, range) : lines(window, range);
    const cutOff = window.ended ? window.source?.cutOff : undefined;
    if (cutOff !== undefined) fail('FAILED_READ_FILE.NO_HINT', `${range.label}: ${cutOff}`);
  } finally {
    await window.close();
  }
}

async function* wholeText(window: Window, range: TextRange): AsyncGenerator<Batch, void> {
  while (!window.ended) await readOn(window, range);
  if (window.length > 0) yield batchOf(window.bytes, [0], [window.length], range.task);
}

async function* lines(window: Window, range: TextRange): AsyncGenerator<Batch, void> {
  const { task, start } = range;
  let end: number | false = range.end ?? Infinity;
  // The line that holds the byte before the start belongs to the morsel before.
  let isForeign = start !== undefined;
  await window.seek(start === undefined ? 0 : start - 1);
  for (;;) {
    const breaks = new LineBreaks(window.bytes.subarray(0, window.length), task.separator, window.ended);
    const [starts, ends]: number[][] = [[], []];
    while (window.pending > 0 && starts.length < task.batchSize) {
      while (end !== false && window.offset >= end) end = range.extend() ?? Infinity;
      const lineEnd = end === false ? -1 : breaks.find(window.position);
      if (lineEnd < 0 && (end === false || !window.ended)) break;
      if (!isForeign) {
        starts.push(window.position);
        ends.push(lineEnd < 0 ? window.length : lineEnd);
      }
      isForeign = false;
      window.position = lineEnd < 0 ? window.length : breaks.next;
    }
    if (starts.length > 0) yield batchOf(window.bytes, starts, ends, task);
    if (end === false || (window.ended && window.pending === 0)) return;
    if (starts.length < task.batchSize) await readOn(window, range);
  }
}

function readOn(window: Window, { label, task }: TextRange): Promise<void> {
  if (window.pending < MAX_RECORD_BYTES) return window.fill();
  const what = task.isWhole ? label : `A line of ${label}`;
  return fail('RESOURCE_LIMIT_EXCEEDED', `${what} is larger than ${MAX_RECORD_BYTES >> 20} MB, the most for one row.`);
}

function batchOf(bytes: Uint8Array, starts: number[], ends: number[], { wantsColumn }: TextTask): Batch {
  return { length: starts.length, columns: wantsColumn ? [linesVector(bytes, starts, ends)] : [] };
}
