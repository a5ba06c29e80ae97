/** The seam for a kind of archive. */
import { fail } from '../../types/errors.js';
import type { ObjectReader, StorageHost } from '../object-store.js';

export interface ArchiveFile {
  readonly label: string;
  readonly size: number;
  open(): Promise<ObjectReader>;
}

export interface Member {
  /** As the archive has it. It is only ever shown and matched, and never becomes a path on disk. */
  readonly name: string;
  readonly size: number;
  readonly modifiedAt: number;
  /** Reads the content out of the opened archive. A symbolic link has none. */
  readonly open?: (archive: ObjectReader, label: string) => ObjectReader;
}

/** Gives the members that are no folders. */
export type ReadMembers = (
  reader: ObjectReader,
  archive: ArchiveFile,
  host: StorageHost,
) => AsyncGenerator<Member, void>;

export function damaged(label: string, how: string): never {
  return fail('FAILED_READ_FILE.NO_HINT', `${label} is damaged: ${how}.`);
}

export function unreadableMember(label: string, why: string): never {
  return fail('FAILED_READ_FILE.UNSUPPORTED_FORMAT', `${label} is ${why}.`, { hint: 'Unpack the archive first.' });
}

/** Archives do not say reliably how names are encoded. What is not UTF-8 is read so that different names stay different. */
export function decodeName(bytes: Uint8Array): string {
  const name = UTF8.decode(bytes);
  return name.includes('\ufffd') ? new TextDecoder('latin1').decode(bytes) : name;
}

const UTF8 = new TextDecoder();
