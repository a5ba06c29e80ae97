// Lambdas that run on whole batches of pruned structs give what they give row by row, as they run in a sandbox.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const maybe = (values) => fc.option(values, { freq: 6 });
const small = maybe(fc.integer({ min: -3, max: 3 }));
const list = (element) => maybe(fc.array(maybe(element), { maxLength: 5 }));
const part = fc.record({ n: small, unread: small });
const item = fc.record({ n: small, name: maybe(fc.constantFrom('a', 'é', '')), parts: list(part) });
const rows = fc.sample(fc.record({ k: small, box: fc.record({ n: small, unread: small }), items: list(item) }), {
  seed: 5,
  numRuns: 300,
});

const [byBatch, byRow] = [{}, { sandbox: true, config: { 'jsql.optimizer.enabled': 'false' } }].map((options) => {
  const session = createSession(options);
  session.createDataFrame(rows).createOrReplaceTempView('t');
  return session;
});
afterAll(() => Promise.all([byBatch.close(), byRow.close()]));

test.each([
  'transform(items, x -> x.n * k + box.n)',
  'transform(items, (x, i) -> concat(x.name, i))',
  'transform(items, x -> 1), transform(items, x -> NULL), transform(items, x -> x IS NULL)',
  'transform(items, x -> x.n), transform(items, x -> x)',
  'transform(items, x -> transform(x.parts, p -> p.n + x.n + k))',
  'transform(items, x -> transform(x.parts, p -> p.n + k))',
  'transform(items, x -> x.n + items[0].n)',
  'transform(items.parts, parts -> parts.n)',
  'filter(items, x -> x.n > k)',
  'filter(items, (x, i) -> i % 2 = 0).name, size(filter(items, x -> x.n > 0))',
  "get(filter(filter(items, x -> x.n > 0), x -> x.name = 'a'), 0).parts.n",
  'transform(filter(items, x -> exists(x.parts, p -> p.n = 1)), x -> x.name)',
  'exists(items, x -> x.n > k), forall(items, x -> x.n > k), exists(items, x -> NULL)',
  'exists(concat(array(1L), items.n), n -> 1 / n > 0)',
  'aggregate(items, k, (sum, x) -> sum + coalesce(x.n, box.n))',
  "reduce(items, '', (text, x) -> concat_ws('-', text, x.name), text -> concat(length(text), k))",
  'aggregate(items, array(0L), (all, x) -> array_append(all, x.n))',
  'aggregate(items, get(items, 0), (best, x) -> IF(x.n > best.n, x, best)).name',
  "aggregate(items, named_struct('n', 0L), (s, x) -> named_struct('n', s.n + x.n), s -> 7)",
])('%s', async (list) => {
  const answer = (session) => session.sql(`SELECT ${list} FROM t`).render('hive');
  expect(await answer(byBatch)).toBe(await answer(byRow));
});

test('an error in a lambda is raised', async () => {
  const quotients = byBatch.sql('SELECT transform(items, x -> 1 / x.n) FROM t').collect();
  await expect(quotients).rejects.toMatchObject({ condition: 'DIVIDE_BY_ZERO' });
});

test('a scan reads only the fields that the lambdas do', async () => {
  const plan = await byBatch
    .sql('EXPLAIN SELECT size(filter(items, x -> exists(x.parts, p -> p.n > 0))) FROM t')
    .render('hive');
  expect(plan).toMatch(/parts/);
  expect(plan).not.toMatch(/unread|name\b/);
});
