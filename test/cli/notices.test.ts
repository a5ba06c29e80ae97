// The command says when it leaves out a file or ignores a flag, and says it once.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, test } from 'vitest';
import { folderWith, jsql } from '../support/command.js';

const NULLS = "SELECT NULL AS a, named_struct('b', NULL, 'c', 1) AS s";

describe.concurrent('the command', () => {
  test('leaves NULL fields out of JSON when asked', async (context) => {
    const folder = folderWith(context);
    for (const [file, text] of [
      ['out.jsonl', '{"s":{"c":1}}\n'],
      ['out.json', '[\n{"s":{"c":1}}\n]\n'],
    ]) {
      await jsql(['-e', NULLS, '--option', 'ignoreNullFields=true', '-o', file], folder);
      context.expect(readFileSync(join(folder, file), 'utf8')).toBe(text);
    }
    context
      .expect(await jsql(['-e', NULLS, '--no-nulls']))
      .toEqual({ status: 0, stdout: '{"s":{"c":1}}\n', stderr: '' });
  });

  test.for([
    ['--no-header', '--no-header has no effect on the jsonl format'],
    ['--no-escape-formulas --format markdown', '--no-escape-formulas has no effect on the markdown format'],
    ['--max-rows 1 --format csv', '--max-rows has no effect on the csv format'],
    ['--option ignoreNullFields=true -o a.csv', 'has no effect on a file in the csv format'],
    ['--option timeZone=UTC', '--option had no effect'],
    ['--option pretty=true', '--option pretty has no effect'],
  ])('warns once of %s', async ([flags, warning], context) => {
    const { status, stderr } = await jsql(['-e', 'SELECT 1; SELECT 2', ...flags.split(' ')], folderWith(context));
    context.expect([status, stderr.split(warning).length - 1]).toEqual([0, 1]);
  });

  test('warns of the options of a saved table', async ({ expect }) => {
    const { stderr } = await jsql(['-e', "CREATE TABLE t USING json OPTIONS (compression 'gzip') AS SELECT 1 AS a"]);
    expect(stderr).toContain('its options have no effect: compression');
  });

  test('warns when a query reads one of several rotated files', async (context) => {
    const files = { 'logs/app.log': '{"a":1}', 'logs/app.log.1': '{"a":2}', 'logs/app.log.2.gz': gzipSync('{"a":3}') };
    const [folder, paths] = [folderWith(context, files), Object.keys(files)];
    const count = ['-e', 'SELECT count(*) AS n FROM app'];
    const { stderr } = await jsql([...paths, ...count], folder);
    context.expect(stderr).toContain('app is only logs/app.log, without logs/app.log.1, logs/app.log.2.gz.');
    const glob = /'(.*)'$/m.exec(stderr)?.[1] ?? '';
    context.expect(await jsql([glob, ...count], folder)).toEqual({ status: 0, stdout: '{"n":3}\n', stderr: '' });
    const both = await jsql([...paths, '-e', 'SELECT a FROM app UNION ALL SELECT a FROM app_log_1'], folder);
    context.expect(both.stderr).toBe('');
  });

  test('warns of the same bad records once', async (context) => {
    const folder = folderWith(context, { 'a.jsonl': '{"a":1}\n{"a"\n', 'b.jsonl': '{"a":1}\n{"a"\n' });
    const { stderr } = await jsql(['a.jsonl', 'b.jsonl', '-e', 'FROM a; SELECT a FROM a; FROM b'], folder);
    context.expect(stderr.match(/bad record, at \w/g)).toEqual(['bad record, at a', 'bad record, at b']);
  });
});
