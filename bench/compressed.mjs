// jsql against DuckDB on one file of JSON Lines that the `zstd` command has compressed.
import { execFileSync } from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { linesFile } from './data.mjs';
import { duckdbCommand } from './files.mjs';
import { agree, inTurn, jsqlCommand, printRatios, rowsOf, timed, warm } from './measure.mjs';
import { QUERIES } from './queries.mjs';

function compressed(path) {
  if (!existsSync(`${path}.zst`)) {
    execFileSync('zstd', ['-qf', path, '-o', `${path}.zst.part`]);
    renameSync(`${path}.zst.part`, `${path}.zst`);
  }
  return `${path}.zst`;
}

export async function benchCompressed({ megabytes, rounds }) {
  const { name, shape, sql } = QUERIES.find((query) => query.name.startsWith('group by'));
  const path = compressed(linesFile(shape, megabytes));
  await warm(path);
  const runs = [jsqlCommand, duckdbCommand].map((command) => () => timed(command(sql, [`t=${path}`])));
  const [jsql, duckdb] = inTurn(runs, rounds);
  if (!agree(rowsOf(jsql.stdout), rowsOf(duckdb.stdout))) throw new Error(`jsql and DuckDB disagree on: ${name}`);
  const results = [{ name, jsql: jsql.seconds, duckdb: duckdb.seconds }];
  printRatios(`Seconds for ${megabytes} MB of JSON in zstd, as whole processes`, results);
}
