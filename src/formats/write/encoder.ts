/** Puts a format's writer, a time zone and a compression together. */
import { booleanOption } from '../../json/options.js';
import type { Chunks, Rows } from '../../output/format.js';
import { encodingOf, formatResult, FORMATS } from '../../output/index.js';
import type { OptionList } from '../../parser/statement.js';
import type { BlockFormat } from '../../planner/physical/plan.js';
import { CODECS, codecOfName, withoutCompression } from '../../storage/codecs/index.js';
import type { StorageHost } from '../../storage/object-store.js';
import { checkZone } from '../../types/datetime/zone.js';
import { fail, unsupported } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Warning } from '../../types/warning.js';
import type { FormatWriter, WriterSetup } from '../format.js';
import { checkOptionNames, optionValue, parsedOption } from '../options.js';
import { FILE_FORMATS, findFormat } from '../registry.js';
import type { FileOptions, FolderOptions } from './destination.js';

/** How rows become the bytes of a file. */
export interface Encoder {
  encode(rows: Rows): AsyncIterable<Uint8Array>;
  /** The ending of a part file, such as `.json.gz`. */
  readonly extension: string;
}

type Warn = (warning: Warning) => void;

const WRITABLE = FILE_FORMATS.filter(({ writer }) => writer);
const EXTENSIONS = new Map([
  ...WRITABLE.flatMap(({ name, extensions }) => extensions.map((extension) => [extension, name] as const)),
  ['md', 'markdown'],
]);

/** The format of a single file, which a caller may check before it runs the query. */
export function fileFormat(path: string, given: string | undefined): string {
  const format = given ?? EXTENSIONS.get(/\.(\w+)$/.exec(withoutCompression(path))?.[1].toLowerCase() ?? '');
  if (format === undefined) {
    fail('INVALID_OPTIONS', `The name ${path} does not say what format to write.`, {
      hint: `End it in ${[...EXTENSIONS.keys()].map((each) => `.${each}`).join(', ')}, or give the format.`,
    });
  }
  const known = new Set([...FORMATS, ...WRITABLE.map(({ name }) => name)]);
  if (known.has(format)) return format;
  return fail('INVALID_OPTIONS', `There is no format ${quoteValue(format)}.`, {
    hint: `The formats are ${[...known].join(', ')}.`,
  });
}

/** A single file may also take one of the formats that are meant for reading, such as `markdown`. */
function displayWriter(format: string): FormatWriter {
  return {
    optionNames: encodingOf(format) ? ['ignoreNullFields'] : [],
    extension: format,
    configure({ options, warn }) {
      const json = { keepNulls: !parsedOption(options, 'ignoreNullFields', booleanOption) };
      return (rows) => formatResult(format, rows, { maxRows: Infinity, json, warn });
    },
  };
}

export async function fileEncoder(
  path: string,
  { format, options }: FileOptions,
  host: StorageHost,
  warn: Warn,
): Promise<Encoder> {
  const name = fileFormat(path, format);
  const writer = (await findFormat(name)?.writer?.()) ?? displayWriter(name);
  return encoderOf(writer, { options: withImplied(path, options), isPart: false, host, warn });
}

/** The name of a file may imply a compression. */
function withImplied(path: string, options: OptionList): OptionList {
  const codec = codecOfName(path);
  return codec ? [['compression', codec.name], ...options] : options;
}

/** For `RunOptions.blocks`. */
export function blocksOfFile(path: string, { format, options }: FileOptions): Promise<BlockFormat | undefined> {
  return blockFormat(fileFormat(path, format), withImplied(path, options));
}

/** Rows that are still to be sorted into partition folders cannot be encoded yet. */
export async function blocksOfFolder({
  format = 'parquet',
  options,
  partitionBy,
}: FolderOptions): Promise<BlockFormat | undefined> {
  return partitionBy.length > 0 ? undefined : blockFormat(format, options);
}

async function blockFormat(format: string, options: OptionList): Promise<BlockFormat | undefined> {
  const writer = await findFormat(format)?.writer?.();
  return writer?.encodeBlocks && { format, compression: compressionOf(options, writer.compressions ?? ['none']) };
}

export async function partEncoder(
  { format = 'parquet', options }: FolderOptions,
  host: StorageHost,
  warn: Warn,
): Promise<Encoder> {
  const writer =
    (await findFormat(format)?.writer?.()) ??
    unsupported(`Writing the format \`${format}\``, {
      hint: `The formats are ${WRITABLE.map(({ name }) => name).join(', ')}.`,
    });
  return encoderOf(writer, { options, isPart: true, host, warn });
}

function encoderOf(writer: FormatWriter, setup: Omit<WriterSetup, 'compression'>): Encoder {
  const { options, host } = setup;
  checkOptionNames(options, ['compression', 'timeZone', ...writer.optionNames], 'for writing this format');
  const codecs = writer.compressions ? [] : CODECS.filter(({ encode }) => encode);
  const compression = compressionOf(options, writer.compressions ?? ['none', ...codecs.map(({ name }) => name)]);
  const codec = codecs.find(({ name }) => name === compression);
  const timeZone = parsedOption(options, 'timeZone', (zone) => checkZone(zone));
  const write = writer.configure({ ...setup, compression, warn: onceEach(setup.warn) });
  return {
    extension: `.${writer.extension}${codec ? `.${codec.extensions[0]}` : ''}`,
    encode(rows) {
      const bytes = asBytes(write(timeZone ? { ...rows, settings: { ...rows.settings, timeZone } } : rows));
      return codec?.encode?.(bytes, host) ?? bytes;
    },
  };
}

function compressionOf(options: OptionList, allowed: readonly string[]): string {
  const given = optionValue(options, 'compression')?.toLowerCase() ?? allowed[0];
  const name = given === 'uncompressed' ? 'none' : given;
  if (allowed.includes(name)) return name;
  return fail('CODEC_NOT_AVAILABLE', `There is no compression ${quoteValue(given)} for this format.`, {
    hint: `Use one of ${allowed.join(', ')}.`,
  });
}

/** One warning of a kind is enough for all the files of a folder. */
function onceEach(warn: Warn): Warn {
  const told = new Set<string>();
  return (warning) => {
    if (told.size < told.add(warning.condition).size) warn(warning);
  };
}

async function* asBytes(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) yield typeof chunk === 'string' ? encodeUtf8(chunk) : chunk;
}
