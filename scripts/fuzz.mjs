// Fuzzes the parsers: fuzz.mjs [targets…] [--seconds N] [--seed S] [--input I]
// An input depends only on the seed and its number, so `--input` runs one of them again.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { scriptNames, readScript } from '../test/golden/script.mjs';
import { bundleOptions } from './bundle.mjs';

const TARGETS = [
  'sql',
  'json',
  'paths',
  'schemas',
  'dates',
  'regexps',
  'numbers',
  'csv',
  'csv-files',
  'frames',
  'archives',
  'listings',
  'parquet',
];
const CACHE = fileURLToPath(new URL('../.cache/', import.meta.url));
const WATCHDOG = new URL('fuzz/watchdog.mjs', import.meta.url).href;

/** Runs inputs in a child process, and starts another after an input that ends it. */
function fuzz(folder, target, { seconds, seed, input }) {
  const started = Date.now();
  const progress = join(folder, 'progress');
  const job = { target, seed, folder, progress, watchdog: WATCHDOG, until: started + seconds * 1000 };
  const runChild = (more) =>
    spawnSync(process.execPath, [join(folder, 'child.mjs'), JSON.stringify({ ...job, ...more })], { stdio: 'inherit' });
  const total = { inputs: 0, answered: 0, faults: 0, micros: 0 };
  do {
    const from = input ?? total.inputs;
    writeFileSync(progress, new Float64Array([-1]));
    const { status } = runChild({ from, count: input === undefined ? Number.MAX_SAFE_INTEGER : 1 });
    const [last, answered, faults, micros] = new Float64Array(Uint8Array.from(readFileSync(progress)).buffer);
    if (last < 0) throw new Error('The fuzzer did not start.');
    if (status !== 0) runChild({ from: last, ended: true });
    total.inputs += last + 1 - from;
    total.micros += micros;
    total.answered += answered;
    total.faults += faults + Number(status !== 0);
  } while (input === undefined && Date.now() < job.until);
  const took = `${Math.round((Date.now() - started) / 1000)} s (${Math.round(total.micros / 1e6)} s of CPU)`;
  const { inputs, answered, faults } = total;
  console.log(`${target}: seed ${seed}, ${took}, ${inputs} inputs, ${answered} answered, ${faults} faults`);
  if (faults > 0) process.exitCode = 1;
}

const number = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: number, seed: number, input: number },
});
const settings = { seconds: 10, seed: 1 };
for (const [name, text] of Object.entries(values)) settings[name] = /^\d+$/.test(text) ? Number(text) : NaN;
if (positionals.some((target) => !TARGETS.includes(target)) || Object.values(settings).includes(NaN)) {
  console.error(`Usage: npm run fuzz -- [${TARGETS.join('|')}] [--seconds N] [--seed N] [--input N]`);
  process.exit(2);
}

// Under the project, so that the bundle finds its dependencies.
mkdirSync(CACHE, { recursive: true });
const folder = mkdtempSync(join(CACHE, 'fuzz-'));
try {
  const entryPoints = ['scripts/fuzz/child.mjs'];
  await build({ ...(await bundleOptions()), entryPoints, format: 'esm', outfile: join(folder, 'child.mjs') });
  writeFileSync(join(folder, 'scripts.json'), JSON.stringify(scriptNames().map(readScript)));
  for (const target of positionals.length > 0 ? positionals : TARGETS) fuzz(folder, target, settings);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
