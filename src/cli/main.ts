/** The `jsql` command. */
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { usableThreads } from '../runtime/limits.js';
import { threadPool } from '../platform/node/thread-pool.js';
import { DEFAULT_SETTINGS, MIN_MORSELS } from '../types/settings.js';
import { parseArguments, UsageError, type Arguments } from './arguments.js';
import { HELP, VERSION } from './help.js';
import { reportError } from './messages.js';
import { OutputClosed, stdout } from './stdio.js';

function isLargeFile(path: string): boolean {
  try {
    return statSync(path).size >= MIN_MORSELS * DEFAULT_SETTINGS.morselBytes;
  } catch {
    // Whatever is wrong with the path is reported when it becomes a view.
    return false;
  }
}

/** The threads for a large file start up while this one loads the parser and the engine. */
async function start(args: Arguments): Promise<void> {
  const paths = [...args.files, ...args.tables.map(([, path]) => path)];
  if (args.scripts.length > 0 && args.remote === undefined && paths.some(isLargeFile))
    threadPool.warm(
      usableThreads({ threads: args.threads ?? availableParallelism(), memory: args.memory ?? Infinity }),
    );
  await (await import('./run.js')).run(args);
}

async function main(words: readonly string[]): Promise<number> {
  let args: Arguments | undefined;
  try {
    args = parseArguments(words);
    if (args.help || args.version) stdout.write(args.help ? HELP : `${VERSION}\n`);
    else await start(args);
    return 0;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    await reportError(error, args?.debug);
    return error instanceof UsageError ? 2 : 1;
  }
}

void main(process.argv.slice(2)).then((status) => process.exit(status));
