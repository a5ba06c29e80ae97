/** The steps that keep, order or cut rows and leave the columns as they are. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, PipeStep, Query, SortItem } from '../parser/ast.js';
import { functionName } from '../planner/analyzer/function-name.js';
import { findFunction } from '../functions/registry.js';
import type { Frame, Tree } from './frame.js';
import { qualify } from './lineage.js';
import { aliasNode, bare, castNode, nameNode, pipe, rewriteExpressions, selectFrom, STAR } from './syntax.js';

/** The column that a name starts with. */
function columnPart(node: Expression, frame: Frame, { sides }: Tree): string[] {
  if (node.kind !== 'name') return [];
  const isQualified = node.parts.length > 1 && sides.some(({ alias }) => frame.isSame(alias, node.parts[0]));
  return node.parts.slice(0, isQualified ? 2 : 1);
}

/** Whether the frame lacks a column that an earlier one has, and could be made to pass it on. */
async function hasDropped(frame: Frame, name: string, options: RunOptions): Promise<boolean> {
  const tree = await frame.tree(options);
  if (!tree.widen || tree.known?.includes(name) || (await frame.has(name, options))) return false;
  const [input] = frame.inputs;
  return !tree.isAggregate && ((await input.has(name, options)) || hasDropped(input, name, options));
}

function isAggregateCall(node: Expression, { host }: Frame): boolean {
  if (node.kind !== 'call' || node.over !== undefined) return false;
  const name = functionName(node);
  return (host.engine.catalog.userFunctions.get(name) ?? findFunction(name))?.kind === 'aggregate';
}

/** The frame's query, made to give those of these columns that it dropped. */
export async function widened(frame: Frame, extra: readonly Expression[], options: RunOptions): Promise<Query> {
  const tree = await frame.tree(options);
  const missing: Expression[] = [];
  for (const node of extra) {
    if (node.kind !== 'name' || (await hasDropped(frame, node.parts[node.parts.length - 1], options)))
      missing.push(node);
  }
  return tree.widen && missing.length > 0 ? tree.widen(missing, options) : tree.query;
}

/** As in Spark, the step may use columns that the input has dropped, and aggregates that it does not give. */
async function reachingBack(input: Frame, tree: Tree, written: PipeStep, options: RunOptions): Promise<Tree> {
  const extra = new Map<string, Expression>();
  const names: string[][] = [];
  const isGrouped = tree.isAggregate === true;
  const step = rewriteExpressions(await qualify(written, [input], tree.sides, options), (node) => {
    if (node.kind === 'name') names.push(columnPart(node, input, tree));
    if (!isGrouped || !isAggregateCall(node, input)) return undefined;
    const name = `_aggregate${extra.size}`;
    extra.set(name, aliasNode(node, name));
    return nameNode(name);
  });
  for (const parts of names) {
    const name = parts[parts.length - 1];
    if (await hasDropped(input, name, options)) extra.set(name, nameNode(...parts));
  }
  if (extra.size === 0 || !tree.widen) return keepingColumns(input, tree, step);
  const wide = pipe(await tree.widen([...extra.values()], options), step);
  const except = [...extra.keys()].map((name) => [name]);
  return {
    query: selectFrom(wide, [{ kind: 'star', target: [], except, deep: false }]),
    sides: tree.sides,
    known: tree.known,
  };
}

function keepingColumns(input: Frame, { query, sides, isPure, known, widen }: Tree, step: PipeStep): Tree {
  return {
    query: pipe(query, step),
    sides,
    isPure,
    known,
    widen: widen && (async (extra, options) => pipe(await widened(input, extra, options), step)),
  };
}

export function filter(input: Frame, condition: Expression): Frame {
  return input.derive((tree, options) =>
    reachingBack(input, tree, { kind: 'where', condition: bare(condition) }, options),
  );
}

/** A constant stays one: SQL would take a whole number for the place of a column. */
export function notOrdinal(node: Expression): Expression {
  return node.kind === 'literal' && node.type.kind === 'int' ? castNode(node, node.type) : node;
}

export function orderBy(input: Frame, items: readonly SortItem[]): Frame {
  const step: PipeStep = {
    kind: 'result',
    orderBy: items.map((item) => ({ ...item, expression: notOrdinal(item.expression) })),
  };
  return input.derive((tree, options) => reachingBack(input, tree, step, options));
}

/** For LIMIT, OFFSET and TABLESAMPLE. */
export function cut(input: Frame, step: PipeStep): Frame {
  return input.derive((tree) => keepingColumns(input, tree, step));
}

export function distinct(input: Frame): Frame {
  return input.derive(({ query, sides, isPure }) => ({
    query: pipe(query, { kind: 'select', distinct: true, items: [STAR] }),
    sides,
    isPure,
  }));
}
