// Runs one target's inputs, noting in a file which one it is on. fuzz.mjs bundles and starts it.
import { openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { csvFileTarget } from './csv.mjs';
import { jsonTarget } from './json.mjs';
import { languageTargets } from './languages.mjs';
import { Random } from './mutate.mjs';
import { parquetTarget } from './parquet.mjs';
import { sqlTarget } from './sql.mjs';
import { storageTargets } from './storage.mjs';

/** Faults that surface in one place may still have different causes. */
const REPORTS_PER_PLACE = 20;

const job = JSON.parse(process.argv[2]);
const scripts = JSON.parse(readFileSync(join(job.folder, 'scripts.json'), 'utf8'));
/** A target makes an input from a source of chance, and runs it: true for an answer, false for a refusal. */
const targets = {
  sql: sqlTarget,
  json: jsonTarget,
  'csv-files': csvFileTarget,
  parquet: parquetTarget,
  ...languageTargets,
  ...storageTargets,
};
const target = targets[job.target](scripts, job.folder);
const inputAt = (index) => target.make(new Random(job.seed, index));

function report(index, what) {
  const shown = JSON.stringify(inputAt(index)).slice(0, 1500);
  writeSync(1, `FAULT ${job.target} --seed ${job.seed} --input ${index}\n${shown}\n${what}\n\n`);
}

async function runInputs() {
  const current = new Int32Array(new SharedArrayBuffer(4));
  const watchdog = new Worker(new URL(job.watchdog), { workerData: current });
  const progress = openSync(job.progress, 'r+');
  /** The current input; how many were answered, and faulty; the processor's microseconds. */
  const state = new Float64Array(4);
  const save = () => {
    const { user, system } = process.cpuUsage();
    state[3] = user + system;
    writeSync(progress, state, 0, state.byteLength, 0);
  };
  const counts = new Map();
  let index = job.from;
  do {
    state[0] = Atomics.store(current, 0, index);
    save();
    try {
      state[1] += Number(await target.run(inputAt(index)));
    } catch (error) {
      state[2]++;
      const lines = String((error.cause ?? error).stack).split('\n');
      const frames = lines.filter((line) => /^\s+at /.test(line)).slice(0, 4);
      const place = frames.slice(0, 2).join();
      counts.set(place, (counts.get(place) ?? 0) + 1);
      if (counts.get(place) <= REPORTS_PER_PLACE) report(index, [error.message.slice(0, 1500), ...frames].join('\n'));
    }
  } while (++index < job.from + job.count && Date.now() < job.until);
  save();
  await watchdog.terminate();
}

if (job.ended) report(job.from, 'It ended the process.');
else await runInputs();
