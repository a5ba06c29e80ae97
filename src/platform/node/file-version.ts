/**
 * Keeps a query to one version of a local file. Growth is harmless, since no more than the listed size is read. A file
 * that was rewritten in place may have grown too, so a sample of its first and last bytes tells the two apart.
 */
import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import type { ObjectInfo, ObjectReader } from '../../storage/object-store.js';
import { reading } from '../../storage/read-error.js';
import { fail } from '../../types/errors.js';

const SAMPLE_BYTES = 512;

function sampleOf(descriptor: number, size: number): string {
  const length = Math.min(size, SAMPLE_BYTES);
  const bytes = new Uint8Array(2 * length);
  readSync(descriptor, bytes, 0, length, 0);
  readSync(descriptor, bytes, length, length, size - length);
  let hash = 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return String(hash);
}

function trySample(path: string, size: number): string {
  let descriptor: number | undefined;
  try {
    return sampleOf((descriptor = openSync(path, 'r')), size);
  } catch {
    // Whoever reads the file says what is wrong with it.
    return '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function versionOf(path: string, { ino, size, mtimeMs, ctimeMs }: Stats, takesSample: boolean): string {
  // Joining makes one flat string, where a template would keep each of its pieces alive.
  return [ino, takesSample && size > 0 ? trySample(path, size) : '', size, mtimeMs, ctimeMs].join(':');
}

export function openVersion({ label, location, size, modifiedAt, version }: ObjectInfo): ObjectReader {
  const descriptor = reading(label, () => openSync(location, 'r'));
  const [inode, sample] = version.split(':', 2);
  let checked = { size, modifiedAt };
  const changed = (how: string): never =>
    fail('FAILED_READ_FILE.NO_HINT', `${label} was ${how} while the query read it.`, { hint: 'Run the query again.' });
  const check = (): void => {
    const now = fstatSync(descriptor);
    if (String(now.ino) !== inode) changed('replaced');
    if (now.size === checked.size && now.mtimeMs === checked.modifiedAt) return;
    if (now.size < checked.size) changed('truncated');
    // An append sets the time before the size, so a new time alone proves nothing.
    if (sample !== '' && sampleOf(descriptor, size) !== sample) changed('rewritten');
    checked = { size: now.size, modifiedAt: now.mtimeMs };
  };
  return {
    read: (target, offset, length, position) =>
      reading(label, () => {
        const count = readSync(descriptor, target, offset, length, position);
        // The files of /proc and the like have no size, and no lasting identity.
        if (size > 0) check();
        return count;
      }),
    close: () => closeSync(descriptor),
  };
}
