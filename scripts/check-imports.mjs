// Checks that imports run one way through the folders of src/, and that the core needs nothing of Node's.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

// A folder may import from those before it.
const LAYERS =
  'types vectors parser json functions planner executor platform output sources runtime catalog session remote api cli'.split(
    ' ',
  );
const PORTABLE = LAYERS.slice(0, LAYERS.indexOf('executor') + 1);
const IMPORT = /^(?:import|export)\s[^;']*?from '([^']+)'|^import '([^']+)'|\bimport\('([^']+)'\)/gm;

function fault(file, target) {
  const [layer] = file.split('/');
  if (!LAYERS.includes(layer)) return 'is in no known layer';
  if (target === 'chevrotain' && layer !== 'parser') return 'Chevrotain stays inside parser/';
  if (target.startsWith('node:') && PORTABLE.includes(layer)) return `${layer}/ must run without Node`;
  if (!target.startsWith('.')) return layer === 'types' ? 'types/ imports nothing else' : undefined;
  const [other] = posix.join(posix.dirname(file), target).split('/');
  return LAYERS.indexOf(other) > LAYERS.indexOf(layer) ? `${layer}/ lies below ${other}/` : undefined;
}

const source = new URL('../src/', import.meta.url);
for (const entry of readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const file = entry.replaceAll('\\', '/');
  for (const match of readFileSync(new URL(file, source), 'utf8').matchAll(IMPORT)) {
    const target = match[1] ?? match[2] ?? match[3];
    const why = fault(file, target);
    if (!why) continue;
    console.error(`src/${file} imports ${target}: ${why}`);
    process.exitCode = 1;
  }
}
