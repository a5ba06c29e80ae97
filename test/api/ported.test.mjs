// The expected values are PySpark 4.3's, where it has the method.
import { afterAll, expect, test } from 'vitest';
import { col, concat_ws, desc, struct, sum, udf } from '../../dist/functions.js';
import { createSession, types as T } from '../../dist/index.js';

const session = createSession({ config: { 'jsql.batchSize': 2 } });
afterAll(() => session.close());

const all = session.sql(`FROM VALUES (1, 'a', 10, 1.5D), (2, 'b', NULL, 2.5D), (3, 'a', 30, NULL),
  (4, NULL, 10, double('nan')), (5, 'a', 10, 8D) t(id, k, x, y)`);
const some = all.filter('id <> 4');
const ids = async (frame) => (await frame.collect()).map(({ id }) => id);

async function text(frame) {
  const rows = (await frame.render('hive')).trim().replaceAll('\t', ' ').split('\n');
  return [(await frame.dtypes()).map((pair) => pair.join(':')).join(' '), ...rows].join(' | ');
}

test.each([
  [
    all.limit(2).unpivot('id', ['x', 'y'], 'n', 'v'),
    'id:int n:string v:double | 1 x 10.0 | 1 y 1.5 | 2 x NULL | 2 y 2.5',
  ],
  [all.limit(1).drop('k').melt('id', null, 'n', 'v'), 'id:int n:string v:double | 1 x 10.0 | 1 y 1.5'],
  [all.limit(1).unpivot([], 'x', 'n', 'v'), 'n:string v:int | x 10'],
  [
    all.limit(1).unpivot([col('id').plus(1).as('j'), 'x'], ['x', col('id').as('z'), col('x').plus(1)], 'n', 'v'),
    'j:int x:int n:string v:int | 2 10 x 10 | 2 10 z 1 | 2 10 (x + 1) 11',
  ],
  [all.stat.crosstab('k', 'x'), 'k_x:string 10:bigint 30:bigint null:bigint | a 2 1 0 | b 0 0 1 | null 1 0 0'],
  [all.stat.freqItems(['k', 'x'], 0.5), 'k_freqItems:array<string> x_freqItems:array<int> | ["a"] [10]'],
  [all.select('x', 'k').fillna(0).dropna().limit(2), 'x:int k:string | 10 a | 0 b'],
  [
    all.limit(1).select(col('x').cast(T.DecimalType()), col('k').try_cast(T.LongType())),
    'x:decimal(10,0) k:bigint | 10 NULL',
  ],
])('a step gives what Spark gives: %#', async (frame, expected) => {
  expect(await text(frame)).toBe(expected);
});

test('unpivot needs values of one type', async () => {
  await expect(all.unpivot('id', ['k', 'x'], 'n', 'v').count()).rejects.toThrow('UNPIVOT_VALUE_DATA_TYPE_MISMATCH');
  await expect(all.unpivot('id', [], 'n', 'v').count()).rejects.toThrow('UNPIVOT_REQUIRES_VALUE_COLUMNS');
});

test('colRegex matches whole names, in any case', async () => {
  const chosen = (pattern) => all.select(all.colRegex(pattern)).columns();
  expect(await Promise.all(['`[XY]`', '`(id)?+.+`', 'id', '`i`'].map(chosen))).toEqual([
    ['x', 'y'],
    ['k', 'x', 'y'],
    ['id'],
    [],
  ]);
  expect(await all.drop(all.colRegex('`.`')).columns()).toEqual(['id']);
  expect(await all.select(struct(all.colRegex('`x|y`')).as('s')).first()).toEqual({ s: { x: 10, y: 1.5 } });
  expect(await all.select(all.colRegex('`i.`').plus(1).as('n')).first()).toEqual({ n: 2 });
  await expect(all.select(all.colRegex('`.`').as('n')).count()).rejects.toThrow('matches 3 columns');
  await expect(all.orderBy(all.colRegex('`x`')).count()).rejects.toThrow(/colRegex/i);
});

test('head and tail', async () => {
  const rows = await all.collect();
  expect([await all.head(), await all.head(2)]).toEqual([rows[0], rows.slice(0, 2)]);
  for (const count of [0, 1, 2, 3, 5, 9]) expect(await all.tail(count)).toEqual(rows.slice(Math.max(0, 5 - count)));
});

test('random samples have the rows that Spark draws', async () => {
  const parts = session.range(12).orderBy(desc('id')).randomSplit([1, 2], 42);
  expect(await Promise.all(parts.map(ids))).toEqual([
    [3, 7],
    [0, 1, 2, 4, 5, 6, 8, 9, 10, 11],
  ]);
  expect([await parts[0].count(), await ids(parts[0].filter('id > 3'))]).toEqual([2, [7]]);
  expect(await ids(all.stat.sampleBy('k', { a: 0.5, b: 1 }, 7))).toEqual([1, 2]);
  expect(await ids(all.stat.sampleBy('x', new Map([[null, 1]])))).toEqual([2]);
  expect(() => all.randomSplit([0, 0])).toThrow('The weights');
});

test('statistics', async () => {
  expect(await some.stat.corr('x', 'y')).toBeCloseTo(-0.4177047870364835, 14);
  expect(await some.stat.cov('x', 'y')).toBeCloseTo(-18.333333333333336, 12);
  for (const { stat } of [some.limit(0), some.limit(1)])
    expect([await stat.cov('x', 'y'), await stat.corr('x', 'y')]).toEqual([0, NaN]);
  await expect(some.stat.corr('k', 'y')).rejects.toThrow('must hold numbers');
  expect(await all.stat.approxQuantile(['x', 'y'], [0, 0.5, 0.75, 1], 0)).toEqual([
    [10, 10, 10, 30],
    [1.5, 2.5, 8, 8],
  ]);
  expect(await all.limit(0).stat.approxQuantile('x', [0.5], 0)).toEqual([]);
});

test('transform chains, and the steps that tune Spark change nothing', async () => {
  const above = (frame, least) => frame.filter(col('id').gt(least));
  const tuned = all.transform(above, 3).repartition(4, 'k').hint('broadcast').coalesce(1).persist();
  expect(await ids(tuned)).toEqual([4, 5]);
  expect(() => all.transform(() => {})).toThrow('a DataFrame');
});

test('a udf works in any step of any session, but not in a sandbox', async () => {
  const twice = udf((n) => n * 2, T.IntegerType());
  expect(await ids(all.filter(twice(twice('id')).gt(16)))).toEqual([5]);
  all.select(concat_ws('', twice('id').cast('string')).as('id')).createOrReplaceTempView('doubled');
  expect(await ids(session.table('doubled').limit(1))).toEqual(['2']);
  const total = (own) => own.range(3).agg(sum(twice('id')).as('id'));
  expect(await ids(total(createSession()))).toEqual([6]);
  await expect(total(createSession({ sandbox: true })).count()).rejects.toThrow('NOT_ALLOWED_IN_SANDBOX');
});

test('the builders make the schema that its text makes', async () => {
  const schema = T.StructType([
    T.StructField('id', T.LongType(), false),
    T.StructField('m', T.MapType(T.StringType(), T.ArrayType(T.DecimalType(5, 2)))),
  ]);
  expect(schema).toEqual(
    await session.createDataFrame([], 'id BIGINT NOT NULL, m MAP<STRING, ARRAY<DECIMAL(5,2)>>').schema(),
  );
  expect(await session.createDataFrame([[1, { a: [1.5] }]], schema).first()).toEqual({ id: 1, m: { a: [1.5] } });
  expect(() => T.ArrayType(T.LongType)).toThrow('types.LongType()');
  expect(() => T.DecimalType(50)).toThrow('38');
});
