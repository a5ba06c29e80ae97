// An expression over a cached table, which kernels compute, gives what it gives inside a lambda that runs row by row.
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession({ config: { 'spark.sql.session.timeZone': 'America/St_Johns' } });
afterAll(() => session.close());

const sample = (values, numRuns) => fc.sample(fc.option(values, { freq: 12 }), { seed: 17, numRuns });

/** The table `t` has the column `x`, which `source` makes of each value `v`. */
async function load(values, source = 'v') {
  session
    .createDataFrame(
      values.map((v, id) => ({ id, v: v === null ? null : String(v) })),
      'id int, v string',
    )
    .createOrReplaceTempView('given');
  await session.sql('DROP VIEW IF EXISTS t').collect();
  await session.sql(`CACHE TABLE t AS SELECT id, ${source} AS x FROM given`).collect();
}

const BAD_VALUE = /^(INVALID_VARIANT_CAST|MALFORMED_RECORD_IN_PARSING|CANNOT_PARSE_TIMESTAMP)/;
const outcome = (sql) =>
  session
    .sql(sql)
    .collect()
    .catch((error) => (BAD_VALUE.test(error.condition) ? error.condition : Promise.reject(error)));

/** `zip_with` has no kernel for its lambda. */
async function expectAgreement(expr) {
  const byRow = await outcome(`SELECT zip_with(array(x), array(0), (x, unused) -> ${expr})[0] AS y FROM t`);
  expect(await outcome(`SELECT ${expr} AS y FROM t`), expr).toEqual(byRow);
  return byRow;
}

describe('variants', () => {
  const TYPES = ['string', 'boolean', 'tinyint', 'bigint', 'double', 'decimal(9, 2)', 'date', 'array<int>'];
  const LEAVES = [
    ['"a"', '""', '"é😀"', 'true', '-12', '0'],
    ['"a\\n\\"b\\\\"', '"\\ud83d\\ude00\\ud83d"', '"x"'],
    ['true', 'false'],
    ['0', '-0', '127', '-128'],
    ['128', '999999999999999', '-7'],
    ['9007199254740993', '9223372036854775808', '1'.repeat(40), '5'],
    ['1.50', '0.005', '-2.675', '10.0', '3'],
    ['1e2', '-0e0', '-0.0', '1e999', '0.1234567890123456789', '2.5E-3'],
    ['"2024-02-29"', '"1999-12-31 10:00"'],
    ['[1, 2]', '[ ]', '{"z": 1 , "b":[{}, "]"]}', '"5"'],
  ];

  test.each(LEAVES.map((leaves) => [leaves]))('%j', async (leaves) => {
    const documents = [...leaves, 'null'].map((leaf) => ` {"k": 1, "a": {"b": ${leaf}, "c": [0, ${leaf}]}}\n`);
    await load([...documents, '{}', '[1]', ' 7 ', null]);
    expect(await expectAgreement('to_json(parse_json(x))')).toHaveLength(leaves.length + 5);
    await expectAgreement('schema_of_variant(parse_json(x):a.b)');
    await expectAgreement("parse_json(x) -> 'a' ->> 'b'");
    for (const type of TYPES) {
      await expectAgreement(`try_variant_get(parse_json(x), '$.a.c[1]', '${type}')`);
      await expectAgreement(`parse_json(x):a.b::${type}`);
    }
  });

  test.each([
    '{"a": 1, "a": 2}',
    '{"a": 1, "x": [{"a long key of the object": 1, "b": {"b": 1}, "a long key of the object": 2}]}',
    '{"a": 1, "\\u0061": 2}',
    '{"A": 1, "a": 2, "\\u0062": 3}',
    '{"a": 1} 2',
    "{'a': 1}",
    '',
  ])('%s among good rows', async (odd) => {
    await load(['{"a": 5, "b": {"a": 6}}', odd, null]);
    await expectAgreement('parse_json(x):a::int');
    await expectAgreement('try_parse_json(x):a::int');
  });
});

describe('dates', () => {
  const PATTERNS = [
    'yyyy-MM-dd HH:mm:ss.SSS',
    'yyyyMMddHHmmss',
    "dd/MM/yyyy'T'HH",
    'yyyy',
    'HH:mm',
    "yyyy-MM-dd'T'HH:mm:ssXXX",
    'd M yy',
  ];
  const micros = fc.oneof(
    fc.integer({ min: -4e9, max: 4e9 }).map((n) => n * 1e6),
    fc.integer({ min: -2e15, max: 2e15 }),
  );

  /** Every other text has one character changed. */
  function loadMisspelt(pattern) {
    const written = `date_format(timestamp_micros(bigint(v)), "${pattern}")`;
    const changed = `overlay(${written}, substr('0369t -.:Z2', id % 11 + 1, 1), id % 23 + 1)`;
    return load(sample(micros, 1000), `if(id % 2 = 0, ${changed}, ${written})`);
  }

  test.each([
    ['in summer', 1_718_000_000],
    ['as the clocks go forward', 1_710_048_600],
    ['just after they go back', 1_730_608_200 + 160_000],
    ['around 1970', 0],
  ])('are moved and cut %s', async (_, middle) => {
    await load(
      sample(fc.integer({ min: -150_000e6, max: 150_000e6 }), 100),
      `timestamp_micros(bigint(v) + ${middle}000000)`,
    );
    for (const value of [
      'date(x)',
      'x::timestamp_ntz',
      'x::timestamp_ntz::timestamp',
      'x::timestamp_ntz::date',
      'x - (x - interval 1 day)',
      "date_format(x, 'dd HH:mm')",
      ...['day', 'hour', 'millisecond'].map((unit) => `unix_micros(date_trunc('${unit}', x))`),
    ])
      await expectAgreement(`string(${value})`);
  });

  test('are written', async () => {
    await load([...sample(micros, 300), 1710048600e6, 1730608200e6], 'timestamp_micros(bigint(v))');
    for (const pattern of [...PATTERNS, 'EEE d MMM, h:m:s a é', 'EEEE MMMM hh H']) {
      await expectAgreement(`date_format(x, "${pattern}")`);
      await expectAgreement(`from_unixtime(unix_seconds(x), "${pattern}")`);
    }
    for (const value of ['x', 'date(x)', "date_trunc('second', x)", 'date_add(date(x), 3000000)'])
      await expectAgreement(`string(${value})`);
  });

  test.each(['yyyy-MM-dd', 'yyyy-MM-dd HH:mm:ss', "yyyy-MM-dd'T'HH:mm:ss.SSSSSSSSS'Z'", "yyyy-MM-dd'T'HH:mm:ss.SXXX"])(
    'are cast from %s',
    async (pattern) => {
      await loadMisspelt(pattern);
      for (const type of ['date', 'timestamp', 'timestamp_ntz'])
        await expectAgreement(`string(try_cast(x AS ${type}))`);
    },
  );

  test.each(PATTERNS)('are read by %s', async (pattern) => {
    await loadMisspelt(pattern);
    for (const name of ['try_to_timestamp', 'try_to_date', 'unix_timestamp'])
      await expectAgreement(`${name}(x, "${pattern}")`);
  });
});

test('numbers and structs are written as text', async () => {
  await load(
    sample(
      fc.oneof(
        fc.integer(),
        fc.integer().map((n) => n / 1000),
        fc.double({ noNaN: true, noDefaultInfinity: true }),
      ),
      300,
    ),
    'double(v)',
  );
  for (const expr of [
    'string(x)',
    'string(try_cast(x AS int))',
    "to_json(if(x > 0, named_struct('x', x, 'a', array(string(x), NULL), 'd', try_cast(x AS decimal(9, 2)), 'm', map('\"', x)), NULL))",
  ])
    await expectAgreement(expr);
});

test('percentiles of many values are those of the sorted values', async () => {
  const values = sample(fc.integer({ min: -300, max: 300 }), 2000);
  await load(values, 'int(v)');
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
  const fractions = [0.5, 0, 1, 0.95, 0.5, 0.01, 0.73];
  const [{ y }] = await outcome(`SELECT percentile_disc(array(${fractions})) WITHIN GROUP (ORDER BY x) AS y FROM t`);
  expect(y).toEqual(fractions.map((fraction) => sorted[Math.max(Math.ceil(sorted.length * fraction) - 1, 0)]));
});

describe('repeated strings', () => {
  const words = sample(fc.constantFrom('1', '22', 'é x', '', '2024-01-01', '2024-01-02', '2024-01-01x'), 300);

  test.each([
    "upper(x) || '!'",
    "x IN ('1', NULL)",
    "x < '2024-01-02'",
    'x IS NULL',
    'try_cast(x AS int)',
    "CASE WHEN x = '1' THEN 'one' WHEN x LIKE '2%' THEN x WHEN x = '' THEN NULL ELSE 'other' END",
    "if(x RLIKE '^[0-9]+$', int(x), 0)",
    "concat_ws('--', x, nullif(x, '1'), 'z')",
    "array_join(if(x = '22', NULL, array(x, nullif(x, '1'), 'z')), ', ')",
    "(x = '1' OR nullif(x, '') > '2') AND nullif(x, '22') < 'é' OR x = ''",
  ])('%s', async (expr) => {
    await load(words);
    expect(await expectAgreement(expr)).toHaveLength(words.length);
  });
});

test.each(['double', 'float', 'bigint', 'decimal(20, 1)'])(
  'a filter on a %s keeps the rows whose condition is true',
  async (type) => {
    for (const extra of [[], ['9007199254740993']]) {
      await load(
        [...extra, null, 'NaN', 'Infinity', '-Infinity', '-0.0', '0', '1', '-1', '1.5', '2', '4.9e-324'],
        `try_cast(v AS ${type})`,
      );
      const [zero, two] = [0, 2].map((bound) => `CAST(${bound} AS ${type})`);
      const ranges = ['x', '-x'].flatMap((x) => [
        ...['=', '<', '<=', '>', '>='].flatMap((sign) => [`${x} ${sign} ${zero}`, `id > 0 AND -${two} ${sign} ${x}`]),
        `id % 5 != 3 AND ${x} > -${two} AND ${x} < ${two} AND ${x} >= ${zero} AND id < 11`,
      ]);
      for (const condition of ranges) {
        const all = await outcome(`SELECT id, ${condition} AS passes FROM t`);
        const wanted = all.filter(({ passes }) => passes).map(({ id }) => ({ id }));
        expect(await outcome(`SELECT id FROM t WHERE ${condition}`), condition).toEqual(wanted);
      }
    }
  },
);

test('collect_set keeps the order first seen while it drops repeats on the way', async () => {
  const [count, valueOf] = [60_000, (id) => `v${(id * 7919) % (1 + Math.floor(id / 20))}`];
  const sets = [new Set(), new Set(), new Set()];
  for (let id = 0; id < count; id++) sets[id % 3].add(valueOf(id));
  const found = await outcome(
    `SELECT collect_set('v' || id * 7919 % (1 + id div 20)) AS y FROM range(${count}) GROUP BY id % 3 ORDER BY id % 3`,
  );
  expect(found.map(({ y }) => y)).toEqual(sets.map((set) => [...set]));
});
