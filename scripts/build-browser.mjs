// Builds the library for browsers: modules that import no package, so that a page can load them as they are.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { writeLicenses } from './build-command.mjs';

const ABSENT = 'src/platform/browser/absent.ts';
/** The modules that need Node, each with what takes its place. Any other import of Node fails the build. */
const STAND_INS = {
  'src/platform/current.js': 'src/platform/browser/index.ts',
  'src/sources/sqlite/table.js': ABSENT,
  'src/sources/postgres/table.js': ABSENT,
  'src/remote/address.js': ABSENT,
  'src/remote/backend.js': ABSENT,
  'src/output/table.js': ABSENT,
  'src/storage/codecs/zstd/encode.js': ABSENT,
};

const standIns = (root) => ({
  name: 'stand-ins',
  setup(bundler) {
    const names = Object.keys(STAND_INS).map((path) => path.split('/').at(-1));
    bundler.onResolve({ filter: new RegExp(`^\\..*/(${names.join('|')})$`) }, ({ path, importer }) => {
      const standIn = STAND_INS[relative(root, join(dirname(importer), path)).replaceAll(sep, '/')];
      return standIn && { path: join(root, standIn) };
    });
    const dataUrl = JSON.stringify(join(root, 'src/platform/browser/data-url.ts'));
    bundler.onLoad({ filter: /zstddec-stream\.mjs$/ }, ({ path }) => ({
      contents: `import { fetchDataUrl as fetch } from ${dataUrl};\n${readFileSync(path, 'utf8')}`,
    }));
  },
});

/** Gives esbuild's account of the files that it wrote. */
export async function buildBrowser(shared, outdir = 'dist/browser') {
  const root = shared.absWorkingDir;
  const { metafile } = await build({
    ...shared,
    entryPoints: {
      index: 'src/api/index.ts',
      functions: 'src/api/functions.ts',
      'jsql-worker': 'src/platform/browser/query-worker.ts',
    },
    outdir,
    platform: 'browser',
    target: 'es2023',
    format: 'esm',
    splitting: true,
    minify: true,
    external: [],
    plugins: [standIns(root)],
    metafile: true,
  });
  writeLicenses(root, Object.keys(metafile.inputs), resolve(root, outdir, 'THIRD_PARTY_LICENSES'));
  return metafile;
}
