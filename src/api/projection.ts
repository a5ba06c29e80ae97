/** The steps that choose, add, rename and drop columns. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, Name, Query } from '../parser/ast.js';
import { named } from '../planner/analyzer/names.js';
import { quoteName } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { leavesOf } from '../types/leaves.js';
import { expandPatterns } from './column-pattern.js';
import type { Frame, Tree } from './frame.js';
import { addressColumns, qualify, type Addressed } from './lineage.js';
import { widened } from './rows.js';
import { aliased, aliasNode, nameNode, pipe, selectFrom, valueNode } from './syntax.js';

export function aliasesOf(items: readonly Expression[]): string[] {
  return items.flatMap((item) => (item.kind === 'alias' ? item.names : []));
}

/** The names that the items are sure to give. */
export function knownNames(items: readonly Expression[]): string[] {
  return [...aliasesOf(items), ...items.flatMap((item) => (item.kind === 'name' ? item.parts.slice(-1) : []))];
}

/** `query` stands for the input: it is its own, or one that only renames it. */
function projection(input: Frame, tree: Tree, items: readonly Expression[], query: Query = tree.query): Tree {
  const isOwn = query === tree.query;
  const changed = items.filter(
    (item) => !(item.kind === 'alias' && item.operand.kind === 'name' && item.operand.parts.at(-1) === item.names[0]),
  );
  return {
    query: selectFrom(query, items),
    sides: isOwn ? tree.sides : [],
    known: knownNames(items),
    redefined: () => aliasesOf(changed),
    widen: async (extra, options) =>
      selectFrom(isOwn ? await widened(input, extra, options) : query, [...items, ...extra]),
  };
}

export function select(input: Frame, items: readonly Expression[]): Frame {
  return input.derive(async (tree, options) =>
    projection(input, tree, await qualify(await expandPatterns(items, input, options), [input], tree.sides, options)),
  );
}

export function keptAs({ node }: Addressed, name: string): Expression {
  return node.kind === 'name' && node.parts.at(-1) === name ? node : aliasNode(node, name);
}

/** The input with one select item for each column, or none; then `added`. */
export async function mapColumns(
  input: Frame,
  options: RunOptions,
  change: (column: Addressed, index: number) => Expression | readonly Expression[] | undefined,
  added: readonly Expression[] = [],
): Promise<Tree> {
  const { query, columns } = await addressColumns(input, options);
  const items = columns.flatMap((column, index) => change(column, index) ?? keptAs(column, column.name));
  return projection(input, await input.tree(options), [...items, ...added], query);
}

/** The places of the columns that a plain name means. */
export async function placesOf(input: Frame, name: string, options: RunOptions): Promise<number[]> {
  const fields = (await input.columnNames(options)).map((each, index) => ({ name: each, index }));
  return named(fields, name, input.host.engine.config.settings).map(({ index }) => index);
}

export function withColumns(input: Frame, given: readonly (readonly [string, Expression])[]): Frame {
  return input.derive(async (tree, options) => {
    const items = await qualify(
      given.map(([name, node]) => aliasNode(node, name)),
      [input],
      tree.sides,
      options,
    );
    const replacing = new Map<number, Expression>();
    const added: Expression[] = [];
    for (const [i, [name]] of given.entries()) {
      if (given.slice(0, i).some(([other]) => input.isSame(name, other)))
        fail('COLUMN_ALREADY_EXISTS', `More than one new column is named ${quoteName(name)}.`);
      const places = await placesOf(input, name, options);
      for (const place of places) replacing.set(place, items[i]);
      if (places.length === 0) added.push(items[i]);
    }
    const before = await input.columnNames(options);
    if (replacing.size > 0) {
      if (new Set(before).size < before.length)
        return mapColumns(input, options, (_, index) => replacing.get(index), added);
      const kept = before.map((name, index) => replacing.get(index) ?? nameNode(name));
      const replaced = projection(input, tree, [...kept, ...added]);
      return { ...replaced, columnNames: [...kept, ...added].flatMap((item) => knownNames([item])) };
    }
    const extend = (query: Query): Query =>
      added.length === 0 ? query : pipe(query, { kind: 'extend', items: added });
    const names = aliasesOf(added);
    return {
      query: extend(tree.query),
      sides: tree.sides,
      known: [...before, ...names],
      columnNames: [...before, ...names],
      redefined: () => names,
      widen: async (extra, later) => extend(await widened(input, extra, later)),
    };
  });
}

/** A name that no column has is passed over, as in Spark. */
export function renameColumns(input: Frame, pairs: readonly (readonly [string, string])[]): Frame {
  return input.derive(async (tree, options) => {
    const { settings } = input.host.engine.config;
    const columns = (await input.fields(options)).map(({ name }) => ({ name }));
    for (const [old, name] of pairs) for (const column of named(columns, old, settings)) column.name = name;
    return columns.length === 0
      ? tree
      : mapColumns(input, options, (column, index) => keptAs(column, columns[index].name));
  });
}

/** A string is a whole name, dots and all. What is no column is passed over. */
export function drop(input: Frame, targets: readonly (string | Expression)[]): Frame {
  return input.derive(async (tree, options) => {
    const places = new Set<number>();
    const qualified: Name[] = [];
    const nodes = await expandPatterns(
      targets.filter((target) => typeof target !== 'string'),
      input,
      options,
    );
    const names = targets.filter((target) => typeof target === 'string');
    for (const target of [...names, ...(await qualify(nodes, [input], tree.sides, options))]) {
      const parts = typeof target === 'string' ? [target] : target.kind === 'name' ? target.parts : [];
      const side = parts.length === 2 ? tree.sides.find(({ alias }) => input.isSame(alias, parts[0])) : undefined;
      if (side && (await side.frame.has(parts[1], options)) && (await input.has(parts[1], options)))
        qualified.push(parts);
      const found = parts.length === 1 ? await placesOf(input, parts[0], options) : [];
      if (typeof target !== 'string' && found.length > 1)
        fail('AMBIGUOUS_REFERENCE', `More than one column is named ${quoteName(parts[0])}.`, {
          hint: 'To drop them all, give the name as a string.',
        });
      for (const place of found) places.add(place);
    }
    const kept =
      places.size === 0
        ? { ...tree, redefined: undefined }
        : await mapColumns(input, options, (_, index) => (places.has(index) ? [] : undefined));
    if (qualified.length === 0) return kept;
    return {
      query: selectFrom(kept.query, [{ kind: 'star', target: [], except: qualified, deep: false }]),
      sides: kept.sides,
    };
  });
}

function subscript(base: Expression, name: string): Expression {
  return { kind: 'subscript', base, index: valueNode(name) };
}

/** What `**` gives, in SQL that Spark reads too. */
export function flatten(input: Frame): Frame {
  return input.derive((_, options) =>
    mapColumns(input, options, ({ node, name, type }) =>
      type.kind === 'struct'
        ? leavesOf(name, node, type, subscript).map((leaf) => aliasNode(leaf.value, leaf.name))
        : undefined,
    ),
  );
}

export function toDF(input: Frame, names: readonly string[]): Frame {
  return input.derive(async (tree, options) => {
    const fields = await input.fields(options);
    if (names.length !== fields.length)
      fail(
        'ASSIGNMENT_ARITY_MISMATCH',
        `The DataFrame has ${fields.length} column(s), but toDF was given ${names.length} name(s).`,
      );
    const moved = names.filter((name, i) => name !== fields[i].name);
    return { query: aliased(tree.query, '_columns', names), sides: [], redefined: () => moved };
  });
}

export function alias(input: Frame, name: string): Frame {
  return input.derive(({ query }, _, frame) => ({
    query: aliased(query, name),
    sides: [{ alias: name, frame, isGiven: true }],
    isPure: true,
  }));
}
