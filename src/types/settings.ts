/** The settings that change answers. They are handed to whatever needs them, and never read from a global. */
export interface Settings {
  /** `spark.sql.ansi.enabled` */
  readonly ansi: boolean;
  /** `spark.sql.session.timeZone`; empty for the system's zone, which is slow to look up. */
  readonly timeZone: string;
  /** `spark.sql.caseSensitive` */
  readonly caseSensitive: boolean;
  /** `spark.sql.mapKeyDedupPolicy=LAST_WIN` */
  readonly lastMapKeyWins: boolean;
  /** `spark.sql.cteRecursionLevelLimit` */
  readonly recursionLevelLimit: number;
  /** `spark.sql.cteRecursionRowLimit` */
  readonly recursionRowLimit: number;
  /** `spark.sql.columnNameOfCorruptRecord` */
  readonly corruptRecordColumn: string;
  /** `spark.sql.variable.substitute` */
  readonly substituteVariables: boolean;
  /** `jsql.missingFields`: what a name gives that an inferred schema lacks. */
  readonly missingFields: 'error' | 'null';
  /** `jsql.optimizer.enabled` */
  readonly optimize: boolean;
  /** `jsql.optimizer.excludedRules` */
  readonly excludedRules: readonly string[];
  /** `jsql.optimizer.smallBytes`: joins of tables below this size run as they are written. */
  readonly smallBytes: number;
  /** `jsql.batchSize`: the most rows that an operator puts in a batch by choice. */
  readonly batchSize: number;
  /** `jsql.scan.pieceBytes`: how much of a file a thread takes at a time. Input of a few morsels starts no thread. */
  readonly morselBytes: number;
  /** `jsql.scan.guessBytes`: how much of the input a first plan rests on. */
  readonly guessBytes: number;
  /** A setting under which Spark reads Parquet in a way that jsql lacks, as `key=value`. */
  readonly unsupportedForParquet?: string;
}

/** Fewer morsels than this are read before a thread has started. */
export const MIN_MORSELS = 12;

export const DEFAULT_SETTINGS: Settings = {
  ansi: true,
  timeZone: '',
  caseSensitive: false,
  lastMapKeyWins: false,
  recursionLevelLimit: 100,
  recursionRowLimit: 1_000_000,
  corruptRecordColumn: '_corrupt_record',
  substituteVariables: true,
  missingFields: 'error',
  optimize: true,
  excludedRules: [],
  smallBytes: 512 * 1024,
  batchSize: 4096,
  morselBytes: 4 * 1024 * 1024,
  guessBytes: 4 * 1024 * 1024,
};
