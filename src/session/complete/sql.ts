/** Completes SQL. Columns and fields come from the analyzer, so aliases, joins and lateral views all count. */
import { findFunction, functionNames } from '../../functions/registry.js';
import { keywords } from '../../parser/tokens.js';
import type { RunOptions } from '../../runtime/run-context.js';
import { quoteName, type DataType, type Field } from '../../types/data-type.js';
import type { Engine } from '../engine.js';
import { contextAt, type Context, type Scope } from './context.js';
import { relationNames, schemaOf, sqlName } from './relations.js';

export interface CompletionSource {
  readonly engine: Engine;
  /** Temporary views that are not offered, in lower case. */
  readonly unlisted?: ReadonlySet<string>;
}

interface Word {
  /** What goes into the SQL. */
  readonly text: string;
  /** The name, without backticks or a bracket. */
  readonly label: string;
}

export interface Suggestion extends Word {
  readonly kind: 'keyword' | 'function' | 'table' | 'column' | 'field';
  readonly type?: DataType;
}

export interface Suggestions {
  /** A suggestion replaces the text from here to the cursor. */
  readonly start: number;
  /** The likeliest group first. */
  readonly groups: readonly (readonly Suggestion[])[];
  /** Whether a file's path could stand there. Only the shell looks at files. */
  readonly isPath: boolean;
}

const STATEMENTS = 'SELECT SUMMARIZE DESCRIBE WITH CREATE SHOW EXPLAIN SET INSERT DROP USE'.split(' ');
const CLAUSES = `FROM WHERE GROUP BY ORDER HAVING LIMIT AS JOIN LEFT ON AND OR NOT IS NULL LATERAL VIEW UNION DESC
  LIKE BETWEEN OVER PARTITION TABLE TEMP REPLACE`.split(/\s+/);
const IN_CASE = [...CLAUSES, 'WHEN', 'THEN', 'ELSE', 'END'];
/** With no FROM clause, no more views than this are read for their columns. */
const MOST_VIEWS = 30;

export function startingWith(typed: string): (name: string) => boolean {
  const start = typed.toLowerCase();
  return (name) => name.toLowerCase().startsWith(start);
}

export function plain(names: readonly string[], typed: string, suffix = ''): Word[] {
  return names.filter(startingWith(typed)).map((name) => ({ text: name + suffix, label: name }));
}

function ofKind(kind: Suggestion['kind'], words: readonly Word[]): Suggestion[] {
  return words.map((word) => ({ ...word, kind }));
}

export function callable({ catalog }: Engine): string[] {
  const own = [...catalog.state.sqlFunctions.keys(), ...catalog.userFunctions.keys()];
  return [...own, ...functionNames()].filter((name) => /^\w+$/.test(name));
}

export async function relations(
  { engine, unlisted }: CompletionSource,
  typed: string,
  database?: string,
): Promise<Suggestion[]> {
  const names = await relationNames(engine, database, unlisted).catch(() => []);
  return names.filter(startingWith(typed)).map((name) => ({ text: sqlName(name), label: name, kind: 'table' }));
}

/** A dot reaches through arrays. */
function fieldsOf(type: DataType): readonly Field[] {
  return type.kind === 'array' ? fieldsOf(type.element) : type.kind === 'struct' ? type.fields : [];
}

/** Gives nothing where the base, or the scope itself, does not resolve. */
async function fieldsIn(
  source: CompletionSource,
  scope: Scope,
  base: string | undefined,
  options: RunOptions,
): Promise<readonly Field[] | undefined> {
  const select = (item: string): Promise<readonly Field[] | undefined> =>
    schemaOf(source.engine, `${scope.withClause} SELECT ${item} FROM ${scope.fromClause}`, options).then(
      ({ fields }) => fields,
      () => undefined,
    );
  const value = base === undefined ? undefined : (await select(base))?.at(0);
  return value ? fieldsOf(value.type) : select(base === undefined ? '*' : `${base}.*`);
}

/** From the nearest FROM clause that resolves; with none, from every view. */
async function fieldsAt(
  source: CompletionSource,
  { scopes, base }: Context,
  options: RunOptions,
): Promise<readonly Field[]> {
  for (const scope of scopes) {
    const fields = await fieldsIn(source, scope, base, options);
    if (fields) return fields;
  }
  const views = (await relationNames(source.engine, undefined, source.unlisted)).slice(0, MOST_VIEWS).map(quoteName);
  // A first name that no view has may be the alias that one is about to get.
  const alias = scopes.length === 0 ? /^\w+/.exec(base ?? '')?.[0] : undefined;
  for (const clauses of alias ? [views, views.map((view) => `${view} AS ${quoteName(alias)}`)] : [views]) {
    const found: (readonly Field[] | undefined)[] = [];
    for (const fromClause of clauses) found.push(await fieldsIn(source, { withClause: '', fromClause }, base, options));
    if (found.some(Boolean)) return found.flatMap((fields) => fields ?? []);
  }
  return [];
}

async function columns(
  source: CompletionSource,
  context: Context,
  typed: string,
  options: RunOptions,
): Promise<Suggestion[]> {
  const matches = startingWith(typed);
  const fields = await fieldsAt(source, context, options).catch(() => []);
  const kind = context.base === undefined ? 'column' : 'field';
  const choices: Suggestion[] = fields
    .filter(({ name }) => matches(name))
    .map(({ name, type }) => ({ text: sqlName(name), label: name, kind, type }));
  return [...new Map(choices.map((choice) => [choice.text, choice])).values()];
}

/** In the case that is being typed. */
function keywordGroups(likely: readonly string[], typed: string): Suggestion[][] {
  const rest = typed === '' ? [] : keywords().filter((word) => !likely.includes(word));
  const cased = (word: string): string => (/[a-z]/.test(typed) ? word.toLowerCase() : word);
  return [likely, rest].map((group) => ofKind('keyword', plain(group.map(cased), typed)));
}

export async function completeSql(
  source: CompletionSource,
  text: string,
  cursor: number,
  options: RunOptions,
): Promise<Suggestions> {
  const context = contextAt(text, cursor);
  const { wants, start, base } = context;
  const written = text.slice(start, cursor);
  const typed = written.replace(/^`|`$/g, '');
  const groups = async (): Promise<Suggestion[][]> => {
    switch (wants) {
      case 'nothing':
      case 'path':
        return [];
      case 'statement':
        return keywordGroups(STATEMENTS, written);
      case 'keyword':
        return keywordGroups(/\bcase\b/i.test(text) ? IN_CASE : CLAUSES, written);
      case 'relation':
        return [await relations(source, typed, base), ...(base || !written ? [] : keywordGroups([], written))];
      case 'value': {
        const names = await columns(source, context, typed, options);
        if (base !== undefined || written === '' || written !== typed) return [names];
        const [clauses, rest] = keywordGroups(CLAUSES, written);
        const words = [...clauses, ...rest.filter((word) => !findFunction(word.text.toLowerCase()))];
        return [
          names,
          [...ofKind('function', plain(callable(source.engine), typed, '(')), ...words],
          await relations(source, typed),
        ];
      }
    }
  };
  return { start, groups: await groups(), isPath: wants === 'path' };
}
