// TPC-H against DuckDB: as whole processes on JSON Lines, and in one process on tables in memory.
import { DuckDBInstance } from '@duckdb/node-api';
import { createSession } from '../dist/index.js';
import { duckdbCommand } from './files.mjs';
import { agree, inTurn, jsqlCommand, median, printRatios, rowsOf, timed, warm } from './measure.mjs';
import { plainValue } from './plain-value.mjs';
import { TABLES, tpchFiles, tpchQueries } from './tpch-data.mjs';

const chosen = (only) => tpchQueries().filter(({ name }) => only === '' || only.split(',').includes(name));

function compared(name, [jsql, duckdb]) {
  if (!agree(jsql.rows, duckdb.rows)) throw new Error(`jsql and DuckDB disagree on ${name}`);
  console.error(`${name}  ${jsql.seconds.toFixed(3)}  ${duckdb.seconds.toFixed(3)}`);
  return { name, jsql: jsql.seconds, duckdb: duckdb.seconds };
}

export async function benchTpchFiles({ scale, rounds, only }) {
  const files = await tpchFiles(scale);
  for (const path of Object.values(files)) await warm(path);
  const results = chosen(only).map(({ name, sql }) => {
    const tables = TABLES.filter((table) => new RegExp(`\\b${table}\\b`).test(sql)).map(
      (table) => `${table}=${files[table]}`,
    );
    const runs = inTurn([() => timed(jsqlCommand(sql, tables)), () => timed(duckdbCommand(sql, tables))], rounds);
    return compared(
      name,
      runs.map(({ seconds, stdout }) => ({ seconds, rows: rowsOf(stdout) })),
    );
  });
  printRatios(`TPC-H at scale ${scale} on JSON Lines, in seconds, as whole processes`, results);
}

async function timedRows(run) {
  const start = performance.now();
  const rows = await run();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, rows: rowsOf(rows.map((row) => JSON.stringify(row, plainValue)).join('\n')) };
}

export async function benchTpchCached({ scale, rounds, only }) {
  const session = createSession();
  const connection = await (await DuckDBInstance.create()).connect();
  for (const [table, path] of Object.entries(await tpchFiles(scale))) {
    await session.sql(`CACHE TABLE ${table} AS SELECT * FROM read_json(?)`, [path]).collect();
    await connection.run(`CREATE TABLE ${table} AS FROM read_json(?)`, [path]);
  }
  const results = [];
  for (const { name, sql } of chosen(only)) {
    const tools = [() => session.sql(sql).collect(), async () => (await connection.runAndReadAll(sql)).getRows()];
    const runs = [[], []];
    for (let round = 0; round < rounds; round++)
      for (const [i, tool] of tools.entries()) runs[i].push(await timedRows(tool));
    results.push(
      compared(
        name,
        runs.map((each) => ({ ...each[0], seconds: median(each.map(({ seconds }) => seconds)) })),
      ),
    );
  }
  await session.close();
  printRatios(`TPC-H at scale ${scale} on cached tables, in seconds, in one process`, results);
}
