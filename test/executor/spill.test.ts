/** Under a tiny memory limit every operator spills, gives the same answer, and leaves nothing behind. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { createSession } from '../../dist/index.js';

const ROWS = 2400;
const config = { 'jsql.batchSize': 200, 'jsql.scan.pieceBytes': 16_000, 'jsql.scan.guessBytes': 2000 };
const sessions = {
  roomy: createSession({ threads: 1 }),
  tight: createSession({ threads: 1, memoryLimit: 100_000, config }),
  threaded: createSession({ threads: 3, memoryLimit: 100_000, config }),
};

const folder = fs.mkdtempSync(join(tmpdir(), 'jsql-test-'));
const file = join(folder, 't.json');
/** The spill files of the current test, and the descriptors of those still open. */
const spilled: string[] = [];
const open = new Set<number>();

function recordText(id: number, [key, word, small]: number[]): string {
  const text = word % 11 === 0 ? null : `w${word % 900}é`;
  const record = {
    id,
    k: key % 13 === 0 ? null : key % 1500,
    s: text,
    few: small % 5,
    tags: [word % 3, key % 7].slice(small % 3),
  };
  return `${JSON.stringify(record).slice(0, -1)},"big":${2n ** 60n + BigInt(key % 1000)}}\n`;
}

beforeAll(() => {
  const numbers = fc.sample(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat())), { seed: 7, numRuns: ROWS });
  fs.writeFileSync(file, numbers.map((each, id) => recordText(id, each)).join(''));
  for (const session of Object.values(sessions)) session.read.json(file).createOrReplaceTempView('t');
  const { openSync, closeSync } = fs;
  vi.spyOn(fs, 'openSync').mockImplementation((path, ...rest) => {
    const descriptor = openSync(path, ...rest);
    if (String(path).includes(`jsql-${process.pid}-`)) {
      spilled.push(String(path));
      open.add(descriptor);
    }
    return descriptor;
  });
  vi.spyOn(fs, 'closeSync').mockImplementation((descriptor) => (open.delete(descriptor), closeSync(descriptor)));
  syncBuiltinESMExports();
});

afterAll(async () => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  for (const session of Object.values(sessions)) await session.close();
  fs.rmSync(folder, { recursive: true });
});

beforeEach(() => void (spilled.length = 0));

function expectSpilledAndFreed(): void {
  expect(spilled.length).toBeGreaterThan(0);
  expect(spilled.splice(0).filter(fs.existsSync)).toEqual([]);
  expect([...open]).toEqual([]);
}

async function sameAnswer(sql: string): Promise<void> {
  const answer = async (session: typeof sessions.roomy): Promise<string> => {
    const text = await session.sql(sql).render('hive');
    return /ORDER BY [^()]*$/.test(sql) ? text : text.split('\n').sort().join('\n');
  };
  const expected = await answer(sessions.roomy);
  expect(expected.trim()).not.toBe('');
  expect(spilled).toEqual([]);
  for (const session of [sessions.tight, sessions.threaded]) {
    expect(await answer(session)).toBe(expected);
    expectSpilledAndFreed();
  }
}

describe('sort', () => {
  test.each([
    'SELECT * FROM t ORDER BY s DESC NULLS FIRST, k',
    'SELECT id, s FROM t ORDER BY id',
    'SELECT id FROM t ORDER BY few',
    'SELECT id, CAST(k AS DECIMAL(9, 2)) / 7 AS d FROM t ORDER BY tags, big DESC, d',
    'SELECT id, repeat(s, 20) AS wide FROM t ORDER BY wide, k LIMIT 700',
    'SELECT a.id, r.id AS copy FROM t a, range(8) r ORDER BY a.k',
  ])('%s', sameAnswer);
});

describe('aggregation', () => {
  test.each([
    'SELECT DISTINCT k, s FROM t',
    'SELECT k, count(*), sum(big % 4503599627370499), avg(id), min(s), max(big), first(id), last(s), max_by(s, id) FROM t GROUP BY k',
    'SELECT s, collect_list(id), collect_list(tags), collect_set(few), median(k), percentile(big, 0.3), mode(few), listagg(s) FROM t GROUP BY s',
    'SELECT big, tags, sum(CAST(k AS DECIMAL(9, 2))) FROM t GROUP BY ALL',
    'SELECT few, collect_list(s), percentile(id, array(0.1, 0.9)) FROM t GROUP BY few',
    'SELECT count(*), count(DISTINCT k), sum(DISTINCT k), count(DISTINCT s, few), count(DISTINCT tags) FROM t',
    'SELECT k, first(id), count(DISTINCT big), avg(DISTINCT few) FILTER (WHERE id > 99), sort_array(collect_list(DISTINCT s)) FROM t GROUP BY k',
    'SELECT k, few, count(*) FROM t GROUP BY CUBE (k, few)',
    'SELECT k, s FROM t EXCEPT SELECT k, s FROM t WHERE few = 0',
    'SELECT k FROM t INTERSECT ALL SELECT k + 1 FROM t',
  ])('%s', sameAnswer);
});

describe.each(['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'])('%s JOIN', (type) => {
  test.each([
    ['many keys', 't', 'a.k = b.k AND a.few <= b.few'],
    ['wide integers and text', 't', 'a.big = b.big + 1 AND a.s <=> b.s'],
    ['a hot key', '(SELECT * FROM t WHERE id < 20)', 'a.few = IF(b.id % 9 = 0, b.id, 1) AND a.id * 200 > b.id'],
    ['no key', '(SELECT * FROM t WHERE id < 20)', 'b.k BETWEEN a.k - 1 AND a.k + 1'],
  ])('%s', (_, left, condition) =>
    sameAnswer(`SELECT * FROM ${left} a ${type} JOIN (SELECT id, k, few, big, s FROM t) b ON ${condition}`),
  );
});

describe('subqueries', () => {
  test.each([
    'SELECT id, k IN (SELECT k * 2 FROM t WHERE k > 0), k IN (SELECT k * 2 FROM t) FROM t',
    'SELECT id FROM t WHERE k NOT IN (SELECT k * 2 FROM t WHERE k > 0)',
    'SELECT id, (SELECT b.s FROM t b WHERE b.id = a.k) FROM t a',
    'SELECT id, (SELECT max(b.id) FROM t b WHERE b.k = a.k AND b.id < a.id) FROM t a WHERE few = 0',
    'SELECT id, EXISTS (SELECT 1 FROM t b WHERE b.s = a.s AND b.id > a.id) FROM t a WHERE few = 0',
  ])('%s', sameAnswer);

  test('a second row is an error', async () => {
    const sql = `SELECT (SELECT b.id FROM t b WHERE b.id % ${ROWS - 1} = a.id) FROM t a`;
    await expect(sessions.tight.sql(sql).collect()).rejects.toMatchObject({
      condition: 'SCALAR_SUBQUERY_TOO_MANY_ROWS',
    });
    expectSpilledAndFreed();
  });
});

describe('windows', () => {
  test.each([
    'SELECT id, rank() OVER (PARTITION BY few ORDER BY s), sum(id) OVER (PARTITION BY k) FROM t',
    `SELECT id, sum(k) OVER w, lag(s, 700) OVER w, cume_dist() OVER w, ntile(7) OVER w, nth_value(s, 900) IGNORE NULLS OVER w
      FROM t WINDOW w AS (ORDER BY k)`,
    `SELECT id, max(s) OVER (ORDER BY id ROWS BETWEEN 500 PRECEDING AND 900 FOLLOWING), count(s) FILTER (WHERE few = 1) OVER (),
      sum(id) OVER (ORDER BY k RANGE BETWEEN 300 PRECEDING AND 5 FOLLOWING) FROM t`,
  ])('%s', sameAnswer);
});

describe.each(['tight', 'threaded'] as const)('a %s query that does not end well', (name) => {
  const QUERIES = [
    'SELECT id, s FROM t ORDER BY s',
    'SELECT id, count(DISTINCT s), count(*) FROM t GROUP BY id',
    'SELECT a.id FROM t a JOIN t b ON a.k = b.k',
    'SELECT id, sum(k) OVER (ORDER BY s) FROM t',
  ];

  test.each(QUERIES)('frees its files: %s', async (sql) => {
    const session = sessions[name];
    const failing = session.sql(`SELECT *, 1 / (id - 2000) FROM (${sql})`);
    await expect(failing.collect()).rejects.toMatchObject({ condition: 'DIVIDE_BY_ZERO' });
    expect([...open]).toEqual([]);

    for await (const _ of session.sql(sql).stream()) {
      expect(open.size).toBeGreaterThan(0);
      break;
    }
    expectSpilledAndFreed();

    const controller = new AbortController();
    const reading = async (): Promise<void> => {
      for await (const _ of session.sql(sql).stream({ signal: controller.signal })) controller.abort();
    };
    await expect(reading()).rejects.toMatchObject({ condition: 'QUERY_CANCELED' });
    expectSpilledAndFreed();
  });
});

describe('a process', () => {
  const library = new URL('../../dist/index.js', import.meta.url);

  function run(script: string, ...flags: string[]): { status: number | null; stdout: string } {
    const args = [
      ...flags,
      '--input-type=module',
      '-e',
      `import { createSession } from '${library}';\n${script}`,
      file,
    ];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 40_000 });
    return { status, stdout };
  }

  test('ends although a result on threads was left half read', () => {
    const script = `const session = createSession({ threads: 2, config: ${JSON.stringify(config)} });
      session.read.json(process.argv[1]).createOrReplaceTempView('t');
      const rows = session.sql("SELECT id, repeat(concat('x', id), 9000) FROM t").stream();
      console.log((await rows.next()).value.id);`;
    expect(run(script)).toEqual({ status: 0, stdout: '0\n' });
  });

  test('with a small heap spills what it can, refuses what it cannot, and goes on', () => {
    const script = `const session = createSession();
      for (const sql of [
        "SELECT size(collect_set(repeat(id, 40))) AS n FROM range(400000)",
        "SELECT count(last) AS n FROM (SELECT last(repeat(id, 40)) AS last FROM range(150000) GROUP BY id)",
      ]) console.log(await session.sql(sql).collect().then(([{ n }]) => n, (error) => error.condition));`;
    expect(run(script, '--max-old-space-size=48')).toEqual({ status: 0, stdout: 'RESOURCE_LIMIT_EXCEEDED\n150000\n' });
  });
});
