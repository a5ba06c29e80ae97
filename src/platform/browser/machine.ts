/** What a page and its workers both have: the machine, and storage. */
import type { Machine } from '../../runtime/machine.js';
import type { StorageHost } from '../../storage/object-store.js';
import { noFiles } from './absent.js';
import { nextTurn } from './next-turn.js';

const GIGABYTE = 2 ** 30;
/** Only Chromium tells how much memory the device has. */
const ASSUMED_GIGABYTES = 4;

const gigabytes = (globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? ASSUMED_GIGABYTES;

export const browserMachine: Machine & StorageHost = {
  // The threads of a query share memory, which a page may do only if its server sends special headers.
  cores: 1,
  memory: gigabytes * GIGABYTE,
  files: noFiles,
  zlib: () => import('./zlib.js'),
  user: () => undefined,
  nextTurn,
  keepAlive: (work) => work,
  after(milliseconds, action) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};
