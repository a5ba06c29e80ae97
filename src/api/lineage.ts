/** Turns `df.col('x')`, and a column's place in a frame, into names that SQL can resolve. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, Name, Query } from '../parser/ast.js';
import { quoteName, type Field } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Frame, Host, Side } from './frame.js';
import { aliased, nameNode, rewriteExpressions } from './syntax.js';

/** The frame that a name or a star was taken from. */
const owners = new WeakMap<Expression, Frame>();

/** The key under which a call of a `udf` holds what makes the function known to a session. Copies of the node keep it. */
export const REGISTER = Symbol.for('jsql.register');

export function ownedBy(node: Expression, frame: Frame): Expression {
  owners.set(node, frame);
  return node;
}

/** The shortest line of frames from `frame` back to `ancestor`, with both. */
function lineTo(frame: Frame, ancestor: Frame): Frame[] | undefined {
  const reachedFrom = new Map<Frame, Frame | undefined>([[frame, undefined]]);
  for (const each of reachedFrom.keys()) {
    if (each !== ancestor) {
      for (const input of each.inputs) if (!reachedFrom.has(input)) reachedFrom.set(input, each);
      continue;
    }
    const line: Frame[] = [];
    for (let at: Frame | undefined = each; at; at = reachedFrom.get(at)) line.unshift(at);
    return line;
  }
  return undefined;
}

async function checkKept(line: readonly Frame[], name: string | undefined, options: RunOptions): Promise<void> {
  for (let i = 0; name !== undefined && i + 1 < line.length; i++) {
    const { redefined } = await line[i].ownTree(options);
    if (!redefined?.(line[i + 1]).some((other) => line[i].isSame(name, other))) continue;
    fail(
      'MISSING_ATTRIBUTES',
      `The column ${quoteName(name)} was taken from an earlier DataFrame, and has since been replaced.`,
      {
        hint: `For the column that now has this name, write col('${name}').`,
      },
    );
  }
}

/** The qualifier that makes a name mean the owner's column, in a clause that reads `inputs`. */
async function qualifierOf(
  owner: Frame,
  name: string | undefined,
  inputs: readonly Frame[],
  sides: readonly Side[],
  options: RunOptions,
): Promise<Name> {
  const shown = quoteName(name ?? '*');
  const found = (sides.length > 1 ? sides : [])
    .flatMap(({ alias, frame }) => {
      const line = lineTo(frame, owner);
      return line ? [{ alias, line }] : [];
    })
    .sort((a, b) => a.line.length - b.line.length);
  if (found.length > 1 && (found[0].line.length > 1 || found[1].line.length === 1)) {
    fail('AMBIGUOUS_COLUMN_REFERENCE', `The column ${shown} comes from a DataFrame that is on both sides of a join.`, {
      hint: "Give the sides names with alias('a') and alias('b'), and write col('a.x').",
    });
  }
  const line =
    found[0]?.line ??
    inputs.map((input) => lineTo(input, owner)).find(Boolean) ??
    fail('CANNOT_RESOLVE_DATAFRAME_COLUMN', `The column ${shown} comes from a DataFrame that this one is not made of.`);
  await checkKept(line, name, options);
  if (found.length > 0) return [found[0].alias];
  // The owner may itself be a join, whose sides are still known by their names.
  const inner = await owner.tree(options);
  if (name === undefined || !inner.isPure || (inputs.length === 1 && sides.length === inner.sides.length)) return [];
  for (const side of inner.sides)
    if (sides.includes(side) && (await side.frame.has(name, options))) return [side.alias];
  return [];
}

/** The syntax, with every column that belongs to a frame named so that it means that frame's. */
export async function qualify<T>(
  syntax: T,
  inputs: readonly Frame[],
  sides: readonly Side[],
  options: RunOptions,
): Promise<T> {
  const owned = new Set<Expression>();
  rewriteExpressions(syntax, (node) => {
    if (owners.has(node)) owned.add(node);
    if (REGISTER in node) (node[REGISTER] as (host: Host) => void)(inputs[0].host);
    return undefined;
  });
  const changed = new Map<Expression, Expression>();
  for (const node of owned) {
    if (node.kind !== 'name' && node.kind !== 'star') continue;
    const parts = node.kind === 'name' ? node.parts : node.target;
    const owner = owners.get(node) as Frame;
    const isQualified =
      parts.length > (node.kind === 'name' ? 1 : 0) && sides.some(({ alias }) => owner.isSame(alias, parts[0]));
    if (isQualified && !(await owner.has(parts[0], options))) continue;
    const full = [...(await qualifierOf(owner, parts[0], inputs, sides, options)), ...parts];
    changed.set(node, node.kind === 'name' ? { ...node, parts: full } : { ...node, target: full });
  }
  return changed.size === 0 ? syntax : rewriteExpressions(syntax, (node) => changed.get(node));
}

export interface Addressed extends Field {
  readonly node: Expression;
}

/** A way to name each column of a frame, also where names repeat. That may take another query than the frame's own. */
export async function addressColumns(
  frame: Frame,
  options: RunOptions,
): Promise<{ query: Query; columns: Addressed[] }> {
  const [{ query, sides }, fields] = [await frame.tree(options), await frame.fields(options)];
  const places = new Map<string, number[]>();
  fields.forEach(({ name }, index) => places.set(name, [...(places.get(name) ?? []), index]));
  const columns = fields.map((each): Addressed => ({ ...each, node: nameNode(each.name) }));
  const repeated = [...places].filter(([, indexes]) => indexes.length > 1);
  const isRepeated = new Set(repeated.flatMap(([, indexes]) => indexes));
  const { isPure } = await frame.tree(options);
  for (const [name, indexes] of repeated) {
    const holders: Side[] = [];
    for (const side of isPure ? sides : []) if (await side.frame.has(name, options)) holders.push(side);
    if (holders.length === indexes.length) {
      indexes.forEach((index, i) => (columns[index] = { ...fields[index], node: nameNode(holders[i].alias, name) }));
      continue;
    }
    const names = fields.map((each, index) => (isRepeated.has(index) ? `_column${index}` : each.name));
    return {
      query: aliased(query, '_columns', names),
      columns: fields.map((each, i) => ({ ...each, node: nameNode(names[i]) })),
    };
  }
  return { query, columns };
}
