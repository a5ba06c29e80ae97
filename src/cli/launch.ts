/**
 * Starts the command or a worker thread. The chunks that most runs need lie in one bundle, which comes with V8's code
 * cache: compiling it would take longer than all the rest of a small query. V8 passes over a cache that another version
 * of it made. Every other chunk has a file of its own, which is read on first use. See scripts/build-command.mjs.
 */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

type Chunk = (module: { exports: unknown }, require: (path: string) => unknown, filename: string, url: string) => void;

const BUNDLE = `${__dirname}/command.cjs`;
const CACHE = `${__dirname}/command.cache`;

function readCache(): Buffer | undefined {
  try {
    return readFileSync(CACHE);
  } catch {
    return undefined;
  }
}

function compile(filename: string, cachedData?: Buffer): Script {
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
}

/** The build makes the bundle from the chunks that were loaded, and the cache from the script. */
export function launch(entry: 'command' | 'worker' | 'queries'): {
  script: Script;
  loaded: ReadonlyMap<string, unknown>;
} {
  const script = compile(BUNDLE, readCache());
  const bundled = script.runInThisContext() as Record<string, Chunk | undefined>;
  const url = pathToFileURL(BUNDLE).href;
  const loaded = new Map<string, unknown>();
  const load = (path: string): unknown => {
    if (!path.startsWith('./')) return require(path);
    const name = path.slice(2);
    if (!loaded.has(name)) {
      const chunk = bundled[name] ?? (compile(`${__dirname}/command/${name}`).runInThisContext() as Chunk);
      const module = { exports: {} };
      chunk(module, load, BUNDLE, url);
      loaded.set(name, module.exports);
    }
    return loaded.get(name);
  };
  load(`./${entry}.js`);
  return { script, loaded };
}
