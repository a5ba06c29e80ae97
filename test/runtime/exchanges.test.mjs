/** Every exchange gives the rows of one thread, in the same order, from files and from memory, also when it spills. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const COUNT = 70_000;
const record = (id) => ({
  id,
  key: (id * 7919) % 20_011,
  name: id % 97 === 0 ? null : `n${(id * 31) % 5003}`,
  kind: ['a', 'b', 'c'][id % 3],
  tags: Array.from({ length: id % 3 }, (_, i) => i + (id % 5)),
});
const RECORDS = Array.from({ length: COUNT }, (_, id) => record(id));
const TEXT = RECORDS.map((each) => JSON.stringify(each)).join('\n');
const SMALL_MORSELS = { 'jsql.scan.pieceBytes': 100_000 };

async function sessionOver(source, options) {
  const made = newSession({ config: SMALL_MORSELS, ...options });
  const path = join(newFolder(), 't.json');
  writeFileSync(path, TEXT);
  const frame = source === 'objects' ? made.session.createDataFrame(RECORDS) : made.session.read.json(path);
  frame.createOrReplaceTempView('t');
  await made.lines(source === 'cache' ? 'CACHE TABLE t' : 'SELECT count(id) FROM t');
  return made;
}

const QUERIES = {
  'groups in the order first seen': 'SELECT key, count(*), first(id), collect_list(kind) FROM t GROUP BY key',
  'two keys, with HAVING': 'SELECT name, kind, sum(id) + 1 FROM t GROUP BY name, kind HAVING count(*) > 4',
  'a top-N of groups with ties': 'SELECT name, count(*) AS n FROM t GROUP BY name ORDER BY n DESC LIMIT 30',
  'sorted groups with ties': 'SELECT key, count(DISTINCT kind) AS n, max(name) FROM t GROUP BY key ORDER BY n',
  'groups of groups': 'SELECT n, count(*) FROM (SELECT key, count(*) AS n FROM t GROUP BY key) GROUP BY n',
  DISTINCT: 'SELECT DISTINCT name, tags FROM t',
  'DISTINCT aggregates': 'SELECT count(DISTINCT key), count(DISTINCT name), sum(id) FROM t',
  'a sort with ties': 'SELECT id, tags FROM t ORDER BY kind DESC, name NULLS LAST',
  'a sort by an expression': 'SELECT id FROM t ORDER BY key % 1000 DESC',
  'a sort of sorted rows': 'SELECT id, name FROM t ORDER BY id',
  'a sort of no rows': 'SELECT id FROM t WHERE key < 0 ORDER BY name',
  windows:
    'SELECT id, lag(id) OVER (PARTITION BY name ORDER BY kind), sum(id) OVER (PARTITION BY key) FROM t ORDER BY id',
  'the best of each partition':
    'SELECT id FROM t QUALIFY row_number() OVER (PARTITION BY name ORDER BY key DESC) <= 2 ORDER BY id',
  'a self-join': 'SELECT a.id, b.name FROM t a JOIN t b ON a.key = b.id ORDER BY a.id',
  'a join with repeated text keys':
    'SELECT count(*), sum(b.id), count(b.id) FROM t a LEFT JOIN t b ON a.name = b.name AND a.kind = b.kind',
  'a join to groups':
    'SELECT id, n FROM t JOIN (SELECT name, count(*) AS n FROM t GROUP BY name) USING (name) WHERE n > 13 ORDER BY id',
};

let expected;

async function answersOf(source, options) {
  const { session } = await sessionOver(source, options);
  const answers = {};
  for (const [name, sql] of Object.entries(QUERIES)) answers[name] = await session.sql(sql).render('hive');
  return answers;
}

function differing(answers, tidy = (text) => text) {
  return Object.keys(QUERIES).filter((name) => tidy(answers[name]) !== tidy(expected[name]));
}

describe('the rows and their order are those of one thread', () => {
  test.each([
    ['file', 2],
    ['file', 8],
    ['cache', 3],
    ['objects', 2],
  ])('%s, on %i threads', async (source, threads) => {
    expected ??= await answersOf('file', { threads: 1 });
    expect(differing(await answersOf(source, { threads }))).toEqual([]);
  });
});

test('spilling on threads changes no row, and leaves no file open', async () => {
  const descriptors = () => (process.platform === 'linux' ? readdirSync('/proc/self/fd').length : 0);
  expected ??= await answersOf('file', { threads: 1 });
  const before = descriptors();
  const answers = await answersOf('file', { threads: 2, memoryLimit: '3MB' });
  expect(differing(answers, (text) => text.split('\n').sort().join())).toEqual([]);
  expect(differing(answers).filter((name) => /sort/.test(name))).toEqual([]);
  // A worker that has just started holds a few descriptors of its own.
  await vi.waitFor(() => expect(descriptors()).toBeLessThan(before + 6));
});

test.each([
  ['file', 'SELECT key, count(*) FROM t GROUP BY key', 'repartition'],
  ['file', 'SELECT lag(id) OVER (PARTITION BY key ORDER BY id) FROM t', 'repartition'],
  ['cache', 'SELECT * FROM t ORDER BY name', 'merge'],
  ['objects', 'SELECT sum(a.key + b.key) FROM t a JOIN t b USING (id)', 'gather'],
])('on a %s, both threads take part in %s', async (source, sql, exchange) => {
  const { session } = await sessionOver(source, { threads: 2 });
  // The calling thread may finish a small stage before a worker has started.
  const analyze = async () =>
    expect(await session.sql(sql).explainString('analyze')).toMatch(new RegExp(`Exchange ${exchange}.*threads=2`));
  await vi.waitFor(analyze, { timeout: 30_000 });
});

test('the keys of a build side spare the folders that cannot match', async () => {
  const folder = newFolder();
  const { session, lines, warnings } = newSession();
  await session.sql('SELECT id, id % 4 AS day FROM range(40)').write.partitionBy('day').json(join(folder, 'days'));
  writeFileSync(join(folder, 'days/day=3/bad.json'), 'not JSON');
  session.read.schema('id BIGINT').json(join(folder, 'days')).createOrReplaceTempView('days');
  const wanted = 'VALUES (1), (2) AS wanted(day)';
  expect(await lines(`SELECT count(*) FROM days JOIN ${wanted} USING (day)`)).toEqual(['20']);
  expect(warnings).toEqual([]);
  expect(await lines(`SELECT count(*) FROM days LEFT JOIN ${wanted} USING (day)`)).toEqual(['41']);
});

test('the time limit stops a worker after the calling thread has done its share', async () => {
  const { session, lines } = newSession({
    threads: 2,
    timeout: 2000,
    config: { 'jsql.scan.pieceBytes': 1000, 'jsql.batchSize': 64 },
  });
  await lines('CACHE TABLE t AS SELECT id FROM range(20000)');
  const pairs = (size) =>
    `SELECT sum(hash(x, y)) FROM t LATERAL VIEW explode(sequence(0, ${size})) AS x LATERAL VIEW explode(sequence(x, x + ${size})) AS y`;
  const analyze = async () => expect(await session.sql(pairs(3)).explainString('analyze')).toContain('threads=2');
  await vi.waitFor(analyze, { timeout: 30_000 });
  // A worker starts in the middle of the table.
  expect((await failure(lines(pairs('if(id = 11000, 300000, 3)')))).message).toContain('limit of 2000 ms');
});
