import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { describe, test, vi } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { bindParameters } from '../../src/cli/parameters.js';
import { typeName } from '../../src/types/data-type.js';
import { CLI, folderWith, jsql, outcomeOf, start } from '../support/command.js';

const ENDLESS = 'SELECT id FROM range(1000000000000)';

describe.concurrent('the command', () => {
  test('has a help that fits one screen, and a version', async ({ expect }) => {
    const [help, version] = await Promise.all([jsql(['--help']), jsql(['--version'])]);
    const lines = help.stdout.trimEnd().split('\n');
    expect(lines.length).toBeLessThan(24);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
    expect(version.stdout).toMatch(/^jsql \d+\.\d+\.\d+\n$/);
  });

  test.for([
    [['--formt', 'csv'], '', 2, 'Did you mean `--format`?'],
    [['SELECT 1 FROM t'], '', 2, 'SQL goes after -e'],
    [[], 'SELECT ‘pasted’', 1, 'curly quotes'],
    [[], 'SELECT 1 \x1a', 1, "Syntax error at '\\u001A'"],
    [['-e', '-- only a comment'], '', 0, 'nothing was run'],
    [['report.sql'], '', 2, 'run it with -f'],
    [[], '{"a":1}', 2, 'holds JSON, where SQL was expected'],
    [['users.json'], '', 2, 'There is no SQL to run'],
    [['-e', 'SELECT 1', '-o', 'a.txt'], '', 2, 'does not say what format'],
    [['-e', 'SET a=1', '-o', 'a.csv'], '', 2, 'no query whose result could go to a.csv'],
    [['-e', 'SELECT 1', 'usres.json'], '', 1, 'Did you mean `users.json`?'],
    [['--format', 'csv', '-e', 'SELECT 1 / id FROM range(2)'], '', 1, 'DIVIDE_BY_ZERO'],
    [[], 'SET a=1;\n\nSELECT\n  nope; SELECT 1', 1, 'line 4:   nope'],
  ] as const)('refuses %j given %j', async ([args, input, status, message], context) => {
    const outcome = await jsql(args, folderWith(context, { 'users.json': '{}' }), input);
    context.expect(outcome).toEqual({ status, stdout: '', stderr: context.expect.stringContaining(message) });
    context.expect(outcome.stderr).not.toMatch(/^\s+at /m);
  });

  test('names the script in which a statement fails', async (context) => {
    const folder = folderWith(context, { 'main.sql': 'SET a=1;\n.read part.sql', 'part.sql': '\nSELECT nope' });
    for (const args of [
      ['-f', 'part.sql'],
      ['-f', 'main.sql'],
      ['-i', 'part.sql', '-e', 'SELECT 1'],
    ])
      context.expect((await jsql(args, folder)).stderr).toContain('In part.sql:\nline 2: SELECT nope\n');
  });

  test('shows a stack trace with --debug', async ({ expect }) => {
    expect((await jsql(['--debug', '-e', 'SELECT nope'])).stderr).toMatch(/^\s+at /m);
  });

  test('names a view after each file, glob and SQLite table', async (context) => {
    const names = ['a/data.json', 'b/data.json', 'my-data.jsonl', '2024.json', 'app.min.json', 'logs/x.json'];
    const folder = folderWith(context, Object.fromEntries(names.map((name, n) => [name, `{"n":${n}}`])));
    new Database(join(folder, 'shop.db')).exec('CREATE TABLE items AS SELECT 6 AS n').close();
    const views = 'data data_2 my_data `my-data` _2024 app_min app logs items named'.split(' ');
    const sql = views.map((view) => `SELECT n FROM ${view};`).join('');
    const args = [...names.slice(0, -1), 'logs/*.json', 'shop.db', '-t', 'named=b', '--format=hive', '-e', sql];
    const { stdout, stderr } = await jsql(args, folder);
    context.expect(stdout.replaceAll('\n', '')).toBe('0122344561');
    context.expect(stderr).toMatch(/^The name data is taken, so b.data.json is the view data_2\..*\n$/);
  });

  test('runs scripts in order, in any encoding, with variables', async (context) => {
    const script = "\ufeffSET b=${hivevar:a}é;\r\nSELECT '${b}\r\n${c}' AS s -- ;";
    const folder = folderWith(context, { 'main.sql': Buffer.from(script, 'utf16le'), 'init.sql': 'SET c=z' });
    const args = ['-f', 'main.sql', '-e', "SELECT '${unset}' AS s", '-i', 'init.sql', '--hivevar', 'a=x'];
    const { stdout, stderr } = await jsql(args, folder);
    context.expect(stdout).toBe('{"s":"xé\\nz"}\n{"s":""}\n');
    context.expect(stderr).toMatch(/^Warning: \$\{unset\} is not set.*\n$/);
  });

  test('passes over a comment after a dot command', async (context) => {
    const script = `.load 'a -- b.json' t -- it's the data\n.format csv; -- for a spreadsheet\nSELECT n FROM t`;
    const outcome = await jsql([], folderWith(context, { 'a -- b.json': '{"n":1}' }), script);
    context.expect(outcome).toEqual({ status: 0, stdout: 'n\n1\n', stderr: '' });
  });

  test('gives rows while its input is still open', async ({ expect }) => {
    const child = start(['--option', 'inferRecords=1', '-e', 'SELECT a FROM stdin']);
    const outcome = outcomeOf(child);
    child.stdin.write('{"a":1}\n{"a":2}\n');
    await once(child.stdout, 'data');
    child.stdin.end('{"a":3}\n');
    expect((await outcome).stdout).toBe('{"a":1}\n{"a":2}\n{"a":3}\n');
  });

  test('ends quietly when its reader leaves', async ({ expect }) => {
    const child = start(['-e', ENDLESS]);
    const outcome = outcomeOf(child);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await outcome).toMatchObject({ status: 0, stderr: '' });
  });

  test('loses nothing to a slow reader of a pipe that does not block', async ({ expect }) => {
    // Touching process.stdout makes the pipe non-blocking.
    const args = ['--import', 'data:text/javascript,process.stdout', CLI, '-e', 'SELECT id FROM range(200000)'];
    const child = spawn(process.execPath, args);
    await once(child.stdout, 'readable');
    await setTimeout(200);
    const { stdout } = await outcomeOf(child);
    expect(stdout === Array.from({ length: 200_000 }, (_, id) => `{"id":${id}}\n`).join('')).toBe(true);
  });

  test.for([
    ['SIGINT', 130, ['-e', ENDLESS, '-o', 'out.csv']],
    ['SIGTERM', 143, ['-e', `INSERT OVERWRITE DIRECTORY 'out' USING json ${ENDLESS}`]],
  ] as const)('leaves no unfinished file after %s', async ([signal, status, args], context) => {
    const folder = folderWith(context, { 'out.csv': 'old' });
    const child = start(args, folder);
    context.onTestFinished(() => void child.kill('SIGKILL'));
    const outcome = outcomeOf(child);
    await vi.waitUntil(() => readdirSync(folder).length > 1, { timeout: 30_000, interval: 10 });
    child.kill(signal);
    context.expect((await outcome).status).toBe(status);
    context.expect(readdirSync(folder)).toEqual(['out.csv']);
    context.expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('old');
  });
});

test('reads sizes, counts and attached values', ({ expect }) => {
  const words = ['--memory-limit=1.5g', '--threads', '3', '-d', 'a=b=c', '-S', '--', '-odd.json'];
  expect(parseArguments(words)).toMatchObject({
    memory: 1.5 * 2 ** 30,
    threads: 3,
    config: [['a', 'b=c']],
    silent: true,
    files: ['-odd.json'],
  });
  for (const bad of [['--threads', '0'], ['--memory-limit', 'lots'], ['-t', 'x'], ['-e'], ['--format', 'parquet']])
    expect(() => parseArguments(bad)).toThrow(/takes|needs/);
});

test.for([
  ['30', 'int', 30],
  ['-9007199254740993', 'bigint', -9007199254740993n],
  ['1.50', 'decimal(3,2)', 150n],
  ['true', 'boolean', true],
  ['007', 'string', '007'],
  ['1e5', 'string', '1e5'],
  ['-0', 'string', '-0'],
  ["'30'", 'string', '30'],
  ["1' OR true", 'string', "1' OR true"],
] as const)('the parameter %s is of type %s', ([text, type, value], { expect }) => {
  const bound = bindParameters([['p', text]]).values.get('p');
  expect(bound).toMatchObject({ value });
  expect(bound && typeName(bound.type)).toBe(type);
});
