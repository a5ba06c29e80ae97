// Runs the tables of docs/coming-from.md. The last two cells of a row are SQL, and the lines that it prints.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/command.js';
import { newFolder } from '../support/sessions.mjs';

const PAGE = readFileSync('docs/coming-from.md', 'utf8').replaceAll('\r\n', '\n');
const ROW = /\| `([^`]+)` \| ((?:`[^`]+` )+)\|$/gm;

const idioms = Array.from(PAGE.matchAll(ROW), ([, sql, lines]) => ({
  query: (sql.startsWith('SELECT') ? sql : `SELECT ${sql} FROM orders WHERE id = 1`).replaceAll('\\|', '|'),
  lines: Array.from(lines.matchAll(/`([^`]+)`/g), ([, line]) => line),
}));

test('every row of the tables is run', () => {
  expect(idioms).toHaveLength(PAGE.match(/^\| (?!---|.* Gives \|$)/gm).length);
});

test('each idiom prints what its row says', () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'orders.jsonl'), /<<'EOF'\n([^]*?)^EOF$/m.exec(PAGE)[1]);
  const args = [CLI, 'orders.jsonl', '-r', ...idioms.flatMap(({ query }) => ['-e', query])];
  const printed = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).trimEnd().split('\n');
  expect(idioms.map(({ query, lines }) => ({ query, lines: printed.splice(0, lines.length) }))).toEqual(idioms);
  expect(printed).toEqual([]);
});
