/** A platform that has nothing of Node's, with its files in memory. */
import type { Platform } from '../../src/session/platform.js';
import type { ObjectInfo, ObjectStore } from '../../src/storage/object-store.js';

export function memoryStore(files: Record<string, string>): ObjectStore {
  const contents = new Map(Object.entries(files).map(([path, text]) => [`/${path}`, new TextEncoder().encode(text)]));
  const locate = (path: string): string => `/${path.split('/').filter(Boolean).join('/')}`;
  const namesIn = (folder: string): string[] => {
    const prefix = locate(folder).replace(/\/?$/, '/');
    const below = [...contents.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(below.map((path) => path.slice(prefix.length).split('/')[0]))].sort();
  };
  const infoOf = (label: string): ObjectInfo | undefined => {
    const content = contents.get(locate(label));
    if (!content && namesIn(label).length === 0) return undefined;
    const kind = content ? 'file' : 'folder';
    return { kind, label, location: locate(label), size: content?.length ?? 0, modifiedAt: 0, version: '1' };
  };
  return {
    isShared: false,
    normalize: (path) => path,
    locate,
    uri: ({ location }) => `memory:${location}`,
    stat: async (path) => infoOf(path),
    list: async (folder, isWanted) =>
      namesIn(folder).flatMap((name) => (isWanted(name) && infoOf(`${folder}/${name}`)) || []),
    open: async ({ location }) => ({
      async read(target, offset, length, position) {
        const part = (contents.get(location) as Uint8Array).subarray(position, position + length);
        target.set(part, offset);
        return part.length;
      },
      close() {},
    }),
  };
}

export function memoryPlatform(files: Record<string, string>): Platform {
  return {
    cores: 4,
    memory: 2 ** 30,
    files: memoryStore(files),
    zlib: () => Promise.reject(new Error('There is no zlib here.')),
    timeZone: () => 'UTC',
    user: () => undefined,
    nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
    keepAlive: (work) => work,
    after(milliseconds, action) {
      const timer = setTimeout(action, milliseconds);
      return () => clearTimeout(timer);
    },
    warn() {},
  };
}
