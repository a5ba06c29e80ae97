// Runs one query on DuckDB with its defaults: node duckdb.mjs SQL OUTPUT NAME=PATH…
// Rows go to the file OUTPUT as JSON Lines or Parquet, or with `-` to standard output.
import { DuckDBInstance } from '@duckdb/node-api';
import { plainValue } from './plain-value.mjs';

const [sql, output, ...tables] = process.argv.slice(2);
const quote = (text) => `'${text.replaceAll("'", "''")}'`;
const formatOf = (path) => /\.(csv|parquet)$/.exec(path)?.[1] ?? 'json';
// A CTE, as a view would sample each file twice.
const views = tables.map((table) =>
  table.replace(
    /^(\w+)=(.*)$/s,
    (_, name, path) => `${name} AS NOT MATERIALIZED (FROM read_${formatOf(path)}(${quote(path)}))`,
  ),
);
const query = `WITH ${views.join(', ')} ${sql.replace(/^\s*WITH\b/i, ',')}`;
const connection = await (await DuckDBInstance.create()).connect();
if (output !== '-') await connection.run(`COPY (${query}) TO ${quote(output)} (FORMAT ${formatOf(output)})`);
else {
  const rows = (await connection.runAndReadAll(query)).getRows();
  for (const row of rows) console.log(JSON.stringify(row, plainValue));
}
