/** Notices a query that reads `app`, where `app.log` came with `app.log.1` and each is a view of its own. */
import { basename, dirname, join } from 'node:path';
import { lex } from '../parser/lexer.js';
import { briefList } from '../types/brief.js';
import type { Warning } from '../types/warning.js';
import type { FileView } from './views.js';

const BEFORE_A_TABLE = /^(from|join|table|summarize|,)$/i;

/** What the spellings of one name have in common: `my-app` and `My_App`. */
function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function firstPart({ path }: FileView): string {
  return basename(path).split('.')[0];
}

export class RelatedFiles {
  /** By the part of the file's name before its first dot. */
  private readonly families = new Map<string, FileView[]>();

  /** Takes a view whose name was derived from its file's. */
  add(view: FileView): void {
    const key = keyOf(firstPart(view));
    const family = this.families.get(key) ?? [];
    if (key !== '' && !family.some(({ name }) => name === view.name)) family.push(view);
    this.families.set(key, family);
  }

  warningsFor(sql: string): Warning[] {
    if (![...this.families.values()].some((family) => family.length > 1)) return [];
    const { tokens } = lex(sql);
    const read = tokens.filter(
      ({ image }, i) => !/^['"]/.test(image) && BEFORE_A_TABLE.test(tokens[i - 1]?.image ?? ''),
    );
    const keys = new Set(read.map(({ image }) => keyOf(image)));
    return [...keys].flatMap((key) => {
      const family = this.families.get(key) ?? [];
      const chosen = family.find(({ name }) => keyOf(name) === key) ?? family[0];
      // A query that names another of the files knows that they are apart.
      const others = family.filter((view) => view !== chosen);
      return others.length === 0 || others.some(({ name }) => keys.has(keyOf(name))) ? [] : [alone(chosen, others)];
    });
  }
}

function alone(view: FileView, others: readonly FileView[]): Warning {
  const name = firstPart(view);
  const glob = join(dirname(view.path), `${name}.*`);
  const message =
    `${name} is only ${view.path}, without ${briefList(others.map(({ path }) => path))}. ` +
    `To read them as one view, give a glob in quotes: '${glob}'`;
  return { condition: 'FILES_SKIPPED', message };
}
