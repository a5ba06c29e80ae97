import { afterAll, describe, expect, test } from 'vitest';
import * as F from '../../dist/functions.js';
import { createSession, JsqlError, Window } from '../../dist/index.js';

const { col, lit } = F;
const session = createSession({ config: { 'spark.sql.session.timeZone': 'UTC' } });
afterAll(() => session.close());

const items = session.createDataFrame(
  [
    [1, 'pen', 'desk', 2.5, { w: 1, box: { h: 2 } }, [3, 1]],
    [2, 'ink', 'desk', NaN, null, []],
    [3, null, 'door', null, { w: 4, box: { h: 5 } }, null],
  ],
  'id INT, name STRING, place STRING, price DOUBLE, size STRUCT<w: INT, box: STRUCT<h: INT>>, lots ARRAY<INT>',
);
const stock = session.createDataFrame(
  [
    [1, 'north', 10],
    [1, 'south', 20],
    [4, 'north', 5],
  ],
  'id INT, name STRING, units INT',
);
const shops = session.createDataFrame(
  [
    ['north', 1],
    ['south', 2],
  ],
  'name STRING, id INT',
);
const ids = items.select('id');
const stocked = items.join(stock, items.col('id').equalTo(stock.col('id')));
const nested = (...rows) => session.createDataFrame(rows);

/** The names, then the rows in order; sorted unless the frame is ordered. */
async function text(frame, isOrdered) {
  const rows = (await frame.render('hive'))
    .split('\n')
    .slice(0, -1)
    .map((row) => row.replaceAll('\t', ' '));
  return [(await frame.columns()).join(' '), ...(isOrdered ? rows : rows.sort())].join(' | ');
}

const CASES = {
  'select paths and stars': [items.select('size.box.h', 'size.*').limit(1), 'h w box | 2 1 {"h":2}'],
  selectExpr: [ids.selectExpr('id * 2 AS twice', 'id % 2'), 'twice (id % 2) | 2 1 | 4 0 | 6 1'],
  'operators and their names': [
    ids
      .limit(1)
      .select(
        col('id').plus(1).multiply(3),
        col('id').notEqual(1),
        col('id').between(1, 2),
        col('id').isin([2, 3]),
        F.negate('id'),
      ),
    '((id + 1) * 3) (NOT (id = 1)) ((id >= 1) AND (id <= 2)) (id IN (2, 3)) negative(id) | 6 false true false -1',
  ],
  'when and cast': [
    ids.select(F.when(col('id').lt(2), 'low').when(col('id').lt(3), 'mid').otherwise(col('id').cast('string')).as('x')),
    'x | 3 | low | mid',
  ],
  'strings that are names, and strings that are constants': [
    items
      .limit(1)
      .select(
        F.concat_ws('-', 'name', 'place').as('a'),
        F.regexp_replace('name', 'e', 'i').as('b'),
        F.ltrim('name', lit('p')).as('c'),
        F.locate('n', 'name').as('d'),
      ),
    'a b c d | pen-desk pin en 3',
  ],
  'options and schemas': [
    ids
      .limit(1)
      .select(F.to_json(F.from_json(lit('{"d":"02/01/2020"}'), 'd DATE', { dateFormat: 'dd/MM/yyyy' })).as('j')),
    'j | {"d":"2020-01-02"}',
  ],
  'nested lambdas': [
    items.limit(1).select(F.transform('lots', (x, i) => F.size(F.filter('lots', (y) => y.lt(x))).plus(i)).as('r')),
    'r | [1,1]',
  ],
  windows: [
    items.select(
      'id',
      F.sum('id')
        .over(Window.partitionBy('place').orderBy(F.desc('id')).rowsBetween(Window.unboundedPreceding, 0))
        .as('s'),
      F.lag('id', 1, 0).over(Window.orderBy('id')).as('l'),
    ),
    'id s l | 1 3 0 | 2 2 1 | 3 3 2',
  ],
  'withColumn adds, replaces in place, and takes dots': [
    items
      .select('id', 'name')
      .limit(1)
      .withColumn('ID', col('id').plus(1))
      .withColumn('a.b', lit('x'))
      .withColumn('c', col('`a.b`')),
    'ID name a.b c | 2 pen x x',
  ],
  'withColumns reads the old values': [
    stock
      .select('id', 'units')
      .limit(1)
      .withColumns({ id: col('units'), units: col('id') }),
    'id units | 10 1',
  ],
  'withColumn with a generator in place': [
    items.select('lots', 'id').withColumn('lots', F.explode('lots')),
    'lots id | 1 1 | 3 1',
  ],
  'renaming and dropping': [
    stock.limit(1).withColumnRenamed('ID', 'key').withColumnRenamed('none', 'x').drop('name', 'none'),
    'key units | 1 10',
  ],
  toDF: [shops.toDF('a', 'b'), 'a b | north 1 | south 2'],
  'a filter on a dropped column': [
    ids.withColumn('k', lit(0)).filter('id > 0').filter(col('place').equalTo('door')),
    'id k | 3 0',
  ],
  'ordered by a dropped column': [
    stock.drop('units').limit(5).orderBy('units'),
    'id name | 4 north | 1 north | 1 south',
  ],
  'ordered by an aggregate that is not given': [
    stock.groupBy('name').count().orderBy(F.max('units').desc()),
    'name count | south 1 | north 2',
  ],
  'ordered by a constant': [stock.select('units').orderBy(lit(1), col('units').desc()).offset(1), 'units | 10 | 5'],
  'ordered with NULL last': [items.select('name').orderBy(F.asc_nulls_last('name')), 'name | ink | pen | NULL'],
  agg: [
    stock.groupBy('id').agg(F.countDistinct('name'), F.count('*')),
    'id count(DISTINCT name) count(1) | 1 2 2 | 4 1 1',
  ],
  'agg by name': [stock.groupBy(lit(7)).agg({ units: 'mean' }), '7 avg(units) | 7 11.666666666666666'],
  'sum of every number': [stock.groupBy('name').sum(), 'name sum(id) sum(units) | north 5 15 | south 1 20'],
  rollup: [
    stock.rollup('id').agg(F.grouping('id').as('g'), F.sum('units').as('s')),
    'id g s | 1 0 30 | 4 0 5 | NULL 1 35',
  ],
  cube: [
    shops.limit(1).cube('id', 'name').count(),
    'id name count | 1 NULL 1 | 1 north 1 | NULL NULL 1 | NULL north 1',
  ],
  'pivot finds its values': [stock.groupBy('id').pivot('name').sum('units'), 'id north south | 1 10 20 | 4 5 NULL'],
  'pivot with aggregates of a key': [
    stock.groupBy('id').pivot('name', ['south']).agg(F.max('id'), F.sum('units').as('s')),
    'id south_max(id) south_s | 1 1 20 | 4 NULL NULL',
  ],
  'the two sides of a join': [
    stocked.select(items.col('name'), stock.col('name')),
    'name name | pen north | pen south',
  ],
  "dropping one side's columns": [
    stocked.drop(stock.col('id'), items.col('name')).select('id', 'name'),
    'id name | 1 north | 1 south',
  ],
  'dropping a name on both sides': [
    shops.join(stock, shops.col('name').equalTo(stock.col('name'))).drop('id', 'name'),
    'units | 10 | 20 | 5',
  ],
  'replacing a column among repeated names': [
    stocked.withColumn('units', items.col('id')).select('units', stock.col('name')),
    'units name | 1 north | 1 south',
  ],
  'three sides': [
    stocked
      .join(shops, stock.col('name').equalTo(shops.col('name')))
      .select(items.col('name'), shops.col('id'), stocked.col('units')),
    'name id units | pen 1 10 | pen 2 20',
  ],
  'the missing side of a USING join': [
    ids.join(stock, 'id', 'left').filter(stock.col('id').isNull()).select('id'),
    'id | 2 | 3',
  ],
  'a full USING join': [ids.join(stock.select('id').distinct(), ['id'], 'full_outer'), 'id | 1 | 2 | 3 | 4'],
  'an anti join': [ids.join(stock, 'id', 'left_anti'), 'id | 2 | 3'],
  'a self-join by aliases': [
    ids
      .alias('a')
      .join(ids.alias('b'), col('a.id').lt(col('b.id')))
      .select('b.*'),
    'id | 2 | 3 | 3',
  ],
  crossJoin: [ids.limit(1).crossJoin(shops), 'id name id | 1 north 1 | 1 south 2'],
  'set operations': [
    ids.union(ids).exceptAll(stock.select('id')).intersectAll(ids.union(ids)).except(ids.filter('id = 3')),
    'id | 2',
  ],
  unionByName: [shops.limit(1).unionByName(stock.drop('units').limit(1)), 'name id | north 1 | north 1'],
  'unionByName with missing fields': [
    nested({ s: { a: 1 }, l: [{ x: 1 }] }).unionByName(
      nested({ l: [{ y: 'q', x: 2.5 }], s: { b: true }, n: 1 }, { n: 2 }),
      true,
    ),
    's l n | NULL NULL 2 | {"a":1,"b":null} [{"x":1.0,"y":null}] NULL | {"a":null,"b":true} [{"x":2.5,"y":"q"}] 1',
  ],
  dropDuplicates: [stock.dropDuplicates('id'), 'id name units | 1 north 10 | 4 north 5'],
  'na.drop': [items.select('id', 'name', 'price').na.drop(), 'id name price | 1 pen 2.5'],
  'na.drop by a field': [items.na.drop('any', ['size.box.h', 'name']).select('id'), 'id | 1'],
  'na.drop with a threshold': [items.select('id', 'name', 'price').na.drop({ thresh: 2 }).select('id'), 'id | 1 | 2'],
  'na.fill': [items.select('name', 'price').na.fill(0).na.fill({ name: 7 }), 'name price | 7 0.0 | ink 0.0 | pen 2.5'],
  'na.replace': [shops.na.replace({ north: null }).na.replace([[2, 9]]), 'name id | NULL 1 | south 9'],
  'ordered statistics': [
    shops.describe(),
    'summary name id | count 2 2 | mean NULL 1.5 | stddev NULL 0.7071067811865476 | min north 1 | max south 2',
  ],
  percentiles: [stock.select('units').summary('50%'), 'summary units | 50% 10'],
  toJSON: [items.select('id', 'name').filter('id > 1').toJSON(), 'value | {"id":2,"name":"ink"} | {"id":3}'],
  flatten: [items.select('id', 'size').limit(1).flatten(), 'id size.w size.box.h | 1 1 2'],
  'changing fields': [
    items.select(col('size').withField('box.h', 'tall').withField('z', col('id')).dropFields('w').as('s')),
    's | NULL | {"box":{"h":"tall"},"z":1} | {"box":{"h":"tall"},"z":3}',
  ],
  'a frame with parameters': [
    session.sql('SELECT :a AS a', { a: "it's" }).crossJoin(session.range(2)),
    "a id | it's 0 | it's 1",
  ],
  'no rows': [session.createDataFrame([], 'a INT').agg(F.count('a')), 'count(a) | 0'],
};

describe.each(Object.entries(CASES))('%s', (name, [frame, expected]) => {
  const isOrdered = name.startsWith('ordered');
  test('as a DataFrame, and as its SQL', async () => {
    expect(await text(frame, isOrdered)).toBe(expected);
    expect(await text(session.sql(await frame.toSQL()), isOrdered)).toBe(expected);
  });
});

test.each([
  ['UNRESOLVED_COLUMN.WITH_SUGGESTION', () => ids.select('idd')],
  ['UNRESOLVED_COLUMN.WITH_SUGGESTION', () => ids.withColumn('x', col('name'))],
  ['AMBIGUOUS_REFERENCE', () => stocked.select('id')],
  ['AMBIGUOUS_COLUMN_REFERENCE', () => ids.join(ids, ids.col('id').equalTo(ids.col('id')))],
  ['CANNOT_RESOLVE_DATAFRAME_COLUMN', () => ids.select(stock.col('id'))],
  ['MISSING_ATTRIBUTES', () => ids.withColumn('id', lit(0)).filter(ids.col('id').gt(0))],
  ['UNRESOLVED_COLUMN_AMONG_FIELD_NAMES', () => ids.unionByName(shops)],
  ['INVALID_ATTRIBUTE_NAME_SYNTAX', () => ids.select('a..b')],
  ['INVALID_ARGUMENT', () => ids.withColumn('x', 1)],
  ['INVALID_ARGUMENT', () => ids.limit(-1)],
  ['INVALID_ARGUMENT', () => ids.join(ids, 'id', 'sideways')],
  ['INVALID_ARGUMENT', () => ids.select(col('id').otherwise(1))],
  ['INVALID_ARGUMENT', () => ids.union(createSession().range(1))],
])('%s for %s', async (condition, make) => {
  const error = await (async () => make().collect())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(JsqlError);
  expect(error.condition).toBe(condition);
});

test('a sample is the same for every action', async () => {
  const sample = session.range(2000).sample(0.25);
  const rows = await sample.collect();
  expect(rows.length).toBeGreaterThan(350);
  expect(rows.length).toBeLessThan(650);
  expect(await sample.collect()).toEqual(rows);
});

test('a long chain of steps', async () => {
  let frame = session.range(1);
  for (let i = 0; i < 60; i++) frame = frame.withColumn('id', col('id').plus(1));
  expect(await frame.collect()).toEqual([{ id: 60 }]);
});
