/** From a syntax tree to the SQL text and the arguments that go to the server. */
import { Planner, type BoundQuery } from '../session/planner.js';
import { expressionsQuery } from '../session/statements/change/queries.js';
import type { RunContext } from '../runtime/run-context.js';
import type { Expr, Literal } from '../functions/expr.js';
import type { Call, Expression, Name, Query } from '../parser/ast.js';
import { printStatement } from '../parser/print.js';
import type { Statement } from '../parser/statement.js';
import { analyze } from '../planner/analyzer/index.js';
import { pathEntry, type AnalyzedQuery, type CatalogEntry, type Names, type OpenedTable } from '../planner/catalog.js';
import { STRING, structType, type DataType } from '../types/data-type.js';
import { fail, JsqlError } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Table } from '../planner/table.js';
import type { Cluster } from './cluster.js';
import { PARSE_JSON, type Argument, type WireRelation } from './protocol.js';
import { checkHiddenColumns, refuse } from './refuse.js';
import { Facts } from './rewrite/facts.js';
import { Rewriter, type RewriteHost } from './rewrite/index.js';
import { ServerTable } from './server-table.js';
import { findMentions } from '../planner/mentions.js';

/** The types that have a literal in the protocol. A value of any other is printed, with the quoting that it needs. */
const BOUND_KINDS = new Set(['string', 'binary', 'boolean', 'int', 'long', 'double', 'date', 'timestamp']);

/** Failures that end the query, even though Spark might have understood it. */
const FINAL = /^(QUERY_CANCELED|CLUSTER_UNAVAILABLE|CLUSTER_ACCESS_DENIED|INVALID_HANDLE)/;

/** One statement on its way. */
export class Translation implements RewriteHost {
  readonly settings: Settings;
  readonly tables = new Set<Table>();
  /** Whether the statement names a table that only the server knows. */
  readsServerName = false;
  private readonly inferences = new Map<Call, BoundQuery>();
  private readonly bound = new Map<Expr, Argument>();
  private readonly serverTables = new Map<string, CatalogEntry>();
  /** The databases that were current when a view was made. `inspect` notes them, and then asks the server for their names. */
  private readonly namespaces = new Map<string, Name>();

  constructor(
    private readonly cluster: Cluster,
    private readonly statement: Statement,
    private readonly names: Names,
    private readonly context: RunContext,
    private readonly inferred = new Map<Call, DataType>(),
  ) {
    this.settings = context.settings;
  }

  /** Finds what the statement reads, and refuses what cannot be sent. */
  async inspect(): Promise<this> {
    const { cluster, context, statement, names, namespaces } = this;
    if (this.settings.missingFields === 'null') refuse('A statement under `jsql.missingFields = null`');
    await findMentions(statement, names, context.checkTime);
    new Rewriter(this).rewrite(statement, names);
    for (const database of namespaces.keys())
      namespaces.set(database, await cluster.namespace(database, context.signal));
    return this;
  }

  /** After `inspect`. */
  async relation(): Promise<WireRelation> {
    const { cluster, context, statement, names } = this;
    await cluster.settings.send(context);
    await cluster.tables.releaseCaches(context.signal);
    for (const table of this.tables) await cluster.tables.provide(table, context);
    const rewriter = new Rewriter(this, await this.analyze());
    const text = printStatement(rewriter.rewrite(statement, names));
    cluster.settings.checkText(text);
    return { sql: { text, arguments: [...this.bound.values()] } };
  }

  tableName(table: Table): Name {
    if (table.callsUserCode)
      refuse(`The JavaScript step \`${table.label}\``, { hint: 'Use column expressions, or collect the rows first.' });
    if (this.statement.kind === 'createView' && !this.statement.temporary) return savedName(table);
    this.tables.add(table);
    return [this.cluster.tables.nameOf(table)];
  }

  serverName(name: Name, names: Names, isHidden: boolean): Name {
    const { cluster, namespaces } = this;
    const database = names.database();
    this.readsServerName = true;
    if (name.length > 1 || (!isHidden && database === cluster.engine.catalog.state.database)) return name;
    if (!namespaces.has(database)) namespaces.set(database, []);
    return [...(namespaces.get(database) as Name), ...name];
  }

  parameter(expr: Expr): Expression {
    const { value, type } = expr as Literal;
    const isBound =
      value !== null && BOUND_KINDS.has(type.kind) && (typeof value !== 'number' || Number.isFinite(value));
    if (!isBound) return { kind: 'literal', value, type };
    const literal = { [type.kind]: typeof value === 'bigint' ? String(value) : value };
    const argument = this.bound.get(expr) ?? { name: `p${this.bound.size}`, value: { literal } };
    this.bound.set(expr, argument);
    return { kind: 'parameter', key: argument.name };
  }

  files(call: Call, names: Names): Table {
    const query: Query = { kind: 'from', relation: { kind: 'function', call } };
    // The analyzer works out the arguments.
    return analyze(query, {
      names,
      context: this.context,
      open: (table) => ({ table, schema: structType([]) }),
      hiddenColumns: new Set(),
      inferJson: () => STRING,
      dependsOnRun() {},
      summarize: () => refuse('SUMMARIZE as a subquery'),
      missingField() {},
    }).tables[0];
  }

  inferFrom(call: Call, texts: BoundQuery): void {
    this.inferences.set(call, texts);
  }

  /** Runs jsql's analyzer over the server's schemas. Spark has the last word, so a failure is only noted. */
  private async analyze(): Promise<Facts> {
    const facts = new Facts();
    const query = queryOf(this.statement);
    if (!query) return facts;
    const planner = new ServerPlanner(this.context, this.cluster, (call) => this.infer(call));
    try {
      await planner.analyze({ query, names: this.withServer(this.names) }, facts);
    } catch (error) {
      if (error instanceof JsqlError && FINAL.test(error.condition)) throw error;
      if (error instanceof JsqlError) checkHiddenColumns(error);
      facts.failure = error;
    }
    return facts;
  }

  /** The names, with the server's tables behind them. */
  private withServer(names: Names): Names {
    const deep = (entry: CatalogEntry): CatalogEntry =>
      entry.kind === 'view' && entry.names ? { ...entry, names: this.withServer(entry.names) } : entry;
    const onServer = (written: Name): CatalogEntry => {
      const name = this.serverName(written, names, false);
      const key = JSON.stringify(name);
      const entry = this.serverTables.get(key) ?? { kind: 'table', table: new ServerTable({ name }), qualifier: name };
      this.serverTables.set(key, entry);
      return entry;
    };
    return {
      ...names,
      source: (source) => deep(names.source(source)),
      relation(name) {
        const entry = names.relation(name);
        return entry ? deep(entry) : pathEntry(name, names) ? undefined : onServer(name);
      },
    };
  }

  private async infer(call: Call): Promise<DataType> {
    const { cluster, context, inferred } = this;
    const known = inferred.get(call);
    if (known) return known;
    const { query, names } =
      this.inferences.get(call) ?? refuse('`from_json` without a schema, in this place,', { at: call.at });
    const texts = await new Translation(cluster, { kind: 'query', query }, names, context, inferred).inspect();
    const { fields } = await cluster.client.schema(
      { parse: { input: await texts.relation(), format: PARSE_JSON, options: [] } },
      context.signal,
    );
    if (fields.some(({ name }) => name === this.settings.corruptRecordColumn))
      context.warn({
        condition: 'MALFORMED_RECORD_IN_PARSING',
        message: 'from_json: some values are not JSON, and read as NULL.',
      });
    const type = fields.find(({ name }) => name === 'v')?.type ?? STRING;
    inferred.set(call, type);
    return type;
  }
}

class ServerPlanner extends Planner {
  constructor(
    run: RunContext,
    private readonly cluster: Cluster,
    private readonly infer: (call: Call) => Promise<DataType>,
  ) {
    super(run);
  }

  protected override async open(table: Table): Promise<OpenedTable> {
    return { table, schema: await this.cluster.tables.schema(table, this.context) };
  }

  protected override inferJson(_: AnalyzedQuery, call: Call): Promise<DataType> {
    return this.infer(call);
  }
}

function queryOf(statement: Statement): Query | undefined {
  if (statement.kind === 'explain') return queryOf(statement.statement);
  if (statement.kind === 'update' || statement.kind === 'delete' || statement.kind === 'merge')
    return expressionsQuery(statement);
  if (statement.kind !== 'createFunction') return 'query' in statement ? statement.query : undefined;
  const { body, parameters, returnsTable } = statement;
  // The body, over a row that has the function's parameters.
  const items = parameters.map(({ name, type }): Expression => ({
    kind: 'alias',
    operand: { kind: 'literal', value: null, type },
    names: [name],
  }));
  const input = { kind: 'query', query: { kind: 'select', distinct: false, items } } as const;
  if ('query' in body && returnsTable) {
    const step = {
      kind: 'join',
      type: 'inner',
      right: { kind: 'query', query: body.query },
      lateral: true,
      natural: false,
    } as const;
    return { kind: 'from', relation: { kind: 'step', input, step } };
  }
  const value: Expression = 'query' in body ? { kind: 'subquery', query: body.query } : body.expression;
  return { kind: 'select', distinct: false, items: [{ kind: 'alias', operand: value, names: ['value'] }], from: input };
}

/** A saved view outlives the session, and so cannot read the temporary view that stands for a table. */
function savedName(table: Table): Name {
  const spec = table instanceof ServerTable && 'spec' in table.origin ? table.origin.spec : undefined;
  const paths = spec?.paths ?? [];
  if (spec?.options.length === 0 && paths.length === 1) return [spec.format, paths[0]];
  return fail(
    'INVALID_TEMP_OBJ_REFERENCE',
    'On a cluster, a saved view can read only saved tables, and single paths without options.',
    {
      hint: 'Make the view temporary, or use CREATE TABLE … USING json OPTIONS (…) first.',
    },
  );
}
