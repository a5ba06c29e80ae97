/** The browser build in Chromium, as plain modules under a strict Content-Security-Policy. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../../../scripts/chromium.mjs';
import { differences, readScript, SCRIPT_CONFIG, scriptNames } from '../../golden/script.mjs';
import { STRICT_POLICY, useChromium } from '../../support/browser.mjs';
import { sendFile, serve } from '../../support/http-server.mjs';
import { KEYS, startMinio } from '../../support/minio.mjs';
import { linesOf, newFolder, newSession } from '../../support/sessions.mjs';

const PAGES = {
  '/index.html': '<!doctype html><input type="file"><script type="module" src="/main.js"></script>',
  '/b.json': '{"id":1,"b":"fetched"}',
  '/main.js': `
    import * as jsql from '/dist/browser/index.js';
    import * as functions from '/dist/browser/functions.js';
    import { runScript } from '/test/golden/answers.mjs';
    const outcome = (promise) => promise.catch(({ message }) => message);
    Object.assign(globalThis, { jsql, functions, runScript, outcome });`,
};
const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };

const openPage = useChromium();
const serveLibrary = (policy) => serveFolder('.', { pages: PAGES, headers: { 'content-security-policy': policy } });
let site;
beforeAll(async () => void (site = await serveLibrary(STRICT_POLICY)));
afterAll(() => site.stop());

const open = (options) => openPage(site.origin, options);
const outcomeOf = (page, sql, options) => page.evaluate((args) => outcome(jsql.query(...args)), [sql, options]);

test('objects and DataFrames work, in the zone of the browser and with no shared memory', async () => {
  const { page } = await open({ timezoneId: 'Asia/Tokyo' });
  const result = await page.evaluate(async () => {
    const session = jsql.createSession();
    const users = session.createDataFrame([
      { at: { city: 'Turin' }, n: 1 },
      { at: { city: 'Turin' }, n: 2 },
    ]);
    const rows = await users.groupBy('at.city').agg(functions.sum('n').as('n')).collect();
    return [rows, await session.sql('SELECT current_timezone() AS zone').first(), typeof SharedArrayBuffer];
  });
  expect(result).toEqual([[{ city: 'Turin', n: 3 }], { zone: 'Asia/Tokyo' }, 'undefined']);
});

test('a long query lets timers run, and a signal stops it', async () => {
  const { page } = await open();
  const count = () =>
    outcome(
      jsql
        .createSession()
        .range(1e13)
        .count({ signal: AbortSignal.timeout(100) }),
    );
  expect(await page.evaluate(count)).toContain('QUERY_CANCELED');
});

test('in a worker, a timeout ends one costly row, and the session carries on', async () => {
  const { page } = await open();
  const outcomes = await page.evaluate(async () => {
    const session = jsql.createSession({ worker: true });
    session.createDataFrame([{ text: 'a'.repeat(60_000) }]).createOrReplaceTempView('t');
    const length = () => session.sql('SELECT length(text) AS n FROM t').first();
    const costly = () =>
      session.sql('SELECT levenshtein(repeat(text, 9), repeat(upper(text), 9)) FROM t').first({ timeout: 300 });
    return [await length(), await outcome(costly()), await length()];
  });
  expect(outcomes).toEqual([{ n: 60_000 }, expect.stringContaining('RESOURCE_LIMIT_EXCEEDED'), { n: 60_000 }]);
});

test('what needs Node is refused by name', async () => {
  const { page } = await open();
  const jdbc = (url) => `FROM read_files('', format => 'jdbc', url => '${url}', dbtable => 't')`;
  for (const [what, sql, options] of [
    ['Reading the local path a.json', "FROM 'a.json'"],
    ['Writing files', "INSERT OVERWRITE DIRECTORY 'x' USING json SELECT 1"],
    ['Standard input', 'FROM stdin'],
    ['Reading SQLite', jdbc('jdbc:sqlite:a.db')],
    ['Reading PostgreSQL', jdbc('postgres://127.0.0.1/db')],
    ['A file of saved tables', 'SELECT 1', { db: 'a.db' }],
    ['A Spark cluster', 'SELECT 1', { remote: 'sc://127.0.0.1' }],
    ['more than its limit', 'SELECT * FROM range(500000) ORDER BY -id', { memoryLimit: '1MB' }],
  ])
    expect(await outcomeOf(page, sql, options)).toContain(what);
  expect(await page.evaluate(() => outcome(jsql.createSession().range(1).render('table')))).toContain('format `table`');
});

test('a policy that forbids WebAssembly is named', async () => {
  const stricter = await serveLibrary("script-src 'self'");
  const { page, problems } = await openPage(stricter.origin).finally(stricter.stop);
  expect(await outcomeOf(page, `SELECT get_json_object(concat('{"a":', id, '}'), '$.a') FROM range(999)`)).toContain(
    'wasm-unsafe-eval',
  );
  problems.length = 0;
});

describe.each([{ worker: false }, { worker: true }])('a File, with %o', (options) => {
  async function pageWith(name, content) {
    const { page } = await open();
    const path = join(newFolder(), name);
    writeFileSync(path, content);
    await page.setInputFiles('input', path);
    return page;
  }

  test('is read in slices, with progress', async () => {
    const lines = 400_000;
    const content = `{"a":{"n":2},"pad":"${'x'.repeat(80)}"}\n`.repeat(lines);
    const page = await pageWith('large.jsonl', content);
    const { row, steps, isReadHere } = await page.evaluate(async (given) => {
      const [done, { slice }] = [[0], Blob.prototype];
      let slices = 0;
      Blob.prototype.slice = function (...range) {
        slices++;
        return slice.apply(this, range);
      };
      const frame = jsql.createSession(given).read.json(document.querySelector('input').files[0]);
      const first = await frame.selectExpr('sum(a.n) AS n').first({ onProgress: (bytes) => done.push(bytes) });
      return { row: first, steps: done, isReadHere: slices > 0 };
    }, options);
    expect([row, isReadHere]).toEqual([{ n: 2 * lines }, !options.worker]);
    expect(steps.at(-1)).toBe(content.length);
    expect(Math.max(...steps.slice(1).map((bytes, i) => bytes - steps[i]))).toBeLessThan(content.length / 4);
  });

  test('may be compressed CSV', async () => {
    const page = await pageWith('a.csv.gz', Buffer.concat([gzipSync('city,n\nTurin,1\n'), gzipSync('Ghent,2\n')]));
    const read = (given) =>
      jsql.createSession(given).read.option('detect', true).csv(document.querySelector('input').files[0]).collect();
    expect(await page.evaluate(read, options)).toEqual([
      { city: 'Turin', n: 1 },
      { city: 'Ghent', n: 2 },
    ]);
  });

  test('joins a Response and objects', async () => {
    const page = await pageWith('a.json', '[{"id":1,"a":"file"}]');
    const rows = await page.evaluate(async (given) => {
      const session = jsql.createSession(given);
      const file = session.read.json(document.querySelector('input').files[0]);
      const fetched = session.read.json(await fetch('/b.json'));
      return file
        .join(fetched, 'id')
        .join(session.createDataFrame([{ id: 1, c: 'object' }]), 'id')
        .collect();
    }, options);
    expect(rows).toEqual([{ id: 1, a: 'file', b: 'fetched', c: 'object' }]);
  });
});

describe('formats and codecs', () => {
  const files = ['compressed', 'archives', 'parquet'].flatMap((folder) =>
    readdirSync(join('test/fixtures', folder)).map((name) => `test/fixtures/${folder}/${name}`),
  );

  test('each fixture reads as it does in Node', async () => {
    const { page } = await open();
    const { session } = newSession();
    for (const file of [...files, 'test/golden/data/trips.jsonl']) {
      const sql = `FROM '${site.origin}/${file}'`;
      const read = ([text, config]) => outcome(jsql.createSession({ config }).sql(text).render('hive'));
      const expected = await session
        .sql(sql)
        .render('hive')
        .catch(({ message }) => message);
      expect([file, await page.evaluate(read, [sql, SCRIPT_CONFIG])]).toEqual([file, expected]);
    }
  });

  test('the code of a format loads on its first use', async () => {
    const { page, requests } = await open();
    const loadsCode = async (file) => {
      const before = requests.length;
      expect(await outcomeOf(page, `SELECT 1 AS n FROM '${site.origin}/${file}' LIMIT 1`)).toEqual([{ n: 1 }]);
      return requests.slice(before).some((url) => url.endsWith('.js'));
    };
    for (const file of ['compressed/command.json.xz', 'compressed/command.json.zst', 'parquet/people.parquet'])
      expect([await loadsCode(`test/fixtures/${file}`), await loadsCode(`test/fixtures/${file}`)]).toEqual([
        true,
        false,
      ]);
  });
});

describe('another origin', () => {
  const bytes = Buffer.from('{"n":1}\n');

  async function serveData() {
    return serve((request, response) => {
      if (request.url !== '/closed.json') response.setHeaders(new Headers(CORS));
      if (request.url === '/moved.json' && request.method === 'GET')
        response.writeHead(302, { location: '/a.json' }).end();
      else
        sendFile(
          request,
          response,
          request.url.endsWith('.parquet') ? readFileSync('test/fixtures/parquet/people.parquet') : bytes,
        );
    });
  }

  test('is read if it allows CORS, also by a range that it does not describe', async () => {
    const [{ page }, { origin }] = [await open(), await serveData()];
    expect(await outcomeOf(page, `FROM '${origin}/a.json'`)).toEqual([{ n: 1 }]);
    const [count] = await linesOf(newSession().session.sql(`SELECT count(*) FROM '${origin}/a.parquet'`));
    expect(await outcomeOf(page, `SELECT count(*) AS n FROM '${origin}/a.parquet'`)).toEqual([{ n: Number(count) }]);
    expect(await outcomeOf(page, `FROM '${origin}/closed.json'`)).toContain('CORS');
  });

  test('may be a bucket of S3, with its keys in the options', async () => {
    const [{ page }, minio] = [await open(), await startMinio()];
    onTestFinished(minio.stop);
    for (const n of [1, 2]) await minio.save(`t/day=${n}/a.json`, `{"n":${n}}`);
    const options = {
      endpoint: minio.origin,
      accessKeyId: KEYS.ACCESS_KEY_ID,
      secretAccessKey: KEYS.SECRET_ACCESS_KEY,
    };
    const read = (given) => outcome(jsql.createSession().read.options(given).json('s3://data/t').collect());
    expect(await page.evaluate(read, options)).toEqual([
      { n: 1, day: 1 },
      { n: 2, day: 2 },
    ]);
  });

  test('is followed through a redirect, but not with headers', async () => {
    const [{ page }, { origin, requests }] = [await open(), await serveData()];
    expect(await outcomeOf(page, `FROM '${origin}/moved.json'`)).toEqual([{ n: 1 }]);
    const read = (url) => outcome(jsql.createSession().read.option('header.X-Key', 'k').json(url).collect());
    expect(await page.evaluate(read, `${origin}/moved.json`)).toContain('the server redirects');
    expect(requests.filter(({ headers }) => headers['x-key']).map(({ url }) => url)).toEqual(['/moved.json']);
  });
});

describe('golden scripts', () => {
  const needsFiles = ({ statements }) => statements.some(({ sql }) => /\b(examples|test)\/\w/.test(sql));
  const scripts = scriptNames()
    .map(readScript)
    .filter((script) => !needsFiles(script));

  test.each([false, true])('give the recorded answers, with worker: %s', { timeout: 600_000 }, async (worker) => {
    const { page } = await open();
    const run = ([script, options]) => runScript(jsql.createSession({ ...options, onWarning() {} }), script);
    expect(scripts.length).toBeGreaterThan(50);
    for (const script of scripts)
      expect
        .soft(
          differences(script, await page.evaluate(run, [script, { config: SCRIPT_CONFIG, worker }])).join('\n\n'),
          script.name,
        )
        .toBe('');
  });
});
