/** The folders that a flat list of names stands for, as in an archive or below an S3 prefix. */
import { fail } from '../types/errors.js';
import type { Folders, ObjectInfo } from './object-store.js';
import { childPath } from './paths.js';

const MAX_ENTRIES = 1_000_000;
const MAX_NAME_CHARACTERS = 128 * 1024 * 1024;
const MAX_DEPTH = 100;

interface Folder {
  readonly info: ObjectInfo;
  readonly folders: Map<string, Folder>;
  readonly files: Map<string, ObjectInfo>;
}

export function folderInfo(label: string, location = label): ObjectInfo {
  return { kind: 'folder', label, location, size: 0, modifiedAt: 0, version: '' };
}

export class Tree implements Folders {
  private readonly root: Folder;
  private entries = 0;
  private characters = 0;

  constructor(label: string, location: string) {
    this.root = { info: folderInfo(label, location), folders: new Map(), files: new Map() };
  }

  /** A file replaces an earlier one of the same names. */
  add(names: readonly string[], facts: Pick<ObjectInfo, 'size' | 'modifiedAt' | 'version'>): ObjectInfo {
    const folder = this.addFolder(names.slice(0, -1));
    const name = names[names.length - 1];
    const { size, modifiedAt, version } = facts;
    const file: ObjectInfo = { ...this.child(folder, name), kind: 'file', size, modifiedAt, version };
    folder.files.set(name, file);
    return file;
  }

  addFolder(names: readonly string[]): Folder {
    if (names.length > MAX_DEPTH) this.refuse(`folders more than ${MAX_DEPTH} deep`);
    let folder = this.root;
    for (const name of names) {
      const inner = folder.folders.get(name) ?? {
        info: this.child(folder, name),
        folders: new Map(),
        files: new Map(),
      };
      folder.folders.set(name, inner);
      folder = inner;
    }
    return folder;
  }

  async stat(path: string): Promise<ObjectInfo | undefined> {
    const names = this.namesOf(path);
    return (names && this.folderAt(names.slice(0, -1))?.files.get(names.at(-1) ?? '')) ?? this.folderAt(names)?.info;
  }

  async list(path: string, isWanted: (name: string) => boolean): Promise<ObjectInfo[]> {
    const { folders = [], files = [] } = this.folderAt(this.namesOf(path)) ?? {};
    return [...[...folders].map(([name, { info }]) => [name, info] as const), ...files]
      .filter(([name]) => isWanted(name))
      .sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
      .map(([, info]) => info);
  }

  private namesOf(path: string): string[] | undefined {
    const { label } = this.root.info;
    return path.startsWith(label) ? path.slice(label.length).split('/').filter(Boolean) : undefined;
  }

  private folderAt(names: readonly string[] | undefined): Folder | undefined {
    return names?.reduce<Folder | undefined>((folder, name) => folder?.folders.get(name), this.root);
  }

  private child({ info }: Folder, name: string): ObjectInfo {
    if (++this.entries > MAX_ENTRIES) this.refuse('more than a million files and folders');
    if ((this.characters += info.label.length + name.length) > MAX_NAME_CHARACTERS) this.refuse('over 128 MB of names');
    return folderInfo(childPath(info.label, name), childPath(info.location, name));
  }

  private refuse(what: string): never {
    return fail('RESOURCE_LIMIT_EXCEEDED', `${this.root.info.label} holds ${what}.`);
  }
}
