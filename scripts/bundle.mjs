// What every bundle of the sources has in common.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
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
    // Parsing is most of what an import of the library costs. Names are kept, for the sake of stack traces.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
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

/** V8 reads ASCII quickest, and in half the memory. What esbuild leaves unescaped is in regular expressions and comments. */
export function toAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Builds, and writes the output in ASCII. */
export async function buildAscii(options) {
  const { outputFiles } = await build({ ...options, write: false });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, toAscii(text));
  }
}
