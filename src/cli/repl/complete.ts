/** What Tab offers: the session's completions of SQL, and paths and dot commands. */
import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { sep } from 'node:path';
import { FORMATS } from '../../output/index.js';
import { sqlName } from '../../session/complete/relations.js';
import { callable, completeSql, plain, relations, startingWith } from '../../session/complete/sql.js';
import { isNested, typeName, type DataType } from '../../types/data-type.js';
import { DOT_COMMANDS } from '../dot-commands.js';
import { typeAt } from '../schema-command.js';
import { outline } from '../schema-lines.js';
import type { Shell } from '../shell.js';
import type { Choice, Completion } from './menu.js';

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** `quote` is the one that the path stands in, if any. `closer` goes after a file. */
function paths(typed: string, quote = '', closer = ''): Choice[] {
  const folder = typed.slice(0, Math.max(typed.lastIndexOf('/'), typed.lastIndexOf(sep)) + 1);
  const start = typed.slice(folder.length);
  const place = folder.replace(/^~(?=\/)/, homedir);
  if (!isFolder(place || '.')) return [];
  const escape = (name: string): string =>
    quote === '`' ? name.replaceAll('`', '``') : quote === '' ? name : name.replace(/['"\\]/g, '\\$&');
  try {
    return readdirSync(place || '.')
      .filter((name) => name.startsWith(start) && (start !== '' || !name.startsWith('.')))
      .sort()
      .map((name) => (isFolder(place + name) ? `${name}/` : name))
      .map((label) => ({ text: folder + escape(label) + (label.endsWith('/') ? '' : closer), label }));
  } catch {
    // A folder that may not be read has nothing to offer.
    return [];
  }
}

function tables({ engine, views }: Shell, typed: string): Promise<Choice[]> {
  return relations({ engine, unlisted: views.aliases }, typed);
}

async function sqlGroups(shell: Shell, text: string, cursor: number, signal: AbortSignal): Promise<Completion> {
  const source = { engine: shell.engine, unlisted: shell.views.aliases };
  const { start, groups, isPath } = await shell.quietly(() => completeSql(source, text, cursor, { signal }));
  const quote = text[start - 1];
  if (isPath) return { start, groups: [paths(text.slice(start, cursor), quote, text[cursor] === quote ? '' : quote)] };
  const noteOf = (type?: DataType): string | undefined => type && (isNested(type) ? type.kind : typeName(type));
  return {
    start,
    groups: groups.map((group) => group.map(({ text, label, type }) => ({ text, label, note: noteOf(type) }))),
  };
}

async function nestedFields(shell: Shell, typed: string, signal: AbortSignal): Promise<Choice[]> {
  const dot = typed.lastIndexOf('.');
  const type = await typeAt(shell, typed.slice(0, dot), { signal }).catch(() => undefined);
  const names = type ? outline(type)[1].map(({ name }) => name) : [];
  return names
    .filter(startingWith(typed.slice(dot + 1)))
    .map((name) => ({ text: typed.slice(0, dot + 1) + sqlName(name), label: name }));
}

/** The views and the files that could be the last word. */
async function sources(shell: Shell, typed: string): Promise<Choice[]> {
  const start = typed.lastIndexOf(' ') + 1;
  const choices = [...(await tables(shell, typed.slice(start))), ...paths(typed.slice(start))];
  return choices.map((choice) => ({ ...choice, text: typed.slice(0, start) + choice.text }));
}

async function dotChoices(shell: Shell, name: string, typed: string, signal: AbortSignal): Promise<Choice[]> {
  switch (DOT_COMMANDS.find((command) => command.name === name)?.takes) {
    case 'path':
      return paths(typed);
    case 'field':
      return typed.includes('.') ? nestedFields(shell, typed, signal) : tables(shell, typed);
    case 'sources':
      return sources(shell, typed);
    case 'format':
      return plain(FORMATS, typed);
    case 'function':
      return plain(callable(shell.engine), typed);
    case 'switch':
      return plain(['on', 'off'], typed);
    default:
      return [];
  }
}

export async function complete(shell: Shell, text: string, cursor: number, signal: AbortSignal): Promise<Completion> {
  const [, name, typed] = /^\s*(\.[a-z]*)(?: +['"]?(.*))?$/.exec(text.slice(0, cursor)) ?? [];
  if (name === undefined) return sqlGroups(shell, text, cursor, signal);
  if (typed !== undefined)
    return { start: cursor - typed.length, groups: [await dotChoices(shell, name, typed, signal)] };
  const names = DOT_COMMANDS.map((command) => command.name);
  return { start: cursor - name.length, groups: [plain(names, name, ' ')] };
}
