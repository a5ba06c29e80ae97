/** Writes a result to one file. */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { FORMATS } from '../../output/index.js';
import type { OptionList } from '../../parser/statement.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import type { Warning } from '../../types/warning.js';
import type { Result } from '../engine.js';
import { isSqliteFile } from '../sqlite-views.js';
import { outputPath, withTemporary, writeError, writeRows } from './disk.js';
import { encoderFor } from './options.js';

export interface FileOptions {
  /** One of the command's formats, or `parquet`. By default the extension says. */
  readonly format?: string;
  readonly options: OptionList;
  /** Whether a file of that name is an error. */
  readonly keepsOld?: boolean;
  readonly warn: (warning: Warning) => void;
}

/** Such a name may lead to a file that the shell has opened, which a rename would take away from it. */
const DESCRIPTOR = /^\/(?:dev\/std(?:out|err)|(?:dev|proc\/self)\/fd\/\d+)$/;

const EXTENSIONS: ReadonlyMap<string, string> = new Map([
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'json'],
  ['csv', 'csv'],
  ['tsv', 'tsv'],
  ['parquet', 'parquet'],
  ['md', 'markdown'],
]);

/** The format to write, which a caller may check before it runs the query. */
export function fileFormat(path: string, given: string | undefined): string {
  const format = given ?? EXTENSIONS.get(/\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? '');
  if (format === undefined) {
    fail('INVALID_OPTIONS', `The name ${path} does not say what format to write.`, {
      hint: `End it in ${[...EXTENSIONS.keys()].map((each) => `.${each}`).join(', ')}, or give the format.`,
    });
  }
  if (format === 'parquet' || FORMATS.includes(format)) return format;
  return fail('INVALID_OPTIONS', `There is no format ${quoteValue(format)}.`, {
    hint: `The formats are ${FORMATS.join(', ')}, parquet.`,
  });
}

/** A symbolic link stays one, also where it leads to no file yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return existsSync(path) ? realpathSync(path) : linkTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** The file appears, or replaces the old one, only when it is complete. */
export async function writeFile(
  path: string,
  result: Result,
  { format, options, keepsOld, warn }: FileOptions,
): Promise<void> {
  try {
    const compression: OptionList = /\.gz$/i.test(path) ? [['compression', 'gzip']] : [];
    const encoder = await encoderFor(fileFormat(path, format), [...compression, ...options], warn);
    const local = outputPath(path);
    const old = statSync(local, { throwIfNoEntry: false });
    if (old && (!old.isFile() || DESCRIPTOR.test(local)))
      return await writeRows({ path: local, exists: true }, result, encoder);
    const target = linkTarget(local);
    const checkFree = (): void => {
      if (keepsOld && existsSync(target))
        fail('PATH_ALREADY_EXISTS', `${path} exists.`, { hint: "Choose another path, or the mode 'overwrite'." });
    };
    checkFree();
    if (await isSqliteFile(target))
      fail('PATH_ALREADY_EXISTS', `${path} is a database, which a result does not replace.`, {
        hint: 'Choose another path.',
      });
    // A file that may not be written is not replaced either.
    if (old) accessSync(target, constants.W_OK);
    const temporary = join(dirname(target), `.jsql-${randomUUID()}.tmp`);
    await withTemporary(temporary, async () => {
      await writeRows({ path: temporary, permissions: old && old.mode & 0o777 }, result, encoder);
      checkFree();
      renameSync(temporary, target);
    });
  } catch (error) {
    throw writeError(error, path);
  } finally {
    await result.batches.return();
  }
}
