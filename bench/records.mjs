// Records as they were written, against DuckDB's nearest way, which is `read_ndjson_objects`.
import { createHash } from 'node:crypto';
import { createReadStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { DATA, linesFile } from './data.mjs';
import { CLI, here, inTurn, printRatios, timed, warm } from './measure.mjs';

const JOBS = [
  {
    name: 'whole records for one rare id',
    sql: "SELECT _raw FROM t WHERE user.name = 'user_4242'",
    duckdb: "SELECT json FROM t WHERE (json ->> '$.user.name') = 'user_4242'",
  },
  {
    name: 'redact one field of every record',
    sql: "SELECT json_replace(_raw, '$.user.name', 'redacted') FROM t",
    duckdb: `SELECT json_merge_patch(json, '{"user":{"name":"redacted"}}') FROM t`,
  },
];

/** DuckDB moves a key that it patches and respells numbers, so the records are compared as values. */
async function digestOf(path) {
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const hash = createHash('sha1');
  let count = 0;
  for await (const line of createInterface({ input: createReadStream(path) }))
    if (count++ < 1000 || count % 97 === 0) hash.update(JSON.stringify(JSON.parse(line), sorted));
  return `${count} ${hash.digest('hex')}`;
}

async function compare({ name, sql, duckdb: theirSql }, path, rounds) {
  const [ours, theirs] = ['jsql', 'peer'].map((tool) => join(DATA, `${tool}.out`));
  const [jsql, duckdb] = inTurn(
    [
      () => timed([process.execPath, CLI, '-r', '-t', `t=${path}`, '-e', sql], { output: ours }),
      () => timed([process.execPath, here('duckdb-records.mjs'), theirSql, path, theirs]),
    ],
    rounds,
  );
  if ((await digestOf(ours)) !== (await digestOf(theirs))) throw new Error(`jsql and DuckDB disagree on: ${name}`);
  for (const output of [ours, theirs]) rmSync(output);
  return { name, jsql: jsql.seconds, duckdb: duckdb.seconds };
}

export async function benchRecords({ megabytes, rounds, only }) {
  const path = linesFile('events', megabytes);
  await warm(path);
  const results = [];
  for (const job of JOBS.filter(({ name }) => name.includes(only))) results.push(await compare(job, path, rounds));
  if (results.length > 0) printRatios(`Whole records on ${megabytes} MB, in seconds, as whole processes`, results);
}
