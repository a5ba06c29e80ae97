import { Readable } from 'node:stream';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createSession, query } from '../../dist/index.js';

const warnings = [];
const session = createSession({
  config: { 'spark.sql.session.timeZone': 'UTC' },
  onWarning: (warning) => warnings.push(warning),
});
afterAll(() => session.close());

const typesOf = async (rows, schema) => Object.fromEntries(await session.createDataFrame(rows, schema).dtypes());
const all = (t, options) => query('SELECT * FROM t', { tables: { t }, ...options });

test('JavaScript values have their natural types, and come back as they were', async () => {
  const row = {
    n: 1,
    x: 1.5,
    big: 2n ** 60n,
    s: 'é😀',
    ok: true,
    at: new Date(-1),
    bytes: new Uint8Array([1]),
    list: [{ a: 1 }],
    byId: new Map([[1, 'a']]),
  };
  expect(Object.values(await typesOf([row])).join(' ')).toBe(
    'bigint double bigint string boolean timestamp binary array<struct<a:bigint>> map<bigint,string>',
  );
  expect(await all([row])).toEqual([row]);
});

test('the schema covers every row', async () => {
  const rows = [
    ...Array.from({ length: 20_000 }, (_, n) => ({ n, gone: undefined, mixed: 'a' })),
    { n: 0.5, late: { a: [] }, mixed: { k: [1n] } },
  ];
  expect(await typesOf(rows)).toEqual({
    n: 'double',
    gone: 'string',
    mixed: 'string',
    late: 'struct<a:array<string>>',
  });
  expect((await all(rows)).at(-1)).toEqual({ n: 0.5, gone: null, mixed: '{"k":[1]}', late: { a: [] } });
});

test('rows of one shape survive the way through a table, and are not changed', async () => {
  const text = fc.string({ unit: 'binary' });
  const some = (value) => fc.option(value, { nil: null });
  const inner = fc.record(
    { s: some(text), list: some(fc.array(some(fc.maxSafeInteger()))) },
    { noNullPrototype: true },
  );
  const row = fc.record({
    x: some(fc.double().filter((x) => !Object.is(x, -0))),
    inner: some(inner),
    items: some(fc.array(some(inner))),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
      const before = structuredClone(rows);
      expect(await all(rows, { config: { 'jsql.batchSize': 3 } })).toEqual(before);
      expect(rows).toEqual(before);
    }),
    { seed: 5, numRuns: 60 },
  );
});

test('keys such as __proto__ and constructor are data', async () => {
  const rows = await all([JSON.parse('{"__proto__":{"__proto__":1},"constructor":2}'), {}]);
  expect(JSON.stringify(rows)).toBe(
    '[{"__proto__":{"__proto__":1},"constructor":2},{"__proto__":null,"constructor":null}]',
  );
  expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
});

test('sets, toJSON, scalars, and objects with very many keys', async () => {
  expect(await all([{ set: new Set([1]), url: new URL('file:///a'), method() {} }])).toEqual([
    { set: [1], url: 'file:///a' },
  ]);
  expect(await all(new Set([1, 2]))).toEqual([{ value: 1 }, { value: 2 }]);
  expect(await typesOf(Array.from({ length: 1001 }, (_, i) => ({ m: { [`k${i}`]: i } })))).toEqual({
    m: 'map<string,bigint>',
  });
});

test('only the paths that a query reads are converted', async () => {
  const row = {
    a: {
      used: 1,
      get unused() {
        throw new Error('read');
      },
    },
  };
  const frame = session.createDataFrame([row], 'a STRUCT<used: INT, unused: INT>');
  expect(await frame.select('a.used').collect()).toEqual([{ used: 1 }]);
  await expect(frame.collect()).rejects.toMatchObject({ condition: 'CANNOT_ACCEPT_OBJECT_IN_TYPE' });
});

test('a given schema converts what fits, and refuses the rest', async () => {
  const rows = [{ d: '2020-01-02', p: 1.005, v: { a: [1] }, m: { k: 1 } }];
  const frame = session.createDataFrame(rows, 'd DATE, p DECIMAL(5,2), v VARIANT, m MAP<STRING, INT>');
  expect(await frame.collect()).toEqual([{ ...rows[0], p: 1.01 }]);
  const failure = (...args) =>
    session
      .createDataFrame(...args)
      .collect()
      .catch(({ condition }) => condition);
  expect(await failure([[1.5]], 'a INT')).toBe('CANNOT_ACCEPT_OBJECT_IN_TYPE');
  expect(await failure([[1, 2]], 'a INT')).toBe('FIELD_STRUCT_LENGTH_MISMATCH');
  expect(await failure([{}], 'a INT NOT NULL')).toBe('NOT_NULL_ASSERT_VIOLATION');
  expect(await failure([{ a: new Date(NaN) }])).toBe('CANNOT_ACCEPT_OBJECT_IN_TYPE');
});

test('a cyclic object is an error', async () => {
  const node = { children: [] };
  node.children.push(node, node);
  await expect(all([node])).rejects.toMatchObject({ condition: 'CYCLIC_OBJECT' });
  await expect(query('SELECT ?', { params: [node] })).rejects.toMatchObject({ condition: 'CYCLIC_OBJECT' });
});

test('results in JavaScript, plain and exact', async () => {
  const sql = `SELECT 1L a, 9007199254740993 b, 1.50 c, 0.12345678901234567890 d, 1.500000000000000000000 e, TIMESTAMP'1969-12-31 23:59:59.9995Z' f,
    DATE'2020-01-02' g, parse_json('{"a":[1.5,null]}') h, map('k', 1) i, 1 a`;
  const same = {
    b: 9007199254740993n,
    d: '0.12345678901234567890',
    g: '2020-01-02',
    h: { a: [1.5, null] },
    i: { k: 1 },
    a_1: 1,
  };
  expect(await query(sql)).toEqual([{ ...same, a: 1, c: 1.5, e: 1.5, f: new Date(-1) }]);
  expect(await query(sql, { exact: true })).toEqual([
    { ...same, a: 1n, c: '1.50', e: '1.500000000000000000000', f: '1969-12-31T23:59:59.999500Z' },
  ]);
});

test('async iterables and streams of JSON text can be read twice', async () => {
  const sql = 'SELECT sum(a) AS s FROM (TABLE t UNION ALL TABLE t)';
  for (const chunks of [
    [{ a: 1 }, { a: 2 }],
    ['{"a":1}\n{"a', '":2}'],
    [Buffer.from('[{"a":1},'), Buffer.from('{"a":2}]')],
  ]) {
    expect(await query(sql, { tables: { t: Readable.from(chunks) } })).toEqual([{ s: 6 }]);
  }
  async function* broken() {
    yield { a: 1 };
    throw new Error('cut');
  }
  const frame = session.createDataFrame(broken());
  for (let i = 0; i < 2; i++)
    await expect(frame.count()).rejects.toMatchObject({ condition: 'FAILED_READ_FILE.NO_HINT' });
});

test('a stream that fails before its first query, or that mixes text and objects, is an error of that query', async () => {
  for (const open of [(stream) => session.createDataFrame(stream), (stream) => session.read.json(stream)]) {
    const stream = new Readable();
    const frame = open(stream.destroy(new Error('cut')));
    await new Promise((closed) => stream.on('close', closed));
    await expect(frame.count()).rejects.toThrow('Reading a stream failed: cut');
    await expect(open(Readable.from(['{"a":1}', { a: 2 }])).count()).rejects.toThrow('only strings or bytes');
  }
});

test('keys of a Map that become the same are an error', async () => {
  for (const keys of [
    [1, '1'],
    [1, 1n],
    [new Date(0), new Date(0)],
  ]) {
    const frame = session.createDataFrame([{ m: new Map(keys.map((key) => [key, true])) }]);
    await expect(frame.collect()).rejects.toMatchObject({ condition: 'DUPLICATED_MAP_KEY' });
  }
});

test('read.json takes each string of a frame as one record', async () => {
  const texts = session.createDataFrame(['{"a":', '1}', '{\n"a": {"b": 1}\n}', '[{"c":1},{"c":2}]']);
  expect(await session.read.json(texts).collect()).toEqual([
    { _corrupt_record: '{"a":', a: null, c: null },
    { _corrupt_record: '1}', a: null, c: null },
    { _corrupt_record: null, a: { b: 1 }, c: null },
    { _corrupt_record: null, a: null, c: 1 },
    { _corrupt_record: null, a: null, c: 2 },
  ]);
  expect(warnings.map(({ condition }) => condition)).toEqual(['MALFORMED_RECORD_IN_PARSING']);
  await expect(session.read.json(session.range(1)).count()).rejects.toMatchObject({ condition: 'INVALID_ARGUMENT' });
});

test('strings that repeat are grouped in the order in which the remaining rows have them', async () => {
  const words = ['b', null, '', 'a', 'unused'];
  const t = Array.from({ length: 100 }, (_, id) => ({ id, word: words[id % 5] }));
  const sql = 'SELECT word, count(*) AS n FROM t WHERE id > 1 AND id % 5 < 4 GROUP BY word';
  expect(await query(sql, { tables: { t } })).toEqual([
    { word: '', n: 20 },
    { word: 'a', n: 20 },
    { word: 'b', n: 19 },
    { word: null, n: 19 },
  ]);
});
