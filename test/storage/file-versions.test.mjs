/** A query reads one version of a file, or fails. */
import { appendFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, newSession } from '../support/sessions.mjs';

const COUNT = 200_000;
const version = (name, count = COUNT) => `{"version":"${name}","padding":"${'x'.repeat(100)}"}\n`.repeat(count);

/** Counts the rows of each version, and changes the file after the first row. */
async function readWhile(change, threads) {
  const path = join(newFolder(), 'a.jsonl');
  writeFileSync(path, version('old'));
  const { session } = newSession({ threads, config: { 'jsql.scan.pieceBytes': 500_000 } });
  const counts = {};
  for await (const row of session.read.schema('version STRING, padding STRING').json(path)) {
    if (Object.keys(counts).length === 0) change(path);
    counts[row.version] = (counts[row.version] ?? 0) + 1;
  }
  return counts;
}

describe.each([1, 2])('on %i thread(s)', (threads) => {
  test('a file that is replaced gives the old rows, or an error', async () => {
    const replace = (path) => {
      writeFileSync(`${path}.new`, version('new'));
      renameSync(`${path}.new`, path);
    };
    const outcome = await readWhile(replace, threads).catch(({ reason }) => reason);
    if (typeof outcome === 'string') expect(outcome).toMatch(/a\.jsonl was replaced while the query read it/);
    else expect(outcome).toEqual({ old: COUNT });
  });

  test('a file that is truncated is an error', async () => {
    await expect(readWhile((path) => truncateSync(path, 20_000_000), threads)).rejects.toThrow(
      /a\.jsonl was truncated/,
    );
  });

  test.each([COUNT, COUNT + 1])('a file that is rewritten with %i records is an error', async (count) => {
    const rewrite = (path) => writeFileSync(path, version('new', count));
    await expect(readWhile(rewrite, threads)).rejects.toThrow(/a\.jsonl was (rewritten|truncated)/);
  });

  test('what is appended is left for the next query', async () => {
    expect(await readWhile((path) => appendFileSync(path, version('new', 10)), threads)).toEqual({ old: COUNT });
  });
});
