/** The options of reading and writing JSON, under Spark's names. */
import { checkZone } from '../types/datetime/zone.js';
import { fail, unsupported } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import { didYouMean } from '../types/suggest.js';

/** What the reader accepts beyond standard JSON. */
export interface JsonSyntax {
  readonly allowComments: boolean;
  readonly allowUnquotedFieldNames: boolean;
  readonly allowSingleQuotes: boolean;
  readonly allowNumericLeadingZeros: boolean;
  readonly allowNonNumericNumbers: boolean;
  readonly allowBackslashEscapingAnyCharacter: boolean;
  readonly allowUnquotedControlChars: boolean;
}

export const STANDARD_SYNTAX: JsonSyntax = {
  allowComments: false,
  allowUnquotedFieldNames: false,
  allowSingleQuotes: false,
  allowNumericLeadingZeros: false,
  allowNonNumericNumbers: false,
  allowBackslashEscapingAnyCharacter: false,
  allowUnquotedControlChars: false,
};

const SWITCHES = {
  ...STANDARD_SYNTAX,
  allowSingleQuotes: true,
  allowNonNumericNumbers: true,
  primitivesAsString: false,
  prefersDecimal: false,
  inferTimestamp: false,
  dropFieldIfAllNull: false,
  enableDateTimeParsingFallback: false,
  multiLine: false,
  ignoreNullFields: true,
  pretty: false,
  sortKeys: false,
  writeNonAsciiCharacterAsCodePoint: false,
};
type Switch = keyof typeof SWITCHES;

const TEXTS = [
  'dateFormat',
  'timestampFormat',
  'timestampNTZFormat',
  'encoding',
  'lineSep',
  'singleVariantColumn',
] as const;
type Text = (typeof TEXTS)[number];

const MODES = ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'] as const;
export type ParseMode = (typeof MODES)[number];

const KEY_ORDERS = ['name', 'file'] as const;

/** Plain data, so it can be sent to another thread. */
export interface JsonOptions extends Readonly<Record<Switch, boolean>>, Readonly<Partial<Record<Text, string>>> {
  readonly mode: ParseMode;
  readonly columnNameOfCorruptRecord: string;
  /** Inferred fields are sorted by name, or are in the order in which they were first seen. */
  readonly keyOrder: (typeof KEY_ORDERS)[number];
  /** Whether what is almost JSON is read, and whether a warning then says so. Only files and streams are repaired. */
  readonly repair: 'off' | 'warn' | 'quiet';
  /** Whether text may stand before the object of a line. */
  readonly prefix: boolean;
  readonly samplingRatio: number;
  readonly timeZone: string;
  /** Objects with more distinct keys than this at one place infer as a MAP, if their values merge without loss. */
  readonly maxKeys: number;
  /** With more keys than this they are a MAP whatever their values. `maxStructKeys` sets all three numbers. */
  readonly maxWideKeys: number;
  /** How many keys of one place inference tells apart: `maxKeys`, or `maxWideKeys` after `withWideKeys`. */
  readonly keyLimit: number;
  /**
   * Whether to keep what Spark drops or respells: `{}`, the key `""`, the exact text of a value that is read as a
   * string, and the rest of an array that holds a `""`. Files are read so; Spark's own functions are not.
   */
  readonly lossless: boolean;
}

const OTHER_NAMES = [
  'mode',
  'columnNameOfCorruptRecord',
  'samplingRatio',
  'timeZone',
  'maxStructKeys',
  'keyOrder',
  'locale',
  'charset',
];
export const JSON_OPTIONS = [...Object.keys(SWITCHES), ...TEXTS, ...OTHER_NAMES];
export const DEFAULT_MAX_KEYS = 1000;
export const DEFAULT_KEY_LIMIT = 10_000;

/** The options of a file. A name that is neither known here nor among `extraNames` is an error. */
export function jsonOptions(
  pairs: Iterable<readonly [string, string]>,
  settings: Settings,
  extraNames: readonly string[] = [],
): JsonOptions {
  const entries = [...pairs];
  const names = [...JSON_OPTIONS, ...extraNames];
  for (const [name] of entries) {
    if (names.some((known) => known.toLowerCase() === name.toLowerCase())) continue;
    fail('INVALID_OPTIONS.UNKNOWN_OPTION', `There is no JSON option \`${name}\`.`, {
      hint: didYouMean(name, names, 1),
    });
  }
  return readOptions(entries, settings, true);
}

/** The options of a function such as `from_json`, which passes over names that it does not know, as Spark does. */
export function functionOptions(pairs: Iterable<readonly [string, string]>, settings: Settings): JsonOptions {
  return { ...readOptions([...pairs], settings, false), maxKeys: Infinity, maxWideKeys: Infinity, keyLimit: Infinity };
}

/** Options under which inference can choose a STRUCT for an object with more than `maxKeys` keys. */
export function withWideKeys(options: JsonOptions): JsonOptions {
  return { ...options, keyLimit: options.maxWideKeys };
}

function readOptions(
  pairs: readonly (readonly [string, string])[],
  settings: Settings,
  lossless: boolean,
): JsonOptions {
  const given = new Map(pairs.map(([name, value]) => [name.toLowerCase(), value]));
  const option = <T>(name: string, read: (value: string, name: string) => T): T | undefined => {
    const value = given.get(name.toLowerCase());
    return value === undefined ? undefined : read(value, name);
  };
  const switches = { ...SWITCHES };
  for (const name of Object.keys(SWITCHES) as Switch[]) switches[name] = option(name, booleanOption) ?? SWITCHES[name];
  const texts: Partial<Record<Text, string>> = {};
  for (const name of TEXTS) texts[name] = option(name, String);
  if (texts.lineSep === '') badValue('lineSep', '', 'at least one character');
  option('locale', checkLocale);
  const maxKeys = option('maxStructKeys', countOption);
  return {
    ...switches,
    ...texts,
    encoding: texts.encoding ?? option('charset', String),
    mode: option('mode', parseMode) ?? 'PERMISSIVE',
    columnNameOfCorruptRecord: option('columnNameOfCorruptRecord', String) ?? settings.corruptRecordColumn,
    keyOrder: (lossless ? option('keyOrder', keyOrderOption) : undefined) ?? 'name',
    repair: 'off',
    prefix: false,
    samplingRatio: option('samplingRatio', ratioOption) ?? 1,
    timeZone: option('timeZone', (zone) => checkZone(zone)) ?? settings.timeZone,
    maxKeys: maxKeys ?? DEFAULT_MAX_KEYS,
    maxWideKeys: maxKeys ?? DEFAULT_KEY_LIMIT,
    keyLimit: maxKeys ?? DEFAULT_MAX_KEYS,
    lossless,
  };
}

function badValue(name: string, value: string, wanted: string): never {
  return fail('INVALID_OPTIONS.BAD_VALUE', `The option \`${name}\` must be ${wanted}, but it is '${value}'.`);
}

export function booleanOption(value: string, name: string): boolean {
  return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : badValue(name, value, 'true or false');
}

export function countOption(value: string, name: string): number {
  return /^\d+$/.test(value) ? Number(value) : badValue(name, value, 'a whole number');
}

function ratioOption(value: string, name: string): number {
  return Number(value) > 0 ? Math.min(Number(value), 1) : badValue(name, value, 'a number above 0');
}

function parseMode(value: string, name: string): ParseMode {
  return MODES.find((mode) => mode === value.toUpperCase()) ?? badValue(name, value, `one of ${MODES.join(', ')}`);
}

function keyOrderOption(value: string, name: string): JsonOptions['keyOrder'] {
  return KEY_ORDERS.find((order) => order === value.toLowerCase()) ?? badValue(name, value, KEY_ORDERS.join(' or '));
}

function checkLocale(locale: string): void {
  if (!/^en([-_]US)?$/i.test(locale)) unsupported(`The locale '${locale}'`, { hint: 'Only en-US is available.' });
}

/** More distinct keys than this at the top level make the records a map. */
export function topLevelKeys(options: JsonOptions): number {
  return Math.max(DEFAULT_KEY_LIMIT, options.maxKeys);
}
