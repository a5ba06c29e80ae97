import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, jsql, outcomeOf, start } from '../support/command.js';

const COUNTS = ['--follow', '--interval', '20ms', 'app.log', '-e', 'SELECT k, count(*) AS n FROM app GROUP BY k'];
const LOG = { 'app.log': '{"k":"a"}\n{"k":"b"}\n' };

test('a pipe gets each row that changed, until Ctrl-C', async (context) => {
  const cwd = folderWith(context, LOG);
  const child = start([...COUNTS, '--format', 'json'], cwd);
  const outcome = outcomeOf(child);
  await once(child.stdout, 'data');
  appendFileSync(join(cwd, 'app.log'), '{"k":"b"}\n');
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const { status, stdout, stderr } = await outcome;
  const rows = JSON.parse(stdout).map(Object.values).join(' ');
  expect({ status, rows, stderr }).toEqual({ status: 0, rows: 'a,1 b,1 b,2', stderr: '' });
});

test('standard input is followed to its end', async () => {
  const { stdout } = await jsql(['--follow', '-e', 'SELECT sum(a) AS s FROM stdin'], undefined, '{"a":1}\n{"a":2}');
  expect(stdout).toMatch(/\{"s":3\}\n$/);
});

test.each([
  [['--interval', '1s', '-e', 'SELECT 1'], 'is for --follow'],
  [['--follow', '--interval', 'soon'], 'such as 500ms'],
  [['--follow', '-o', 'a.csv', '-e', 'SELECT 1'], 'cannot write to -o'],
])('%j is a mistake', async (args, message) => {
  expect(await jsql(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
