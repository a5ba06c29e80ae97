import { expect, test } from 'vitest';
import { createSession } from '../../src/api/index.js';

test.each([
  'SELECT array_repeat(1, 200000000)',
  'SELECT sequence(1, 200000000)',
  "SELECT sequence(TIMESTAMP'2000-01-01', TIMESTAMP'2010-01-01', INTERVAL 1 SECOND)",
  'SELECT array_insert(array(1), -200000000, 2)',
  'SELECT flatten(array_repeat(array_repeat(0, 6000), 6000 + int(id))) FROM range(1)',
  "SELECT array_join(array_repeat(repeat('x', 100000), 100000), '')",
  'SELECT stack(200000000, 1)',
])('%s is refused before it takes the memory', async (sql) => {
  const session = createSession();
  await expect(session.sql(sql).collect()).rejects.toMatchObject({ condition: 'RESOURCE_LIMIT_EXCEEDED' });
  await session.close();
});

test('rows whose arrays are too large for one batch are computed a few at a time', async () => {
  const session = createSession();
  const sql = 'SELECT sum(size(sequence(id, 1000000))) AS n FROM range(100)';
  expect(await session.sql(sql).collect()).toEqual([{ n: 99_995_150 }]);
  await session.close();
});
