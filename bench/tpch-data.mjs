// Gets TPC-H's data and queries at run time: PyPI's tpchgen-cli makes the tables, and DuckDB's extension has the queries.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { DATA } from './data.mjs';

export const TABLES = ['lineitem', 'orders', 'customer', 'part', 'partsupp', 'supplier', 'nation', 'region'];

const TOOLS = join(DATA, 'tpch-tools');
const PRINT_QUERIES = `
import duckdb, duckdb_extension_tpch, json, pathlib
extension = next(pathlib.Path(duckdb_extension_tpch.__path__[0]).rglob('*.duckdb_extension'))
connection = duckdb.connect()
connection.load_extension(str(extension))
print(json.dumps([row[0] for row in connection.sql('SELECT query FROM tpch_queries() ORDER BY query_nr').fetchall()]))`;

function tool(name, ...args) {
  if (!existsSync(join(TOOLS, 'bin/tpchgen-cli'))) {
    console.error('installing tpchgen-cli and the tpch extension');
    execFileSync('python3', ['-m', 'venv', TOOLS]);
    execFileSync(join(TOOLS, 'bin/pip'), ['install', '-q', 'tpchgen-cli', 'duckdb-extension-tpch']);
  }
  return execFileSync(join(TOOLS, 'bin', name), args, { encoding: 'utf8' });
}

export function tpchQueries() {
  const path = join(DATA, 'tpch-queries.json');
  if (!existsSync(path)) writeFileSync(path, tool('python', '-c', PRINT_QUERIES));
  return JSON.parse(readFileSync(path, 'utf8')).map((sql, i) => ({ name: `Q${i + 1}`, sql: sql.replace(/;\s*$/, '') }));
}

/** The path of each table, as JSON Lines. */
export async function tpchFiles(scale) {
  const folder = join(DATA, `tpch-${scale}`);
  if (!existsSync(folder)) {
    const part = `${folder}.part`;
    mkdirSync(part, { recursive: true });
    console.error(`writing TPC-H at scale ${scale}`);
    tool('tpchgen-cli', 'parquet', '-s', String(scale), `--output-dir=${part}`);
    const connection = await (await DuckDBInstance.create()).connect();
    for (const table of TABLES) {
      await connection.run(`COPY (FROM '${join(part, table)}.parquet') TO '${join(part, table)}.jsonl' (FORMAT JSON)`);
      rmSync(join(part, `${table}.parquet`));
    }
    renameSync(part, folder);
  }
  return Object.fromEntries(TABLES.map((table) => [table, join(folder, `${table}.jsonl`)]));
}
