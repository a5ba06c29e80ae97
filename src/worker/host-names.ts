/** Tells a worker what the names in one query mean. */
import type { Query } from '../parser/ast.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import { findMentions } from '../planner/mentions.js';
import type { Table } from '../planner/table.js';
import { packError } from '../runtime/threads/messages.js';
import { lookupKey, type Answers, type Lookup, type ScopedLookup, type SentEntry, type SentTable } from './protocol.js';
import { SyntaxPacker } from './syntax.js';

type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** Gives each thing a number, by which the worker refers to it. */
class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();

  of(item: T): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    return this.numbers.get(item) as number;
  }
}

export class HostNames {
  private readonly scopes = new Numbering<Names>();
  private readonly sources = new Numbering<object>();
  private readonly unsent = new Map<string, readonly [ScopedLookup, Outcome]>();

  constructor(
    names: Names,
    private readonly sendTable: (table: Table) => SentTable,
  ) {
    this.scopes.of(names);
  }

  /** Looks up all that the query's text shows. The worker asks for the little that shows only during analysis. */
  async describe(query: Query, checkTime: () => void): Promise<{ answers: Answers; query: Query }> {
    await findMentions(query, this.recording(this.scopes.items[0]), checkTime);
    const packer = this.packer();
    const packed = this.pack(packer, query, 0);
    return { answers: this.flush(packer), query: packed };
  }

  async answer(lookups: readonly ScopedLookup[]): Promise<Answers> {
    for (const [scope, lookup] of lookups) {
      if (lookup[0] === 'source') await this.scopes.items[scope].loadSource(this.sources.items[lookup[1]]);
      this.record(scope, lookup);
    }
    return this.flush(this.packer());
  }

  private recording(names: Names): Names {
    const scope = this.scopes.of(names);
    const found = <T>(lookup: Lookup): T => {
      const outcome = this.record(scope, lookup);
      if ('error' in outcome) throw outcome.error;
      return outcome.value as T;
    };
    const followed = <T extends CatalogEntry | undefined>(entry: T): T =>
      entry?.kind === 'view' && entry.names ? { ...entry, names: this.recording(entry.names) } : entry;
    this.record(scope, ['database']);
    return {
      ...names,
      relation: (name) => followed(found<CatalogEntry | undefined>(['relation', name])),
      source: (source) => followed(found<CatalogEntry>(['source', this.sources.of(source)])),
      files: (paths, options, format) => found(['files', paths, options, format]),
      sqlFunction: (name) => found(['sqlFunction', name]),
    };
  }

  private record(scope: number, lookup: Lookup): Outcome {
    const key = lookupKey([scope, lookup]);
    let outcome = this.unsent.get(key)?.[1];
    try {
      outcome ??= { value: this.lookUp(this.scopes.items[scope], lookup) };
    } catch (error) {
      outcome = { error };
    }
    this.unsent.set(key, [[scope, lookup], outcome]);
    return outcome;
  }

  private lookUp(names: Names, lookup: Lookup): unknown {
    switch (lookup[0]) {
      case 'relation':
        return names.relation(lookup[1]);
      case 'source':
        return names.source(this.sources.items[lookup[1]]);
      case 'files':
        return names.files(lookup[1], lookup[2], lookup[3]);
      case 'sqlFunction':
        return names.sqlFunction(lookup[1]);
      case 'parameter':
        return names.parameter(lookup[1]);
      case 'list':
        return names.list(lookup[1]);
      default:
        return names[lookup[0]]();
    }
  }

  private packer(): SyntaxPacker {
    return new SyntaxPacker((source) => this.sources.of(source));
  }

  private pack<Tree>(packer: SyntaxPacker, tree: Tree, scope: number): Tree {
    return packer.pack(tree, (key) => this.record(scope, ['parameter', key]));
  }

  private flush(packer: SyntaxPacker): Answers {
    const outcomes = new Map<string, object>();
    // The map grows while it is walked, by the parameters of the views in it.
    for (const [key, [[scope, [method]], outcome]] of this.unsent) {
      if ('error' in outcome) outcomes.set(key, { error: packError(outcome.error) });
      else if (method === 'sqlFunction') outcomes.set(key, { value: this.pack(packer, outcome.value, scope) });
      else if (outcome.value && (method === 'relation' || method === 'source' || method === 'files'))
        outcomes.set(key, { value: this.sendEntry(outcome.value as CatalogEntry, scope, packer) });
      else outcomes.set(key, outcome);
    }
    this.unsent.clear();
    return { syntax: packer.packed, outcomes };
  }

  private sendEntry(entry: CatalogEntry, outer: number, packer: SyntaxPacker): SentEntry {
    const { qualifier } = entry;
    if (entry.kind === 'table') return { kind: 'table', qualifier, table: this.sendTable(entry.table) };
    const scope = entry.names && this.scopes.of(entry.names);
    const query = this.pack(packer, entry.query, scope ?? outer);
    return { kind: 'view', qualifier, query, columns: entry.columns, scope };
  }
}
