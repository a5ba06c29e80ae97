/** What a browser lacks, refused by name. The browser build puts this file in the place of the modules that need Node. */
import type { ObjectStore } from '../../storage/object-store.js';
import { shownPath } from '../../storage/paths.js';
import { unsupported } from '../../types/errors.js';

function refuse(what: string, hint?: string): never {
  return unsupported(`${what}, in a browser,`, { hint });
}

function refusePath(path: string): never {
  const hint = 'Give `session.read` a File or a Response, or write a whole URL that starts with https://.';
  return refuse(`Reading the local path ${shownPath(path)}`, hint);
}

export const noFiles: ObjectStore = {
  isShared: false,
  normalize: refusePath,
  locate: refusePath,
  uri: ({ label }) => refusePath(label),
  stat: async (path) => refusePath(path),
  list: async (folder) => refusePath(folder),
  open: async ({ label }) => refusePath(label),
};

export const sqliteReader = (): never => refuse('Reading SQLite');
export const postgresReader = (): never => refuse('Reading PostgreSQL');

export const parseAddress = (): never => refuse('A Spark cluster (`remote`)');
export const RemoteBackend = parseAddress;

export const table = (): never => refuse("The terminal's format `table`", 'Use `show` or `markdown`.');

export const zstdBlockEncoder = (): never => refuse('Writing zstd');
export const encodeZstd = zstdBlockEncoder;
