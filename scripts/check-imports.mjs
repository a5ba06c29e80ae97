// Checks the shape of src/: imports run one way and in no ring, and only a few folders know of Node.
import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { posix } from 'node:path';

/** A folder may import from those before it. */
const LAYERS = `types vectors parser json functions planner executor runtime storage output formats sources catalog
  session worker platform remote api cli`.split(/\s+/);
/** The database drivers run only under Node, so they may use its platform, which lies above them. */
const DRIVERS = ['sources/postgres/', 'sources/sqlite/', 'catalog/sqlite/'];
const NODE_ONLY = ['platform/node/', 'cli/', 'remote/', ...DRIVERS];

/** The files of each of these may import each other in a ring. */
const RINGS = [
  // Recursive descents: a query holds expressions, which hold queries, and a cast of a nested type holds casts.
  /^parser\/(grammar|printer)\//,
  /^planner\/analyzer\//,
  /^functions\/cast\/(index|variant)\.ts/,
  // Spark's fluent classes return each other.
  /^api\/(column|window|data-frame|grouped-data|missing|statistics)\.ts/,
  // A statement on its way to a cluster needs the views that it reads, and those are statements too.
  /^remote\/(cluster|tables|translate)\.ts/,
  // The shell runs dot commands, and `.read` runs a script in the shell.
  /^cli\/(shell|dot-commands|explore|relations|schema-command|schema-lines)\.ts/,
];

const IMPORT = /^(?:import|export)\s[^;']*?from '([^']+)'|^import '([^']+)'|\bimport\('([^']+)'\)/gm;
const NODE_GLOBAL = /(?<![\w.`'])(?:Buffer\.\w|process\.\w|setImmediate\(|NodeJS\.)|\.unref\(\)/;

const isIn = (file, folders) => folders.some((folder) => file.startsWith(folder));
const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);
const resolve = (file, target) => posix.join(posix.dirname(file), target).replace(/\.js$/, '.ts');

function importFault(file, target) {
  if (target === 'chevrotain' && !file.startsWith('parser/')) return 'Chevrotain stays inside parser/';
  const isNode = target.startsWith('node:') || builtinModules.includes(target);
  if (isNode && !isIn(file, NODE_ONLY)) return `only ${NODE_ONLY.join(', ')} may use Node`;
  if (!target.startsWith('.')) return file.startsWith('types/') ? 'types/ imports nothing else' : undefined;
  const other = resolve(file, target);
  if (isIn(file, DRIVERS) && other.startsWith('platform/node/')) return undefined;
  return layerOf(other) > layerOf(file) ? `${LAYERS[layerOf(file)]}/ lies below ${LAYERS[layerOf(other)]}/` : undefined;
}

/** The groups of files that reach each other, by Tarjan's algorithm. */
function ringsIn(graph) {
  const [order, low, stack, rings] = [new Map(), new Map(), [], []];
  const visit = (file) => {
    low.set(file, order.set(file, order.size).get(file));
    stack.push(file);
    for (const other of graph.get(file) ?? []) {
      if (!order.has(other)) visit(other);
      if (stack.includes(other)) low.set(file, Math.min(low.get(file), low.get(other)));
    }
    if (low.get(file) === order.get(file)) rings.push(stack.splice(stack.indexOf(file)));
  };
  for (const file of graph.keys()) if (!order.has(file)) visit(file);
  return rings.filter((ring) => ring.length > 1);
}

/** `sources` has the text of each file, by its path below src/. */
export function findFaults(sources) {
  const [faults, graph] = [[], new Map()];
  for (const [file, text] of sources) {
    if (layerOf(file) < 0) faults.push(`src/${file} is in no known layer`);
    const global = isIn(file, NODE_ONLY) ? undefined : NODE_GLOBAL.exec(text.replace(/\/\*[^]*?\*\/|\/\/.*/g, ''));
    if (global) faults.push(`src/${file} uses Node's ${global[0]}…`);
    const targets = [...text.matchAll(IMPORT)].map((match) => match[1] ?? match[2] ?? match[3]);
    for (const target of targets) {
      const why = importFault(file, target);
      if (why) faults.push(`src/${file} imports ${target}: ${why}`);
    }
    graph.set(
      file,
      targets.flatMap((target) => (target.startsWith('.') ? resolve(file, target) : [])),
    );
  }
  const rings = ringsIn(graph).filter((ring) => !RINGS.some((within) => ring.every((file) => within.test(file))));
  return [...faults, ...rings.map((ring) => `These files import each other in a ring: ${ring.sort().join(', ')}`)];
}

if (process.argv[1].endsWith('check-imports.mjs')) {
  const source = new URL('../src/', import.meta.url);
  const files = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const faults = findFaults(
    files.map((name) => [name.replaceAll('\\', '/'), readFileSync(new URL(name, source), 'utf8')]),
  );
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}
