/** Searching the bytes first leaves out only records that cannot match. */
import { expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { RECORD_COLUMNS } from '../../src/json/record-columns.js';
import { folderOf, readTable, tableOf } from '../support/json-input.js';

const SPECIAL = [
  '{"id":-777001,"u":{"name":"needle"}}',
  String.raw`{"id":777002,"u":{"name":"n\u0065edle"}}`,
  String.raw`{"id":777003,"u":{"name":"ab\/cd \"q\" \u6771京 50%"}}`,
  "{'id':777004,'u':{'name':'needle'}}",
  '{"id":777005,"u":{"name":"needle",}}',
  '{"id":777006,"u":{"name":"a needle"},"m":{"k": 1.50}}',
  '{"id":777007,"other":"needle","m":"text"}',
  'needle',
];
const TEXT = Array.from({ length: 8000 }, (_, i) =>
  i % 1000 === 999 ? SPECIAL[(i - 999) / 1000] : `{"id":${i},"u":{"name":"${i < 5000 ? `u${i}` : 'common'}"}}`,
).join('\n');

test.each([
  ["u.name = 'needle'", 4],
  ["u.name IN ('needle', 'u17')", 5],
  ["u.name LIKE '%nee_le' OR id = 12", 6],
  ["u.name LIKE '%50!%' ESCAPE '!'", 1],
  [`contains(u.name, 'ab/cd "q" 東京')`, 1],
  ["_raw LIKE '%needle%'", 6],
  ["m LIKE '%: 1.50%'", 1],
  ['id IN (-777001, 4321)', 2],
  ["u.name = 'common'", 2997],
  ["u.name = 'common' AND id = 7000", 1],
  ["day = 'monday' AND _line = 12", 1],
])('%s', async (condition, count) => {
  for (const threads of condition.includes('IN') ? [1, 3] : [1]) {
    const folder = folderOf({ 'day=monday/t.json': TEXT }).replaceAll('\\', '/');
    const warnings: string[] = [];
    const config = { 'jsql.scan.pieceBytes': 30_000, 'jsql.scan.guessBytes': 500 };
    const session = createSession({ threads, config, onWarning: ({ message }) => warnings.push(message) });
    const rows = (where: string): Promise<unknown[]> =>
      session.sql(`SELECT *, _raw, _line FROM '${folder}' WHERE ${where}`).collect();
    const found = await rows(condition);
    expect(found).toHaveLength(count);
    expect(warnings).toContainEqual(expect.stringContaining('Found 1 bad record'));
    expect(found).toEqual(await rows(`array(${condition})[0]`));
    await session.close();
  }
});

test('a number that is spelt another way is found, though the first records promise integers', async () => {
  const folder = folderOf({ t: `${'{"id":5}\n'.repeat(2000)}{"id":1.2e2}` }).replaceAll('\\', '/');
  const session = createSession({ config: { 'jsql.scan.guessBytes': 500 } });
  expect(await session.sql(`SELECT _raw FROM '${folder}' WHERE id = 120`).collect()).toEqual([
    { _raw: '{"id":1.2e2}' },
  ]);
  await session.close();
});

test('a scan gives few rows for a rare text', async () => {
  const { rows } = await readTable(tableOf(TEXT), {
    hidden: RECORD_COLUMNS,
    wanted: [{ columns: ['u'], texts: ['needle'] }],
  });
  expect(rows.length).toBeLessThan(20);
});
