/** What Tab offers. Columns and fields come from the analyzer, so aliases, joins and lateral views all count. */
import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { sep } from 'node:path';
import { findFunction, functionNames } from '../../functions/registry.js';
import { FORMATS } from '../../output/index.js';
import { keywords } from '../../parser/tokens.js';
import { isNested, quoteName, typeName, type DataType, type Field } from '../../types/data-type.js';
import { DOT_COMMANDS } from '../dot-commands.js';
import { relationNames, schemaOf, sqlName } from '../relations.js';
import { typeAt } from '../schema-command.js';
import { outline } from '../schema-lines.js';
import type { Shell } from '../shell.js';
import { contextAt, type Context, type Scope } from './context.js';
import type { Choice, Completion } from './menu.js';

const STATEMENTS = 'SELECT SUMMARIZE DESCRIBE WITH CREATE SHOW EXPLAIN SET INSERT DROP USE'.split(' ');
const CLAUSES = `FROM WHERE GROUP BY ORDER HAVING LIMIT AS JOIN LEFT ON AND OR NOT IS NULL LATERAL VIEW UNION DESC
  LIKE BETWEEN OVER PARTITION TABLE TEMP REPLACE`.split(/\s+/);
const IN_CASE = [...CLAUSES, 'WHEN', 'THEN', 'ELSE', 'END'];
/** With no FROM clause, no more views than this are read for their columns. */
const MOST_VIEWS = 30;

function startingWith(typed: string): (name: string) => boolean {
  const start = typed.toLowerCase();
  return (name) => name.toLowerCase().startsWith(start);
}

function plain(names: readonly string[], typed: string, suffix = ''): Choice[] {
  return names.filter(startingWith(typed)).map((name) => ({ text: name + suffix, label: name }));
}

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

function callable({ engine: { catalog } }: Shell): string[] {
  const own = [...catalog.state.sqlFunctions.keys(), ...catalog.userFunctions.keys()];
  return [...own, ...functionNames()].filter((name) => /^\w+$/.test(name));
}

async function relations(shell: Shell, typed: string, database?: string): Promise<Choice[]> {
  const names = await relationNames(shell, database).catch(() => []);
  return names.filter(startingWith(typed)).map((name) => ({ text: sqlName(name), label: name }));
}

/** A dot reaches through arrays. */
function fieldsOf(type: DataType): readonly Field[] {
  return type.kind === 'array' ? fieldsOf(type.element) : type.kind === 'struct' ? type.fields : [];
}

/** Gives nothing where the base, or the scope itself, does not resolve. */
async function fieldsIn(
  shell: Shell,
  scope: Scope,
  base: string | undefined,
  signal: AbortSignal,
): Promise<readonly Field[] | undefined> {
  const select = (item: string): Promise<readonly Field[] | undefined> =>
    schemaOf(shell, `${scope.withClause} SELECT ${item} FROM ${scope.fromClause}`, { signal }).then(
      ({ fields }) => fields,
      () => undefined,
    );
  const value = base === undefined ? undefined : (await select(base))?.at(0);
  return value ? fieldsOf(value.type) : select(base === undefined ? '*' : `${base}.*`);
}

/** From the nearest FROM clause that resolves; with none, from every view. */
async function fieldsAt(shell: Shell, { scopes, base }: Context, signal: AbortSignal): Promise<readonly Field[]> {
  for (const scope of scopes) {
    const fields = await fieldsIn(shell, scope, base, signal);
    if (fields) return fields;
  }
  const views = (await relationNames(shell)).slice(0, MOST_VIEWS).map(quoteName);
  // A first name that no view has may be the alias that one is about to get.
  const alias = scopes.length === 0 ? /^\w+/.exec(base ?? '')?.[0] : undefined;
  for (const clauses of alias ? [views, views.map((view) => `${view} AS ${quoteName(alias)}`)] : [views]) {
    const found: (readonly Field[] | undefined)[] = [];
    for (const fromClause of clauses) found.push(await fieldsIn(shell, { withClause: '', fromClause }, base, signal));
    if (found.some(Boolean)) return found.flatMap((fields) => fields ?? []);
  }
  return [];
}

async function columns(shell: Shell, context: Context, typed: string, signal: AbortSignal): Promise<Choice[]> {
  const matches = startingWith(typed);
  const fields = await shell.quietly(() => fieldsAt(shell, context, signal)).catch(() => []);
  const choices = fields
    .filter(({ name }) => matches(name))
    .map(({ name, type }) => ({ text: sqlName(name), label: name, note: isNested(type) ? type.kind : typeName(type) }));
  return [...new Map(choices.map((choice) => [choice.text, choice])).values()];
}

/** In the case that is being typed. */
function keywordGroups(likely: readonly string[], typed: string): Choice[][] {
  const rest = typed === '' ? [] : keywords().filter((word) => !likely.includes(word));
  const cased = (word: string): string => (/[a-z]/.test(typed) ? word.toLowerCase() : word);
  return [likely, rest].map((group) => plain(group.map(cased), typed));
}

async function sqlGroups(shell: Shell, text: string, cursor: number, signal: AbortSignal): Promise<Completion> {
  const context = contextAt(text, cursor);
  const { wants, start, base } = context;
  const written = text.slice(start, cursor);
  const typed = written.replace(/^`|`$/g, '');
  const groups = async (): Promise<Choice[][]> => {
    switch (wants) {
      case 'nothing':
        return [];
      case 'path':
        return [paths(written, text[start - 1], text[cursor] === text[start - 1] ? '' : text[start - 1])];
      case 'statement':
        return keywordGroups(STATEMENTS, written);
      case 'keyword':
        return keywordGroups(/\bcase\b/i.test(text) ? IN_CASE : CLAUSES, written);
      case 'relation':
        return [await relations(shell, typed, base), ...(base || !written ? [] : keywordGroups([], written))];
      case 'value': {
        const names = await columns(shell, context, typed, signal);
        if (base !== undefined || written === '' || written !== typed) return [names];
        const [clauses, rest] = keywordGroups(CLAUSES, written);
        const words = [...clauses, ...rest.filter((word) => !findFunction(word.text.toLowerCase()))];
        return [names, [...plain(callable(shell), typed, '('), ...words], await relations(shell, typed)];
      }
    }
  };
  return { start, groups: await groups() };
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
  const choices = [...(await relations(shell, typed.slice(start))), ...paths(typed.slice(start))];
  return choices.map((choice) => ({ ...choice, text: typed.slice(0, start) + choice.text }));
}

async function dotChoices(shell: Shell, name: string, typed: string, signal: AbortSignal): Promise<Choice[]> {
  switch (DOT_COMMANDS.find((command) => command.name === name)?.takes) {
    case 'path':
      return paths(typed);
    case 'field':
      return typed.includes('.') ? nestedFields(shell, typed, signal) : relations(shell, typed);
    case 'sources':
      return sources(shell, typed);
    case 'format':
      return plain(FORMATS, typed);
    case 'function':
      return plain(callable(shell), typed);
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
