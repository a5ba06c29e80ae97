import { expect, test } from 'vitest';
import { parseStatement } from '../../src/parser/index.js';
import { Engine } from '../../src/session/engine.js';
import { LocalBackend } from '../../src/session/local-backend.js';
import { toRows } from '../../src/vectors/read.js';
import { memoryPlatform } from '../support/memory-platform.js';

const lines = (count: number): string =>
  Array.from({ length: count }, (_, id) => `{"id":${id},"k":${id % 50}}\n`).join('');

test('a join on a guessed schema runs once, though the exact schema brings other statistics', async () => {
  const large = lines(60_000);
  const platform = memoryPlatform({ 'large.json': large, 'small.json': lines(10) });
  const engine = new Engine({ platform, onWarning() {} }, (own) => new LocalBackend(own));
  engine.config.set('jsql.scan.guessBytes', '1000');
  let [passes, wasAtEnd] = [0, false];
  const onProgress = (done: number, total: number): void => {
    if (done === large.length && !wasAtEnd) passes++;
    wasAtEnd = done === total;
  };
  const sql = "SELECT count(*) FROM 'small.json' s JOIN 'large.json' l ON s.id = l.k";
  const { batches } = await engine.run(await engine.submit(parseStatement(sql)), { onProgress });
  const rows = [];
  for await (const batch of batches) rows.push(...toRows(batch));
  expect({ rows, passes }).toEqual({ rows: [[12_000]], passes: 1 });
});
