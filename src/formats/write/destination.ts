/** What a platform that can write files offers. */
import type { Rows } from '../../output/format.js';
import type { OptionList } from '../../parser/statement.js';
import type { BlockFormat } from '../../planner/physical/plan.js';
import type { Warning } from '../../types/warning.js';
import type { Batch } from '../../vectors/vector.js';

/** The writer reads the batches to their end, or calls their `return`. */
export interface RowsToWrite extends Rows {
  readonly batches: AsyncGenerator<Batch, void>;
}

export interface FolderOptions {
  /** A cluster has its own default. Here it is Parquet, as in Spark. */
  readonly format?: string;
  readonly options: OptionList;
  /** `overwrite-partitions` replaces only the partitions that get rows. */
  readonly mode: 'error' | 'overwrite' | 'overwrite-partitions' | 'append' | 'ignore';
  readonly partitionBy: readonly string[];
}

export interface FileOptions {
  /** A file format, or one of the command's formats for reading. By default the extension says. */
  readonly format?: string;
  readonly options: OptionList;
  /** Whether a file of that name is an error. */
  readonly keepsOld?: boolean;
}

export interface FileWriter {
  /** What the query should be run with, as `RunOptions.blocks`. */
  blocksOfFile(path: string, options: FileOptions): Promise<BlockFormat | undefined>;
  blocksOfFolder(options: FolderOptions): Promise<BlockFormat | undefined>;
  /** The file appears, or replaces the old one, only when it is complete. */
  writeFile(path: string, rows: RowsToWrite, options: FileOptions, warn: (warning: Warning) => void): Promise<void>;
  /** Writes a folder of part files, as Spark does. */
  writeFolder(path: string, rows: RowsToWrite, options: FolderOptions, warn: (warning: Warning) => void): Promise<void>;
}
