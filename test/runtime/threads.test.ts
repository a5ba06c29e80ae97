/** One pass and threads: neither the guess of the schema nor the cutting of the input may change an answer. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MorselQueue } from '../../src/runtime/threads/morsel-queue.js';
import { ReorderBuffer } from '../../src/runtime/threads/reorder-buffer.js';
import { createSession } from '../../dist/index.js';
import { holdBack } from '../../src/session/hold-back.js';
import { constantVector, type Batch } from '../../src/vectors/vector.js';
import { folderOf } from '../support/json-input.js';

const PLAIN = { threads: 1, config: {} };
const CUT = { threads: 3, config: { 'jsql.scan.pieceBytes': 3000, 'jsql.scan.guessBytes': 500 } };
const GUESSED = { threads: 1, config: CUT.config };

const records = Array.from({ length: 4000 }, (_, id) => ({
  id,
  user: { name: `u${(id * 7919) % 311}`, country: ['NO', 'KE', 'JP'][id % 3] },
  items: Array.from({ length: id % 4 }, (_, i) => ({ id: i, price: (id * i) % 50 })),
}));
const lines = (list) => list.map((record) => (typeof record === 'string' ? record : JSON.stringify(record))).join('\n');

/** Each run has files of its own, so that none finds the schema cached. */
async function run(files, sql, options) {
  const folder = folderOf(files);
  const warnings = [];
  const session = createSession({
    ...options,
    onWarning: ({ message }) => warnings.push(message.replaceAll(folder, '')),
  });
  const frame = session.sql(sql.replaceAll('$t', "'$folder'").replaceAll('$folder', folder.replaceAll('\\', '/')));
  const outcome = await frame.render('hive').then(
    async (text) => ({ text, types: await frame.dtypes() }),
    (error) => ({ error: error.reason.replaceAll(folder, '') }),
  );
  await session.close();
  return { ...outcome, warnings: [...new Set(warnings)] };
}

async function sameEverywhere(files, sql) {
  const expected = await run(files, sql, PLAIN);
  expect(await run(files, sql, GUESSED)).toEqual(expected);
  expect(await run(files, sql, CUT)).toEqual(expected);
  return expected;
}

describe('rows keep their order', () => {
  test.each([
    'SELECT id, user.name FROM $t WHERE id % 7 = 0',
    'SELECT user.name, count(*), first(id), last(id), collect_list(id), count(DISTINCT user.country) FROM $t GROUP BY 1',
    'SELECT count(DISTINCT user.name) FROM $t',
    'SELECT id, item.price FROM $t LATERAL VIEW explode(items) AS item ORDER BY item.price DESC LIMIT 25',
    'SELECT t.id, c.n FROM $t t LEFT JOIN VALUES ("NO", 1), ("JP", 2) AS c(code, n) ON t.user.country = c.code',
    'SELECT * FROM (SELECT id, rank() OVER (PARTITION BY user.country ORDER BY user.name DESC) r FROM $t) WHERE r <= 3',
    'SELECT a.id FROM $t a WHERE EXISTS (SELECT 1 FROM $t b WHERE b.id = a.id * 50)',
    'SELECT id FROM $t WHERE id > 2000 LIMIT 3',
  ])('%s', async (sql) => expect((await sameEverywhere({ 'a.json': lines(records) }, sql)).text).toBeTruthy());
});

test('keys that hardly repeat are grouped alike on threads', async () => {
  const count = 900_000;
  const text = Array.from({ length: count }, (_, id) => `{"k":${id % (count - 1000)},"n":${id % 5}}`).join('\n');
  const path = `${folderOf({ 'a.json': text })}/a.json`;
  const session = createSession({ threads: 2, config: { 'jsql.scan.pieceBytes': 200_000 } });
  session.read.json(path).createOrReplaceTempView('t');
  const answer = async (sql) => Object.values(await session.sql(sql).first());
  const groups = 'SELECT k, count(*) AS times, sum(n) AS total FROM t GROUP BY k';
  const inOrder = `SELECT *, row_number() OVER (ORDER BY 0) - 1 AS place FROM (${groups})`;
  expect(await answer(`SELECT count_if(k = place), count_if(times = 2), sum(total) FROM (${inOrder})`)).toEqual([
    count - 1000,
    1000,
    2 * count,
  ]);
  expect(await answer('SELECT count(DISTINCT string(k)), sum(n) FROM t')).toEqual([count - 1000, 2 * count]);
  await session.close();
});

test('in order, a thread that is ahead waits for its rows to be used, unless an earlier morsel is still free', () => {
  const morsels = MorselQueue.of(5);
  for (const morsel of [0, 1, 3]) morsels.claim(morsel);
  morsels.goInOrder();
  const results = new ReorderBuffer(morsels, { memoryBudget: 1e6, spill: () => expect.unreachable() });
  const freed = [];
  for (const morsel of [1, 3]) results.add(morsel, { length: 1, columns: [] }, () => freed.push(morsel));
  expect(freed).toEqual([3]);
});

test('a run on a guessed schema holds back only so much written text', async () => {
  let pulled = 0;
  async function* megabytes(): AsyncGenerator<Batch, void> {
    while (++pulled < 100) yield { length: 1, columns: [constantVector(new Uint8Array(2 ** 20), 1)] };
  }
  await (await holdBack(megabytes())).discard();
  expect(pulled).toBeLessThan(20);
});

describe('any layout can be cut', () => {
  const half = records.length / 2;
  test.each(
    Object.entries({
      'one line': { 'a.json': JSON.stringify(records) },
      indented: { 'a.json': JSON.stringify(records, null, 2) },
      'nested records that look like the outer ones': {
        'a.json': lines(
          records.map((record, i) => (i < 5 ? record : JSON.stringify(record).replaceAll('{"id"', '\n{"id"'))),
        ),
      },
      'several files': {
        'a.json': lines(records.slice(0, half)),
        'b.json': '',
        'c.json.gz': gzipSync(lines(records.slice(half))),
      },
    }),
  )('%s', async (_, files) => {
    expect((await sameEverywhere(files, 'SELECT count(*), sum(id), sum(size(items)) FROM $t')).text).toBe(
      '4000\t7998000\t6000\n',
    );
    await sameEverywhere(files, 'SELECT id FROM $t');
  });
});

describe('a late record corrects the guess', () => {
  test.each([
    ['a wider type', { id: 0.5 }, 'SELECT sum(id), typeof(max(id)) FROM $t', '7998000.5\tdouble\n'],
    ['a new column', { late: 1 }, 'SELECT count(late) FROM $t', '1\n'],
    ['a new field under a star', { user: { age: 3 } }, 'SELECT user.* FROM $t LIMIT 1', 'NULL\tNO\tu0\n'],
    ['a key that differs by case', { ID: 9 }, 'SELECT sum(ID) FROM $t', '9\n'],
    ['an error that only the guess has', { id: 0.5 }, 'SELECT max(id * 9223372036854775807) > 0 FROM $t', 'true\n'],
  ])('%s', async (_, late, sql, text) => {
    expect((await sameEverywhere({ 'a.json': lines([...records, late]) }, sql)).text).toBe(text);
  });
});

describe('faults are reported alike', () => {
  const damaged = { 'a.json': lines(records.with(1500, '{"id":').with(3500, 'oops')) };

  test('bad records', async () => {
    const { warnings } = await sameEverywhere(damaged, 'SELECT count(*), count(id) FROM $t');
    expect(warnings).toEqual([expect.stringMatching(/2 bad records.*a\.json:1501/)]);
  });

  test('the first error', async () => {
    const { error } = await sameEverywhere(damaged, 'SELECT sum(CAST(IF(id > 2500, user.name, "1") AS INT)) FROM $t');
    expect(error).toContain(records[2501].user.name);
  });

  test.each(['', ", schema => 'id INT'"])('FAILFAST%s', async (more) => {
    const sql = `SELECT sum(id) FROM read_json('$folder', mode => 'FAILFAST'${more})`;
    expect((await sameEverywhere(damaged, sql)).error).toMatch(/a\.json:1501/);
  });
});
