import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { folderWith, jsql, outcomeOf, start } from '../support/command.js';

function flags(format: string, mode?: string): string[] {
  return ['-o', 'out', '--partition-by', 'k', '--format', format].concat(mode ? ['--mode', mode] : []);
}

/** The texts of the files in each partition. */
function partitions(cwd: string): Record<string, string[]> {
  const out = join(cwd, 'out');
  const folders = readdirSync(out).filter((name) => name.startsWith('k='));
  const textsIn = (folder: string): string[] =>
    readdirSync(join(out, folder)).map((name) => readFileSync(join(out, folder, name), 'utf8'));
  return Object.fromEntries(folders.map((folder) => [folder, textsIn(folder).sort()]));
}

test('the modes', async (context) => {
  const cwd = folderWith(context);
  const write = (rows: string, mode?: string) =>
    jsql(['-e', `SELECT * FROM VALUES ${rows} AS t(k, v)`, ...flags('text', mode)], cwd);
  await write("(1, 'a'), (2, 'b'), (1, 'c')");
  expect((await write("(1, 'x')")).stderr).toMatch('PATH_ALREADY_EXISTS');
  await write("(1, 'd'), (2, 'e')", 'append');
  expect(partitions(cwd)).toEqual({ 'k=1': ['a\nc\n', 'd\n'], 'k=2': ['b\n', 'e\n'] });
  await write("(2, 'f'), (3, 'g')", 'overwrite-partitions');
  expect(partitions(cwd)).toEqual({ 'k=1': ['a\nc\n', 'd\n'], 'k=2': ['f\n'], 'k=3': ['g\n'] });
  await write("(3, 'h')", 'overwrite');
  expect(partitions(cwd)).toEqual({ 'k=3': ['h\n'] });
}, 30_000);

test.for(['jsonl', 'csv', 'tsv', 'parquet'])(
  'rows that outgrow the memory give one %s file in each partition',
  { timeout: 30_000 },
  async (format, context) => {
    const cwd = folderWith(context);
    const sql = 'SELECT id % 20 AS k, id FROM range(100000)';
    expect((await jsql(['-e', sql, '--memory-limit', '1MB', ...flags(format)], cwd)).stderr).toBe('');
    expect(Object.values(partitions(cwd)).map(({ length }) => length)).toEqual(Array(20).fill(1));
    if (format.endsWith('sv')) return expect(partitions(cwd)['k=3'][0]).toMatch(/^id\n3\n23\n43\n/);
    const check = 'SELECT count(DISTINCT id) AS n, count_if(id % 20 = k) AS placed FROM out';
    expect((await jsql(['-e', check, 'out'], cwd)).stdout).toBe('{"n":100000,"placed":100000}\n');
  },
);

test('a write that fails or is killed leaves each partition whole', async (context) => {
  const cwd = folderWith(context);
  const rows = (value: string): string[] => ['-e', `SELECT id % 200 AS k, ${value} AS v FROM range(400)`];
  const replacing = flags('text', 'overwrite-partitions');
  await jsql([...rows("'old'"), ...flags('text')], cwd);
  const before = partitions(cwd);
  expect((await jsql([...rows("if(id < 399, 'new', raise_error('no'))"), ...replacing], cwd)).status).toBe(1);
  expect(partitions(cwd)).toEqual(before);

  const killWhen = async (isDue: () => boolean): Promise<void> => {
    const child = start([...rows("'new'"), ...replacing], cwd);
    const ended = outcomeOf(child);
    while (child.exitCode === null && !isDue()) await setTimeout(1);
    child.kill('SIGKILL');
    await ended;
  };
  await killWhen(() => readdirSync(join(cwd, 'out')).some((name) => name.endsWith('.tmp')));
  expect(partitions(cwd)).toEqual(before);
  await killWhen(() => !existsSync(join(cwd, 'out/_SUCCESS')));
  const after = Object.values(partitions(cwd)).map((texts) => texts.join());
  expect(after.filter((text) => text === 'old\nold\n' || text === 'new\nnew\n')).toHaveLength(200);
}, 30_000);

test('the flags of a folder need a folder and a format', async () => {
  expect((await jsql(['-e', 'SELECT 1', '--partition-by', 'a'])).stderr).toMatch('add -o DIR');
  expect((await jsql(['-e', 'SELECT 1', '-o', 'out', '--mode', 'append'])).stderr).toMatch('what format');
});
