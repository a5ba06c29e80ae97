import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { answerOf, outcomeOf, randomRound, viewFiles } from '../../scripts/differential/rounds.mjs';
import { textOf } from '../../scripts/differential/tree.mjs';
import { SOURCES } from '../support/sources.mjs';

/** For a longer hunt: JSQL_SEED=7 JSQL_QUERIES=2000 npx vitest run against-itself */
const SEED = Number(process.env.JSQL_SEED ?? 1);
const QUERIES = Number(process.env.JSQL_QUERIES ?? 60);

/** A record as a program would hold it. The numbers that JSON.parse refuses or rounds pass through it as marked strings. */
function parseRecord(record) {
  const marked = record.replace(/("(?:big|huge)":)(-?\d+)|("y":)(NaN|-Infinity)/g, '$1$3"#$2$4"');
  return JSON.parse(marked, (key, value) =>
    typeof value === 'string' && value.startsWith('#') ? (key === 'y' ? Number : BigInt)(value.slice(1)) : value,
  );
}

/** Under the files' schema, since objects keep the order of their keys where files sort them. */
async function viewObjects(session, round, folder) {
  await viewFiles(session, round, folder);
  for (const [name, records] of Object.entries(round.tables)) {
    const schema = await session.table(name).schema();
    await session.createDataFrame(records.map(parseRecord), schema).createOrReplaceTempView(name);
  }
}

const WAYS = [
  ['without the optimizer', { config: { 'jsql.optimizer.enabled': false } }],
  ['a row at a time', { config: { 'jsql.batchSize': 1 } }],
  ['on several threads', { threads: 3, config: { 'jsql.scan.pieceBytes': 600 } }],
  ['when it spills', { memoryLimit: 1, config: { 'jsql.batchSize': 4 } }],
  ['after a wrong guess at the schema', { config: { 'jsql.scan.guessBytes': 1 }, isFresh: true }],
  ['from objects', { view: viewObjects }],
];

let folder;
beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'jsql-itself-'))));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** A schema that is known is not guessed, so `isFresh` gives each query files of its own. */
async function outcomes(round, { config, view = viewFiles, isFresh, threads = 1, ...options }) {
  const session = createSession({ ...options, config: { ...round.config, ...config }, threads, onWarning() {} });
  try {
    const results = [];
    for (const query of round.queries) {
      if (isFresh || results.length === 0) await view(session, round, mkdtempSync(join(folder, 'tables-')));
      results.push(`${textOf(query.tree)}\n${outcomeOf(await answerOf(session, query), query)}`);
    }
    return results;
  } finally {
    await session.close();
  }
}

describe('random queries give the same answers', () => {
  test.each(WAYS.map((way, index) => [...way, index]))('%s', { timeout: 600 * QUERIES }, async (_, way, index) => {
    const round = randomRound(SEED, index, QUERIES);
    const expected = await outcomes(round, {});
    expect(expected.filter((outcome) => outcome.split('\n').length > 2).length).toBeGreaterThan(QUERIES / 2);
    expect(expected.filter((outcome) => outcome.endsWith('! INTERNAL_ERROR'))).toEqual([]);
    expect(await outcomes(round, way)).toEqual(expected);
  });
});

const SMALL_MORSELS = { 'jsql.scan.pieceBytes': 150, 'jsql.optimizer.smallBytes': 1 };
const MACHINES = [
  { threads: 1 },
  { threads: 2, config: SMALL_MORSELS },
  { threads: 8, memoryLimit: '1GB', config: SMALL_MORSELS },
  { threads: 2, memoryLimit: 1, config: SMALL_MORSELS },
];

/** Each kind of exchange, whatever the random queries hold. */
const EXCHANGES = [
  'SELECT s, count(*), sum(n), max(items) FROM t GROUP BY s',
  'SELECT t.id, u.o FROM t JOIN u ON t.k = u.k AND cast(t.x AS DECIMAL(9, 3)) <=> cast(u.x AS DECIMAL(9, 3))',
  'SELECT id, lag(w) OVER (PARTITION BY k ORDER BY id) FROM u',
  'SELECT * FROM v ORDER BY w, id',
].map((tree) => ({ tree, ordered: tree.includes('v ORDER') }));

describe('on 1, 2 and 8 threads, and when it spills, the answers are those of plain JSON', () => {
  test.each(Object.keys(SOURCES).map((name, index) => [name, index]))(
    'from %s',
    { timeout: 1000 * QUERIES },
    async (name, index) => {
      const random = randomRound(SEED, WAYS.length + index, Math.ceil(QUERIES / 20));
      const round = { ...random, queries: [...EXCHANGES, ...random.queries] };
      const expected = await outcomes(round, {});
      expect(expected.slice(0, EXCHANGES.length).join()).not.toContain('\n! ');
      const { options, view } = await SOURCES[name](round, mkdtempSync(join(folder, 'source-')));
      for (const machine of MACHINES) {
        const way = { ...machine, ...options, config: { ...machine.config, ...options.config }, view };
        expect(await outcomes(round, way), JSON.stringify(machine)).toEqual(expected);
      }
      const explained = { ...round, queries: [{ tree: `EXPLAIN ${EXCHANGES[0].tree}` }] };
      const [plan] = await outcomes(explained, { ...MACHINES[1], ...options, view });
      // One thread reads an archive.
      expect(plan.includes('Exchange')).toBe(!name.includes('archive'));
    },
  );
});
