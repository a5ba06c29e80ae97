// npm run bench -- [PART…] [--megabytes N] [--scale N] [--rounds N] [--only TEXT] [--peers a,b]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const PARTS = {
  files: async (options) => (await import('./files.mjs')).benchFiles(options),
  everyday: async (options) => (await import('./files.mjs')).benchEveryday(options),
  tpch: async (options) => (await import('./tpch.mjs')).benchTpchFiles(options),
  'tpch-cached': async (options) => (await import('./tpch.mjs')).benchTpchCached(options),
  records: async (options) => (await import('./records.mjs')).benchRecords(options),
  find: async (options) => (await import('./find.mjs')).benchFind(options),
  shapes: async (options) => (await import('./shapes.mjs')).benchShapes(options),
  csv: async (options) => (await import('./csv.mjs')).benchCsv(options),
  parquet: async (options) => (await import('./parquet.mjs')).benchParquet(options),
  compressed: async (options) => (await import('./compressed.mjs')).benchCompressed(options),
  follow: async (options) => (await import('./follow.mjs')).benchFollow(options),
  postgres: async () => (await import('./postgres.mjs')).benchPostgres(),
  library: async (options) => (await import('./library.mjs')).benchLibrary(options),
  tenants: async () => (await import('./tenants.mjs')).benchTenants(),
  tables: async (options) => (await import('./tables.mjs')).benchTables(options),
  browser: async (options) => (await import('./browser.mjs')).benchBrowser(options),
  scaling: async (options) => (await import('./scaling.mjs')).benchScaling(options),
  memory: async (options) => (await import('./memory.mjs')).benchMemory(options),
  'memory-shapes': async (options) => (await import('./memory-shapes.mjs')).benchMemoryShapes(options),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    megabytes: { type: 'string', default: '1000' },
    scale: { type: 'string', default: '0.5' },
    rounds: { type: 'string', default: '5' },
    only: { type: 'string', default: '' },
    peers: { type: 'string', default: 'clickhouse,polars,spark,jq' },
  },
});
const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
const options = {
  ...values,
  megabytes: Number(values.megabytes),
  rounds: Number(values.rounds),
  peers: values.peers.split(','),
};
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[part](options);
