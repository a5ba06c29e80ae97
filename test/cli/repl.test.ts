import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test, type TestContext } from 'vitest';
import { KeyDecoder } from '../../src/cli/repl/keys.js';
import { folderWith } from '../support/command.js';
import { Terminal, type TerminalOptions } from '../support/terminal.js';

const FILES = {
  'events.json': [
    '{"id":1,"payload":{"user":{"login":"ada","first name":"A"},"commits":[{"sha":"a1"},{"sha":"b2"}]}}',
    '{"id":2,"payload":{"user":{"login":"lin"}},"名字":"张伟"}',
  ].join('\n'),
  'logs/day one.json': '{"level":"warn"}',
};
const [UP, LEFT, CTRL_C, CTRL_D, CTRL_R] = ['\x1b[A', '\x1b[D', '\x03', '\x04', '\x12'];
const ENDLESS = 'SELECT max(hash(id)) FROM range(1000000000000);';

async function open(
  context: TestContext,
  options?: TerminalOptions,
  folder = folderWith(context, FILES),
): Promise<Terminal> {
  const terminal = new Terminal(context, folder, ['events.json', '--format', 'hive'], options);
  await terminal.endsWith('jsql>');
  return terminal;
}

describe.concurrent('the REPL', () => {
  test('greets, runs statements of several lines, outlives errors and leaves on Ctrl-D', async (context) => {
    const terminal = await open(context);
    await terminal.shows('Views: events\nTry: SUMMARIZE events;');
    await terminal.answers("SELECT id, ';'\r", "jsql> SELECT id, ';'\n   ->");
    await terminal.answers('FROM events;\r', '   -> FROM events;\n1       ;\n2       ;\njsql>');
    terminal.type('SELECT idd FROM events;\r');
    await terminal.shows(/Error: \[UNRESOLVED_COLUMN.*\nline 1: SELECT idd FROM events\n {15}\^\^\^\n.*`id`/);
    await terminal.answers('.nope\r', '.help lists them.\njsql>');
    await terminal.answers('SELECT count(*) FROM events;\r', '\n2\njsql>');
    terminal.type(CTRL_D);
    context.expect(await terminal.exited).toBe(0);
  });

  test('completes keywords, functions, views, nested fields and paths', async (context) => {
    const terminal = await open(context);
    const completes = async (keys: string, ending: string): Promise<void> => {
      await terminal.answers(keys, ending);
      await terminal.answers(CTRL_C, '^C\njsql>');
    };
    await completes('sel\t', 'jsql> select');
    await completes('SELECT get_json\t', 'SELECT get_json_object(');
    await completes('SELECT 1 FROM eve\t', 'FROM events');
    await completes('SELECT payload.u\t.\t', 'SELECT payload.user.\nfirst name string  login string');
    await completes('SELECT payload.user.\t\t\t!', 'SELECT payload.user.login!');
    await completes('SELECT payload.user.f\t', 'SELECT payload.user.`first name`');
    await completes('SELECT payload.user.`first n\t', 'SELECT payload.user.`first name`');
    await completes('SELECT 名\t', 'SELECT `名字`');
    await completes('SELECT e.payload.commits[0].\t', 'e.payload.commits[0].sha');
    await completes(
      'SELECT * FROM events LATERAL VIEW explode(payload.c\t) x AS c WHERE c.\t',
      'commits) x AS c WHERE c.sha',
    );
    await completes(
      `WITH w AS (SELECT id AS zed FROM events) SELECT w. FROM w${LEFT.repeat(7)}\t`,
      'SELECT w.zed FROM w',
    );
    await completes("SELECT * FROM 'lo\t\t WHERE lev\t!", "FROM 'logs/day one.json' WHERE level!");
    await completes('.sch\te\t', '.schema events');
  });

  test('Ctrl-C stops a query or clears the line, and the views stay', async (context) => {
    const folder = folderWith(context, FILES);
    const terminal = await open(context, {}, folder);
    await terminal.answers('CREATE TEMP VIEW v AS SELECT 7;\r', ';\njsql>');
    terminal.type(`${ENDLESS}\r`);
    await terminal.shows(/█.* \d+\.\d s$/);
    await terminal.answers(CTRL_C, `${ENDLESS}\nStopped.\njsql>`);
    await terminal.answers(`SELECT 'never\r${CTRL_C}${CTRL_C}`, '   -> ^C\njsql> ^C\njsql>');
    await terminal.answers('.output ids.csv\r', 'goes to ids.csv.\njsql>');
    await terminal.answers(`SELECT * FROM range(1000000000000);\r${CTRL_C}`, 'Stopped.\njsql>');
    context.expect(readdirSync(folder).sort()).toEqual(['.history', 'events.json', 'logs']);
    await terminal.answers('SELECT * FROM v;\r', 'Wrote ids.csv.\njsql>');
    context.expect(readFileSync(join(folder, 'ids.csv'), 'utf8')).toBe('7\n7\n');
  });

  test('keeps a history of whole statements, without passwords, that can be searched', async (context) => {
    const folder = folderWith(context, FILES);
    const first = await open(context, {}, folder);
    first.type("SELECT 40\r+ 2;\rSELECT 'postgres://me:hunter2@db/x' IS NULL;\r.quit\r");
    await first.exited;
    const file = join(folder, '.history');
    context.expect(readFileSync(file, 'utf8')).toContain('postgres://me:***@db/x');
    context.expect(statSync(file).mode & 0o077).toBe(0);

    const second = await open(context, {}, folder);
    await second.answers(UP.repeat(3), 'jsql> SELECT 40\n   -> + 2;');
    await second.answers(`${LEFT}${UP}\x05 + 8\r`, 'jsql> SELECT 40 + 8\n   -> + 2;\n50\njsql>');
    await second.answers(`${CTRL_R}select 4${CTRL_R}`, 'jsql> SELECT 40\n   -> + 2;\nsearch: select 4');
    await second.answers('\r', '   -> + 2;\n42\njsql>');
  });

  test('runs a pasted script, and edits text that wraps or is taller than the screen', async (context) => {
    const terminal = await open(context, { columns: 30, rows: 8 });
    await terminal.answers('\x1b[200~SELECT\t1;\r.timer off\rSELECT 2;\x1b[201~\r', 'SELECT 2;\n1\n2\njsql>');
    await terminal.answers('SELECT\t3;\rSELECT\t4;\r', '3\njsql> SELECT    4;\n4\njsql>');
    const wide = `SELECT '${'汉'.repeat(40)}';`;
    await terminal.answers(wide, "汉';");
    await terminal.answers(`${LEFT.repeat(2)}${'\x7f'.repeat(38)}\r`, "\n4\njsql> SELECT '汉汉';\n汉汉\njsql>");
    await terminal.answers(`\x1b[200~SELECT 0${'\r+ 1'.repeat(20)}\x1b[201~`, '   -> + 1');
    await terminal.answers(';\r', `汉汉\njsql> SELECT 0${'\n   -> + 1'.repeat(20)};\n20\njsql>`);
  });

  test('has dot commands, and reads a changed file afresh', async (context) => {
    const folder = folderWith(context, { ...FILES, 'a.sql': 'SELECT level FROM day;\n.read a.sql' });
    const terminal = await open(context, {}, folder);
    await terminal.answers(
      '.load "logs/day one.json" day\r.tables\r',
      'day     logs/day one.json\nevents  events.json\njsql>',
    );
    await terminal.answers('.read a.sql\r', 'warn\nError: The script a.sql reads itself.\njsql>');
    writeFileSync(join(folder, 'logs/day one.json'), '{"level":3,"tags":[{"k":"v"}]}');
    await terminal.answers('.schema day\r', 'day\n├─ level bigint\n└─ tags array<struct>\n   └─ k string\njsql>');
    terminal.type('.format csv\r.timer on\rSELECT level FROM day;\r');
    await terminal.shows(/\nlevel\n3\nTime: \d+\.\d{3} s\njsql>$/);
    await terminal.answers('.functions bar\r', 'SELECT bar(45, 0, 100, 10) → ████▌\njsql>');
    terminal.type('.help\r.format table\rSUMMARIZE events;\rSELECT * FROM stdin;\r');
    await terminal.shows('.load PATH [NAME]');
    await terminal.shows(/│ payload.commits +│ array +│ ██▌ {4}50% │/);
    await terminal.shows('Standard input is where the SQL comes from.');
  });

  test('keeps the carets of an error under the fault, on a narrow screen and after wide characters', async (context) => {
    const terminal = await open(context, { columns: 40 });
    terminal.type("SELECT id, id, id, '汉字', nope, id, id, id, id FROM events;\r");
    await terminal.shows(`\nline 1: …d, id, '汉字', nope, id, id, …\n${' '.repeat(24)}^^^^\n`);
  });

  test('highlights unless NO_COLOR is set', async (context) => {
    const [colored, plain] = await Promise.all([open(context), open(context, { env: { NO_COLOR: '1' } })]);
    for (const terminal of [colored, plain]) await terminal.answers("SELECT upper('a'), 1", "upper('a'), 1");
    context.expect(colored.raw).toContain("\x1b[34mSELECT\x1b[0m \x1b[36mupper\x1b[0m(\x1b[32m'a'\x1b[0m), \x1b[35m1");
    context.expect(plain.raw).not.toMatch(/\x1b\[\d*m/);
  });

  test('sends none of the escape sequences in data to the terminal', async (context) => {
    const text = 'x\x1b]0;title\x07\x9b2J';
    const folder = folderWith(context, { 'events.json': `${JSON.stringify({ [text]: text, xy: 1 })}\n{${text}\n` });
    const terminal = await open(context, {}, folder);
    for (const format of 'table jsonl json csv tsv markdown vertical show hive'.split(' '))
      terminal.type(`.format ${format}\rSELECT * FROM events;\r`);
    terminal.type('.schema\rSUMMARIZE events;\rSELECT x FROM events;\rSELECT int(t.c) FROM events t(a, c, d);\r');
    await terminal.shows('CAST_INVALID_INPUT');
    terminal.type('SELECT x\t\t');
    await terminal.shows(/SELECT `x\\u001b\]0;title\\a/i);
    context.expect(terminal.raw).not.toMatch(/\x1b\]|[\x07\x9b]/);
  });
});

test('keys are decoded wherever the input is cut', ({ expect }) => {
  const input = '\x1b[1;5D\x1bOA\x1b[3~\x1b[200~a\tb\r\nc\x1b[201~\x1b\r\x01';
  for (let cut = 0; cut <= input.length; cut++) {
    const decoder = new KeyDecoder();
    const keys = [input.slice(0, cut), input.slice(cut)].flatMap((chunk) => decoder.decode(chunk));
    expect(keys.map(({ name, text }) => text ?? name)).toEqual([
      'alt-left',
      'up',
      'delete',
      'a\tb\nc',
      'alt-enter',
      'ctrl-a',
    ]);
  }
});
