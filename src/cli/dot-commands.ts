/** `.help`, `.schema` and the other commands of the shell itself. */
import { existsSync } from 'node:fs';
import { FORMATS } from '../output/index.js';
import { printable } from '../output/escape.js';
import { displayWidth, padEnd, widest, wrap } from '../output/width.js';
import { didYouMean } from '../types/suggest.js';
import { formatName, rowLimit, UsageError } from './arguments.js';
import { unquoted } from './dot-arguments.js';
import { diff, find } from './explore.js';
import { functionHelp } from './function-help.js';
import { sqlName } from '../session/complete/relations.js';
import { relationNames } from './relations.js';
import { schema } from './schema-command.js';
import { scriptIn } from './script.js';
import type { Shell } from './shell.js';
import { stdout } from './stdio.js';

interface DotCommand {
  readonly name: string;
  /** A word outside brackets is required. */
  readonly usage: string;
  readonly summary: string;
  /** What Tab offers for the argument. */
  readonly takes?: 'path' | 'sources' | 'field' | 'format' | 'function' | 'switch';
  run(shell: Shell, argument: string, signal: AbortSignal | undefined): unknown;
}

const KEYS: readonly [string, string][] = [
  ['Tab', 'complete a keyword, function, view, column, nested field or path'],
  ['Up, Down, Ctrl-R', 'go through the history, or search it'],
  ['Alt-Enter', 'start a line without running the statement'],
  ['Ctrl-C', 'stop the query, or clear the line'],
  ['Ctrl-D', 'leave'],
];

const MOST_NESTED_SCRIPTS = 16;
let openScripts = 0;

export const DOT_COMMANDS: readonly DotCommand[] = [
  { name: '.help', usage: '', summary: 'list these commands', run: help },
  { name: '.tables', usage: '', summary: 'list the views and tables', run: tables },
  { name: '.schema', usage: '[VIEW.PATH] [DEPTH]', summary: 'show the fields as a tree', takes: 'field', run: schema },
  {
    name: '.find',
    usage: 'TEXT [VIEW]',
    summary: 'list the paths whose key or value holds the text',
    takes: 'sources',
    run: find,
  },
  {
    name: '.diff',
    usage: 'A B',
    summary: 'list the paths that differ between two views or files',
    takes: 'sources',
    run: diff,
  },
  { name: '.load', usage: 'PATH [NAME]', summary: 'make a view of a file, folder or glob', takes: 'path', run: load },
  { name: '.read', usage: 'FILE', summary: 'run a script', takes: 'path', run: read },
  {
    name: '.format',
    usage: '[FORMAT]',
    summary: `print results as ${FORMATS.join(', ')}`,
    takes: 'format',
    run: (shell, name) => (name ? (shell.format = formatName(name)) : print(shell, [shell.format])),
  },
  {
    name: '.rows',
    usage: 'N|all',
    summary: 'show up to N rows in a table',
    run: (shell, count) => (shell.maxRows = rowLimit(count, '.rows')),
  },
  {
    name: '.output',
    usage: '[FILE]',
    summary: 'write the next result to a file; the extension picks the format',
    takes: 'path',
    async run(shell, path) {
      const { destination } = await import('./write.js');
      shell.output = path === '' || path === 'stdout' ? undefined : destination(unquoted(path), undefined, shell.args);
      if (shell.isInteractive) shell.notice(`The next result goes to ${shell.output?.path ?? 'standard output'}.`);
    },
  },
  {
    name: '.timer',
    usage: '[on|off]',
    summary: 'show how long each statement takes',
    takes: 'switch',
    run(shell, word) {
      if (!/^(on|off|)$/i.test(word)) throw new UsageError('.timer takes on or off.');
      shell.timer = word === '' ? !shell.timer : word.toLowerCase() === 'on';
      if (word === '') shell.notice(`The timer is ${shell.timer ? 'on' : 'off'}.`);
    },
  },
  {
    name: '.functions',
    usage: '[WORD]',
    summary: 'list the functions, or explain those with the word',
    takes: 'function',
    run: (shell, word) => print(shell, functionHelp(word, textWidth())),
  },
  { name: '.quit', usage: '', summary: 'leave', run: (shell) => (shell.hasQuit = true) },
];

export async function runDotCommand(shell: Shell, line: string, signal: AbortSignal | undefined): Promise<void> {
  const [written] = line.split(/[\s;]/);
  const argument = withoutComment(line.slice(written.length)).trim().replace(/;$/, '').trim();
  const name = written.toLowerCase().replace(/^\.(exit|q)$/, '.quit');
  const command = DOT_COMMANDS.find((each) => each.name === name);
  if (!command) {
    const names = DOT_COMMANDS.map((each) => each.name);
    throw new UsageError(`There is no command ${written}. ${didYouMean(name, names, 1)} .help lists them.`);
  }
  if (argument === '' ? /^\w/.test(command.usage) : command.usage === '')
    throw new UsageError(`Write it as: ${name} ${command.usage}`.trim());
  await command.run(shell, argument, signal);
}

/** A comment starts at a `--` that stands alone, outside quotes. */
function withoutComment(text: string): string {
  return text.replace(/(\s(['"`]).*?\2)|[\s;]--(?:\s.*)?$/g, '$1');
}

function print(shell: Shell, lines: readonly string[]): void {
  shell.print(lines.map((line) => `${line}\n`).join(''));
}

function textWidth(): number {
  return Math.min(stdout.width ?? 80, 120) - 1;
}

/** Two columns, of which the second wraps. */
function definitions(pairs: readonly (readonly [term: string, text: string])[]): string[] {
  const indent = widest(pairs.map(([term]) => displayWidth(printable(term)))) + 2;
  return pairs.flatMap(([term, text]) =>
    wrap(printable(text), textWidth() - indent).map((line, i) =>
      (padEnd(i === 0 ? printable(term) : '', indent) + line).trimEnd(),
    ),
  );
}

function help(shell: Shell): void {
  const commands = DOT_COMMANDS.map(({ name, usage, summary }) => [`${name} ${usage}`, summary] as const);
  const sql = 'End SQL with a semicolon. SUMMARIZE view; lists every nested path with its type and range.';
  print(shell, [...definitions([...commands, ['', ''], ...KEYS]), '', ...wrap(sql, textWidth())]);
}

async function tables(shell: Shell): Promise<void> {
  const paths = new Map(shell.views.list().map(({ name, path }) => [name, path]));
  const names = await relationNames(shell);
  if (names.length === 0) shell.notice('There are no views. .load PATH makes one.');
  print(shell, definitions(names.map((name) => [sqlName(name), paths.get(name) ?? ''])));
}

async function load(shell: Shell, argument: string): Promise<void> {
  const parts = existsSync(argument) ? undefined : /^('[^']*'|"[^"]*"|[^'"].*?)\s+([^\s/]+)$/.exec(argument);
  const views = await shell.load(unquoted(parts?.[1] ?? argument), parts ? unquoted(parts[2]) : undefined);
  if (shell.isInteractive) shell.notice(`Loaded ${views.map(({ name }) => sqlName(name)).join(', ') || 'no tables'}.`);
}

async function read(shell: Shell, path: string, signal: AbortSignal | undefined): Promise<void> {
  if (openScripts >= MOST_NESTED_SCRIPTS) throw new UsageError(`The script ${path} reads itself.`);
  openScripts++;
  try {
    await shell.runScript(scriptIn(unquoted(path)), signal);
  } finally {
    openScripts--;
  }
}
