/**
 * The statements that are not queries. Temporary views and settings are kept here, where queries are rewritten, and are
 * copied to the server. Saved tables and views are the server's alone.
 */
import { GLOBAL_TEMP, temporaryKey } from '../catalog/catalog.js';
import type { BoundQuery } from '../session/planner.js';
import { answer, type Command } from '../session/statements/command.js';
import { runCommand } from '../session/statements/index.js';
import type { Name, Query } from '../parser/ast.js';
import { printName } from '../parser/print.js';
import type { StatementOf } from '../parser/statement.js';
import type { Names } from '../planner/catalog.js';
import { fail } from '../types/errors.js';
import type { Cluster } from './cluster.js';
import { SAVE_AS_TABLE } from './protocol.js';
import { refuse } from './refuse.js';
import { HELPER_VIEW } from './tables.js';
import type { CommandStatement } from '../session/backend.js';

export async function runOnCluster(
  statement: CommandStatement,
  command: Command,
  cluster: Cluster,
): Promise<BoundQuery> {
  return {
    query: (await new CommandRun(command, cluster).dispatch(statement)) ?? answer([], []),
    names: command.names,
  };
}

class CommandRun {
  constructor(
    private readonly command: Command,
    private readonly cluster: Cluster,
  ) {}

  async dispatch(statement: CommandStatement): Promise<Query | void> {
    const { cluster } = this;
    const { engine, names, options } = this.command;
    switch (statement.kind) {
      case 'set':
        if (
          statement.key !== undefined &&
          statement.value === undefined &&
          engine.config.get(statement.key) === undefined
        )
          return this.send(statement);
        return this.changeSettings(statement);
      case 'setTimeZone':
      case 'reset':
        return this.changeSettings(statement);
      case 'describe':
      case 'showColumns':
      case 'summarize':
        return this.here(statement);
      case 'createView':
        if (!statement.temporary) return this.send(statement, withoutTemporary(names));
        return this.createTemporary(statement, statement.global ? [GLOBAL_TEMP, ...statement.name] : statement.name);
      case 'createTable':
        return statement.temporary ? this.createTemporary(statement, statement.name) : this.createTable(statement);
      case 'createFunction':
        return this.createFunction(statement);
      case 'drop':
        return this.drop(statement);
      case 'use':
        return cluster.use(await cluster.relation(statement, names, options), options.signal);
      case 'explain':
        if (statement.mode === 'analyze')
          refuse('EXPLAIN ANALYZE', { hint: "Use EXPLAIN, and Spark's web UI for the times." });
        return this.send(statement);
      case 'show':
        if (statement.objects === 'tables' || statement.objects === 'views') await this.publishAll();
        return this.send(statement);
      case 'cache':
        if (!statement.query) return this.onTable(statement, statement.table);
        await this.dispatch({
          kind: 'createView',
          name: statement.table,
          temporary: true,
          global: false,
          onConflict: 'error',
          query: statement.query,
        });
        return this.send({ ...statement, query: undefined });
      case 'uncache':
        return this.onTable(statement, statement.table);
      case 'copyInto':
        return refuse('COPY INTO', { hint: 'Use INSERT INTO … SELECT, which keeps no record of the files.' });
      case 'renameTable':
        if (engine.catalog.view(statement.table)) refuse('Renaming a temporary view');
        return this.send(statement);
      case 'update':
      case 'delete':
      case 'merge':
      case 'alterTable':
      case 'insert':
      case 'truncate':
      case 'refresh':
      case 'insertDirectory':
        return this.onTable(statement, 'table' in statement ? statement.table : undefined).finally(() =>
          cluster.tables.forgetFiles(),
        );
      case 'createDatabase':
      case 'describeFunction':
        return this.send(statement);
      default:
        return statement satisfies never;
    }
  }

  private async here(statement: CommandStatement): Promise<Query> {
    return (await runCommand(statement, this.command)).query;
  }

  private async send(statement: CommandStatement, names = this.command.names): Promise<Query> {
    const { options } = this.command;
    const { schema, rows } = await this.cluster.rows(
      await this.cluster.relation(statement, names, options),
      options.signal,
    );
    const shown = statement.kind === 'show' ? rows.filter((row) => !HELPER_VIEW.test(String(row[1]))) : rows;
    return answer(
      schema.fields.map(({ name, type }) => [name, type]),
      shown,
    );
  }

  /** A value that the server refuses is not kept. */
  private async changeSettings(statement: CommandStatement): Promise<Query> {
    const { engine, options } = this.command;
    const before = new Map(engine.config.values);
    const result = await this.here(statement);
    try {
      await this.cluster.settings.send(engine.context(options));
    } catch (error) {
      engine.config.values.clear();
      engine.config.reset(before);
      throw error;
    }
    return result;
  }

  private async createTemporary(statement: CommandStatement, name: Name): Promise<void> {
    const { catalog } = this.command.engine;
    const before = catalog.state;
    await this.here(statement);
    try {
      await this.publish(name);
    } catch (error) {
      catalog.state = before;
      throw error;
    }
  }

  /** Gives the server a temporary view under its own name, as it stands now. */
  private async publish(name: Name): Promise<void> {
    const { cluster } = this;
    const { engine, options } = this.command;
    const input = await cluster.relation(
      { kind: 'query', query: { kind: 'from', relation: { kind: 'table', name } } },
      engine.names(),
      options,
    );
    await cluster.client.command(
      { view: { input, name: printName(name.slice(-1)), global: name.length > 1, replace: true } },
      options.signal,
    );
    cluster.published.add(temporaryKey(name));
  }

  /** The views of file arguments and DataFrames are not sent until something needs them by name. */
  private async publishAll(): Promise<void> {
    for (const [key, { qualifier }] of this.command.engine.catalog.state.views)
      if (!this.cluster.published.has(key)) await this.publish(qualifier);
  }

  private async onTable(statement: CommandStatement, name: Name | undefined): Promise<Query> {
    if (name && this.command.engine.catalog.view(name)) await this.publish(name);
    return this.send(statement);
  }

  /** Spark's own catalog has no CREATE OR REPLACE TABLE, but can save over a table. */
  private async createTable(statement: StatementOf<'createTable'>): Promise<Query | void> {
    const { name, query, onConflict } = statement;
    if (onConflict !== 'replace' || !query) return this.send(statement);
    const { names, options } = this.command;
    await this.cluster.write(
      { table: { name: printName(name), method: SAVE_AS_TABLE } },
      { query, names },
      { ...statement, mode: 'overwrite' },
      options,
    );
  }

  private async createFunction(statement: StatementOf<'createFunction'>): Promise<void> {
    const { catalog } = this.command.engine;
    const name = statement.name.join('.').toLowerCase();
    await this.send(statement);
    if (statement.temporary) catalog.setSqlFunction(name, statement);
  }

  private async drop(statement: StatementOf<'drop'>): Promise<void> {
    const { object, name } = statement;
    const { catalog } = this.command.engine;
    if (object === 'function') {
      const key = name.join('.').toLowerCase();
      await this.send({ ...statement, temporary: statement.temporary || catalog.state.sqlFunctions.has(key) });
      return catalog.setSqlFunction(key, undefined);
    }
    if (object === 'database' || !catalog.view(name)) return void (await this.send(statement));
    // If the server lacks the view, the statement would drop a saved one of that name.
    if (this.cluster.published.has(temporaryKey(name)))
      await this.send({ ...statement, object: 'view', ifExists: true });
    this.cluster.published.delete(temporaryKey(name));
    catalog.setView(name, undefined);
  }
}

function withoutTemporary(names: Names): Names {
  return {
    ...names,
    parameter: () => undefined,
    relation: (name) =>
      names.relation(name) &&
      fail('INVALID_TEMP_OBJ_REFERENCE', `A saved view cannot read the temporary view ${name.join('.')}.`),
  };
}
