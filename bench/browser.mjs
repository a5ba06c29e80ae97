// Start-up and a group-by in Chromium, against JSON.parse and a loop.
// DuckDB-Wasm fetches its JSON extension from the network when it first needs it, so it is not measured.
import { gzipSync } from 'node:zlib';
import { launchChromium, serveFolder } from '../scripts/chromium.mjs';
import { linesFile } from './data.mjs';
import { agree, here, median, printTable, warm } from './measure.mjs';

const MOST_MEGABYTES = 100;
const PAGES = { '/index.html': '<!doctype html><input type="file">' };
const SQL = 'SELECT user.location.country, count(*) AS n, sum(metrics.likes) AS likes FROM t GROUP BY 1 ORDER BY 1';

// The next three functions run in the page.

async function withJsql({ worker, sql }) {
  const start = performance.now();
  const session = (await import('/index.js')).createSession({ worker });
  await session.sql('SELECT 1').collect();
  const started = performance.now();
  session.read.json(document.querySelector('input').files[0]).createOrReplaceTempView('t');
  const rows = (await session.sql(sql).collect()).map(Object.values);
  return { rows, startUp: started - start, groupBy: performance.now() - started };
}

async function withLoop() {
  const start = performance.now();
  const groups = new Map();
  for (const line of (await document.querySelector('input').files[0].text()).split('\n')) {
    if (line === '') continue;
    const { user, metrics } = JSON.parse(line);
    const { country } = user.location;
    const group = groups.get(country) ?? groups.set(country, [country, 0, 0]).get(country);
    group[1]++;
    group[2] += metrics.likes;
  }
  return { rows: [...groups.values()].sort(), startUp: 0, groupBy: performance.now() - start };
}

/** Gives a function that tells the longest time for which the page could not respond. */
function watchStalls() {
  let [last, longest] = [performance.now(), 0];
  const measure = () => (longest = Math.max(longest, -last + (last = performance.now())));
  setInterval(measure, 5);
  return measure;
}

const WAYS = {
  jsql: [withJsql, { worker: false, sql: SQL }],
  'jsql, `worker: true`': [withJsql, { worker: true, sql: SQL }],
  '`JSON.parse` and a loop': [withLoop],
};

/** Each run has a new page, with nothing cached. */
async function runOnce(browser, origin, path, way) {
  const page = await browser.newPage();
  const scripts = new Set();
  page.context().on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await page.goto(origin);
  await page.setInputFiles('input', path);
  const stalls = await page.evaluateHandle(watchStalls);
  const run = { ...(await page.evaluate(...way)), stall: await stalls.evaluate((measure) => measure()), bytes: 0 };
  await page.close();
  for (const url of scripts) run.bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
  return run;
}

export async function benchBrowser({ megabytes, rounds }) {
  const size = Math.min(megabytes, MOST_MEGABYTES);
  const path = linesFile('events', size);
  await warm(path);
  const [browser, site] = [await launchChromium(), await serveFolder(here('../dist/browser'), { pages: PAGES })];
  const runs = Object.keys(WAYS).map(() => []);
  try {
    for (let round = 0; round < rounds; round++)
      for (const [i, way] of Object.values(WAYS).entries())
        runs[i].push(await runOnce(browser, site.origin, path, way));
  } finally {
    site.stop();
    await browser.close();
  }
  if (!runs.flat().every(({ rows }) => agree(rows, runs[0][0].rows))) throw new Error('The ways disagree.');
  const middle = (i, key) => median(runs[i].map((run) => run[key]));
  console.log(`Chromium ${browser.version()}, on a File of ${size} MB:\n`);
  printTable(
    Object.keys(WAYS).map((way, i) => ({
      way,
      'code, KB gzipped': Math.round(middle(i, 'bytes') / 1000),
      'start-up, ms': Math.round(middle(i, 'startUp')),
      'group-by, ms': Math.round(middle(i, 'groupBy')),
      'longest stall, ms': Math.round(middle(i, 'stall')),
    })),
  );
}
