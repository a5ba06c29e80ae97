/** The local file system as an object store. Its calls are synchronous, which for a local disk is the quickest. */
import {
  accessSync,
  constants,
  createReadStream,
  fstatSync,
  open,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  type Stats,
} from 'node:fs';
import { resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { ObjectInfo, ObjectStore } from '../../storage/object-store.js';
import { childPath } from '../../storage/paths.js';
import { isMissing, readError, reading } from '../../storage/read-error.js';
import { fail } from '../../types/errors.js';
import { openVersion, versionOf } from './file-version.js';
import { localPath } from './local-path.js';

const STANDARD_INPUT = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/0)$/;
/** A smaller file of a folder is read in one go, and sampling thousands of them would take as long as reading them. */
const SAMPLED_BYTES = 256 * 1024;

function withSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path || '.', { throwIfNoEntry: false });
  } catch (error) {
    // Windows calls a name with `*` in it invalid.
    if (isMissing(error) || (error as { code?: string }).code === 'EINVAL') return undefined;
    throw readError(error, path);
  }
}

function infoOf(label: string, location: string, stats: Stats, takesSample: boolean): ObjectInfo {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'pipe';
  const version = versionOf(location, stats, takesSample && kind === 'file');
  // On Windows the number may be too large to be exact.
  const identity = stats.ino > 0 && Number.isSafeInteger(stats.ino) ? `${stats.dev}:${stats.ino}` : undefined;
  return { kind, label, location, size: stats.size, modifiedAt: stats.mtimeMs, version, identity };
}

/** Whether a folder is a link back to one above it. Inode numbers would not tell: on Windows they overflow a double. */
function leadsBack({ label, location }: ObjectInfo): boolean {
  const real = reading(label, () => realpathSync(location));
  if (withSlashes(real) === location) return false;
  for (let above = location; above !== (above = resolve(above, '..'));)
    if (reading(label, () => realpathSync(above)) === real) return true;
  return false;
}

export const localStore: ObjectStore = {
  isShared: true,
  normalize: (path) => withSlashes(localPath(path)),
  locate: (path, folder = '.') => withSlashes(resolve(folder, path)),
  uri: ({ location }) => pathToFileURL(location).href,
  async stat(path) {
    const stats = statOf(path);
    return stats && infoOf(path, localStore.locate(path), stats, true);
  },
  async list(folder, isWanted) {
    const parent = localStore.locate(folder);
    const entries: ObjectInfo[] = [];
    for (const name of reading(folder, () => readdirSync(parent)).sort()) {
      const label = childPath(folder, name);
      const stats = isWanted(name) ? statOf(label) : undefined;
      const entry = stats && infoOf(label, childPath(parent, name), stats, stats.size >= SAMPLED_BYTES);
      if (entry && !(entry.kind === 'folder' && leadsBack(entry))) entries.push(entry);
    }
    return entries;
  },
  open: async (file) => openVersion(file),
  stream: ({ location }) => openPipe(location),
};

/** Only Linux tells whether some of the file has been read already, and can open it again for each thread. */
export function redirectedInput(): ObjectInfo | undefined {
  const location = '/proc/self/fd/0';
  try {
    const stats = fstatSync(0);
    if (!stats.isFile() || stats.size === 0) return undefined;
    if (!/^pos:\s*0$/m.test(readFileSync('/proc/self/fdinfo/0', 'latin1'))) return undefined;
    // Whoever opened the file may have had rights that this process lacks.
    accessSync(location, constants.R_OK);
    return infoOf('stdin', location, stats, true);
  } catch {
    return undefined;
  }
}

/** A named pipe or a device. */
async function openPipe(path: string): Promise<AsyncIterable<Uint8Array>> {
  if (STANDARD_INPUT.test(path)) {
    if (!process.stdin.readableDidRead) return process.stdin;
    fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${path}: standard input has been read already.`, {
      hint: 'Make one view of it, and use that view each time.',
    });
  }
  const fd = await promisify(open)(path, 'r');
  // On macOS a socket is not told that a named pipe has ended.
  if (process.platform !== 'linux' || !fstatSync(fd).isFIFO()) return createReadStream(path, { fd });
  // A socket waits without a thread, so a writer that stays silent cannot keep the process from ending.
  const { Socket } = await import('node:net');
  return new Socket({ fd, readable: true, writable: false });
}
