/** The arguments of the dot commands that take several. */
import { existsSync } from 'node:fs';
import type { Relation } from '../parser/ast.js';
import { parseQuery } from '../parser/index.js';
import { UsageError } from './arguments.js';

export function unquoted(text: string): string {
  return /^(['"`])([^]*)\1$/.exec(text)?.[2] ?? text;
}

/** Blanks part the words, except inside the quotes that open a word, and inside backticks. The quotes are kept. */
export function wordsOf(argument: string): string[] {
  return argument.match(/(['"]).*?\1(?=\s|$)|(?:`[^`]*`|\S)+/g) ?? [];
}

export function usageError(usage: string, advice = ''): UsageError {
  return new UsageError(`Write it as: ${usage}${advice && `\n${advice}`}`);
}

/** A view of that name, else a file, a folder, a glob or a URL, else whatever SQL makes of the name. */
export function relationOf(word: string, views: readonly string[]): Relation {
  const text = unquoted(word);
  if (views.some((view) => view.toLowerCase() === text.toLowerCase())) return { kind: 'table', name: [text] };
  const isPath = /^['"]/.test(word) || existsSync(word) || (!word.includes('`') && /[^\p{L}\p{N}_.]/u.test(word));
  const query = isPath ? undefined : parseQuery(`FROM ${word}`);
  return query?.kind === 'from' ? query.relation : { kind: 'file', path: text };
}
