import type { BoundQuery } from '../session/planner.js';
import type { Name } from '../parser/ast.js';
import type { SourceSpec } from '../sources/open.js';
import type { Table } from '../planner/table.js';
import { refuse } from './refuse.js';

/** Files or a database that the cluster reads, a table that it knows by name, or a column of JSON that it parses. */
export type Origin =
  | { readonly spec: SourceSpec; readonly isInQuery?: true }
  | { readonly name: Name }
  | { readonly texts: BoundQuery; readonly reader: SourceSpec };

/** Stands in the catalog for rows that only the cluster can reach. */
export class ServerTable implements Table {
  readonly label = 'cluster';

  constructor(readonly origin: Origin) {}

  schema(): never {
    return this.scan();
  }

  scan(): never {
    return refuse("A step that reads the cluster's table on this machine");
  }
}
