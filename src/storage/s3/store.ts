/** A bucket as an object store, for one query. A prefix that ends in `/` is a folder. */
import { concatBytes } from '../../types/bytes.js';
import { fail } from '../../types/errors.js';
import { Client } from '../http/client.js';
import { rangeChunks, rangeReader, type RemoteObject } from '../http/ranges.js';
import type { ObjectInfo, ObjectReader, ObjectStore } from '../object-store.js';
import { childPath } from '../paths.js';
import type { Access } from '../place.js';
import { streamReader } from '../readers.js';
import { folderInfo, Tree } from '../tree.js';
import { Bucket } from './bucket.js';
import { ReadAhead } from './read-ahead.js';
import { s3Settings } from './settings.js';
import { uriEncode } from './sign.js';
import type { ListedKey } from './xml.js';

class S3Store implements ObjectStore {
  readonly isShared = false;
  private readonly ahead = new ReadAhead((file) => this.fetchWhole(file));

  /** `root` is the scheme and the bucket. */
  constructor(
    private readonly root: string,
    private readonly bucket: Bucket,
  ) {}

  normalize(path: string): string {
    return path;
  }

  locate(path: string): string {
    return path;
  }

  uri({ location }: ObjectInfo): string {
    return childPath(this.root, this.keyOf(location).split('/').map(uriEncode).join('/').replaceAll('%3D', '='));
  }

  async stat(path: string): Promise<ObjectInfo | undefined> {
    if (!path.startsWith(this.root)) return undefined;
    const key = this.keyOf(path);
    const object = key === '' || key.endsWith('/') ? undefined : await this.bucket.head(key, path);
    if (object) return { ...folderInfo(path), kind: 'file', ...this.factsOf(object) };
    for await (const { keys } of this.bucket.pages(this.prefixOf(path), path, { 'max-keys': '1' }))
      if (keys.length > 0 || key === '') return folderInfo(path);
    return undefined;
  }

  async list(folder: string, isWanted: (name: string) => boolean, start = ''): Promise<ObjectInfo[]> {
    return (await this.tree(folder, start, '/')).list(folder, isWanted);
  }

  below(folder: string): Promise<Tree> {
    return this.tree(folder, '');
  }

  expect(files: readonly ObjectInfo[]): void {
    this.ahead.expect(files);
  }

  async open(file: ObjectInfo): Promise<ObjectReader> {
    const content = await this.ahead.contentOf(file);
    if (!content) return rangeReader(this.remote(file));
    return streamReader(async function* (position) {
      yield content.subarray(position);
    }, 0);
  }

  private async tree(folder: string, start: string, delimiter?: string): Promise<Tree> {
    const prefix = this.prefixOf(folder);
    const tree = new Tree(folder, folder);
    // A key that ends in `/` only marks a folder. Hadoop leaves out those with an empty name in them too.
    const namesOf = (key: string): string[] | undefined => {
      const names = key.slice(prefix.length).split('/');
      return names.includes('') ? undefined : names;
    };
    for await (const { keys, prefixes } of this.bucket.pages(prefix + start, folder, { delimiter })) {
      for (const object of keys) {
        const names = namesOf(object.key);
        if (names) tree.add(names, this.factsOf(object));
      }
      for (const inner of prefixes) tree.addFolder(namesOf(inner.slice(0, -1)) ?? []);
    }
    return tree;
  }

  /** Two servers may have the same path and ETag, so the version names the server too. */
  private factsOf({ size, modifiedAt, etag }: ListedKey): Pick<ObjectInfo, 'size' | 'modifiedAt' | 'version'> {
    return { size, modifiedAt, version: `${etag} ${size} ${etag ? '' : modifiedAt} ${this.bucket.server}` };
  }

  private remote({ label, location, size, version, modifiedAt }: ObjectInfo): RemoteObject {
    const [etag] = version.split(' ');
    const validator = etag
      ? (['etag', etag] as const)
      : (['last-modified', new Date(modifiedAt).toUTCString()] as const);
    return { label, size, validator, get: (headers) => this.bucket.get(this.keyOf(location), label, headers) };
  }

  private async fetchWhole(file: ObjectInfo): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for await (const chunk of rangeChunks(this.remote(file), 0, file.size)) parts.push(chunk);
    return concatBytes(parts);
  }

  private keyOf(path: string): string {
    return path.slice(this.root.length + 1);
  }

  private prefixOf(folder: string): string {
    return this.keyOf(folder).replace(/(?<=[^/])$/, '/');
  }
}

export async function s3Store(url: string, access: Access): Promise<ObjectStore> {
  const [root, name] =
    /^\w+:\/\/([\w.-]+)(?=\/|$)/.exec(url) ??
    fail('PATH_NOT_FOUND', 'An S3 address is not of the form s3://bucket/path.', {
      hint: 'Name one bucket, and give keys in options, in the AWS_… variables or in a profile.',
    });
  return new S3Store(root, new Bucket(name, await s3Settings(access), new Client(access)));
}
