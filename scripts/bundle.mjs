// What every bundle of the sources has in common.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { kernelDefinition } from './kernel.mjs';
import { sqliteReaderDefinition } from './sqlite-reader.mjs';

/** Options for esbuild. Chevrotain is a development dependency so that it is bundled: loading its many modules is slow. */
export async function bundleOptions() {
  const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  return {
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    define: {
      JSQL_VERSION: JSON.stringify(manifest.version),
      ...(await kernelDefinition()),
      ...(await sqliteReaderDefinition()),
    },
    logLevel: 'warning',
  };
}

/** A package without a CommonJS form cannot be required before Node 20.19, so it is bundled. */
function canBeRequired(root, name) {
  const manifest = join(root, 'node_modules', name, 'package.json');
  // An optional package may be absent.
  const { type, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : {};
  return type !== 'module' || JSON.stringify(exports ?? '').includes('"require"');
}

/** The same options, for one CommonJS file. */
export function asCommonJs(shared) {
  return {
    ...shared,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    external: shared.external.filter((name) => canBeRequired(shared.absWorkingDir, name)),
    define: { ...shared.define, 'import.meta.url': 'bundleUrl' },
    banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  };
}
