// Builds dist/. With --no-types it builds only the bundles for Node, and --browser then adds the one for browsers.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildBrowser } from './build-browser.mjs';
import { buildCommand } from './build-command.mjs';
import { buildCommonJs } from './build-commonjs.mjs';
import { buildAscii, bundleOptions } from './bundle.mjs';
import { oneCore } from './one-core.mjs';
import { emitTypes } from './types.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const shared = await bundleOptions();

rmSync(join(root, 'dist'), { recursive: true, force: true });

// What only some runs need is behind a dynamic import, and becomes a chunk of its own.
await buildAscii({
  ...shared,
  entryPoints: { index: 'src/api/index.ts', functions: 'src/api/functions.ts' },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  plugins: [oneCore('src/api/index.ts')],
});
await Promise.all([buildCommand(shared), buildCommonJs(shared)]);

const isWhole = !process.argv.includes('--no-types');
if (isWhole || process.argv.includes('--browser')) await buildBrowser(shared);
if (isWhole) emitTypes(join(root, 'dist/types'));
