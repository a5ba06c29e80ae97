// What a terminal of 80 columns shows of wide, nested and endless results.
import { spawn } from '@lydell/node-pty';
import { describe, expect, test, vi, type TestContext } from 'vitest';
import { CLI, folderWith, jsql } from '../support/command.js';
import { Terminal } from '../support/terminal.js';

/** The command on a terminal, with a pipe as its input. `send` writes to the pipe, which stays open. */
function piped(context: TestContext, args: readonly string[]) {
  const child = spawn('sh', ['-c', 'stty -echo; cat | "$@"', 'sh', process.execPath, CLI, ...args], {
    cols: 80,
    env: { ...process.env, NO_COLOR: '1' },
  });
  let raw = '';
  child.onData((data) => (raw += data));
  context.onTestFinished(() => child.kill());
  return {
    send: (text: string) => child.write(text),
    text: () => raw,
    shows: (text: string | RegExp) => vi.waitFor(() => expect(raw).toMatch(text), { timeout: 30_000 }),
  };
}

describe.concurrent('on a terminal', () => {
  test.skipIf(process.platform === 'win32')('the table grows while a pipe is open', async (context) => {
    const { send, shows, text } = piped(context, ['--option', 'inferRecords=1', '-e', 'SELECT * FROM stdin']);
    send('{"n":1}\n');
    await shows(/│ +1 │/);
    send('{"n":2}\n');
    await shows(/│ +2 │/);
    context.expect(text().match(/bigint/g)).toHaveLength(1);
    // A number is never cut, so one that is too wide starts a new frame.
    send('{"n":123456789012}\n\x04');
    await shows(/│ 123456789012 │[^]*3 rows/);
  });

  test.skipIf(process.platform === 'win32')('a query that waits for the end of a pipe says so', async (context) => {
    const { send, shows } = piped(context, ['-e', 'SELECT * FROM stdin']);
    send('{"n":1}\n');
    await shows('add --option inferRecords=10');
  });

  test('columns that are all NULL give way to those with values', async (context) => {
    const nulls = Array.from({ length: 12 }, (_, i) => `NULL AS empty_${i}`).join(', ');
    const terminal = new Terminal(context, folderWith(context), ['-e', `SELECT 1 AS id, ${nulls}, 'found' AS last`]);
    await terminal.shows(/│ +1 │ found +│ … │[^]*12 more columns, NULL in these rows: empty_0, /);
  });

  test('SUMMARIZE shows min and max', async (context) => {
    const record = (text: string) => JSON.stringify({ account: { profile: { display_name_in_full: text } }, ok: true });
    const folder = folderWith(context, {
      'a.jsonl': `${record('A rather long name')}\n${record('Zebra crossing, North')}`,
    });
    const terminal = new Terminal(context, folder, ['a.jsonl', '-e', 'SUMMARIZE a']);
    await terminal.shows(/name_in_full │ string +│ █████ 100% │ +2 │ A rathe.* │ Zebra c.* │/);
  });
});

test('the vertical format indents nested values, and leaves their text alone', async () => {
  const sql = `SELECT named_struct('t', 'a,"{b}":[', 'n', array(1, 9007199254740993), 'o', array(map('k', array()))) AS s, '{"a":1}' AS text`;
  const { stdout } = await jsql(['--format', 'vertical', '-e', sql]);
  expect(stdout.split('\n').slice(1, -1)).toEqual([
    's    │ {',
    '     │   "t": "a,\\"{b}\\":[",',
    '     │   "n": [1, 9007199254740993],',
    '     │   "o": [',
    '     │     {',
    '     │       "k": []',
    '     │     }',
    '     │   ]',
    '     │ }',
    'text │ {"a":1}',
  ]);
});
