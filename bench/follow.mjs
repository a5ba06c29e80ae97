// A followed aggregate over a file that grows, against one plain scan of that file on one thread.
import { spawn } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { DATA } from './data.mjs';
import { printTable } from './measure.mjs';

const QUERY = `SELECT window(timestamp(time), '1 minute').start AS minute, count(*) AS n,
  count_if(status >= 500) AS failed, avg(ms) AS ms FROM log GROUP BY ALL ORDER BY minute`;
const APPENDS = 4;
const IDLE_SECONDS = 5;
const BLOCK_RECORDS = 20_000;

function logBlock() {
  const record = (i) => ({
    time: new Date(1_772_000_000_000 + i * 500).toISOString(),
    status: i % 50 === 0 ? 502 : 200,
    ms: (i % 997) + 0.5,
    path: `/api/items/${i}`,
    client: { agent: 'Mozilla/5.0 (X11; Linux x86_64)', tags: ['web', 'eu'] },
  });
  return Buffer.from(Array.from({ length: BLOCK_RECORDS }, (_, i) => `${JSON.stringify(record(i))}\n`).join(''));
}

/** In a process of its own: reports its CPU time and memory at each result, and for each line on standard input. */
async function runQuery(how, path) {
  const { createSession } = await import('../dist/index.js');
  const session = createSession({ threads: 1 });
  session.read.json(path).createOrReplaceTempView('log');
  const start = process.cpuUsage();
  const report = (rows = []) => {
    const { user, system } = process.cpuUsage(start);
    const records = rows.reduce((sum, { n }) => sum + n, 0);
    console.log(JSON.stringify({ records, cpu: (user + system) / 1e6, peak: process.resourceUsage().maxRSS / 1000 }));
  };
  if (how === 'plain') return report(await session.sql(QUERY).collect());
  process.stdin.on('data', () => report()).on('end', () => process.exit());
  for await (const rows of session.sql(QUERY).follow({ outputMode: 'complete' })) report(rows);
}

function startQuery(how, path) {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), how, path], { stdio: ['pipe', 'pipe', 2] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, next: async () => JSON.parse((await lines.next()).value) };
}

export async function benchFollow({ megabytes }) {
  const [path, block] = [join(DATA, 'followed.log'), logBlock()];
  const blocks = Math.ceil((megabytes * 1e6) / APPENDS / block.length);
  const size = (APPENDS * blocks * block.length) / 1e6;
  mkdirSync(DATA, { recursive: true });
  writeFileSync(path, '');
  const { child, next } = startQuery('follow', path);
  try {
    const reports = [];
    for (let append = 1; append <= APPENDS; append++) {
      for (let i = 0; i < blocks; i++) appendFileSync(path, block);
      do reports[append - 1] = await next();
      while (reports[append - 1].records < append * blocks * BLOCK_RECORDS);
    }
    const busy = reports.at(-1);
    await setTimeout(IDLE_SECONDS * 1000);
    child.stdin.write('\n');
    const idle = await next();
    const plain = await startQuery('plain', path).next();
    console.log(`A followed aggregate on ${size.toFixed(0)} MB, by CPU time:\n`);
    printTable([
      { query: 'plain, one thread', 'MB/s': (size / plain.cpu).toFixed(0), 'peak MB': plain.peak.toFixed(0) },
      {
        query: 'followed',
        'MB/s': (size / busy.cpu).toFixed(0),
        'peak MB': reports.map(({ peak }) => peak.toFixed(0)).join(', '),
        'share of the rate': (plain.cpu / busy.cpu).toFixed(2),
        'CPU when idle': `${((100 * (idle.cpu - busy.cpu)) / IDLE_SECONDS).toFixed(2)}%`,
      },
    ]);
  } finally {
    child.stdin.end();
    rmSync(path);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await runQuery(...process.argv.slice(2));
