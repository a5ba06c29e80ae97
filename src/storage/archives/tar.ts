/** Reads tar: the ustar, pax and GNU layouts. */
import { fail } from '../../types/errors.js';
import type { ObjectReader } from '../object-store.js';
import { cutOff, readExactly } from '../readers.js';
import { damaged, decodeName, unreadableMember, type ArchiveFile, type Member } from './archive.js';

const BLOCK_BYTES = 512;
const MAX_EXTENSION_BYTES = 1024 * 1024;
const [CHECKSUM_START, CHECKSUM_END] = [148, 156];

/** The types of entry that describe the next one: pax records, and GNU's long names of a file and of a link's target. */
const EXTENSIONS = 'xLK';
const FILES = '\x0007S';
const [HARD_LINK, SYMBOLIC_LINK, SPARSE] = '12S';
/** Links, devices, folders and pipes have no content, whatever their size says. */
const WITHOUT_CONTENT = '123456';

function textAt(bytes: Uint8Array, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  const end = field.indexOf(0);
  return decodeName(end < 0 ? field : field.subarray(0, end));
}

/** In octal digits, or in bytes after a first bit that is set. NaN if it is neither. */
function numberAt(header: Uint8Array, start: number, length: number): number {
  if (header[start] & 0x80)
    return header.subarray(start + 1, start + length).reduce((sum, byte) => sum * 256 + byte, 0);
  const digits = textAt(header, start, length).trim();
  return /^[0-7]*$/.test(digits) ? parseInt(`0${digits}`, 8) : NaN;
}

export function isTarHeader(header: Uint8Array): boolean {
  const sum = header.reduce((all, byte, i) => all + (i >= CHECKSUM_START && i < CHECKSUM_END ? 0x20 : byte), 0);
  return sum === numberAt(header, CHECKSUM_START, CHECKSUM_END - CHECKSUM_START);
}

function nameOf(header: Uint8Array): string {
  // GNU's magic is `ustar ` with a space, and its headers keep other things in the place of the prefix.
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** Each record is `LENGTH key=value` and a line feed, and its length counts all of that. */
function addPaxRecords(bytes: Uint8Array, records: Map<string, string>, label: string): void {
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const length = parseInt(textAt(bytes, at, 8), 10);
    const record = length > 0 ? /^\d+ ([^=]+)=([^]*)\n$/.exec(decodeName(bytes.subarray(at, at + length))) : null;
    if (!record) damaged(label, 'an extended header is wrong');
    const key = record[1].startsWith('GNU.sparse.') ? 'sparse' : record[1];
    if (['path', 'linkpath', 'size', 'mtime', 'sparse'].includes(key)) records.set(key, record[2]);
    at += length;
  }
}

function contentAt(start: number, size: number): Member['open'] {
  return (archive) => ({
    read: (target, offset, length, position) =>
      position < size ? archive.read(target, offset, Math.min(length, size - position), start + position) : 0,
    close() {},
  });
}

export async function* tarMembers(
  reader: ObjectReader,
  { label, size: end }: ArchiveFile,
): AsyncGenerator<Member, void> {
  const records = new Map<string, string>();
  const files = new Map<string, Member>();
  // An archive ends with zeros, so a cut between two members shows too. Another archive may follow them.
  let isClosed = false;
  for (let at = 0; at < end;) {
    const header = await readExactly(reader, at, BLOCK_BYTES, label);
    const start = (at += BLOCK_BYTES);
    if ((isClosed = header.every((byte) => byte === 0))) continue;
    if (!isTarHeader(header)) damaged(label, start === BLOCK_BYTES ? 'it is no tar archive' : 'a header is wrong');
    const type = String.fromCharCode(header[156]);
    const isExtension = EXTENSIONS.includes(type);
    const size = Number((isExtension ? undefined : records.get('size')) ?? numberAt(header, 124, 12));
    if (!Number.isSafeInteger(size) || size < 0) damaged(label, 'the size of a member is wrong');
    if (!WITHOUT_CONTENT.includes(type)) at += Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
    if (isExtension) {
      if (size > MAX_EXTENSION_BYTES) fail('RESOURCE_LIMIT_EXCEEDED', `${label} has a header of more than 1 MB.`);
      const bytes = await readExactly(reader, start, size, label);
      if (type === 'x') addPaxRecords(bytes, records, label);
      else records.set(type === 'L' ? 'path' : 'linkpath', textAt(bytes, 0, size));
      continue;
    }
    const name = records.get('path') ?? nameOf(header);
    const modifiedAt = 1000 * Number(records.get('mtime') ?? numberAt(header, 136, 12)) || 0;
    if (type === SPARSE || records.has('sparse')) unreadableMember(`A member of ${label}`, 'a sparse file');
    if (FILES.includes(type) && !name.endsWith('/')) {
      const member = { name, size, modifiedAt, open: contentAt(start, size) };
      files.set(name, member);
      yield member;
    } else if (type === HARD_LINK || type === SYMBOLIC_LINK) {
      const target = type === HARD_LINK ? files.get(records.get('linkpath') ?? textAt(header, 157, 100)) : undefined;
      yield { size: 0, modifiedAt, ...target, name };
    }
    records.clear();
  }
  if (!isClosed) cutOff(label);
}
