// Splits the command into chunks that src/cli/launch.ts can load synchronously. Each is the body of a function.
import { basename, extname } from 'node:path';
import { build, transform } from 'esbuild';
import { asCommonJs, toAscii } from './bundle.mjs';

const IMPORT = /^import (?:(\{[^}]*\}|[\w$]+|\* as [\w$]+) from )?("[^"]+");$/gm;
const EXPORT = /^export (\{[^}]*\});$/m;
const RENAMING = /([\w$]+) as ([\w$]+)/g;

/**
 * Imports become plain variables, where esbuild's own CommonJS would call a getter at each use. That is right as long as
 * no module assigns to what it exports.
 */
function asFunctionBody(module) {
  const imports = [...module.matchAll(IMPORT)].map(([, names, path]) =>
    names ? `var ${names.replace('* as ', '').replace(RENAMING, '$1: $2')} = require(${path});` : `require(${path});`,
  );
  const exported = (_, names) => `module.exports = ${names.replace(RENAMING, '$2: $1')};`;
  return `${imports.join('\n')}\n${module.replace(IMPORT, '').replace(EXPORT, exported)}`;
}

async function compact(body) {
  const { code } = await transform(body, {
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    target: 'node20',
  });
  return toAscii(code);
}

/** What the sources `require`, to load it late, becomes a chunk too. `required` takes its path by the chunk's name. */
function requireChunks(required) {
  const setup = (bundler) =>
    bundler.onResolve({ filter: /./ }, async ({ path, kind, importer, resolveDir }) => {
      if (kind !== 'require-call' || importer.includes('node_modules')) return undefined;
      const resolved = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      if (resolved.external) return undefined;
      const name = `${basename(path, extname(path))}.js`;
      required.set(name, resolved.path);
      return { path: `./${name}`, external: true };
    });
  return { name: 'require-chunks', setup };
}

/** Gives the code of each chunk by its name, and the files that went into them. */
export async function commandChunks(shared, entryPoints) {
  const options = {
    ...asCommonJs(shared),
    banner: {},
    minifyWhitespace: false,
    lineLimit: 0,
    outdir: 'dist',
    write: false,
    metafile: true,
  };
  const required = new Map();
  const split = await build({
    ...options,
    entryPoints,
    format: 'esm',
    splitting: true,
    plugins: [requireChunks(required)],
  });
  const late = await build({
    ...options,
    entryPoints: [...required].map(([name, path]) => ({ in: path, out: basename(name, '.js') })),
  });
  const bodies = [
    ...split.outputFiles.map(({ path, text }) => [basename(path), asFunctionBody(text)]),
    ...late.outputFiles.map(({ path, text }) => [basename(path), text]),
  ];
  return {
    chunks: new Map(await Promise.all(bodies.map(async ([name, body]) => [name, await compact(body)]))),
    inputs: Object.keys({ ...split.metafile.inputs, ...late.metafile.inputs }),
  };
}
