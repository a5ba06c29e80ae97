/** A web page, or a Web Worker, as a platform. */
import type { Platform } from '../../session/platform.js';
import { noFiles } from './absent.js';
import { nextTurn } from './next-turn.js';

const GIGABYTE = 2 ** 30;
/** Only Chromium tells how much memory the device has. */
const ASSUMED_GIGABYTES = 4;

const gigabytes = (globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? ASSUMED_GIGABYTES;

export const platform: Platform = {
  // The threads of a query share memory, which a page may do only if its server sends special headers.
  cores: 1,
  memory: gigabytes * GIGABYTE,
  files: noFiles,
  zlib: () => import('./zlib.js'),
  timeZone: () => '',
  user: () => undefined,
  nextTurn,
  keepAlive: (work) => work,
  after(milliseconds, action) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
  warn: ({ condition, message }) => console.warn(`[${condition}] ${message}`),
};
