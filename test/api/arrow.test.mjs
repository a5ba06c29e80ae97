import * as arrow from 'apache-arrow';
import { afterAll, expect, test } from 'vitest';
import { createSession, query } from '../../dist/index.js';

const session = createSession({ config: { 'spark.sql.session.timeZone': 'UTC', 'jsql.batchSize': 2 } });
afterAll(() => session.close());

const EVERY_TYPE = session
  .sql(
    `SELECT if(id = 1, NULL, s) AS s FROM range(3), (SELECT struct(
  true AS b, 1Y AS y, 2S AS h, 3 AS i, 9007199254740993 AS l, 1.5F AS f, double('nan') AS d, 'é\\n' AS t, x'00ff' AS x,
  -12345678901234567890.123456789 AS m, DATE '1969-12-31' AS day, TIMESTAMP '2024-02-29 01:02:03.456789' AS ts,
  TIMESTAMP_NTZ '1960-01-01 00:00:00.000001' AS ntz, INTERVAL '1-2' YEAR TO MONTH AS ym, make_interval(1, 2, 3) AS ci,
  INTERVAL '1 2:3:4.5' DAY TO SECOND AS dt, array(1, NULL) AS a, map(1, 'a') AS p, parse_json('{"a":[1]}') AS v) AS s)`,
  )
  .select('s', 's.*');

async function described(frame) {
  const rows = [];
  for await (const row of frame.streamJSON()) rows.push(row);
  return [await frame.dtypes(), rows];
}

test('every type comes back from Arrow as it went', async () => {
  const [types, rows] = await described(EVERY_TYPE);
  const bytes = await EVERY_TYPE.toArrow();
  const table = arrow.tableFromIPC(bytes);
  expect(table.getChild('l').toJSON()).toEqual([9007199254740993n, null, 9007199254740993n]);
  for (const input of [bytes, table, arrow.tableToIPC(table, 'file')])
    expect(await described(session.createDataFrame(input))).toEqual([types, rows]);
  expect(await described(session.createDataFrame(table.slice(1)))).toEqual([types, rows.slice(1)]);
  expect(await described(session.createDataFrame(await EVERY_TYPE.limit(0).toArrow()))).toEqual([types, []]);
});

const raw = (type, data) => new arrow.Vector([arrow.makeData({ type, length: 2, data })]);

test.each([
  [arrow.vectorFromArray(['a', 'b']), 'string', 'b'],
  [arrow.vectorFromArray(['a', null]), 'string', null],
  [arrow.vectorFromArray(['a', 'b'], new arrow.LargeUtf8()), 'string', 'b'],
  [arrow.vectorFromArray(['a', 'longer than a view'], new arrow.Utf8View()), 'string', 'longer than a view'],
  [arrow.vectorFromArray([false, true]), 'boolean', true],
  [arrow.makeVector(Uint8Array.of(0, 255)), 'smallint', 255],
  [arrow.makeVector(Uint32Array.of(0, 2 ** 32 - 1)), 'bigint', 2 ** 32 - 1],
  [arrow.makeVector(BigUint64Array.of(0n, 2n ** 64n - 1n)), 'decimal(20,0)', '18446744073709551615'],
  [arrow.vectorFromArray([0, 1.5], new arrow.Float16()), 'float', 1.5],
  [raw(new arrow.DateMillisecond(), BigInt64Array.of(0n, -86_400_000n)), 'date', '1969-12-31'],
  [raw(new arrow.TimestampSecond('UTC'), BigInt64Array.of(0n, 2n)), 'timestamp', new Date(2000)],
  [
    raw(new arrow.TimestampNanosecond(), BigInt64Array.of(0n, -1n)),
    'timestamp_ntz',
    expect.stringMatching(/59\.999999$/),
  ],
  [raw(new arrow.FixedSizeBinary(2), Uint8Array.of(1, 2, 3, 4)), 'binary', Uint8Array.of(3, 4)],
  [
    arrow.vectorFromArray(
      [
        [1, 2],
        [3, 4],
      ],
      new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Int32())),
    ),
    'array<int>',
    [3, 4],
  ],
])('a type of Arrow is read, also from a slice: %#', async (c, type, value) => {
  const whole = new arrow.Table({ c });
  for (const input of [whole, whole.slice(1), arrow.tableToIPC(whole)]) {
    const frame = session.createDataFrame(input);
    expect([await frame.dtypes(), await frame.tail(1)]).toEqual([[['c', type]], [{ c: value }]]);
  }
});

test('columns of one name are numbered, as in a row', async () => {
  const t = await session.sql("SELECT 1 AS a, 'x' AS a").toArrow();
  expect(await query('TABLE t', { tables: { t } })).toEqual([{ a: 1, a_1: 'x' }]);
});

test('what cannot be read is an error', async () => {
  const times = new arrow.Table({ at: raw(new arrow.TimeSecond(), Int32Array.of(1, 2)) });
  await expect(session.createDataFrame(times).count()).rejects.toThrow('Time32<SECOND> of `at`');
  const bytes = await EVERY_TYPE.toArrow();
  for (const length of [6, 100, bytes.length - 100])
    await expect(session.createDataFrame(bytes.slice(0, length)).count()).rejects.toThrow('cannot be read');
});

test('streamJSON keeps NULLs and every digit', async () => {
  const [, rows] = await described(EVERY_TYPE.select('l', 'm', 't'));
  const full = '{"l":9007199254740993,"m":-12345678901234567890.123456789,"t":"é\\n"}';
  expect(rows).toEqual([full, '{"l":null,"m":null,"t":null}', full]);
});
