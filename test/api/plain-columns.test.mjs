import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession({ onWarning() {} });
afterAll(() => session.close());

/** More rows than a batch or a step of inference has, of which only the last is odd. */
const rowsOf = (usual, last) => [...Array.from({ length: 20_000 }, (_, i) => ({ v: usual[i % usual.length] })), last];

test.each([
  [[1, null], { v: 0.5 }, 'double', 0.5],
  [[1, undefined], { v: -0 }, 'bigint', 0],
  [[1], { v: 2 ** 53 }, 'double', 2 ** 53],
  [[1], { v: 2n ** 60n }, 'bigint', 2n ** 60n],
  [[1.5], { v: NaN }, 'double', NaN],
  [['a', '', null], { v: 7 }, 'string', '7'],
  [['a', '\ufffd'], { v: '\ud800' }, 'string', '\ufffd'],
  [['a', 'é'], null, 'string', null],
  [['a'], Object.assign(new (class Thing {})(), { v: 'b' }), 'string', 'b'],
])('the last object counts as much as the first: %#', async (usual, last, type, value) => {
  const frame = session.createDataFrame(rowsOf(usual, last));
  const expected = rowsOf(usual, { v: value }).map(({ v }) => ({ v: v ?? null }));
  expect(await frame.dtypes()).toEqual([['v', type]]);
  expect(await frame.tail(100)).toEqual(expected.slice(-100));
  expect(await frame.distinct().count()).toBe(new Set(expected.map(({ v }) => v)).size);
});

test('a fraction does not fit a BIGINT of the schema', async () => {
  const frame = session.createDataFrame(rowsOf([1], { v: 0.5 }), 'v BIGINT');
  await expect(frame.collect()).rejects.toThrow('CANNOT_ACCEPT_OBJECT_IN_TYPE');
});
