// Streams a million rows from PostgreSQL, and prints the peak memory of the process that reads them.
import { fileURLToPath } from 'node:url';
import { printTable, timedWithPeak } from './measure.mjs';

const ROWS = 1_000_000;
const LIMIT_MEGABYTES = 250;

const SETUP = `
  CREATE UNLOGGED TABLE items AS
  SELECT n AS id, timestamptz '2024-01-01 00:00+00' + n * interval '1 second' AS "timestamp",
    format('{"type": "order", "user": {"id": %s, "city": "city %s"}, "lines": [{"sku": "%s", "cents": %s}], "note": "%s"}',
      n, n % 100, md5(n::text), n % 1000, repeat('x', n % 200))::json AS info
  FROM generate_series(1, ${ROWS}) n`;

/** Each gives the number of rows that it saw. */
const JOBS = {
  'every row, by `for await`': `let rows = 0; for await (const row of session.table('items')) rows += row.info.length > 0; return rows;`,
  '`from_json(info)`, inferred and grouped': `
    const groups = await session.sql('SELECT e.user.city, count(*) AS n FROM (SELECT from_json(info) AS e FROM items) GROUP BY 1').collect();
    return groups.reduce((sum, { n }) => sum + n, 0);`,
};

function measure(job, url) {
  const program = `
    const session = (await import(process.argv[1])).createSession();
    session.read.jdbc(process.argv[2], 'items').createOrReplaceTempView('items');
    const rows = await (async () => { ${job} })();
    console.log(JSON.stringify(rows));`;
  const library = new URL('../dist/index.js', import.meta.url).href;
  const { seconds, stdout, megabytes } = timedWithPeak([
    process.execPath,
    '--input-type=module',
    '-e',
    program,
    library,
    url,
  ]);
  const rows = JSON.parse(stdout);
  if (rows !== ROWS) throw new Error(`${rows} rows were read, of ${ROWS}.`);
  return { seconds, megabytes };
}

export async function benchPostgres() {
  const server = await (await import('../scripts/postgres.mjs')).startPostgres();
  try {
    await server.query(SETUP);
    const results = Object.entries(JOBS).map(([name, job]) => ({ name, ...measure(job, server.url) }));
    printTable(
      results.map(({ name, seconds, megabytes }) => ({
        'A million rows from PostgreSQL': name,
        seconds: seconds.toFixed(1),
        'peak MB': megabytes.toFixed(0),
      })),
    );
    if (results.some(({ megabytes }) => megabytes >= LIMIT_MEGABYTES)) {
      console.error(`That is over the limit of ${LIMIT_MEGABYTES} MB.`);
      process.exitCode = 1;
    }
  } finally {
    await server.stop();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchPostgres();
