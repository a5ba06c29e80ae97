/** The command line. */
import { parseSize } from '../runtime/limits.js';
import { FILE_FORMATS } from '../formats/registry.js';
import { FORMATS } from '../output/index.js';
import { parseAddress } from '../remote/address.js';
import { parseDuration } from '../types/duration.js';
import { JsqlError } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';

/** The command was called wrongly. */
export class UsageError extends Error {}

type Pair = [name: string, value: string];

export type ScriptArgument = { readonly sql: string } | { readonly path: string };

const MODES = ['append', 'overwrite', 'overwrite-partitions'] as const;
/** These cannot go to standard output. */
const FILE_ONLY_FORMATS = ['parquet', 'text'];

export interface Arguments {
  files: string[];
  tables: Pair[];
  /** From `-e` and `-f`, in order. */
  scripts: ScriptArgument[];
  startScripts: string[];
  readerOptions: Pair[];
  /** For HTTP requests. */
  headers: Pair[];
  parameters: Pair[];
  config: Pair[];
  inputFormat?: string;
  format?: string;
  output?: string;
  partitionBy?: string[];
  mode?: (typeof MODES)[number];
  follow?: boolean;
  /** In milliseconds. */
  interval?: number;
  db?: string;
  remote?: string;
  database?: string;
  threads?: number;
  memory?: number;
  maxRows?: number;
  header?: boolean;
  escapeFormulas?: boolean;
  keepNulls?: boolean;
  silent?: boolean;
  debug?: boolean;
  help?: boolean;
  version?: boolean;
}

function pair(text: string, flag: string): Pair {
  const equals = text.indexOf('=');
  if (equals < 1) throw new UsageError(`${flag} takes NAME=VALUE, not \`${text}\`.`);
  return [text.slice(0, equals), text.slice(equals + 1)];
}

/** The text is not quoted in the error, since it may be a secret. */
function httpHeader(text: string): Pair {
  const [, name, value] = /^([\w.-]+):(.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new UsageError("--header takes an HTTP header, as in --header 'Accept: application/json'.");
  return [name, value];
}

function positive(text: string, flag: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new UsageError(`${flag} takes a whole number from 1 up, not \`${text}\`.`);
  return Number(text);
}

export function rowLimit(text: string, flag: string): number {
  return text === 'all' ? Infinity : positive(text, flag);
}

const LEAST_MEMORY = 2 ** 20;

function size(text: string, flag: string): number {
  const bytes = parseSize(text);
  if (bytes >= LEAST_MEMORY) return bytes;
  throw new UsageError(`${flag} takes a size from 1MB up, such as 512MB or 2GB, not \`${text}\`.`);
}

export function formatName(text: string): string {
  if (FORMATS.includes(text.toLowerCase())) return text.toLowerCase();
  throw new UsageError(`There is no format \`${text}\`. The formats are ${FORMATS.join(', ')}.`);
}

function inputFormatName(text: string): string {
  const name = text.toLowerCase().replace(/^(jsonl|ndjson)$/, 'json');
  const names = FILE_FORMATS.filter(({ reader }) => reader).map((format) => format.name);
  if (names.includes(name)) return name;
  throw new UsageError(`There is no input format \`${text}\`. The formats are ${names.join(', ')}.`);
}

function duration(text: string, flag: string): number {
  const milliseconds = parseDuration(text);
  if (milliseconds !== undefined) return milliseconds;
  throw new UsageError(`${flag} takes a time from 1ms up to 24h, such as 500ms or 5s, not \`${text}\`.`);
}

function modeName(text: string): Arguments['mode'] {
  const mode = MODES.find((each) => each === text.toLowerCase());
  if (mode) return mode;
  throw new UsageError(`There is no mode \`${text}\`. The modes are ${MODES.join(', ')}.`);
}

function address(text: string): string {
  try {
    parseAddress(text);
    return text;
  } catch (error) {
    throw error instanceof JsqlError ? new UsageError(`--remote: ${error.reason} ${error.hint}`) : error;
  }
}

const SHORT_FLAGS = new Map([
  ['-e', '--execute'],
  ['-f', '--file'],
  ['-i', '--init'],
  ['-t', '--table'],
  ['-o', '--output'],
  ['-d', '--define'],
  ['-S', '--silent'],
  ['-h', '--help'],
  ['-H', '--help'],
  ['-V', '--version'],
]);

type Read = (args: Arguments, value: string, flag: string) => unknown;

const setting: Read = (args, value, flag) => args.config.push(pair(value, flag));

/** Of Spark's JSON options, `ignoreNullFields` belongs to the writer. */
const option: Read = (args, text, flag) => {
  const [name, value] = pair(text, flag);
  if (name.toLowerCase() !== 'ignorenullfields') return args.readerOptions.push([name, value]);
  if (!/^(true|false)$/i.test(value)) throw new UsageError(`${name} takes true or false, not \`${value}\`.`);
  return (args.keepNulls = value.toLowerCase() === 'false');
};

const WITH_VALUE: Readonly<Record<string, Read>> = {
  '--execute': (args, sql) => args.scripts.push({ sql }),
  '--file': (args, path) => args.scripts.push({ path }),
  '--init': (args, path) => args.startScripts.push(path),
  '--table': (args, value, flag) => args.tables.push(pair(value, flag)),
  '--option': option,
  '--input-format': (args, value) => (args.inputFormat = inputFormatName(value)),
  '--header': (args, text) => args.headers.push(httpHeader(text)),
  '--param': (args, value, flag) => args.parameters.push(pair(value, flag)),
  '--conf': setting,
  '--hiveconf': setting,
  '--hivevar': setting,
  '--define': setting,
  '--format': (args, value) =>
    (args.format = FILE_ONLY_FORMATS.includes(value.toLowerCase()) ? value.toLowerCase() : formatName(value)),
  '--output': (args, path) => (args.output = path),
  '--partition-by': (args, names) => (args.partitionBy ??= []).push(...names.split(',').map((name) => name.trim())),
  '--mode': (args, value) => (args.mode = modeName(value)),
  '--interval': (args, value, flag) => (args.interval = duration(value, flag)),
  '--db': (args, path) => (args.db = path),
  '--remote': (args, text) => (args.remote = address(text)),
  '--database': (args, name) => (args.database = name),
  '--threads': (args, value, flag) => (args.threads = positive(value, flag)),
  '--memory-limit': (args, value, flag) => (args.memory = size(value, flag)),
  '--max-rows': (args, value, flag) => (args.maxRows = rowLimit(value, flag)),
};

const SWITCHES: Readonly<Record<string, Partial<Arguments>>> = {
  '--no-header': { header: false },
  '--no-escape-formulas': { escapeFormulas: false },
  '-r': { format: 'raw' },
  '--no-nulls': { keepNulls: false },
  '--follow': { follow: true },
  '--silent': { silent: true },
  '--debug': { debug: true },
  '--help': { help: true },
  '--version': { version: true },
};

export function parseArguments(words: readonly string[]): Arguments {
  const args: Arguments = {
    files: [],
    tables: [],
    scripts: [],
    startScripts: [],
    readerOptions: [],
    headers: [],
    parameters: [],
    config: [],
  };
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === '--') {
      args.files = args.files.concat(words.slice(i + 1));
      break;
    }
    if (word === '-' || !word.startsWith('-')) {
      args.files.push(word);
      continue;
    }
    const [written, attached] = /^--[^=]+=/.test(word) ? pair(word, word) : [word, undefined];
    const flag = SHORT_FLAGS.get(written) ?? written;
    if (flag in SWITCHES) {
      if (attached !== undefined) throw new UsageError(`${written} takes no value.`);
      Object.assign(args, SWITCHES[flag]);
    } else if (flag in WITH_VALUE) {
      const value = attached ?? words[++i];
      if (value === undefined || (value === '' && flag !== '--execute'))
        throw new UsageError(`${written} needs a value.`);
      WITH_VALUE[flag](args, value, written);
    } else {
      const known = [...Object.keys(WITH_VALUE), ...Object.keys(SWITCHES)];
      throw new UsageError(`There is no flag ${written}. ${didYouMean(written, known, 1)}`);
    }
  }
  if (args.output === '-') args.output = undefined;
  if (args.format === 'parquet' && args.output === undefined)
    throw new UsageError('Parquet needs a file: add -o FILE.');
  if (args.format === 'text' && args.output === undefined)
    throw new UsageError('The format text needs a file: add -o FILE, or print lines with --format raw.');
  if ((args.partitionBy || args.mode) && args.output === undefined)
    throw new UsageError(`${args.partitionBy ? '--partition-by' : '--mode'} is for writing a folder: add -o DIR.`);
  if (args.interval !== undefined && !args.follow) throw new UsageError('--interval is for --follow.');
  if (args.follow && args.output !== undefined)
    throw new UsageError('--follow cannot write to -o, whose file appears only when it is complete. Use > FILE.');
  return args;
}
