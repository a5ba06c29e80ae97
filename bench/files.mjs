// jsql against DuckDB, and against the other tools that are installed, on raw JSON Lines.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, linesFile, smallFiles } from './data.mjs';
import { EVERYDAY_QUERIES, SMALL_FILES, SORT_TO_FILE } from './everyday-queries.mjs';
import { agree, here, inTurn, jsqlCommand, printRatios, rowsOf, sampleOf, timed, warm } from './measure.mjs';
import { QUERIES } from './queries.mjs';

const PYTHON = process.env.JSQL_BENCH_PYTHON ?? 'python3';
const PEER_TIMEOUT = 300_000;

const works = (...command) => spawnSync(command[0], command.slice(1), { stdio: 'ignore' }).status === 0;
const python = (tool, module, textOf) => ({
  isInstalled: () => works(PYTHON, '-c', `import ${module}`),
  command: (query, tables, output) =>
    textOf(query) && [PYTHON, here('peers.py'), tool, textOf(query), output, ...tables],
});

const PEERS = {
  clickhouse: python('clickhouse', 'chdb', (query) => query.clickhouse ?? query.sql),
  polars: python('polars', 'polars', (query) => query.polars),
  spark: python('spark', 'pyspark', (query) => !query.writesRows && query.sql),
  jq: {
    isInstalled: () => works('jq', '--version'),
    command: (query, [table]) => query.jq && ['jq', '-nc', query.jq, table.slice('t='.length)],
  },
};

export function tablesOf({ shape, sql, files }, megabytes) {
  if (files) return [`t=${join(smallFiles(shape, files), '*.json')}`];
  return [`t=${linesFile(shape, megabytes)}`, ...(sql.includes('users') ? [`users=${linesFile('users')}`] : [])];
}

export const duckdbCommand = (sql, tables, output = '-') => [
  process.execPath,
  here('duckdb.mjs'),
  sql,
  output,
  ...tables,
];

async function compare(query, { megabytes, rounds, peers }) {
  const tables = tablesOf(query, megabytes);
  const [ours, theirs] = ['jsql', 'peer'].map((name) => (query.writesRows ? join(DATA, `${name}.out`) : undefined));
  const answer = ({ stdout }, output) => (output ? sampleOf(output) : rowsOf(stdout));
  for (const table of query.files ? [] : tables) await warm(table.slice(table.indexOf('=') + 1));
  const [jsql, duckdb] = inTurn(
    [
      () => timed(jsqlCommand(query.sql, tables), { output: ours }),
      () => timed(duckdbCommand(query.duckdb ?? query.sql, tables, theirs)),
    ],
    rounds,
  );
  const expected = await answer(jsql, ours);
  if (!agree(expected, await answer(duckdb, theirs))) throw new Error(`jsql and DuckDB disagree on: ${query.name}`);
  const others = {};
  // The others take many times as long, so they run once.
  for (const name of peers) {
    const command = PEERS[name].command(query, tables, theirs ?? '-');
    try {
      const run = command && timed(command, { timeout: PEER_TIMEOUT });
      if (run)
        others[name] = `${run.seconds.toFixed(2)}${agree(expected, await answer(run, theirs)) ? '' : ' (differs)'}`;
    } catch {
      others[name] = 'fails';
    }
  }
  for (const output of [ours, theirs]) if (output) rmSync(output);
  console.error(`${query.name}  ${jsql.seconds.toFixed(2)}  ${duckdb.seconds.toFixed(2)}`);
  return { name: query.name, jsql: jsql.seconds, duckdb: duckdb.seconds, others };
}

async function compareAll(title, queries, { only, ...options }) {
  const results = [];
  for (const query of queries.filter(({ name }) => name.includes(only))) results.push(await compare(query, options));
  if (results.length > 0) printRatios(`${title} on ${options.megabytes} MB, in seconds, as whole processes`, results);
}

export function benchFiles(options) {
  const peers = Object.keys(PEERS).filter((name) => options.peers.includes(name) && PEERS[name].isInstalled());
  return compareAll('Scan-bound queries', QUERIES, { ...options, peers });
}

export async function benchEveryday(options) {
  await compareAll('Everyday queries', EVERYDAY_QUERIES, { ...options, peers: [] });
  await compareAll('Many small files, and a sort', [SMALL_FILES, SORT_TO_FILE], { ...options, peers: [] });
}
