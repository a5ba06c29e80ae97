/** Reads the central directory of a zip archive, with or without ZIP64. */
import { fail } from '../../types/errors.js';
import { ChunkReader, viewOf } from '../chunk-reader.js';
import type { ObjectReader, StorageHost } from '../object-store.js';
import { chunksBetween, readExactly } from '../readers.js';
import { damaged, decodeName, unreadableMember, type ArchiveFile, type Member } from './archive.js';
import { entryReader, type ZipEntry } from './zip-entry.js';

const END = { signature: 0x06054b50, bytes: 22 };
const LOCATOR_64 = { signature: 0x07064b50, bytes: 20 };
const END_64 = { signature: 0x06064b50, bytes: 56 };
const ENTRY = { signature: 0x02014b50, bytes: 46 };
const MAX_COMMENT_BYTES = 0xffff;
const MAX_DIRECTORY_BYTES = 128 * 1024 * 1024;
const ZIP64_FIELD = 0x0001;
/** A size or an offset with this value is found in the ZIP64 field. */
const ELSEWHERE = 0xffffffff;
const UNIX = 3;
const SYMBOLIC_LINK = 0o12;

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(
  reader: ObjectReader,
  { label, size }: ArchiveFile,
): Promise<{ start: number; length: number }> {
  const tailBytes = Math.min(size, LOCATOR_64.bytes + END.bytes + MAX_COMMENT_BYTES);
  const tail = viewOf(await readExactly(reader, size - tailBytes, tailBytes, label));
  const isEnd = (at: number): boolean =>
    tail.getUint32(at, true) === END.signature && at + END.bytes + tail.getUint16(at + 20, true) <= tailBytes;
  let at = tailBytes - END.bytes;
  while (at >= 0 && !isEnd(at)) at--;
  if (at < 0) damaged(label, 'it is cut off, or is no zip archive');
  if (![0, 0xffff].includes(tail.getUint16(at + 4, true))) unreadableMember(label, 'one part of a split archive');
  const locator = at - LOCATOR_64.bytes;
  if (locator < 0 || tail.getUint32(locator, true) !== LOCATOR_64.signature) {
    const [start, length] = [tail.getUint32(at + 16, true), tail.getUint32(at + 12, true)];
    // The directory ends where this record starts, so no entry can go unseen.
    return start + length === size - tailBytes + at ? { start, length } : damaged(label, 'its directory is misplaced');
  }
  const place = uint64(tail, locator + 8);
  const end = place < size ? viewOf(await readExactly(reader, place, END_64.bytes, label)) : undefined;
  if (end?.getUint32(0, true) !== END_64.signature || uint64(end, 48) + uint64(end, 40) !== place)
    damaged(label, 'its directory is misplaced');
  return { start: uint64(end, 48), length: uint64(end, 40) };
}

/** The numbers of the ZIP64 field, among the extra fields of an entry. */
function wideNumbers(extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== ZIP64_FIELD) continue;
    const count = Math.min(extra.getUint16(at + 2, true), extra.byteLength - at - 4) >> 3;
    return Array.from({ length: count }, (_, i) => uint64(extra, at + 4 + 8 * i));
  }
  return [];
}

/** Zip keeps no time zone, so the time is taken for UTC. */
function dosTime(date: number, time: number): number {
  return Date.UTC(1980 + (date >> 9), ((date >> 5) & 15) - 1, date & 31, time >> 11, (time >> 5) & 63, (time & 31) * 2);
}

async function readEntry(directory: ChunkReader, label: string): Promise<ZipEntry> {
  const wrong = (): never => damaged(label, 'an entry of its directory is wrong');
  const take = async (length: number): Promise<Uint8Array> => {
    const bytes = await directory.take(length);
    return bytes.length === length ? bytes : wrong();
  };
  const fixed = viewOf(await take(ENTRY.bytes));
  if (fixed.getUint32(0, true) !== ENTRY.signature) wrong();
  const name = await take(fixed.getUint16(28, true));
  const wide = wideNumbers(viewOf(await take(fixed.getUint16(30, true))));
  await take(fixed.getUint16(32, true));
  // The ZIP64 field has them in this order.
  const [size, storedSize, start] = [24, 20, 42]
    .map((at) => fixed.getUint32(at, true))
    .map((value) => (value === ELSEWHERE ? (wide.shift() ?? wrong()) : value));
  if (!Number.isSafeInteger(size)) wrong();
  return {
    name: decodeName(name).replaceAll('\\', '/'),
    size,
    storedSize,
    start,
    modifiedAt: dosTime(fixed.getUint16(14, true), fixed.getUint16(12, true)),
    isEncrypted: (fixed.getUint16(8, true) & 1) === 1,
    isLink: fixed.getUint8(5) === UNIX && fixed.getUint16(40, true) >> 12 === SYMBOLIC_LINK,
    method: fixed.getUint16(10, true),
    crc: fixed.getUint32(16, true),
  };
}

export async function* zipMembers(
  reader: ObjectReader,
  archive: ArchiveFile,
  host: StorageHost,
): AsyncGenerator<Member, void> {
  const { label } = archive;
  const { start, length } = await findDirectory(reader, archive);
  if (length > MAX_DIRECTORY_BYTES) fail('RESOURCE_LIMIT_EXCEEDED', `${label} has a directory of more than 128 MB.`);
  const directory = new ChunkReader(chunksBetween(reader, start, start + length, label));
  let stored = 0;
  while (!(await directory.isAtEnd())) {
    const entry = await readEntry(directory, label);
    // Members that share their bytes could make a small archive stand for any amount of data.
    if ((stored += entry.storedSize) > start || entry.start > start) damaged(label, 'its members overlap');
    const { name, size, modifiedAt, isLink } = entry;
    const open: Member['open'] = (opened, shown) => entryReader(opened, entry, shown, host);
    if (!name.endsWith('/')) yield { name, size, modifiedAt, open: isLink ? undefined : open };
  }
}
