// Each rule that can be switched off changes some plan, and no answer.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { answerOf, outcomeOf, randomRound, viewFiles } from '../../scripts/differential/rounds.mjs';
import { textOf } from '../../scripts/differential/tree.mjs';
import { OPTIONAL_RULES } from '../../src/types/optimizer-rules.ts';

/** For a longer hunt: JSQL_SEED=7 JSQL_QUERIES=2000 npx vitest run optional-rules */
const SEED = Number(process.env.JSQL_SEED ?? 1);
const QUERIES = Number(process.env.JSQL_QUERIES ?? 40);

const GROUPED = 'WITH c AS (SELECT id % 7 k, count(*) n FROM range(50) GROUP BY 1)';
const CHANGED_BY = {
  shareCommonTables: `${GROUPED} SELECT * FROM c a JOIN c b USING (k)`,
  filterSharedTables: `${GROUPED} SELECT * FROM c a, c b WHERE a.k = 1 AND b.k = 2`,
  joinSubqueries: 'SELECT id, (SELECT count(*) FROM range(9) b WHERE b.id % 3 = a.id) FROM range(5) a',
  runningAggregates: 'SELECT id, (SELECT sum(id) FROM range(9) b WHERE b.id < a.id) FROM range(5) a',
  factorDisjunctions: 'SELECT * FROM range(9) a, range(9) b WHERE a.id = b.id AND a.id < 2 OR a.id = b.id AND b.id > 6',
  semiJoins: 'SELECT * FROM range(9) WHERE id IN (SELECT id * 2 FROM range(9))',
  inferFilters: 'SELECT * FROM range(9) a JOIN range(9) b USING (id) WHERE a.id < 3',
  skipNullFields: `SELECT sum(value) FROM range(3) LATERAL VIEW explode(struct(${'id + 1, '.repeat(39)}NULL)) AS key, value`,
  reorderJoins: 'SELECT * FROM range(90) a JOIN range(90) b USING (id) JOIN range(2) c USING (id)',
  reduceBuildSides: 'SELECT * FROM range(3) a WHERE NOT EXISTS (SELECT 1 FROM range(1, 90) b WHERE b.id = a.id)',
  chooseBuildSides: 'SELECT * FROM range(3) a LEFT JOIN range(1, 90) b USING (id)',
  searchJoins: 'SELECT * FROM range(30) a JOIN range(30) b ON a.id BETWEEN b.id AND b.id + 1',
  keepBuildSides:
    'WITH RECURSIVE r(id) AS (SELECT 0L UNION ALL SELECT t.id FROM range(9) t JOIN r ON t.id = r.id + 1) SELECT * FROM r',
};

const round = randomRound(SEED, 0, QUERIES);
const queries = [
  ...Object.values(CHANGED_BY).map((tree) => ({ tree })),
  ...round.queries.filter(({ tree }) => /JOIN|\(SELECT|WHERE true/.test(textOf(tree))),
];

let folder, session, expected;
const exclude = (rules) => session.sql(`SET jsql.optimizer.excludedRules=${rules}`).collect();
const planOf = ({ tree }) =>
  session
    .sql(`EXPLAIN ${textOf(tree)}`)
    .render('hive')
    .catch(String);
const outcome = async (query) => `${textOf(query.tree)}\n${outcomeOf(await answerOf(session, query), query)}`;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'jsql-rules-'));
  const config = { ...round.config, 'jsql.optimizer.smallBytes': 0, 'jsql.batchSize': 8 };
  session = createSession({ config, threads: 1, onWarning() {} });
  await viewFiles(session, round, folder);
  expected = [];
  for (const query of queries) expected.push({ plan: await planOf(query), outcome: await outcome(query) });
}, 600 * QUERIES);

afterAll(async () => {
  await session.close();
  rmSync(folder, { recursive: true, force: true });
});

test('no query fails inside the engine', () =>
  expect(expected.filter((each) => each.outcome.endsWith('! INTERNAL_ERROR'))).toEqual([]));

test('without passJoinKeys, which acts while a plan runs', { timeout: 600 * QUERIES }, async () => {
  await exclude('passJoinKeys');
  for (const [i, query] of queries.entries()) expect(await outcome(query)).toBe(expected[i].outcome);
});

const PLAN_RULES = OPTIONAL_RULES.filter((rule) => rule !== 'passJoinKeys');

test.each(PLAN_RULES)('without %s', { timeout: 600 * QUERIES }, async (rule) => {
  await exclude(rule);
  const changed = [];
  for (const [i, query] of queries.entries()) {
    if ((await planOf(query)) === expected[i].plan) continue;
    changed.push(query.tree);
    expect(await outcome(query)).toBe(expected[i].outcome);
  }
  expect(changed).toContain(CHANGED_BY[rule]);
});

test('an unknown rule is refused', () => expect(exclude('searchJoins, nothing')).rejects.toThrow(/not `nothing`/));
