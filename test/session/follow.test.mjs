import { appendFileSync, copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const jsonLines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** Gives a function for the next array of rows. Nothing is read between its calls. */
function following(frame, options) {
  const updates = frame.follow({ interval: 1, ...options });
  onTestFinished(() => updates.return());
  return async () => (await updates.next()).value;
}

/** A session in which the view `log` is a file with this text. */
function withLog(text, name = 'app.log') {
  const [folder, { session, warnings }] = [newFolder(), newSession()];
  const path = join(folder, name);
  writeFileSync(path, text);
  const frame = (sql) => session.sql(sql.replaceAll(/\blog\b/g, `'${path}'`));
  const follow = (sql, options) => following(frame(sql), options);
  return { folder, path, session, warnings, frame, follow, append: (more) => appendFileSync(path, more) };
}

/** Writes and rotates a log as loggers and logrotate do. `look` lets the follower see each state on the way. */
function logWriter(path, random, look) {
  let [count, generation] = [0, 0];
  const [written, plain] = [[], []];
  const record = () => {
    const id = count++;
    const fields = {
      id,
      ts: id * 7,
      k: ['a', 'b', 'c', null][random(4)],
      n: random(50),
      tags: ['x', 'y'].slice(random(3)),
    };
    return written[written.push(jsonLines({ ...fields, ...(id > 30 && { [`late${random(3)}`]: id }) })) - 1];
  };
  const append = (to = path) => appendFileSync(to, Array.from({ length: 1 + random(20) }, record).join(''));
  const nextName = () => plain[plain.push(`${path}.${++generation}`) - 1];
  const steps = [
    append,
    async function tear() {
      append();
      const line = record();
      const cut = random(line.length);
      appendFileSync(path, line.slice(0, cut));
      await look();
      appendFileSync(path, line.slice(cut));
    },
    async function rename() {
      const old = nextName();
      renameSync(path, old);
      append(old);
      await look();
      writeFileSync(path, '');
    },
    async function copyAndTruncate() {
      append();
      const [old, text] = [nextName(), readFileSync(path)];
      writeFileSync(old, text.subarray(0, random(text.length)));
      await look();
      copyFileSync(path, old);
      truncateSync(path);
    },
    async function compress() {
      if (plain.length === 0) return;
      append();
      const old = plain.shift();
      const packed = gzipSync(readFileSync(old));
      writeFileSync(`${old}.gz`, packed.subarray(0, random(packed.length)));
      await look();
      writeFileSync(`${old}.gz`, packed);
      rmSync(old);
    },
  ];
  return { written, append, step: () => steps[random(steps.length)]() };
}

const QUERIES = [
  'SELECT k, count(*) AS c, sum(n) AS s, count(DISTINCT n) AS d, max(id) AS m FROM T GROUP BY k ORDER BY k',
  `SELECT unix_seconds(window.start) AS w, count(*) AS c, avg(n) AS a FROM T
   GROUP BY window(timestamp_seconds(ts), '1 minute') HAVING c > 0 ORDER BY w DESC LIMIT 7`,
  `SELECT name, tag, count(*) AS c, count(*) / sum(count(*)) OVER () AS share
   FROM T LEFT JOIN (VALUES ('a', 'A'), ('b', 'B')) AS names(k, name) USING (k) LATERAL VIEW OUTER explode(tags) AS tag
   GROUP BY ALL ORDER BY ALL`,
  'SELECT count(DISTINCT id) AS ids FROM T',
  'SELECT id, n + 1 AS m FROM T WHERE id >= 0',
];

test.each(Array.from({ length: 15 }, (_, seed) => seed))(
  'after any appends and rotations, the result is that of one run over all the records (seed %i)',
  async (seed) => {
    let state = seed + 1;
    const random = (below) => (state = (state * 48271) % 2147483647) % below;
    const [folder, all, { session, warnings }] = [newFolder(), join(newFolder(), 'all.jsonl'), newSession()];
    const path = join(folder, 'app.log');
    const over = (source) => session.sql(QUERIES[seed % QUERIES.length].replace('FROM T', `FROM '${source}'`));
    const next = following(over([path, folder, `${path}*`][seed % 3]), { outputMode: 'complete' });
    const appended = [];
    const check = async () => {
      writeFileSync(all, writer.written.join(''));
      const expected = await over(all).collect();
      if (!('id' in expected[0])) return expect(await next()).toEqual(expected);
      while (appended.length < expected.length) appended.push(...(await next()));
      expect(appended.toSorted((a, b) => a.id - b.id)).toEqual(expected);
    };
    const isAppending = seed % QUERIES.length === 4;
    const writer = logWriter(path, random, async () => isAppending || random(2) === 0 || (await next()));
    writer.append();
    await check();
    for (let round = 0; round < 8; round++) {
      for (let steps = random(4); steps >= 0; steps--) await writer.step();
      writer.append();
      await check();
    }
    expect(warnings).toEqual([]);
  },
);

describe('files', () => {
  test('a torn line waits, a closed object does not, and lines count on', async () => {
    const { follow, append, warnings } = withLog('{"a":1}\n{"a":');
    const next = follow('SELECT a, _line FROM log');
    expect(await next()).toEqual([{ a: 1, _line: 1 }]);
    append('2}');
    expect(await next()).toEqual([{ a: 2, _line: 2 }]);
    append('\noops\n');
    expect(await next()).toEqual([{ a: null, _line: 3 }]);
    expect(warnings.map(({ message }) => message).join()).toMatch('app.log:3:1');
  });

  test('new files count, also with equal text, and partition folders give columns', async () => {
    const [folder, { session }] = [newFolder(), newSession()];
    const next = following(session.sql(`SELECT day, count(a) AS n FROM '${folder}' GROUP BY day`));
    const add = (day, name) => {
      if (!existsSync(join(folder, day))) mkdirSync(join(folder, day));
      writeFileSync(join(folder, day, name), '{"a":1}');
    };
    setTimeout(add, 50, 'day=1', 'part-1.json');
    expect(await next()).toEqual([{ day: 1, n: 1 }]);
    add('day=2', 'part-1.json');
    add('day=2', 'part-2.json');
    expect(await next()).toEqual([{ day: 2, n: 2 }]);
  });

  test('files that were rotated before the start are left out, and equal generations all count', async () => {
    const line = '{"ok":true}\n';
    const { follow, path, append } = withLog(line);
    writeFileSync(`${path}.1`, '{"ok":false}\n');
    const next = follow('SELECT count(*) AS n FROM log');
    expect(await next()).toEqual([{ n: 1 }]);
    writeFileSync(`${path}.2.gz`, gzipSync(readFileSync(`${path}.1`)));
    renameSync(path, `${path}.1`);
    append(line);
    expect(await next()).toEqual([{ n: 2 }]);
    append(line);
    renameSync(path, `${path}-any-name`);
    expect(await next()).toEqual([{ n: 3 }]);
  });

  test('CSV, whose files are matched by their headers', async () => {
    const { follow, path, append } = withLog('id,note\n1,a\n2,"two\n', 'app.csv');
    const next = follow('SELECT *, _line FROM log');
    expect(await next()).toEqual([{ id: 1, note: 'a', _line: 2 }]);
    append('lines"\n');
    expect(await next()).toEqual([{ id: 2, note: 'two\nlines', _line: 3 }]);
    renameSync(path, `${path}.1`);
    append('more,id\nx,3.5\n');
    expect(await next()).toEqual([{ id: 3.5, note: null, more: 'x', _line: 2 }]);
  });

  test('text', async () => {
    const { session, path, append } = withLog('one\ntw');
    const next = following(session.read.text(path));
    expect(await next()).toEqual([{ value: 'one' }]);
    append('o\n');
    expect(await next()).toEqual([{ value: 'two' }]);
  });
});

describe('a schema that widens', () => {
  test('gives later rows their new keys and types', async () => {
    const { follow, append } = withLog(jsonLines({ a: 1 }));
    const next = follow('SELECT * FROM log LIMIT 2');
    expect(await next()).toEqual([{ a: 1 }]);
    append(jsonLines({ a: 1.5, b: 'x' }, { a: 3 }));
    expect([await next(), await next()]).toEqual([[{ a: 1.5, b: 'x' }], undefined]);
  });

  test('makes an aggregate read its files again, or say that it cannot', async () => {
    const { follow, append, path } = withLog(jsonLines({ a: 1, b: 1 }));
    const next = follow('SELECT sum(a) AS a, sum(b) AS b FROM log');
    expect(await next()).toEqual([{ a: 1, b: 1 }]);
    append(jsonLines({ a: 0.5, b: 1 }));
    expect(await next()).toEqual([{ a: 1.5, b: 2 }]);
    writeFileSync(path, jsonLines({ b: 0.5 }));
    expect((await failure(next())).message).toMatch(/wider type.*app\.log:1/);
  });
});

test('a join reads the first table as it grows, on either side', async () => {
  const { follow, append, folder, warnings } = withLog(jsonLines({ id: 1 }));
  const users = join(folder, 'users.csv');
  writeFileSync(users, 'id,name\n1,Ann\n2,Bo\n');
  const readers = [
    follow(`WITH u AS (SELECT * FROM '${users}') SELECT name FROM log JOIN u USING (id)`),
    follow("SELECT name FROM VALUES (1, 'Ann'), (2, 'Bo') AS u(id, name) RIGHT JOIN log USING (id)"),
  ];
  for (const next of readers) expect(await next()).toEqual([{ name: 'Ann' }]);
  append(jsonLines({ id: 2 }));
  for (const next of readers) expect(await next()).toEqual([{ name: 'Bo' }]);
  expect(warnings.map(({ condition }) => condition)).toEqual(['TABLE_NOT_FOLLOWED']);
});

test('a stream is followed to its end', async () => {
  const stream = new PassThrough();
  const next = following(newSession().session.read.json(stream).groupBy('k').count());
  stream.write('{"k":"a"}\n{"k":"b"}\n{"k"');
  expect(await next()).toHaveLength(2);
  stream.end(':"b"}');
  expect([await next(), await next()]).toEqual([[{ k: 'b', count: 2 }], undefined]);
});

test('a signal ends it quietly, and closing the session does not', async () => {
  const { follow, session } = withLog('');
  expect(await follow('SELECT a FROM log', { interval: '1h', signal: AbortSignal.timeout(20) })()).toBeUndefined();
  const next = follow('SELECT count(*) AS n FROM log', { interval: '1h' });
  expect(await next()).toEqual([{ n: 0 }]);
  const waiting = failure(next());
  await session.close();
  expect((await waiting).condition).toBe('SESSION_CLOSED');
});

test.each([
  ['SELECT a FROM log ORDER BY a', 'ORDER BY and no aggregate'],
  ['SELECT lag(a) OVER (ORDER BY a) FROM log', 'a window function'],
  ['SELECT * FROM log x JOIN log y USING (a)', 'two reads'],
  ['SELECT * FROM log FULL JOIN range(3) ON a = id', 'an outer join'],
  ['SELECT a FROM log UNION ALL SELECT 1', 'UNION'],
  ['SELECT sum(a) FROM (SELECT a FROM log LIMIT 1)', 'LIMIT in a subquery'],
  ['SELECT 1', 'reads no file'],
])('%s is refused', async (sql, name) => {
  expect((await failure(withLog('{"a":1}\n').follow(sql)())).message).toMatch(name);
});

test('Parquet, indented JSON, a sandbox and a cluster are refused', async () => {
  const { session, folder, path, follow } = withLog('[\n{"a":1}\n]\n');
  const parquet = join(folder, 'a.parquet');
  await session.sql('SELECT 1 AS a').write.file(parquet);
  const refusal = async (frame) => (await failure(following(frame)())).message;
  expect((await failure(follow('SELECT * FROM log')())).message).toMatch('spans several lines');
  expect(await refusal(session.read.parquet(parquet))).toMatch('Following the format `parquet`');
  expect(await refusal(newSession({ sandbox: true }).session.read.json(path))).toMatch('not allowed in a sandbox');
  expect(await refusal(newSession({ remote: 'sc://127.0.0.1:1' }).session.read.json(path))).toMatch('on a cluster');
});
