import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession();
afterAll(() => session.close());
session.createDataFrame([1, 2, 3, null], ['n']).createOrReplaceTempView('t');
const numbers = async (frame) => (await frame.collect()).map(({ n }) => n);

test('values are bound, and never become SQL', async () => {
  const [text, day] = ["it's ${x} ? --", new Date(0)];
  const frame = session.sql`SELECT ${text} AS text, '?' AS mark, ${day} AS day, ${[1, 2]} AS list, ${null} AS none`;
  expect(await frame.first()).toEqual({ text, mark: '?', day, list: [1, 2], none: null });
  expect(await numbers(session.sql`SELECT n FROM IDENTIFIER(${'t'}) LIMIT ${1}`)).toEqual([1]);
});

test('an array after IN is a list', async () => {
  expect(await numbers(session.sql`SELECT n FROM t WHERE n IN ${[1, 3]} AND n > ${1}`)).toEqual([3]);
  expect(await numbers(session.sql`SELECT n FROM t WHERE n not in /* these */ ( ${new Set([1, 3])} )`)).toEqual([2]);
  expect(await numbers(session.sql`SELECT n FROM t WHERE n IN (${1}, ${2})`)).toEqual([1, 2]);
  expect(await numbers(session.sql`SELECT n FROM t WHERE n IN ${[]}`)).toEqual([]);
  expect(await numbers(session.sql`SELECT n FROM t WHERE n NOT IN (${[]})`)).toEqual([1, 2, 3, null]);
  expect(await numbers(session.sql`SELECT count_if(n IN ${[]}) AS n FROM t`)).toEqual([0]);
});

test('a value that could not be bound is an error', async () => {
  await expect(session.sql`SELECT ${session.table('t')}`.collect()).rejects.toThrow('is a DataFrame');
  expect(() => session.sql`SELECT '%${1}%'`).toThrow('inside quotes');
  expect(() => session.sql`SELECT ?, ${1}`).toThrow('`?` cannot be used');
  expect(() => session.sql`SELECT '\1'`).toThrow('Double the backslash');
});
