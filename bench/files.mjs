// jsql against DuckDB, and against the other tools that are installed, on raw JSON Lines.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, linesFile } from './data.mjs';
import { agree, here, inTurn, jsqlCommand, printTable, rowsOf, sampleOf, timed, warm } from './measure.mjs';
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

export function tablesOf({ shape, sql }, megabytes) {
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
  for (const table of tables) await warm(table.slice(table.indexOf('=') + 1));
  const [jsql, duckdb] = inTurn(
    [
      () => timed(jsqlCommand(query.sql, tables), { output: ours }),
      () => timed(duckdbCommand(query.duckdb ?? query.sql, tables, theirs)),
    ],
    rounds,
  );
  const expected = await answer(jsql, ours);
  if (!agree(expected, await answer(duckdb, theirs))) throw new Error(`jsql and DuckDB disagree on: ${query.name}`);
  const ratio = jsql.seconds / duckdb.seconds;
  const row = {
    query: query.name,
    jsql: jsql.seconds.toFixed(2),
    DuckDB: duckdb.seconds.toFixed(2),
    ratio: ratio.toFixed(2),
  };
  // The others take many times as long, so they run once.
  for (const name of peers) {
    const command = PEERS[name].command(query, tables, theirs ?? '-');
    try {
      const run = command && timed(command, { timeout: PEER_TIMEOUT });
      if (run) row[name] = `${run.seconds.toFixed(2)}${agree(expected, await answer(run, theirs)) ? '' : ' (differs)'}`;
    } catch {
      row[name] = 'fails';
    }
  }
  for (const output of [ours, theirs]) if (output) rmSync(output);
  console.error(Object.values(row).join('  '));
  return { row, ratio };
}

export async function benchFiles({ megabytes, rounds, only, peers }) {
  const installed = Object.keys(PEERS).filter((name) => peers.includes(name) && PEERS[name].isInstalled());
  const results = [];
  for (const query of QUERIES.filter(({ name }) => name.includes(only)))
    results.push(await compare(query, { megabytes, rounds, peers: installed }));
  const mean = Math.exp(results.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / results.length);
  console.log(`Seconds for ${megabytes} MB, as whole processes:\n`);
  printTable([...results.map(({ row }) => row), { query: 'geometric mean', ratio: mean.toFixed(2) }]);
}
