// jsql against DuckDB on CSV, where each finds the layout and the types by itself.
import { cachedFile, randomSource } from './data.mjs';
import { duckdbCommand } from './files.mjs';
import { agree, inTurn, jsqlCommand, printRatios, rowsOf, timed, warm } from './measure.mjs';

const SEED = 20_240_301;
const STATUSES = ['open', 'paid', 'shipped', 'returned'];

const QUERIES = {
  'group by': 'SELECT city, count(*) AS n, sum(quantity) AS items, avg(price) AS price FROM t GROUP BY city',
  'filter on dates and text':
    "SELECT status, count(*) AS n FROM t WHERE day >= DATE '2024-06-01' AND note LIKE '%coffee%' GROUP BY status",
};

/** The notes hold commas, quotes and line breaks. */
function orderLine({ below, pick, words }, id) {
  const time = new Date(1_700_000_000_000 + below(30_000_000) * 1000).toISOString();
  const note = words(1 + below(6)) + (below(10) === 0 ? ', urgent' : '');
  const quoted = /[",\n]/.test(note) ? `"${note.replaceAll('"', '""')}"` : note;
  const numbers = [below(100_000), 1 + below(20), below(100_000) / 100];
  return `${[id, time.slice(0, 10), time, `City ${below(500)}`, pick(STATUSES), ...numbers, below(2) === 0, quoted]}\n`;
}

export function ordersFile(megabytes) {
  return cachedFile(`orders-${megabytes}.csv`, (put) => {
    const random = randomSource(SEED);
    put('id,day,created,city,status,customer,quantity,price,gift,note\n');
    for (let id = 0; put(orderLine(random, id)) < megabytes * 1e6; id++);
  });
}

export async function benchCsv({ megabytes, rounds, only }) {
  const path = ordersFile(megabytes);
  const tables = [`t=${path}`];
  await warm(path);
  const results = Object.entries(QUERIES)
    .filter(([name]) => name.includes(only))
    .map(([name, sql]) => {
      const runs = [jsqlCommand(sql, tables), duckdbCommand(sql, tables)].map((command) => () => timed(command));
      const [jsql, duckdb] = inTurn(runs, rounds);
      if (!agree(rowsOf(jsql.stdout), rowsOf(duckdb.stdout))) throw new Error(`jsql and DuckDB disagree on: ${name}`);
      return { name, jsql: jsql.seconds, duckdb: duckdb.seconds };
    });
  printRatios(`Seconds for ${megabytes} MB of CSV, as whole processes`, results);
}
