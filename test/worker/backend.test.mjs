import { setMaxListeners } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { udf } from '../../dist/functions.js';
import { createSession } from '../../dist/index.js';
import { differences, readScript, runScript, SCRIPT_CONFIG, scriptNames } from '../golden/script.mjs';

/** One row whose regular expression backtracks for longer than any test runs, and never looks at the clock. */
const RUNAWAY = String.raw`SELECT concat(repeat('a', 60 + n), '!') RLIKE '^(a+)+\\1$' FROM t`;

const folder = mkdtempSync(join(tmpdir(), 'jsql-worker-'));
const sessions = [];
afterEach(() => Promise.all(sessions.splice(0).map((session) => session.close())));
afterAll(() => rmSync(folder, { recursive: true }));

function open(options) {
  const session = createSession({ worker: true, ...options });
  sessions.push(session);
  session.createDataFrame([{ n: 1 }, { n: 2 }]).createOrReplaceTempView('t');
  return session;
}

const values = async (session, sql) => (await session.sql(sql).collect()).flatMap(Object.values);

// Every script passes, and a sample keeps the suite quick.
test.each(scriptNames().filter((_, i) => i % 24 === 0))('the golden script %s', async (name) => {
  const script = readScript(name);
  const session = createSession({ worker: true, config: SCRIPT_CONFIG, onWarning() {} });
  sessions.push(session);
  expect(differences(script, await runScript(session, script))).toEqual([]);
});

describe('stopping', () => {
  test('a timeout ends one runaway row, and the session keeps its views, tables and settings', async () => {
    const session = open();
    session.sql('CREATE TEMP VIEW v AS SELECT n * 10 AS m FROM t');
    session.sql('CREATE TABLE saved AS SELECT * FROM v');
    session.sql("SET TIME ZONE 'Asia/Tokyo'");
    await values(session, 'FROM v');
    await expect(session.sql(RUNAWAY).collect({ timeout: 200 })).rejects.toMatchObject({ limit: 'time' });
    expect(await values(session, 'SELECT sum(m), current_timezone() FROM v JOIN saved USING (m)')).toEqual([
      30,
      'Asia/Tokyo',
    ]);
  });

  test.each(['', 'EXPLAIN ANALYZE ', 'SUMMARIZE ', 'CREATE TABLE x AS '])(
    'a signal ends one in %sSELECT',
    async (start) => {
      const session = open();
      const stopped = session.sql(start + RUNAWAY).collect({ signal: AbortSignal.timeout(150) });
      await expect(stopped).rejects.toMatchObject({ condition: 'QUERY_CANCELED' });
      expect(await session.catalog.tableExists('x')).toBe(false);
    },
  );

  test("one session's runaway queries leave workers for the others", async () => {
    const [greedy, other] = [open(), open()];
    const stopper = new AbortController();
    setMaxListeners(0, stopper.signal);
    const runaways = Array.from({ length: 40 }, () => greedy.sql(RUNAWAY).collect({ signal: stopper.signal }));
    await new Promise((resolve) => setImmediate(resolve));
    expect(await values(other, 'SELECT sum(n) FROM t')).toEqual([3]);
    stopper.abort();
    const conditions = (await Promise.allSettled(runaways)).map(({ reason }) => reason.condition);
    expect(new Set(conditions)).toEqual(new Set(['QUERY_CANCELED']));
  });

  test('results that are not being read do not hold up other queries, and end with the session', async () => {
    const session = open();
    const streams = Array.from({ length: 3 }, () => session.range(1e12).stream());
    for (const stream of streams) expect((await stream.next()).value).toEqual({ id: 0 });
    expect(await values(session, 'SELECT count(*) FROM t')).toEqual([2]);
    await session.close();
    await expect(async () => {
      for await (const _ of streams[0]);
    }).rejects.toMatchObject({ condition: 'SESSION_CLOSED' });
  });
});

describe('sources', () => {
  test('objects are read once, and a replaced view shows its new rows', async () => {
    const session = open();
    let reads = 0;
    const row = {
      get n() {
        reads++;
        return 5;
      },
    };
    session.createDataFrame([row], 'n int').createOrReplaceTempView('t');
    expect(await values(session, 'SELECT n FROM t')).toEqual([5]);
    const before = reads;
    expect(await values(session, 'SELECT n + 1 FROM t')).toEqual([6]);
    expect(reads).toBe(before);
  });

  test('a cache follows changes of its table', async () => {
    const session = open();
    for (const sql of ['CREATE TABLE s AS FROM t', 'CACHE TABLE s']) await session.sql(sql).collect();
    expect(await values(session, 'SELECT sum(n) FROM s')).toEqual([3]);
    session.sql('UPDATE s SET n = n * 2');
    session.sql('MERGE INTO s USING t ON s.n = t.n WHEN NOT MATCHED THEN INSERT *');
    expect(await values(session, 'SELECT sum(n) FROM s')).toEqual([7]);
  });

  test('files are read with their warnings, and written', async () => {
    const warnings = [];
    const session = open({ onWarning: (warning) => warnings.push(warning) });
    const [input, parts, output] = ['in.jsonl', 'parts', 'out.csv'].map((name) => join(folder, name));
    writeFileSync(input, '{"a":1,"k":"x"}\n{"a":\n{"a":2,"k":"y"}\n');
    const rows = session.sql('SELECT a, k FROM read_json(?) WHERE a > 0', [input]);
    await rows.write.partitionBy('k').parquet(parts);
    expect(warnings).toHaveLength(1);
    await session.read.parquet(parts).orderBy('a').write.file(output);
    expect(readFileSync(output, 'utf8')).toBe('a,k\n1,x\n2,y\n');
  });

  test('streams, a column of JSON, a frame of another session and a database file', async () => {
    const session = open({ db: join(folder, 'saved.db') });
    const streamed = session.read.json(Readable.from(['{"s":"{\\"a\\":1}"}\n']));
    await session.read.json(streamed).write.saveAsTable('parsed');
    session.createDataFrame(open().table('t')).createOrReplaceTempView('theirs');
    expect(await values(session, 'SELECT sum(a + n) FROM parsed, theirs')).toEqual([5]);
  });
});

describe('JavaScript', () => {
  test('queries may read streams that other queries of the session feed', async () => {
    const session = open();
    const counts = Array.from({ length: 10 }, () => session.createDataFrame(session.table('t').stream()).count());
    expect(await Promise.all(counts)).toEqual(Array(10).fill(2));
  });

  test('callbacks nest deeper than there are workers, and their errors keep their cause', async () => {
    let frame = open().table('t');
    for (let i = 0; i < 20; i++) frame = frame.map(({ n }) => ({ n: n + 1 }), 'n bigint');
    expect(await frame.filter(({ n }) => n > 21).collect()).toEqual([{ n: 22 }]);
    const cause = new Error('no');
    const failing = frame.filter(() => {
      throw cause;
    });
    expect((await failing.count().catch((error) => error)).cause).toBe(cause);
  });

  test('what cannot run on a worker is refused by name', async () => {
    const session = open();
    expect(() => session.udf.register('f', () => 1)).toThrow(/JavaScript function.*`worker: true`/);
    await expect(
      session
        .table('t')
        .select(udf((n) => n)('n'))
        .collect(),
    ).rejects.toThrow(/`worker: true`/);
    await expect(session.table('t').follow().next()).rejects.toThrow(/Following, under `worker: true`/);
    expect(() => createSession({ worker: true, remote: 'sc://127.0.0.1:1' })).toThrow(/`worker: true`/);
  });
});
