/** A DataFrame as SQL text. */
import type { Engine } from '../session/engine.js';
import type { Source } from '../session/names.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, ExpressionOf, Query, Relation } from '../parser/ast.js';
import { printQuery } from '../parser/print.js';
import type { SourceSpec } from '../sources/open.js';
import { typeSql } from '../types/data-type.js';
import { unsupported } from '../types/errors.js';
import { toRows } from '../vectors/read.js';
import { aliasNode, callNode, pipe, rewrite, valueNode } from './syntax.js';

const MAX_ROWS = 10_000;

function sourceIn(node: { readonly kind: string }): Source | undefined {
  const query = node as Query;
  return query.kind === 'from' && query.relation.kind === 'source' ? (query.relation.source as Source) : undefined;
}

function filesQuery({ format, paths = [], options, schema }: SourceSpec): Query {
  if (format.toLowerCase() !== 'json')
    unsupported(`Writing SQL for the format ${format}`, {
      hint: 'Register the frame as a view, and use session.table.',
    });
  const named = [...options, ...(schema ? [['schema', typeSql(schema)]] : [])].map(([name, value]) => ({
    name,
    value: valueNode(value),
  }));
  const relation: Relation =
    paths.length === 1 && named.length === 0
      ? { kind: 'table', name: ['json', paths[0]] }
      : { kind: 'function', call: { ...callNode('read_json', ...paths.map(valueNode)), named } };
  return { kind: 'from', relation };
}

async function valuesQuery(bound: BoundQuery, engine: Engine, options: RunOptions): Promise<Query> {
  const { schema, batches } = await engine.runNow(bound, options);
  const types = schema.fields.map(({ type }) => type);
  const rows: Expression[] = [];
  for await (const batch of batches) {
    for (const row of toRows(batch)) {
      const cells = row.map((value, i): Expression => ({ kind: 'literal', value, type: types[i] }));
      // VALUES would take a lone struct for a whole row.
      rows.push(
        cells.length === 1 && types[0].kind === 'struct'
          ? callNode('struct', cells[0])
          : cells.length === 1
            ? cells[0]
            : { kind: 'row', items: cells },
      );
    }
    if (rows.length > MAX_ROWS)
      unsupported(`Writing SQL for more than ${MAX_ROWS} rows that are held in memory`, {
        hint: 'Register the frame as a view, and use session.table.',
      });
  }
  if (rows.length === 0) {
    const items = schema.fields.map(({ name, type }) => aliasNode({ kind: 'literal', value: null, type }, name));
    return pipe({ kind: 'select', distinct: false, items }, { kind: 'result', limit: valueNode(0) });
  }
  const alias = { name: '_rows', columns: schema.fields.map(({ name }) => name) };
  return { kind: 'from', relation: { kind: 'step', input: { kind: 'values', rows }, step: { kind: 'as', alias } } };
}

/** The query with its parameters and sources written out. Views that it names stay names. */
async function selfContained({ query, names }: BoundQuery, engine: Engine, options: RunOptions): Promise<Query> {
  const leaves = new Map<object, Source>();
  rewrite(query, (node) => {
    const source = sourceIn(node);
    return source && leaves.set(node, source);
  });
  const written = new Map<object, Query>();
  for (const [node, source] of leaves) {
    const entry = source.entry();
    if (entry.kind === 'view')
      written.set(node, await selfContained({ query: entry.query, names: entry.names ?? names }, engine, options));
    else
      written.set(
        node,
        source.spec ? filesQuery(source.spec) : await valuesQuery({ query: node as Query, names }, engine, options),
      );
  }
  return rewrite(query, (node) =>
    node.kind === 'parameter' ? names.parameter((node as ExpressionOf<'parameter'>).key) : written.get(node),
  );
}

export async function toSql(bound: BoundQuery, engine: Engine, options: RunOptions): Promise<string> {
  return printQuery(await selfContained(bound, engine, options));
}
