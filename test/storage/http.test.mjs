import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { redactSecrets } from '../../src/types/redact.js';
import { sendFile, serve } from '../support/http-server.mjs';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const TWO = '{"n":1}\n{"n":2}\n';
const read = (url, options = '') => `read_json('${url}'${options && `, ${options}`})`;
const sumOf = (url, options) => newSession().lines(`SELECT sum(n) FROM ${read(url, options)}`);
const refusal = async (url, options) => (await failure(sumOf(url, options))).message;

describe('a response', () => {
  test.each([
    ['of a known length', (response) => response.end(TWO), '3'],
    ['in chunks', (response) => response.write(TWO, () => response.end()), '3'],
    ['compressed', (response) => response.end(gzipSync(TWO)), '3'],
    ['too long to infer from its start', (response) => response.end(`${TWO.repeat(30_000)}{"n":0.5}`), '90000.5'],
  ])('%s is fetched once by each query', async (_, answer, sum) => {
    const { origin, requests } = await serve((_request, response) => answer(response));
    const { lines } = newSession({ config: { 'jsql.scan.guessBytes': '1000' } });
    const sql = `SELECT sum(n) FROM '${origin}/a' WHERE n <= (SELECT max(n) FROM '${origin}/a')`;
    expect([await lines(sql), requests.length]).toEqual([[sum], 1]);
    expect([await lines(sql), requests.length]).toEqual([[sum], 2]);
  });

  test('is seen afresh by the next query', async () => {
    const { origin } = await serve((_, response, count) => response.end(`{"n${count}":${count}}`));
    const { session } = newSession();
    const frame = session.read.json(`${origin}/a`);
    expect([await frame.collect(), await frame.collect()]).toEqual([[{ n1: 1 }], [{ n2: 2 }]]);
  });

  test('gives rows before it ends', async () => {
    const { origin } = await serve((_, response) => response.write(TWO));
    expect(await newSession().lines(`FROM ${read(origin, "schema => 'n INT'")} LIMIT 2`)).toEqual(['1', '2']);
  });

  test('may be an archive', async () => {
    const bytes = readFileSync(new URL('../fixtures/archives/pax.tgz', import.meta.url));
    const { origin } = await serve((_, response) => response.write(bytes, () => response.end()));
    expect(await sumOf(`${origin}/a.tgz?v=1`)).toEqual(['160']);
  });
});

describe('a failure', () => {
  test.each([[{ 'content-length': 100 }], [{}]])('of a cut connection is an error, with %j', async (headers) => {
    const { origin } = await serve((_, response) =>
      response.writeHead(200, headers).write(TWO, () => response.destroy()),
    );
    expect(await refusal(origin, 'retries => 0')).toMatch(/connection was cut/);
  });

  test.each([
    ['before its headers', () => {}],
    ['in its body', (response) => response.write(TWO)],
  ])('of a server that stalls %s is a timeout', async (_, answer) => {
    const { origin } = await serve((_request, response) => answer(response));
    expect(await refusal(origin, 'timeout => 0.1, retries => 0')).toMatch(/silent for 0.1 s/);
  });

  test('does not keep a query from being stopped', async () => {
    const stop = new AbortController();
    const { origin } = await serve(() => stop.abort());
    const rows = newSession().session.sql(`FROM '${origin}'`).collect({ signal: stop.signal });
    expect((await failure(rows)).condition).toBe('QUERY_CANCELED');
  });

  test.each([
    [404, 1],
    [401, 1],
    [206, 1],
    [500, 4],
  ])('with the status %i is an error after %i requests', async (status, count) => {
    const { origin, requests } = await serve((_, response) =>
      response.writeHead(status, { 'retry-after': '0' }).end(TWO),
    );
    expect([await refusal(origin), requests.length]).toEqual([expect.stringContaining(`answers ${status}`), count]);
  });

  test('that passes is tried again, unless the server asks for too long a wait', async () => {
    const { origin } = await serve((request, response, count) => {
      if (count === 1) return request.socket.destroy();
      return count === 3
        ? response.end(TWO)
        : response.writeHead(429, { 'retry-after': count === 2 ? '0' : '3600' }).end();
    });
    expect(await sumOf(origin)).toEqual(['3']);
    expect(await refusal(origin)).toMatch(/429, and asks to wait 3600 seconds/);
  });

  test.each([
    ['/again', /redirects more than 10/],
    ['file:///a.json', /no HTTP address/],
  ])('of a redirect to %s is an error', async (location, message) => {
    const { origin } = await serve((_, response) => response.writeHead(302, { location }).end());
    expect(await refusal(origin)).toMatch(message);
  });
});

describe('ranges', () => {
  const large = Buffer.from(zipSync({ 'a.json': Buffer.from(TWO), 'b.bin': new Uint8Array(8e6) }, { level: 0 }));
  const MEMBER = "pathGlobFilter => '*.json'";

  test('fetch only the needed parts of a zip archive', async () => {
    const { origin, requests } = await serve((request, response) => sendFile(request, response, large));
    expect(await sumOf(`${origin}/a.zip`, MEMBER)).toEqual(['3']);
    const lengths = requests.map(({ headers }) => headers.range.match(/\d+/g)).map(([first, last]) => last - first);
    expect(lengths.reduce((a, b) => a + b)).toBeLessThan(large.length / 3);
  });

  test('are done without where the server has none', async () => {
    const { origin, requests } = await serve((_, response) => response.end(large));
    expect([await sumOf(`${origin}/a.zip`, MEMBER), requests.length]).toEqual([['3'], 1]);
  });

  test.each([true, false])('keep to one version; the server heeds the condition: %s', async (heeds) => {
    const { origin } = await serve((request, response, count) => {
      if (!heeds) delete request.headers['if-match'];
      sendFile(request, response, large, count < 3 ? '"1"' : '"2"');
    });
    expect(await refusal(`${origin}/a.zip`, MEMBER)).toMatch(/changed while the query read it/);
  });
});

describe('pages', () => {
  const pages = (nextOf) =>
    serve((request, response) => {
      const n = Number(request.url.split('=')[1] ?? 1);
      const next = nextOf(n) && `?a,b;page=${nextOf(n)}`;
      const link = `</>; title="a, rel=next"; rel=first${next ? `, <${next}>; rel="last next"` : ''}`;
      response.writeHead(200, { link }).end(JSON.stringify({ n, links: { next } }));
    });

  describe.each(['link', '$.links.next'])('by %s', (how) => {
    test.each([
      ['end', (n) => (n < 4 ? n + 1 : null), '10', 4, undefined],
      ['stop at a loop', (n) => (n < 3 ? n + 1 : 2), '6', 3, /leads back to an earlier page/],
      ['stop at maxPages', (n) => n + 1, '15', 5, /more than 5 page/],
    ])('%s', async (_, nextOf, sum, count, warning) => {
      const { origin, requests } = await pages(nextOf);
      const { lines, warnings } = newSession();
      expect(await lines(`SELECT sum(n) FROM ${read(origin, `paginate => '${how}', maxPages => 5`)}`)).toEqual([sum]);
      expect(requests.length).toBe(count);
      expect(warnings.map(({ message }) => message)).toEqual(warning ? [expect.stringMatching(warning)] : []);
    });
  });

  test('are an error if one of them fails', async () => {
    const { origin } = await serve((_, response, count) =>
      response.writeHead(count === 1 ? 200 : 404, { link: '</2>; rel=next' }).end(TWO),
    );
    expect(await refusal(origin, "paginate => 'link'")).toMatch(/page 2 of .* answers 404/);
  });
});

describe('secrets', () => {
  const HEADER = "`header.X-Key` => 'hunter2'";
  const withSecrets = (origin) => `${origin.replace('//', '//me:hunter2@')}/a.json?api_key=hunter2`;

  test('go to their origin, and to no other', async () => {
    const other = await serve((_, response) => response.end(TWO));
    const own = await serve(({ url }, response) => {
      if (url === '/away') return response.writeHead(307, { location: `${other.origin}/1` }).end();
      if (url === '/here') return response.writeHead(200, { link: `<${other.origin}/2>; rel=next` }).end(TWO);
      return response.writeHead(302, { location: own.requests.length === 1 ? '/away' : '/here' }).end();
    });
    expect(await sumOf(withSecrets(own.origin), HEADER)).toEqual(['3']);
    expect(await sumOf(withSecrets(own.origin), `${HEADER}, paginate => 'link'`)).toEqual(['6']);
    const sent = ({ requests }) => requests.map(({ headers }) => [headers['x-key'], headers.authorization]);
    expect(sent(own)).toEqual(Array(4).fill(['hunter2', `Basic ${btoa('me:hunter2')}`]));
    expect(sent(other)).toEqual(Array(2).fill([undefined, undefined]));
  });

  test('are in no error, plan or history', async () => {
    const { origin } = await serve(({ url }, response) =>
      response.writeHead(url.includes('a.json') ? 200 : 403).end(TWO),
    );
    const { lines } = newSession();
    const source = read(withSecrets(origin), HEADER);
    const wrong = [
      `SELECT m FROM ${source}`,
      `FROM ${source} )`,
      `FROM ${read(`${origin}/b?odd=hunter2`, HEADER)}`,
      `FROM ${read(origin, "`header.X` => 'a\\nhunter2'")}`,
      "FROM 'http://me:hunter2@[/'",
    ];
    const errors = await Promise.all(wrong.map((sql) => failure(lines(sql))));
    const shown = [
      ...errors.map((error) => [error.stack, error.cause, JSON.stringify(error)]),
      await lines(`EXPLAIN EXTENDED FROM ${source}`),
      await lines(`SELECT input_file_name(), _metadata FROM ${source}`),
      redactSecrets(
        `FROM ${source}; CREATE TEMP VIEW v USING json OPTIONS (header.A "hunter2", 'secretAccessKey' = 'hunter2')`,
      ),
    ];
    expect(shown.join()).not.toContain('hunter2');
    expect(redactSecrets("FROM 'https://h/a?author=me&zip_code=1'")).not.toContain('*');
  });

  test('are not saved', async () => {
    const { origin } = await serve((_, response) => response.end(TWO));
    const db = join(newFolder(), 'a.db');
    const { session, lines, warnings } = newSession({ db });
    for (const source of [`'${withSecrets(origin)}'`, read(origin, HEADER)])
      expect((await failure(lines(`CREATE VIEW v AS FROM ${source}`))).message).toMatch(/cannot be saved/);
    await lines(`CREATE VIEW v AS SELECT *, 'https://h/?key=data' AS s FROM '${origin}/a?v=1'`);
    await lines(`CREATE TABLE t USING json OPTIONS (path '${origin}', header.Authorization 'hunter2')`);
    expect(warnings[0].message).toMatch(/headers and keys of default.t are not saved/);
    await session.close();
    expect(
      [db, `${db}-wal`]
        .filter(existsSync)
        .map((path) => readFileSync(path, 'latin1'))
        .join(),
    ).not.toContain('hunter2');
    expect(await newSession({ db }).lines('SELECT count(*) FROM v, t')).toEqual(['4']);
  });
});

test('the command takes a URL as a file, and sends --header to that origin alone', async () => {
  const [own, other] = [
    await serve((_, response) => response.end(TWO)),
    await serve((_, response) => response.end(TWO)),
  ];
  const sql = `SELECT sum(a.n) AS s FROM orders a, read_json('http://' || '${other.origin.slice(7)}')`;
  const args = ['dist/cli.js', `${own.origin}/orders.json?v=1`, '--header', 'X-Key: k', '-e', sql];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
  expect([stdout, stderr]).toEqual(['{"s":6}\n', expect.stringContaining(`is not sent to ${other.origin}`)]);
  expect([own, other].map(({ requests }) => requests.map(({ headers }) => headers['x-key']))).toEqual([
    ['k'],
    [undefined],
  ]);
});

test('a sandbox sends no request, and a cluster refuses by name', async () => {
  const { origin, requests } = await serve((_, response) => response.end(TWO));
  for (const source of [`'${origin}'`, read(origin), read('s3://b/k', `endpoint => '${origin}'`)])
    expect((await failure(newSession({ sandbox: true }).lines(`FROM ${source}`))).condition).toBe(
      'NOT_ALLOWED_IN_SANDBOX',
    );
  expect(requests).toEqual([]);
  const { session } = newSession({ remote: origin.replace('http', 'sc') });
  const refused = async (path, options = {}) =>
    (await failure((async () => session.read.options(options).json(path).collect())())).message;
  expect(await refused(origin)).toMatch(/An HTTP address cannot be sent/);
  expect(await refused('a.zip')).toMatch(/archive cannot be sent/);
  expect(await refused('s3a://b/k', { profile: 'p' })).toMatch(/`profile`, which only jsql has/);
});
