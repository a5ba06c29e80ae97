/** The first bytes of a SQLite file. */
import { readSync } from 'node:fs';

const MAGIC = 'SQLite format 3\0';
const READ_VERSION_AT = 19;
const WAL_VERSION = 2;

export interface Header {
  readonly isDatabase: boolean;
  readonly usesWal: boolean;
}

export function readHeader(descriptor: number): Header {
  const head = Buffer.alloc(READ_VERSION_AT + 1);
  readSync(descriptor, head, 0, head.length, 0);
  const isDatabase = head.toString('latin1').startsWith(MAGIC);
  return { isDatabase, usesWal: isDatabase && head[READ_VERSION_AT] === WAL_VERSION };
}
