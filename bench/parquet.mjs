// jsql against DuckDB: from JSON Lines to Parquet, and queries on the files that DuckDB has written.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, linesFile } from './data.mjs';
import { agree, here, inTurn, jsqlCommand, printTable, rowsOf, timed, timedWithPeak, warm } from './measure.mjs';

const QUERIES = [
  {
    name: 'flat: group by a string',
    shape: 'orders',
    sql: 'SELECT status, count(*), sum(customer_id), max(placed_at) FROM t GROUP BY status',
  },
  {
    name: 'flat: search text',
    shape: 'events',
    sql: "SELECT lang, count(*) FROM t WHERE text LIKE '%coffee%' GROUP BY lang",
  },
  {
    name: 'flat: a range of sorted keys',
    shape: 'orders',
    sql: 'SELECT count(*), sum(length(details)) FROM t WHERE order_id BETWEEN 100000 AND 120000',
  },
  {
    name: 'nested: fields of structs',
    shape: 'events',
    sql: 'SELECT t.user.location.country, sum(metrics.likes), avg(metrics.score), count(geo.lat) FROM t GROUP BY 1',
  },
  {
    name: 'nested: a list of structs',
    shape: 'orders',
    sql: 'SELECT status, sum(i.price * i.quantity) FROM t LATERAL VIEW explode(items) AS i GROUP BY status',
    duckdb: 'SELECT status, sum(i.price * i.quantity) FROM (SELECT status, unnest(items) AS i FROM t) GROUP BY status',
  },
];

const duckdb = (sql, tables, output = '-') => [process.execPath, here('duckdb.mjs'), sql, output, ...tables];

function rowOf(name, [ours, theirs], more) {
  const ratio = ours.seconds / theirs.seconds;
  const row = { work: name, jsql: ours.seconds.toFixed(2), DuckDB: theirs.seconds.toFixed(2), ratio: ratio.toFixed(2) };
  console.error(Object.values({ ...row, ...more }).join('  '));
  return { row: { ...row, ...more }, ratio };
}

async function convert(shape, { megabytes, rounds }, [ours, theirs]) {
  const lines = linesFile(shape, megabytes);
  await warm(lines);
  const runs = inTurn(
    [
      () => timedWithPeak(jsqlCommand('SELECT * FROM t', [`t=${lines}`], ['--format', 'parquet', '-o', ours])),
      () => timed(duckdb('SELECT * FROM t', [`t=${lines}`], theirs)),
    ],
    rounds,
  );
  const size = (statSync(ours).size / statSync(theirs).size).toFixed(2);
  return rowOf(`${shape} to Parquet`, runs, { 'peak MB': runs[0].megabytes, 'size ratio': size });
}

/** DuckDB also answers from the file of jsql, which checks the conversion. */
function query({ name, sql, duckdb: theirSql = sql }, { rounds }, [ours, theirs]) {
  const runs = inTurn(
    [() => timed(jsqlCommand(sql, [`t=${theirs}`])), () => timed(duckdb(theirSql, [`t=${theirs}`]))],
    rounds,
  );
  const [expected, ...others] = [...runs, timed(duckdb(theirSql, [`t=${ours}`]))].map(({ stdout }) => rowsOf(stdout));
  if (!others.every((rows) => agree(expected, rows))) throw new Error(`jsql and DuckDB disagree on: ${name}`);
  return rowOf(name, runs);
}

export async function benchParquet(options) {
  const files = ['jsql', 'duckdb'].map((name) => join(DATA, `${name}.parquet`));
  const results = [];
  for (const shape of ['orders', 'events']) {
    results.push(await convert(shape, options, files));
    for (const each of QUERIES)
      if (each.shape === shape && each.name.includes(options.only)) results.push(query(each, options, files));
  }
  for (const file of files) rmSync(file);
  const mean = Math.exp(results.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / results.length);
  console.log(`Seconds for Parquet from ${options.megabytes} MB of JSON, as whole processes:\n`);
  printTable([...results.map(({ row }) => row), { work: 'geometric mean', ratio: mean.toFixed(2) }]);
}
