/** The program of the process that reads SQLite files. The build embeds it in the library as text. */
import type Sqlite from 'better-sqlite3';
import { closeSync, openSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { readHeader, type Header } from './header.js';
import { openFile, type OpenFile } from './open-file.js';
import { failure, NO_DRIVER, type Failure, type Operations, type Reply, type Request, type Row } from './protocol.js';
import { watchParent } from './watchdog.js';

interface Reading extends OpenFile {
  readonly identity: string;
  cursor?: Iterator<Row>;
}

const readings = new Map<number, Reading>();
/** Closing any descriptor of a file drops this process's locks on it, so these stay open while SQLite uses the file. */
const descriptors = new Map<string, number>();
let Database: typeof Sqlite | undefined;

function inspect(path: string): Header & { identity: string } {
  const { dev, ino } = statSync(path, { bigint: true });
  const identity = `${dev}:${ino}`;
  const descriptor = descriptors.get(identity) ?? openSync(path, 'r');
  descriptors.set(identity, descriptor);
  return { ...readHeader(descriptor), identity };
}

function closeUnusedDescriptors(): void {
  const used = new Set(Array.from(readings.values(), ({ identity }) => identity));
  for (const [identity, descriptor] of descriptors) {
    if (used.has(identity)) continue;
    descriptors.delete(identity);
    closeSync(descriptor);
  }
}

function loadDriver(importers: readonly string[]): typeof Sqlite {
  const errors: Error[] = [];
  for (const importer of importers) {
    try {
      const driver = createRequire(importer)('better-sqlite3') as typeof Sqlite;
      // The native code loads with the first database.
      new driver(':memory:').close();
      return driver;
    } catch (error) {
      errors.push(error as Error);
    }
  }
  throw failure(NO_DRIVER, errors[0]?.message);
}

/** A change under an unlocked file explains whatever else went wrong, so it is checked after a failure too. */
function read<T>(handle: number, action: (reading: Reading) => T): T {
  const reading = readings.get(handle) as Reading;
  try {
    return action(reading);
  } finally {
    reading.checkUnchanged();
  }
}

const operations: Operations = {
  isDatabase: (path) => inspect(path).isDatabase,
  open(handle, path, importers) {
    Database ??= loadDriver(importers);
    const { identity, usesWal } = inspect(path);
    readings.set(handle, { ...openFile(Database, path, usesWal), identity });
  },
  columns: (handle, sql) =>
    read(handle, ({ database }) =>
      database
        .prepare(sql)
        .columns()
        .map(({ name, type }) => ({ name, declared: type ?? '' })),
    ),
  start: (handle, sql, values) =>
    read(handle, (reading) => {
      reading.cursor?.return?.();
      reading.cursor = reading.database.prepare<[unknown], Row>(sql).raw().safeIntegers().iterate(values);
    }),
  fetch: (handle, count) =>
    read(handle, ({ cursor }) => {
      const rows: Row[] = [];
      for (let step; rows.length < count && (step = cursor?.next()) && !step.done;) rows.push(step.value);
      return rows;
    }),
  close(handle) {
    const reading = readings.get(handle);
    readings.delete(handle);
    reading?.cursor?.return?.();
    reading?.database.close();
  },
};

function answer({ operation, args }: Request): Reply {
  try {
    return { result: (operations[operation] as (...args: readonly unknown[]) => unknown)(...args) };
  } catch (error) {
    const { code = '', message } = error as Partial<Failure> & Error;
    return { failure: { code, message } };
  } finally {
    closeUnusedDescriptors();
  }
}

watchParent();
process.on('message', (request: Request) => process.send?.(answer(request)));
