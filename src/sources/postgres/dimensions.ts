/** PostgreSQL records no dimensions for an array column of a view, an expression or CREATE TABLE AS. A value tells. */
import { quoteName } from '../jdbc/options.js';
import type { Connection } from './connection.js';

/** A view may be costly as a whole and cheap under the query's filter, so the search for a value is cut short. */
const SEARCH_MILLISECONDS = 2000;

/** The dimensions of the columns of one table or query, each looked up once. */
export class ArrayDimensions {
  private readonly known = new Map<string, number>();

  constructor(private readonly from: string) {}

  async of(column: string, connection: Connection): Promise<number> {
    let dimensions = this.known.get(column);
    if (dimensions === undefined) {
      const count = `pg_catalog.array_ndims(${quoteName(column)})`;
      const sql = `SELECT ${count} FROM ${this.from} WHERE ${count} IS NOT NULL LIMIT 1`;
      const [row] = await connection.tryQuery(sql, SEARCH_MILLISECONDS);
      this.known.set(column, (dimensions = Number(row?.[0] ?? 1)));
    }
    return dimensions;
  }

  forget(): void {
    this.known.clear();
  }
}
