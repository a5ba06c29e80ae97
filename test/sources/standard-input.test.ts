/** Large standard input is scanned by several threads. */
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, jsql } from '../support/command.js';

const COUNT = 20_000;
const lineOf = (id: number): string => `{"id":${id},"padding":"${'x'.repeat(900)}"}\n`;
const TEXT = `${Array.from({ length: COUNT }, (_, id) => lineOf(id)).join('')}{"id":}\n`;
const FLAGS = ['--threads', '2', '--conf', 'jsql.scan.pieceBytes=100000', '--format', 'raw'];
const SUM = 'SELECT sum(id) FROM stdin';
const TOTAL = (COUNT * (COUNT - 1)) / 2;

function redirected(path: string, sql: string, skippedBytes = 0): string {
  const file = openSync(path, 'r');
  readSync(file, Buffer.alloc(skippedBytes), 0, skippedBytes, null);
  try {
    return execFileSync(process.execPath, [CLI, ...FLAGS, '-e', sql], { stdio: [file, 'pipe', 'ignore'] }).toString();
  } finally {
    closeSync(file);
  }
}

test('a pipe is cut into morsels, and its bad records keep their lines', async () => {
  const sql = `${SUM}; ${SUM}; SELECT max(_line) FROM stdin; EXPLAIN ANALYZE ${SUM}`;
  const { stdout, stderr } = await jsql([...FLAGS, '-e', sql], undefined, TEXT);
  expect(stdout).toMatch(new RegExp(`^${TOTAL}\n${TOTAL}\n${COUNT + 1}\n[^]*Exchange`));
  expect(stderr).toContain(`stdin:${COUNT + 1}:7`);
});

test('a redirected file is cut into morsels, and keeps the name stdin', (context) => {
  const path = join(folderWith(context, { 'a.jsonl': TEXT }), 'a.jsonl');
  const sql = `${SUM}; SELECT DISTINCT input_file_name() FROM stdin; EXPLAIN ANALYZE ${SUM}`;
  expect(redirected(path, sql)).toMatch(new RegExp(`^${TOTAL}\nstdin\n[^]*Exchange`));
});

test('a redirected file is read from where an earlier reader stopped', (context) => {
  const path = join(folderWith(context, { 'a.jsonl': lineOf(1) + lineOf(20) }), 'a.jsonl');
  expect(redirected(path, SUM, lineOf(1).length)).toBe('20\n');
});
