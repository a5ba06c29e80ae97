// Serves many tenants' SQL with `worker: true`: `npm run bench -- tenants`, or `node bench/tenants.mjs [--size QUERIES]`.
import { deepStrictEqual } from 'node:assert';
import { monitorEventLoopDelay, performance } from 'node:perf_hooks';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createSession } from '../dist/index.js';
import { randomSource } from './data.mjs';
import { median } from './measure.mjs';

const TENANTS = 20;
const ROWS = 2000;
/** A tenant's table is replaced after this many of its queries. */
const QUERIES_PER_TABLE = 20;
const MEMORY_SAMPLES = 6;
const RUNAWAY_MILLISECONDS = 500;

const sum = (rows, valueOf) => rows.reduce((total, row) => total + valueOf(row), 0);

/** Each gives one number, which the function beside it computes from the objects. */
const QUERIES = [
  ['SELECT count(*) FROM orders WHERE quantity > 2', (rows) => sum(rows, ({ quantity }) => Number(quantity > 2))],
  [
    'SELECT sum(n) FROM (SELECT ship.city, sum(quantity) AS n FROM orders GROUP BY 1)',
    (rows) => sum(rows, ({ quantity }) => quantity),
  ],
  ['SELECT count(*) FROM orders LATERAL VIEW explode(tags) AS tag', (rows) => sum(rows, ({ tags }) => tags.length)],
  ['SELECT price FROM orders ORDER BY price DESC LIMIT 10', (rows) => Math.max(...rows.map(({ price }) => price))],
  ['SELECT count(*) FROM orders a JOIN orders b USING (id)', (rows) => rows.length],
];

/** One costly row, and endless rows. */
const RUNAWAYS = [
  "SELECT levenshtein(repeat('ab', 200000 + id), repeat('ba', 200000)) FROM orders WHERE id = 0",
  'SELECT count(*) FROM orders a, orders b, orders c WHERE a.price + b.price + c.price < 0',
];

function openTenant(seed) {
  const { below, list } = randomSource(seed);
  const tenant = {
    session: createSession({ sandbox: true, worker: true }),
    replaceTable() {
      tenant.rows = list(ROWS, (id) => ({
        id,
        price: below(10_000),
        quantity: below(6),
        ship: { city: `city ${below(20)}` },
        tags: list(below(3), (i) => `tag ${i}`),
      }));
      tenant.session.createDataFrame(tenant.rows).createOrReplaceTempView('orders');
    },
  };
  tenant.replaceTable();
  return tenant;
}

async function sendQueries(tenant, count, offset, onAnswer) {
  for (let i = 0; i < count; i++) {
    if ((i + offset) % QUERIES_PER_TABLE === 0) tenant.replaceTable();
    const [sql, expected] = QUERIES[i % QUERIES.length];
    const start = performance.now();
    const [row] = await tenant.session.sql(sql).collect();
    onAnswer(performance.now() - start);
    deepStrictEqual(Object.values(row), [expected(tenant.rows)]);
  }
}

async function sendRunaways({ session }, isDone) {
  let count = 0;
  for (; !isDone(); count++) {
    const frame = session.sql(RUNAWAYS[count % RUNAWAYS.length]);
    deepStrictEqual(await frame.collect({ timeout: RUNAWAY_MILLISECONDS }).catch(({ limit }) => limit), 'time');
  }
  return count;
}

export async function benchTenants(size = 6000) {
  const tenants = Array.from({ length: TENANTS }, (_, i) => openTenant(i + 1));
  const each = Math.ceil(size / TENANTS);
  const [latencies, megabytes] = [[], []];
  const onAnswer = (milliseconds) => {
    if (latencies.push(milliseconds) % Math.floor((each * TENANTS) / MEMORY_SAMPLES) === 0)
      megabytes.push(Math.round(process.memoryUsage.rss() / 1e6));
  };
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const before = performance.eventLoopUtilization();
  delay.enable();
  const [stopped] = await Promise.all([
    sendRunaways(tenants[0], () => latencies.length === each * TENANTS),
    ...tenants.map((tenant, i) => sendQueries(tenant, each, i, onAnswer)),
  ]);
  delay.disable();
  const { active, idle } = performance.eventLoopUtilization(before);
  await Promise.all(tenants.map(({ session }) => session.close()));

  const ms = (value) => `${value.toFixed(1)} ms`;
  console.log(`${TENANTS} tenants: ${latencies.length} queries and ${stopped} runaways in ${ms(active + idle)}`);
  console.log(
    `A query: median ${ms(median(latencies))}, of which the calling thread works ${ms(active / latencies.length)}`,
  );
  console.log(`Event loop delay: 99th percentile ${ms(delay.percentile(99) / 1e6)}, most ${ms(delay.max / 1e6)}`);
  console.log(`Resident memory over the run: ${megabytes.join(', ')} MB\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values } = parseArgs({ options: { size: { type: 'string', default: '6000' } } });
  await benchTenants(Number(values.size));
}
