/** The settings of `SET`, by Spark's names. */
import { checkZone, zoneName } from '../types/datetime/zone.js';
import { fail, unsupported } from '../types/errors.js';
import { OPTIONAL_RULES } from '../types/optimizer-rules.js';
import { DEFAULT_SETTINGS, type Settings } from '../types/settings.js';

type Parse = (text: string, key: string) => Partial<Settings>;

function invalid(key: string, text: string, wanted: string): never {
  return fail('INVALID_CONF_VALUE.TYPE_MISMATCH', `${key} must be ${wanted}, not \`${text}\`.`);
}

function flag(text: string, key: string): boolean {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : invalid(key, text, 'true or false');
}

function integer(text: string, key: string, least: number): number {
  return /^-?\d{1,9}$/.test(text) && Number(text) >= least
    ? Number(text)
    : invalid(key, text, `an integer from ${least} up`);
}

function ruleNames(text: string, key: string): string[] {
  const names = text.split(/[\s,]+/).filter(Boolean);
  const unknown = names.find((name) => !OPTIONAL_RULES.some((rule) => rule === name));
  return unknown === undefined ? names : invalid(key, unknown, `a list of some of ${OPTIONAL_RULES.join(', ')}`);
}

const IMPLEMENTED = new Map<string, readonly [Parse, (settings: Settings) => unknown]>([
  ['spark.sql.ansi.enabled', [(text, key) => ({ ansi: flag(text, key) }), (settings) => settings.ansi]],
  [
    'spark.sql.session.timeZone',
    [(text) => ({ timeZone: checkZone(text) }), (settings) => zoneName(settings.timeZone)],
  ],
  [
    'spark.sql.caseSensitive',
    [(text, key) => ({ caseSensitive: flag(text, key) }), (settings) => settings.caseSensitive],
  ],
  [
    'spark.sql.mapKeyDedupPolicy',
    [
      (text, key) =>
        /^(exception|last_win)$/i.test(text)
          ? { lastMapKeyWins: /^l/i.test(text) }
          : invalid(key, text, 'EXCEPTION or LAST_WIN'),
      (settings) => (settings.lastMapKeyWins ? 'LAST_WIN' : 'EXCEPTION'),
    ],
  ],
  [
    'spark.sql.cteRecursionLevelLimit',
    [(text, key) => ({ recursionLevelLimit: integer(text, key, -1) }), (settings) => settings.recursionLevelLimit],
  ],
  [
    'spark.sql.cteRecursionRowLimit',
    [(text, key) => ({ recursionRowLimit: integer(text, key, -1) }), (settings) => settings.recursionRowLimit],
  ],
  [
    'spark.sql.columnNameOfCorruptRecord',
    [(text) => ({ corruptRecordColumn: text }), (settings) => settings.corruptRecordColumn],
  ],
  [
    'spark.sql.variable.substitute',
    [(text, key) => ({ substituteVariables: flag(text, key) }), (settings) => settings.substituteVariables],
  ],
  [
    'jsql.missingFields',
    [
      (text, key) =>
        /^(error|null)$/i.test(text)
          ? { missingFields: /^n/i.test(text) ? 'null' : 'error' }
          : invalid(key, text, 'error or null'),
      (settings) => settings.missingFields,
    ],
  ],
  ['jsql.optimizer.enabled', [(text, key) => ({ optimize: flag(text, key) }), (settings) => settings.optimize]],
  [
    'jsql.optimizer.excludedRules',
    [(text, key) => ({ excludedRules: ruleNames(text, key) }), (settings) => settings.excludedRules.join()],
  ],
  [
    'jsql.optimizer.smallBytes',
    [(text, key) => ({ smallBytes: integer(text, key, 0) }), (settings) => settings.smallBytes],
  ],
  ['jsql.batchSize', [(text, key) => ({ batchSize: integer(text, key, 1) }), (settings) => settings.batchSize]],
  [
    'jsql.scan.pieceBytes',
    [(text, key) => ({ morselBytes: integer(text, key, 1) }), (settings) => settings.morselBytes],
  ],
  ['jsql.scan.guessBytes', [(text, key) => ({ guessBytes: integer(text, key, 1) }), (settings) => settings.guessBytes]],
]);

/** Spark's SQL settings that only tune its engine. Those outside `spark.sql` all do. */
const TUNING =
  /^spark\.sql\.(adaptive|shuffle|codegen|optimizer|execution|files\.(max|min|openCost)|cbo|statistics|inMemory|autoBroadcast|broadcast|join|crossJoin|parquet|orc|hive|ui|warehouse|subexpression|exchange|objectHash|sort|windowExec|constraintPropagation|planChangeLog|debug|repl|cli|sources\.(bucketing|parallel|default)|leafNode|maxPlanString|limit|catalogImplementation|analyzer|streaming)/i;

/** Settings that change answers, with the one value that jsql implements: Spark's default. */
const FIXED = new Map([
  ['spark.sql.timestampType', 'timestamp_ltz'],
  ['spark.sql.storeAssignmentPolicy', 'ansi'],
  ['spark.sql.legacy.timeParserPolicy', 'corrected'],
  ['spark.sql.ansi.doubleQuotedIdentifiers', 'false'],
  ['spark.sql.ansi.enforceReservedKeywords', 'false'],
  ['spark.sql.parser.escapedStringLiterals', 'false'],
  ['spark.sql.parser.quotedRegexColumnNames', 'false'],
  ['spark.sql.decimalOperations.allowPrecisionLoss', 'true'],
  ['spark.sql.groupByAliases', 'true'],
  ['spark.sql.groupByOrdinal', 'true'],
  ['spark.sql.orderByOrdinal', 'true'],
]);

/** The same for reading Parquet. Another value is refused only there, so that a script on JSON may set it. */
const FIXED_FOR_PARQUET = new Map([
  ['spark.sql.parquet.binaryAsString', 'false'],
  ['spark.sql.parquet.int96AsTimestamp', 'true'],
  ['spark.sql.parquet.int96TimestampConversion', 'false'],
  ['spark.sql.parquet.inferTimestampNTZ.enabled', 'true'],
  ['spark.sql.parquet.fieldId.read.enabled', 'false'],
  ['spark.sql.parquet.datetimeRebaseModeInRead', 'corrected'],
  ['spark.sql.parquet.int96RebaseModeInRead', 'corrected'],
]);

function unsupportedForParquet(values: ReadonlyMap<string, string>): string | undefined {
  for (const [key, fixed] of FIXED_FOR_PARQUET) {
    const text = values.get(key) ?? fixed;
    if (text.trim().toLowerCase() !== fixed) return `${key}=${text}`;
  }
  return undefined;
}

function spelling(key: string): string {
  return (
    [...IMPLEMENTED.keys(), ...FIXED.keys(), ...FIXED_FOR_PARQUET.keys()].find(
      (known) => known.toLowerCase() === key.toLowerCase(),
    ) ?? key
  );
}

export class Config {
  settings: Settings;
  /** All that was set, also the user's own keys, which `${key}` reads. */
  readonly values = new Map<string, string>();

  /** With `acceptsAny`, Spark's settings that jsql lacks are kept too, for a cluster. */
  constructor(
    private readonly acceptsAny = false,
    readonly defaults = DEFAULT_SETTINGS,
  ) {
    this.settings = defaults;
  }

  set(written: string, text: string): void {
    const key = spelling(written);
    const parse = IMPLEMENTED.get(key)?.[0];
    if (parse) this.settings = { ...this.settings, ...parse(text.trim(), key) };
    else if (
      (this.acceptsAny ? /^jsql\./i : /^(spark\.sql|jsql)\./i).test(key) &&
      !TUNING.test(key) &&
      FIXED.get(key) !== text.trim().toLowerCase()
    ) {
      unsupported(`The setting ${key}=${text}`, {
        hint: `It may change answers. These are implemented: ${[...IMPLEMENTED.keys()].join(', ')}.`,
      });
    }
    this.values.set(key, text);
    if (FIXED_FOR_PARQUET.has(key))
      this.settings = { ...this.settings, unsupportedForParquet: unsupportedForParquet(this.values) };
  }

  get(written: string): string | undefined {
    const key = spelling(written);
    const read = IMPLEMENTED.get(key)?.[1];
    return read ? String(read(this.settings)) : (this.values.get(key) ?? FIXED.get(key));
  }

  /** Goes back to `initial`, for one key or for all. */
  reset(initial: ReadonlyMap<string, string>, written?: string): void {
    const key = written === undefined ? undefined : spelling(written);
    const kept = key === undefined ? [] : [...this.values].filter(([other]) => other !== key);
    this.values.clear();
    this.settings = this.defaults;
    for (const [name, text] of [...initial, ...kept]) this.set(name, text);
  }
}
