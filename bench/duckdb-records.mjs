// Writes one column of JSON text as lines, with DuckDB: node duckdb-records.mjs SQL INPUT OUTPUT
// The table `t` has the records of INPUT in the column `json`.
import { DuckDBInstance } from '@duckdb/node-api';

const [sql, input, output] = process.argv.slice(2);
const quote = (text) => `'${text.replaceAll("'", "''")}'`;
const query = `WITH t AS (FROM read_ndjson_objects(${quote(input)})) ${sql}`;
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`COPY (${query}) TO ${quote(output)} (FORMAT CSV, HEADER false, QUOTE '', ESCAPE '')`);
