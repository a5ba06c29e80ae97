// Inference never turns numbers into text, or rounds them, unannounced.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf, newFolder, newSession } from '../support/sessions.mjs';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const keyed = (count, value) => Object.fromEntries(times(count, (i) => [`k${i}`, value(i)]));
const textOf = (record) => (typeof record === 'string' ? record : JSON.stringify(record));

/** Each makes a frame of some records, by one of the ways in which jsql infers a schema. */
const SOURCES = {
  file(session, records, options = {}) {
    const path = join(newFolder(), 't.json');
    writeFileSync(path, records.map(textOf).join('\n'));
    return session.read.options(options).json(path);
  },
  stream: (session, records) => session.read.json(Readable.from([records.map(textOf).join('\n')])),
  objects: (session, records) => session.createDataFrame(records),
  column: (session, records) => session.read.json(session.createDataFrame(records.map(textOf))),
  from_json: (session, records) =>
    session.createDataFrame(records.map(textOf)).selectExpr('from_json(value) AS r').select('r.*'),
};

/** A session whose view `t` holds the records. */
async function over(records, { source = 'file', options, ...settings } = {}) {
  const { session, warnings, lines } = newSession(settings);
  await SOURCES[source](session, records, options).createOrReplaceTempView('t');
  return { session, lines, warnings, conditions: () => [...new Set(warnings.map(({ condition }) => condition))] };
}

describe.each(Object.keys(SOURCES))('from the source `%s`', (source) => {
  test('fields that were only null or empty do not count in explode', async () => {
    const record = { p: { a: { age: 9 }, b: { age: null }, c: { age: 30 }, d: null, e: [], f: {} } };
    const { lines } = await over([record], { source });
    expect(await lines('SELECT max(value.age), count(*) FROM t LATERAL VIEW explode(p) e')).toEqual(['30\t6']);
  });

  test('a wide object with mixed values is a struct', async () => {
    const records = times(1200, (i) => ({ m: { level: 'info', ms: i, [`k${i}`]: 1 } }));
    const { lines, conditions } = await over(records, { source });
    expect(await lines("SELECT max(m.ms), max(element_at(m, 'ms')), sum(size(m)) FROM t")).toEqual([
      '1199\t1199\t3600',
    ]);
    expect(conditions()).toEqual([]);
  });

  test('a wide object whose values merge is a map', async () => {
    const { lines } = await over([{ m: keyed(1001, (i) => (i % 2 ? i : null)) }], { source });
    expect(await lines('SELECT typeof(m) FROM t')).toEqual(['map<string,bigint>']);
  });

  test('past 10,000 keys it is a map, and text in it is announced', async () => {
    const mixed = (count) => [{ m: keyed(count, (i) => (i ? i : 'x')) }];
    const atLimit = await over(mixed(10_000), { source });
    expect([await atLimit.lines('SELECT typeof(m.k1) FROM t'), atLimit.warnings]).toEqual([['bigint'], []]);
    const { lines, warnings } = await over(mixed(10_001), { source });
    expect(await lines('SELECT typeof(m) FROM t')).toEqual(['map<string,string>']);
    expect(warnings[0]).toEqual({ condition: 'MAP_VALUES_READ_AS_TEXT', message: expect.stringContaining('m.*') });
  });

  test('a rounded integer is announced', async () => {
    const id = source === 'objects' ? { a: { id: 2n ** 53n + 1n } } : '{"a":{"id":9007199254740993}}';
    const { lines, warnings } = await over([id, { a: { id: 1.5 } }], { source });
    expect(await lines('SELECT max(a.id) FROM t')).toEqual(['9.007199254740992E15']);
    expect(warnings[0]).toEqual({ condition: 'INTEGER_ROUNDED', message: expect.stringContaining('a.id') });
  });
});

describe('long integers', () => {
  test.each([
    ['8999999999999999', false],
    ['9007199254740992', false],
    ['-9007199254740993', true],
    ['1700000000000000000', false],
    ['1700000000000000001', true],
    ['9223372036854775807', true],
    ['-9223372036854775808', false],
    ['100000000000000000000', false],
    ['100000000000000000001', true],
    ['9'.repeat(400), true],
  ])('%s among fractions', async (digits, isRounded) => {
    // A short input goes to the general reader, and a long one to the kernel.
    for (const fractions of [1, 1000]) {
      const { lines, conditions } = await over([...times(fractions, () => '{"n":1.5}'), `{"n":${digits}}`]);
      await lines('SELECT max(n) FROM t');
      expect(conditions()).toEqual(isRounded ? ['INTEGER_ROUNDED'] : []);
    }
  });

  test('keep a wide object a struct, where a map would round them', async () => {
    const { lines, conditions } = await over(['{"m":{"id":9007199254740993}}', { m: keyed(1001, () => 0.5) }]);
    expect([await lines('SELECT max(m.id) FROM t'), conditions()]).toEqual([['9007199254740993'], []]);
  });

  test('are announced when the fields of a struct merge', async () => {
    const { lines, conditions } = await over(['{"m":{"id":9007199254740993,"x":0.5}}']);
    expect([await lines('SELECT size(m) FROM t'), conditions()]).toEqual([['2'], []]);
    await lines('SELECT explode(m) FROM t');
    expect(conditions()).toEqual(['INTEGER_ROUNDED']);
  });
});

describe('a field that was only null', () => {
  const RECORD = { p: { a: 9, b: null, c: 30 } };

  test('does not count behind a view, a CTE, a union, a cache or a table', async () => {
    const { session, lines } = await over([RECORD]);
    await session.sql('CREATE TEMP VIEW v AS SELECT struct(p.*) AS p FROM t');
    await session.sql('CACHE TABLE cached AS SELECT * FROM t');
    await session.sql('CREATE TABLE saved AS SELECT * FROM t');
    const inputs = ['v', 'cached', 'saved', '(WITH c AS (FROM t) FROM c)', '(FROM t UNION ALL FROM t)'];
    for (const from of [...inputs, '(SELECT first(p) AS p FROM t)', '(SELECT struct(p.**) AS p FROM t)'])
      expect(await lines(`SELECT max(value) FROM ${from} LATERAL VIEW explode(p) e`), from).toEqual(['30']);
  });

  test.each([
    "coalesce(p.b, 'x')",
    "array(p.b, 'x')[1]",
    "lag(p.b, 1, 'x') OVER (ORDER BY p.a)",
    "aggregate(array(1), p.b, (a, b) -> 'x')",
    "(SELECT max(b) FROM (SELECT p.b FROM t UNION ALL SELECT 'x'))",
  ])('counts once it holds text: %s', async (text) => {
    const { lines } = await over([RECORD]);
    expect(await lines(`SELECT map_values(struct(p.a, ${text} AS b)) FROM t`)).toEqual(['["9","x"]']);
  });

  test('does not stop a reader of a saved table when rows are added', async () => {
    const { session } = await over([RECORD], { db: join(newFolder(), 'x.db') });
    await session.sql('CREATE TABLE saved AS SELECT p.* FROM t, range(200000)');
    let count = 0;
    for await (const _ of session.sql('FROM saved'))
      if (++count === 1) await session.sql("INSERT INTO saved VALUES (1, 'x', 2)");
    expect(count).toBe(200_000);
  });

  test.each(['memory', 'a file'])('counts in a table in %s only once text is inserted', async (place) => {
    const { session, lines } = await over([RECORD], place === 'memory' ? {} : { db: join(newFolder(), 'x.db') });
    await session.sql('CREATE TABLE saved AS SELECT p.* FROM t');
    expect(await lines('SELECT map_values(struct(*)) FROM saved')).toEqual(['[9,30]']);
    await session.sql('INSERT INTO saved SELECT * FROM saved');
    await session.sql("INSERT INTO saved VALUES (1, 'x', 2)");
    expect(await lines('SELECT map_values(struct(*)) FROM saved WHERE a = 1')).toEqual(['["1","x","2"]']);
  });
});

describe('a large input', () => {
  const padding = 'x'.repeat(2000);

  test.each([1, 2])('whose first records suggest a map is a struct, on %i thread(s)', async (threads) => {
    const head = times(3000, (i) => ({ padding, m: { ms: i, [`k${i % 1500}`]: 1 } }));
    const { lines, conditions } = await over([...head, { m: { level: 'info' } }], {
      threads,
      config: { 'jsql.scan.pieceBytes': '500000' },
    });
    expect([await lines('SELECT max(m.ms) FROM t'), conditions()]).toEqual([['2999'], []]);
  });

  test('announces rounding from any thread', async () => {
    const records = [...times(2000, () => ({ padding, m: { x: 0.5 } })), '{"m":{"id":9007199254740993}}'];
    const { lines, conditions } = await over(records, { threads: 2, config: { 'jsql.scan.pieceBytes': '65536' } });
    expect(await lines('SELECT count(value) FROM t LATERAL VIEW explode(m) e')).toEqual(['2001']);
    expect(conditions()).toEqual(['INTEGER_ROUNDED']);
  });

  test('in one giant record follows the same rules', async () => {
    const { lines, conditions } = await over([{ m: { ms: 9, ...keyed(1500, () => padding) } }]);
    expect([await lines('SELECT m.ms + 1, typeof(m.ms) FROM t'), conditions()]).toEqual([['10\tbigint'], []]);
  });

  test('with keys under keys is a map, to bound memory, and says so', async () => {
    const records = times(1100, (i) => ({ m: { [`u${i}`]: keyed(100, (k) => (i + k ? k : 'x')) } }));
    const { lines, conditions } = await over(records);
    expect(await lines('SELECT DISTINCT left(typeof(m), 3) FROM t')).toEqual(['map']);
    expect(conditions()).toEqual(['MAP_VALUES_READ_AS_TEXT']);
  });
});

test('a wide struct from the first records has no late keys', async () => {
  const record = { m: { level: 'info', ...keyed(1200, (i) => i) } };
  const { lines, conditions } = await over([record, record], { options: { inferRecords: 1 } });
  expect([await lines('SELECT sum(m.k7) FROM t'), conditions()]).toEqual([['14'], []]);
});

test('`maxStructKeys` makes a map whatever the values are', async () => {
  const { lines, conditions } = await over([{ m: { a: 1, b: 'x', c: 2 } }], { options: { maxStructKeys: 2 } });
  expect([await lines('SELECT typeof(m) FROM t'), conditions()]).toEqual([
    ['map<string,string>'],
    ['MAP_VALUES_READ_AS_TEXT'],
  ]);
});

describe('several top-level arrays', () => {
  test.each(['file', 'column'])('are a row each, from a %s', async (source) => {
    const { lines } = await over(['[1,2.5]', '[]', 'null', '[3]'], { source });
    expect(await lines('SELECT value FROM t')).toEqual(['[1.0,2.5]', '[]', 'NULL', '[3.0]']);
  });

  test('are a row each, however long', async () => {
    const { lines } = await over(times(3, () => times(30_000, (i) => i)));
    expect(await lines('SELECT count(*), sum(value[29999]) FROM t')).toEqual(['3\t89997']);
  });

  test.each(['[3,4', '[3,x]', '[info] up'])('keep the bad line %s', async (line) => {
    const { lines, conditions } = await over(['[1,2]', line, '[5,6]']);
    expect(await lines('SELECT value, _corrupt_record FROM t')).toEqual([
      '[1,2]\tNULL',
      `NULL\t${line}`,
      '[5,6]\tNULL',
    ]);
    expect(conditions()).toEqual(['MALFORMED_RECORD_IN_PARSING']);
  });

  test('are an error past the size of a record', async () => {
    const { lines } = await over([['x'], times(900, () => 'x'.repeat(10_000))]);
    await expect(lines('SELECT sum(size(value)) FROM t')).rejects.toThrow(/larger than 8 MB/);
  });
});

test('keys as data give the answers of the same data in rows', async () => {
  const { session } = newSession();
  const number = fc.oneof(
    fc.integer({ min: -999, max: 999 }),
    fc.integer({ min: -999, max: 999 }).map((n) => n / 4),
  );
  const entry = fc.record({ n: fc.option(number, { freq: 3 }), note: fc.constantFrom(null, 1, 'x', [], {}, [2]) });
  const numbers = fc.array(fc.oneof(number, fc.constantFrom(null, [], {})), { maxLength: 8 });
  const entries = fc.array(fc.oneof(entry, entry, fc.constantFrom(null, [], {})), { maxLength: 8 });
  const data = fc.oneof(
    numbers.map((values) => ({ values: [9, 30, ...values], path: '' })),
    entries.map((values) => ({ values: [{ n: 9 }, { n: 30 }, ...values], path: '.n' })),
  );
  const property = fc.asyncProperty(
    data,
    fc.constantFrom(0, 0, 1100),
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom(...Object.keys(SOURCES)),
    async ({ values, path }, extraKeys, recordCount, source) => {
      const all = times(values.length + extraKeys, (i) => [`k${i}`, values[i % values.length]]);
      const records = times(recordCount, (r) => ({
        m: Object.fromEntries(all.filter((_, i) => i % recordCount === r)),
      }));
      const rows = all.map(([, value]) => ({ value })).filter(({ value }) => !/^(\[]|{})$/.test(JSON.stringify(value)));
      await SOURCES[source](session, records).createOrReplaceTempView('keyed');
      await SOURCES[source](session, rows).createOrReplaceTempView('in_rows');
      const answers = (from) =>
        linesOf(session.sql(`SELECT min(n), max(n), sum(n), count(n) FROM (SELECT value${path} AS n FROM ${from})`));
      const expected = await answers('in_rows');
      expect(await answers('keyed LATERAL VIEW explode(m) e')).toEqual(expected);
      expect(await answers('(SELECT explode(map_values(m)) AS value FROM keyed)')).toEqual(expected);
      expect(await answers('(SELECT m[k] AS value FROM keyed LATERAL VIEW explode(map_keys(m)) AS k)')).toEqual(
        expected,
      );
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 24 });
});
