/** Turns a syntax tree into one that Spark can read: views are put in their places, and extensions are spelt out. */
import type { BoundQuery } from '../../session/planner.js';
import type { Expr } from '../../functions/expr.js';
import type { Call, Expression, Name, PipeStep, Query, QueryOf, Relation, Select } from '../../parser/ast.js';
import type { SetOperator } from '../../parser/ast.js';
import type { RowChange } from '../../parser/statement.js';
import { unboundParameter } from '../../parser/unbound-parameter.js';
import { functionName } from '../../planner/analyzer/function-name.js';
import { sameName } from '../../planner/analyzer/names.js';
import { isInferringCall } from '../../planner/analyzer/special-calls.js';
import { isFileFunction, pathEntry, type CatalogEntry, type Names } from '../../planner/catalog.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import type { Table } from '../../planner/table.js';
import { refuse } from '../refuse.js';
import { checkFunction, plainExpression } from './expressions.js';
import type { Facts } from './facts.js';
import { wrapped } from './json.js';
import { alias, mapParts } from './nodes.js';
import { isExtendedStar, starItems } from './star.js';

/** What the rewriter asks of the session. */
export interface RewriteHost {
  readonly settings: Settings;
  /** The name that a table has on the server. */
  tableName(table: Table): Name;
  /** A name that only the server knows, made to mean what it did under `names`. */
  serverName(name: Name, names: Names, isHidden: boolean): Name;
  parameter(value: Expr): Expression;
  /** The table of a call such as `read_json`. */
  files(call: Call, names: Names): Table;
  /** Notes a query that gives the texts from which a call of `from_json` infers its schema. */
  inferFrom(call: Call, texts: BoundQuery): void;
}

interface Place {
  readonly names: Names;
  /** The WITH clauses in reach, the outermost first. */
  readonly withs: readonly QueryOf<'with'>[];
  /** The common tables of the queries that read this view, which it must not see. */
  readonly hidden: readonly string[];
  readonly views: readonly Query[];
  /** What the clause reads. */
  readonly input?: Relation;
}

function commonNames({ withs }: Place): string[] {
  return withs.flatMap(({ tables }) => tables.map(({ name }) => name));
}

function named(input: Relation, name: string | undefined, columns?: readonly string[]): Relation {
  return name === undefined ? input : { kind: 'step', input, step: { kind: 'as', alias: { name, columns } } };
}

/** In Spark a subquery without a name hides the names of what it reads, so a DataFrame's joins lose their parentheses. */
function asRelation(query: Query): Relation {
  if (query.kind === 'from' && query.relation.kind !== 'values') return query.relation;
  if (query.kind === 'pipe' && (query.step.kind === 'as' || query.step.kind === 'join')) {
    const input: Relation = query.step.kind === 'as' ? { kind: 'query', query: query.input } : asRelation(query.input);
    return { kind: 'step', input, step: query.step };
  }
  return { kind: 'query', query };
}

export class Rewriter {
  /** Without `facts`, expressions stay as they are: that finds what the query reads, and what must be refused. */
  constructor(
    private readonly host: RewriteHost,
    private readonly facts?: Facts,
  ) {}

  rewrite<T extends object>(tree: T, names: Names): T {
    const place = { names, withs: [], hidden: [], views: [] };
    const { with: common, ...change } = tree as Pick<RowChange, 'with'>;
    if (!common) return this.parts(tree, place);
    // UPDATE, DELETE and MERGE see their common tables as the body of a query does.
    const { tables, body } = this.withClause({ kind: 'with', ...common, body: change as Query }, place);
    return { ...body, with: { ...common, tables } } as T;
  }

  private parts<T extends object>(node: T, place: Place): T {
    return mapParts(node, (part) => this.visit(part, place));
  }

  private visit<T extends object>(part: T, place: Place): T {
    return (
      Array.isArray(part) ? this.parts(this.withStarsExpanded(part), place) : this.node(part as never, place)
    ) as T;
  }

  private node(node: Expression | Query | Relation | PipeStep, place: Place): object {
    switch (node.kind) {
      case 'table':
      case 'file':
      case 'source':
      case 'function':
        return this.relation(node, place, true);
      case 'step': {
        const input = node.step.kind === 'as' ? this.relation(node.input, place, false) : this.visit(node.input, place);
        return { ...node, input, step: this.visit(node.step, { ...place, input: node.input }) };
      }
      case 'query':
        return node.query.kind === 'pipe' && node.query.at === undefined
          ? asRelation(this.visit(node.query, place))
          : this.parts(node, place);
      case 'from': {
        const entry = node.relation.kind === 'source' ? place.names.source(node.relation.source) : undefined;
        const isFrame = entry?.kind === 'view' && entry.qualifier.length === 0 && !entry.columns;
        return isFrame ? this.viewBody(entry, place) : this.parts(node, place);
      }
      case 'inspection':
        return refuse('SUMMARIZE, DESCRIBE or SHOW as a subquery', { at: node.at, hint: 'Run it as a statement.' });
      case 'with':
        return this.withClause(node, place);
      case 'setOperation':
        if (node.byName && this.facts && 'left' in node) return this.unionByName(node, node, place);
        break;
      case 'pipe':
        if (node.step.kind === 'setOperation' && node.step.byName && this.facts)
          return this.unionByName(node.step, { left: node.input, right: node.step.right }, place);
        return {
          ...node,
          input: this.visit(node.input, place),
          step: this.visit(node.step, { ...place, input: { kind: 'query', query: node.input } }),
        };
      case 'select':
      case 'extend':
      case 'aggregate':
        return this.block(node, place);
      case 'parameter':
        return this.parameter(node, place);
      case 'call':
        this.checkCall(node, place);
    }
    const isOwn = node.kind === 'call' && place.names.sqlFunction(functionName(node));
    const plain = this.facts && !isOwn && plainExpression(node as Expression, this.facts, this.host.settings);
    return plain ? this.visit(plain, place) : this.parts(node, place);
  }

  private unionByName(node: SetOperator, sides: { left: Query; right: Query }, place: Place): Query {
    const { unions, failure } = this.facts as Facts;
    const lists = unions.get(node);
    if (!lists) throw failure ?? refuse('UNION BY NAME, in this place,');
    const [left, right] = [sides.left, sides.right].map((side, i): Query => ({
      kind: 'select',
      distinct: false,
      items: lists[i],
      from: { kind: 'query', query: this.visit(side, place) },
    }));
    return { kind: 'setOperation', operator: 'union', all: node.all, left, right };
  }

  private withStarsExpanded(list: readonly Expression[]): readonly Expression[] {
    const { facts, host } = this;
    return facts
      ? list.flatMap((node) => (isExtendedStar(node) ? starItems(node, facts, host.settings) : [node]))
      : list;
  }

  private parameter(node: Extract<Expression, { kind: 'parameter' }>, { names }: Place): Expression {
    const value = names.parameter(node.key);
    return value ? this.host.parameter(value) : unboundParameter(node);
  }

  private checkCall(node: Call, { names, withs, input }: Place): void {
    const name = functionName(node);
    if (names.sqlFunction(name)) return;
    if (names.userFunction(name))
      refuse(`The JavaScript function \`${name}\``, {
        at: node.at,
        hint: 'Write it in SQL, with CREATE TEMPORARY FUNCTION.',
      });
    checkFunction(node);
    if (!isInferringCall(node)) return;
    const select: Query = {
      kind: 'select',
      distinct: false,
      items: [alias(wrapped(node.args[0]), 'value')],
      from: input,
    };
    this.host.inferFrom(node, {
      query: withs.reduceRight((body: Query, outer) => ({ ...outer, body }), select),
      names,
    });
  }

  /** An item gets the name that it has locally, which its printed text may not give. */
  private nameItem(node: Expression): Expression {
    const name = this.facts?.names.get(node);
    return name === undefined || node.kind === 'alias' || node.kind === 'name' ? node : alias(node, name);
  }

  private block(node: Select | Extract<PipeStep, { items: unknown }>, place: Place): object {
    const { from } = node as Select;
    const items = node.items.map((item) => this.nameItem(item));
    const keys = node.kind === 'aggregate' && node.groupBy;
    const groupBy = keys && {
      ...keys,
      items: keys.items.map((key) =>
        key.kind === 'expression' ? { ...key, expression: this.nameItem(key.expression) } : key,
      ),
    };
    return this.parts({ ...node, items, ...(groupBy && { groupBy }) }, from ? { ...place, input: from } : place);
  }

  private withClause(node: QueryOf<'with'>, place: Place): QueryOf<'with'> {
    const upTo = (count: number): Place =>
      count === 0 ? place : { ...place, withs: [...place.withs, { ...node, tables: node.tables.slice(0, count) }] };
    return {
      ...node,
      tables: node.tables.map((table, i) => this.visit(table, upTo(node.recursive ? i + 1 : i))),
      body: this.visit(node.body, upTo(node.tables.length)),
    };
  }

  /** Without `needsName`, an alias follows. */
  private relation(node: Relation, place: Place, needsName: boolean): Relation {
    const { host } = this;
    const { names } = place;
    if (node.kind === 'file') return this.entry(names.files([node.path], []), place, needsName);
    if (node.kind === 'source') return this.entry(names.source(node.source), place, needsName);
    if (node.kind === 'function') {
      const called = functionName(node.call);
      return isFileFunction(called, names) && !names.sqlFunction(called)
        ? { kind: 'table', name: host.tableName(host.files(node.call, names)) }
        : this.parts(node, place);
    }
    if (node.kind !== 'table') return node.kind === 'query' ? this.parts(node, place) : this.visit(node, place);
    const { name } = node;
    const isAmong = (others: readonly string[]): boolean =>
      name.length === 1 && others.some((other) => sameName(other, name[0], host.settings));
    if (isAmong(commonNames(place))) return node;
    const entry = names.relation(name) ?? pathEntry(name, names);
    return entry
      ? this.entry(entry, place, needsName)
      : { ...node, name: host.serverName(name, names, isAmong(place.hidden)) };
  }

  private entry(entry: CatalogEntry, place: Place, needsName: boolean): Relation {
    const name = entry.qualifier.at(-1);
    if (entry.kind === 'table')
      return named({ kind: 'table', name: this.host.tableName(entry.table) }, needsName ? name : undefined);
    const body: Relation = { kind: 'query', query: this.viewBody(entry, place) };
    return named(body, needsName || entry.columns ? name : undefined, entry.columns);
  }

  private viewBody({ query, names, qualifier }: Extract<CatalogEntry, { kind: 'view' }>, place: Place): Query {
    if (place.views.includes(query)) fail('RECURSIVE_VIEW', `The view ${qualifier.join('.')} reads itself.`);
    const hidden = [...place.hidden, ...commonNames(place)];
    return this.visit(query, { names: names ?? place.names, withs: [], hidden, views: [...place.views, query] });
  }
}
