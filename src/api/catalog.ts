import type { Name } from '../parser/ast.js';
import { parseName } from '../parser/index.js';
import { typeName } from '../types/data-type.js';
import { JsqlError } from '../types/errors.js';
import { collectRows, guarded } from './actions.js';
import { checkText } from './checks.js';
import type { Host } from './frame.js';

/** A view or a table. */
export interface CatalogTable {
  readonly name: string;
  /** `null` for a temporary view. */
  readonly database: string | null;
  readonly isTemporary: boolean;
}

/** A column of a view or a table. */
export interface CatalogColumn {
  readonly name: string;
  /** Such as `array<string>`. */
  readonly dataType: string;
  readonly nullable: boolean;
}

function nameOf(name: string, database?: string): Name {
  const parts = parseName(checkText(name, 'The name of a table'));
  return database === undefined ? parts : [checkText(database, 'The name of a database'), ...parts];
}

/** `session.catalog`. It shows what `session.sql` can read, so in a sandbox only the temporary views. */
export class Catalog {
  readonly #host: Host;

  /** @internal */
  constructor(host: Host) {
    this.#host = host;
  }

  /** The tables and views of a database, by default the current one, and the temporary views. */
  listTables(database?: string): Promise<CatalogTable[]> {
    return guarded(async () => {
      const { engine } = this.#host;
      const place = database === undefined ? undefined : [checkText(database, 'The name of a database')];
      const shown = await engine.submit({ kind: 'show', objects: 'tables', database: place });
      type Shown = { namespace: string; tableName: string; isTemporary: boolean };
      const rows = await collectRows<Shown>(await engine.run(shown), false);
      return rows.map(({ namespace, tableName, isTemporary }) => ({
        name: tableName,
        database: namespace || null,
        isTemporary,
      }));
    });
  }

  /** The columns of a view or a table. */
  listColumns(name: string, database?: string): Promise<CatalogColumn[]> {
    return guarded(async () => {
      const { engine } = this.#host;
      const query = { kind: 'from', relation: { kind: 'table', name: nameOf(name, database) } } as const;
      const { fields } = await engine.schema(await engine.submit({ kind: 'query', query }));
      return fields.map((field) => ({ name: field.name, dataType: typeName(field.type), nullable: field.nullable }));
    });
  }

  /** Whether there is a view or a table of this name. It reads no data. */
  tableExists(name: string, database?: string): Promise<boolean> {
    return guarded(async () => {
      const parts = nameOf(name, database).map((part) => part.toLowerCase());
      const [{ engine }, place] = [this.#host, parts.at(-2)];
      if (await engine.enqueue(() => engine.catalog.view(parts))) return true;
      const tables = await this.listTables(place).catch((error: unknown) =>
        error instanceof JsqlError && error.condition === 'SCHEMA_NOT_FOUND' ? [] : Promise.reject(error),
      );
      return tables.some((table) => !table.isTemporary && table.name.toLowerCase() === parts.at(-1));
    });
  }

  /** Drops a temporary view, also a registered one in a sandbox. It gives whether there was one. */
  dropTempView(name: string): Promise<boolean> {
    return guarded(async () => {
      const { engine } = this.#host;
      const parts = [checkText(name, 'The name of a view')];
      return engine.enqueue(async () => {
        if (!engine.catalog.view(parts)) return false;
        await engine.backend.command(
          { kind: 'drop', object: 'view', name: parts, ifExists: true, cascade: false },
          { names: engine.hostNames(), parameters: undefined, options: {}, isEndUser: false },
        );
        return true;
      });
    });
  }
}
