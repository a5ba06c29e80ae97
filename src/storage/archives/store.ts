/** An archive as an object store. */
import { CODECS } from '../codecs/index.js';
import { HEAD_BYTES } from '../decode.js';
import type { ListedFile } from '../listing.js';
import type { ObjectStore, StorageHost } from '../object-store.js';
import { chunksBetween, cutOff, readExactly } from '../readers.js';
import { Scratch } from '../scratch.js';
import { Tree } from '../tree.js';
import { damaged, type ArchiveFile, type Member } from './archive.js';
import { archiveKind } from './names.js';
import { isTarHeader, tarMembers } from './tar.js';

export interface Archive extends ObjectStore {
  /** A symbolic link in it. Links are not followed. */
  readonly link: string | undefined;
  free(): void;
}

export interface Unpacking {
  readonly host: StorageHost;
  checkpoint(): Promise<void> | undefined;
}

/** Members are read in any order and more than once, so a stream and a compressed tar are copied to `scratch` first. */
async function seekable(
  { object, store }: ListedFile,
  scratch: Scratch,
  { host, checkpoint }: Unpacking,
): Promise<ArchiveFile> {
  const { label } = object;
  const copy = async (chunks: AsyncIterable<Uint8Array>): Promise<ArchiveFile> => {
    const start = scratch.length;
    for await (const chunk of chunks) {
      scratch.append(chunk);
      await checkpoint();
    }
    const reader = scratch.readerFrom(start);
    return { label, size: scratch.length - start, open: async () => reader };
  };
  const stream = object.kind === 'pipe' ? await store.stream?.(object) : undefined;
  const file = stream ? await copy(stream) : { label, size: object.size, open: () => store.open(object) };
  if (archiveKind(label) === 'zip') return file;
  const reader = await file.open();
  try {
    const head = await readExactly(reader, 0, Math.min(file.size, HEAD_BYTES), label);
    const codec = isTarHeader(head) ? undefined : CODECS.find((each) => each.recognizes(head, label));
    const context = { label, host, onCutOff: () => cutOff(label) };
    return codec ? await copy(codec.decode(chunksBetween(reader, 0, file.size, label), context)) : file;
  } finally {
    await reader.close();
  }
}

async function storeOver(
  file: ArchiveFile,
  { object, store }: ListedFile,
  { host, checkpoint }: Unpacking,
): Promise<Omit<Archive, 'free'>> {
  const { label, location, version } = object;
  const isZip = archiveKind(label) === 'zip';
  const readMembers = isZip ? (await import('./zip.js')).zipMembers : tarMembers;
  const tree = new Tree(label, location);
  const openers = new Map<string, NonNullable<Member['open']>>();
  let link: string | undefined;
  const reader = await file.open();
  try {
    for await (const { name, size, modifiedAt, open } of readMembers(reader, file, host)) {
      const names = name.split('/').filter((each) => !['', '.', '..'].includes(each));
      if (names.length === 0) damaged(label, 'a member has no name');
      await checkpoint();
      if (!open) link ??= name;
      else {
        const member = tree.add(names, { size, modifiedAt, version });
        // In a tar archive, a later member is a newer version of the file.
        if (isZip && openers.has(member.location)) damaged(label, `it holds ${name} twice`);
        openers.set(member.location, open);
      }
    }
  } finally {
    await reader.close();
  }
  return {
    link,
    isShared: false,
    normalize: (path) => path,
    locate: (path) => path,
    uri: (member) => store.uri(object) + encodeURI(member.location.slice(location.length).toWellFormed()),
    stat: (path) => tree.stat(path),
    list: (folder, isWanted) => tree.list(folder, isWanted),
    async open(member) {
      const open = openers.get(member.location) ?? cutOff(member.label);
      const archive = await file.open();
      try {
        const { read, close } = open(archive, member.label);
        return { read, close: async () => void (await close(), await archive.close()) };
      } catch (error) {
        await archive.close();
        throw error;
      }
    },
  };
}

export async function openArchive(listed: ListedFile, unpacking: Unpacking): Promise<Archive> {
  const use = { what: `the content of ${listed.object.label}`, otherwise: 'unpack the archive' };
  // A folder may hold thousands of archives, so little of each stays in memory.
  const scratch = new Scratch(use, unpacking.host, 1024 * 1024);
  try {
    const store = await storeOver(await seekable(listed, scratch, unpacking), listed, unpacking);
    return { ...store, free: () => scratch.free() };
  } catch (error) {
    scratch.free();
    throw error;
  }
}
