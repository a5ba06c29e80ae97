// Runs whole processes, times them and compares their answers.
import { spawnSync } from 'node:child_process';
import { closeSync, createReadStream, openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CLI = here('../dist/cli.cjs');

/** With `output`, standard output goes to that file. With `input`, standard input comes from one. */
export function timed([command, ...args], { output, input, timeout } = {}) {
  const files = [input && openSync(input, 'r'), output && openSync(output, 'w')];
  const start = performance.now();
  const stdio = [files[0] ?? 'ignore', files[1] ?? 'pipe', 'pipe'];
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    stdio,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout,
  });
  const seconds = (performance.now() - start) / 1000;
  for (const file of files) if (file) closeSync(file);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout, stderr };
}

/** As `timed`, for a Node process, with its peak of resident memory. */
export function timedWithPeak([node, ...args], options) {
  const run = timed([node, '--import', new URL('peak.mjs', import.meta.url).href, ...args], options);
  return { ...run, megabytes: Math.round(/^peak (\d+)$/m.exec(run.stderr)[1] / 1e6) };
}

/** Brings a file into the page cache, which the first to run would otherwise pay for. */
export async function warm(path) {
  for await (const _ of createReadStream(path, { highWaterMark: 1 << 20 }));
}

export function jsqlCommand(sql, tables, flags = []) {
  return [process.execPath, CLI, '--format', 'jsonl', ...flags, ...tables.flatMap((table) => ['-t', table]), '-e', sql];
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs each of the commands in turn, again and again. Gives the median seconds and the last output of each. */
export function inTurn(runs, rounds) {
  const results = Array.from({ length: rounds }, () => runs.map((run) => run()));
  return runs.map((_, i) => ({ ...results.at(-1)[i], seconds: median(results.map((round) => round[i].seconds)) }));
}

export function rowsOf(text) {
  const rows = text
    .split('\n')
    .filter(Boolean)
    .map((line) => Object.values(JSON.parse(line)));
  const key = (row) => JSON.stringify(row.filter((value) => typeof value !== 'number'));
  return rows.sort((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
}

const SAMPLE_STEP = 997;

/** The count of a large file's rows, and a sample of them by their first column, which does not depend on their order. */
export async function sampleOf(path, valuesOf = Object.values) {
  const rows = [];
  let count = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    count++;
    if (parseInt(line.slice(line.indexOf(':') + 1, 32)) % SAMPLE_STEP === 0) rows.push(valuesOf(JSON.parse(line)));
  }
  return [[count], ...rows.sort((a, b) => a[0] - b[0])];
}

/** Sums of doubles depend on their order, and some tools read timestamps and write them in a form of their own. */
export function agree(a, b) {
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((value, i) => agree(value, b[i]));
  if (a?.constructor === Object)
    return b?.constructor === Object && Object.keys({ ...a, ...b }).every((key) => agree(a[key], b[key]));
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) <= 1e-9 * Math.abs(a) * Number(!Number.isInteger(a) || !Number.isInteger(b));
  const instant = (text) => /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/.exec(text)?.[0].replace('T', ' ') ?? text;
  return instant(a) === instant(b);
}

export function printTable(rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
  line(names);
  line(names.map((_, i) => (i === 0 ? '---' : '---:')));
  for (const row of rows) line(names.map((name) => row[name] ?? ''));
  console.log();
}

/** Each result has a `name`, the seconds of `jsql` and of `duckdb`, and perhaps the cells of `others`. */
export function printRatios(title, results) {
  const digits = (seconds) => seconds.toFixed(seconds < 0.2 ? 3 : 2);
  const rows = results.map(({ name, jsql, duckdb, others }) => ({
    query: name,
    jsql: digits(jsql),
    DuckDB: digits(duckdb),
    ratio: (jsql / duckdb).toFixed(2),
    ...others,
  }));
  const mean = Math.exp(results.reduce((sum, { jsql, duckdb }) => sum + Math.log(jsql / duckdb), 0) / results.length);
  console.log(`${title}:\n`);
  printTable([...rows, { query: 'geometric mean', ratio: mean.toFixed(2) }]);
}
