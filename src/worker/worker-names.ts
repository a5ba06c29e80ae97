/** The names of one query in a worker, made of the host's answers. */
import { findFormat } from '../formats/registry.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import type { Table } from '../planner/table.js';
import { canceled } from '../runtime/stopping.js';
import { unpackError } from '../runtime/threads/messages.js';
import { lookupKey, type Answers, type Lookup, type ScopedLookup, type SentEntry, type SentTable } from './protocol.js';
import { unpackSyntax } from './syntax.js';

export class WorkerNames {
  private readonly answers: Answers['outcomes'][] = [];
  private readonly scopes = new Map<number, Names>();
  private readonly missing: ScopedLookup[] = [];

  constructor(
    first: Answers,
    private readonly tableOf: (table: SentTable) => Table,
    private readonly ask: (lookups: readonly ScopedLookup[]) => Promise<Answers>,
  ) {
    this.learn(first);
  }

  /** Analysis is synchronous, so a lookup without an answer stops the work. It starts again once the host has answered. */
  async use<T>(work: (names: Names) => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await work(this.scope(0));
      } catch (error) {
        if (this.missing.length === 0) throw error;
        this.learn(await this.ask(this.missing.splice(0)));
      }
    }
  }

  private learn({ syntax, outcomes }: Answers): void {
    unpackSyntax(syntax);
    this.answers.push(outcomes);
  }

  private find<T>(lookup: ScopedLookup): T {
    const key = lookupKey(lookup);
    const outcome = this.answers.find((outcomes) => outcomes.has(key))?.get(key);
    if (!outcome) {
      this.missing.push(lookup);
      throw canceled();
    }
    if (outcome.error) throw unpackError(outcome.error);
    return outcome.value as T;
  }

  private entry(sent: SentEntry): CatalogEntry {
    if (sent.kind === 'table') return { ...sent, table: this.tableOf(sent.table) };
    return { ...sent, names: sent.scope === undefined ? undefined : this.scope(sent.scope) };
  }

  private scope(scope: number): Names {
    const find = <T>(...lookup: Lookup): T => this.find([scope, lookup]);
    const names: Names = this.scopes.get(scope) ?? {
      relation: (name) => {
        const sent = find<SentEntry | undefined>('relation', name);
        return sent && this.entry(sent);
      },
      relationNames: () => find('relationNames'),
      database: () => find('database'),
      isFormat: (name) => findFormat(name)?.reader !== undefined,
      plainOptions: (format) => findFormat(format)?.plainOptions ?? [],
      files: (paths, options, format) => this.entry(find('files', paths, options, format)),
      loadSource: () => undefined,
      source: (source) => this.entry(find('source', (source as { id: number }).id)),
      sqlFunction: (name) => find('sqlFunction', name),
      userFunction: () => undefined,
      parameter: (key) => find('parameter', key),
      list: (statement) => find('list', statement),
    };
    this.scopes.set(scope, names);
    return names;
  }
}
