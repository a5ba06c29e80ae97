// A plugin for esbuild that keeps the code which every import of the library loads in one chunk.
import { join, relative } from 'node:path';

const LATE = 'late';

/**
 * esbuild makes a chunk for each set of entries that share code, and Node takes about a millisecond to load each of
 * those hundred files. So every module that is imported late first imports `entry`, which is loaded by then. All that
 * the entry needs is then shared by the same entries.
 */
export function oneCore(entry) {
  const setup = (bundler) => {
    const root = bundler.initialOptions.absWorkingDir;
    bundler.onResolve({ filter: /^\./ }, async ({ path, kind, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const resolved = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      return resolved.errors.length > 0 ? undefined : { path: relative(root, resolved.path), namespace: LATE };
    });
    bundler.onLoad({ filter: /./, namespace: LATE }, ({ path }) => ({
      contents: `import ${JSON.stringify(join(root, entry))}; export * from ${JSON.stringify(join(root, path))};`,
      resolveDir: root,
    }));
  };
  return { name: 'one-core', setup };
}
