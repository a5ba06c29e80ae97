/** Finds what a syntax tree names, before it is analyzed, so that its relations can be resolved together. */
import type { Call, Expression, Inspection, Name, PipeStep, Query, Relation, Select } from '../parser/ast.js';
import { JsqlError } from '../types/errors.js';
import { functionName } from './analyzer/function-name.js';
import { pathEntry, type CatalogEntry, type Names } from './catalog.js';
import { conditionsOf } from './conditions.js';
import { inspectedQuery } from './listing.js';
import { FILE_NAME, type Condition, type Table } from './table.js';

export interface Mentions {
  /** In the order of the text. Those of `read_json` are missing, since the analyzer works out its arguments. */
  readonly tables: Set<Table>;
  /** The words, in lower case, that may name a hidden column. */
  readonly hiddenColumns: Set<string>;
  /** Whether there is a WHERE, a HAVING or a QUALIFY. */
  readonly hasFilter: boolean;
  /** What the rows of a table must meet, if the query reads it in just one place. */
  conditionsOn(table: Table): readonly Condition[];
}

type Node = Expression | Query | Relation | PipeStep | Inspection;

/** A part of a tree, with what names mean there. */
interface Place {
  readonly names: Names;
  readonly commonTables: readonly string[];
}

/** The analyzer refuses a query that opens more views than this, as one with a ring of saved views does. */
const MAX_VIEWS = 100_000;

const READING_KINDS: readonly string[] = ['from', 'step', 'table', 'file', 'source', 'function'];
const FILTERS = ['where', 'having', 'qualify'] as const;

class Search implements Mentions {
  readonly tables = new Set<Table>();
  readonly hiddenColumns = new Set<string>();
  hasFilter = false;
  private readonly waiting: [object, Place][] = [];
  /** DataFrames share their subtrees. */
  private readonly seen = new Set<object>();
  private views = 0;
  private readonly conditions = new Map<object, readonly Condition[]>();
  /** The relations that read each table. Those of calls such as `read_json` go under `undefined`. */
  private readonly readers = new Map<Table | undefined, Relation[]>();
  /** Whether a query or a relation is reached in two ways, of which only one may have a condition. */
  private isShared = false;

  constructor(private readonly checkTime: () => void) {}

  async run(tree: object, names: Names): Promise<this> {
    this.add(tree, { names, commonTables: [] });
    for (let next; (next = this.waiting.pop());) {
      const [node, place] = next as [Node, Place];
      const loading = node.kind === 'source' ? place.names.loadSource(node.source) : undefined;
      if (loading) await loading;
      try {
        this.visit(node, place);
      } catch (error) {
        // The analyzer meets the same error, and knows where in the text it lies.
        if (!(error instanceof JsqlError)) throw error;
      }
      if (this.seen.size % 1024 === 0) this.checkTime();
    }
    return this;
  }

  conditionsOn(table: Table): readonly Condition[] {
    const readers = [...(this.readers.get(table) ?? []), ...(this.readers.get(undefined) ?? [])];
    return (readers.length === 1 && !this.isShared && this.conditions.get(readers[0])) || [];
  }

  private add(part: unknown, place: Place): void {
    if (typeof part !== 'object' || part === null) return;
    if (this.seen.size < this.seen.add(part).size) this.waiting.push([part, place]);
    else this.isShared ||= READING_KINDS.includes((part as Node).kind);
  }

  private visit(node: Node, place: Place): void {
    const { names, commonTables } = place;
    const filtered = node.kind === 'select' || node.kind === 'pipe' ? conditionsOf(node as Query, names) : undefined;
    if (filtered) this.conditions.set(...filtered);
    switch (node.kind) {
      case 'literal':
        return;
      case 'name':
        return this.words(node.parts);
      case 'star':
        this.words(node.target);
        break;
      case 'table':
        if (node.name.length === 1 && commonTables.includes(node.name[0].toLowerCase())) return;
        return this.open(names.relation(node.name) ?? pathEntry(node.name, names), node, names);
      case 'file':
        return this.open(names.files([node.path], []), node, names);
      case 'source':
        return this.open(names.source(node.source), node, names);
      case 'function':
        if (functionName(node.call).startsWith('read_')) this.addReader(undefined, node);
        break;
      case 'with': {
        const own = node.tables.map(({ name }) => name.toLowerCase());
        const seeing = (count: number): Place => ({ names, commonTables: [...commonTables, ...own.slice(0, count)] });
        this.add(node.body, seeing(own.length));
        for (let i = own.length - 1; i >= 0; i--) this.add(node.tables[i].query, seeing(node.recursive ? i + 1 : i));
        return;
      }
      case 'showColumns':
        return this.add(inspectedQuery(node), place);
      case 'select':
        this.hasFilter ||= FILTERS.some((clause) => (node as Select)[clause] !== undefined);
        break;
      case 'where':
        this.hasFilter = true;
        break;
      case 'call':
        this.call(node, names);
    }
    const parts = Object.entries(node);
    for (let i = parts.length - 1; i >= 0; i--) if (parts[i][0] !== 'at') this.add(parts[i][1], place);
  }

  private words(name: Name): void {
    for (const word of name) if (word[0] === '_') this.hiddenColumns.add(word.toLowerCase());
  }

  private call(node: Call, names: Names): void {
    const name = functionName(node);
    if (name === 'input_file_name') this.hiddenColumns.add(FILE_NAME);
    this.add(names.sqlFunction(name), { names, commonTables: [] });
  }

  private addReader(table: Table | undefined, relation: Relation): void {
    // Two tell as much as any number.
    this.readers.set(table, [relation, ...(this.readers.get(table) ?? []).slice(0, 1)]);
  }

  private open(entry: CatalogEntry | undefined, relation: Relation, names: Names): void {
    if (entry?.kind === 'table') {
      this.tables.add(entry.table);
      this.addReader(entry.table, relation);
    } else if (entry && ++this.views < MAX_VIEWS)
      this.add(entry.query, { names: entry.names ?? names, commonTables: [] });
  }
}

/** Follows views and SQL functions, and loads the sources of DataFrames on the way. */
export function findMentions(tree: object, names: Names, checkTime: () => void): Promise<Mentions> {
  return new Search(checkTime).run(tree, names);
}
