/** `df.na`: what to do about missing values. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression } from '../parser/ast.js';
import { isFloating, isNumeric, type DataType } from '../types/data-type.js';
import type { Row } from './actions.js';
import { badArgument, checkCount, checkEntries, checkTexts } from './checks.js';
import type { DataFrame } from './data-frame.js';
import type { Frame } from './frame.js';
import { chosenPlaces } from './grouping.js';
import { addressColumns, type Addressed } from './lineage.js';
import { keptAs, mapColumns } from './projection.js';
import { aliasNode, callNode, castNode, columnNode, pipe, selectFrom, valueNode } from './syntax.js';

type Filler = string | number | bigint | boolean;

/** Which rows `na.drop` removes. */
export interface DropOptions {
  /** `any`, the default, removes a row that lacks any of the values; `all`, one that lacks them all. */
  readonly how?: 'any' | 'all';
  /** Keeps the rows that have at least this many values. It overrides `how`. */
  readonly thresh?: number;
  /** The columns to look at, or dotted paths to fields. Default: all. */
  readonly subset?: readonly string[];
}

function suits(value: unknown, type: DataType): boolean {
  return typeof value === 'number' || typeof value === 'bigint' ? isNumeric(type) : typeof value === type.kind;
}

function checkFiller(value: unknown): Filler {
  const fits = ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
  return fits ? (value as Filler) : badArgument('A value of `na`', 'a string, a number or a boolean', value);
}

function withoutNaN({ node, type }: Addressed): Expression {
  return isFloating(type) ? callNode('nanvl', node, { kind: 'literal', value: null, type }) : node;
}

function subsetOf(names: readonly string[] | undefined): string[] | undefined {
  return names === undefined ? undefined : checkTexts(names, 'The name of a column');
}

/** The columns of that name, or else the field at that dotted path. */
async function columnsAt(input: Frame, all: readonly Addressed[], name: string, run: RunOptions): Promise<Addressed[]> {
  const node = name.includes('.') && !(await input.has(name, run)) ? columnNode(name) : undefined;
  if (node?.kind !== 'name' || node.parts.length === 1)
    return (await chosenPlaces(input, [name], run)).map((place) => all[place]);
  const bound = await input.bind(run, selectFrom((await input.tree(run)).query, [node]));
  return [{ ...(await input.host.engine.schemaNow(bound, run)).fields[0], node }];
}

/** Drops, fills and replaces values. NaN counts as missing, as NULL does. */
export class DataFrameNaFunctions {
  readonly #frame: Frame;
  readonly #wrap: <R>(frame: Frame) => DataFrame<R>;

  /** @internal */
  constructor(frame: Frame, wrap: <R>(frame: Frame) => DataFrame<R>) {
    this.#frame = frame;
    this.#wrap = wrap;
  }

  /** Removes the rows that lack values: `drop()`, `drop('all')`, `drop('any', ['a'])` or `drop({ thresh: 2 })`. */
  drop<R = Row>(options: 'any' | 'all' | DropOptions = {}, columns?: readonly string[]): DataFrame<R> {
    if (typeof options !== 'string') checkEntries(options as Record<string, unknown>, 'The options of `drop`');
    const {
      how = 'any',
      thresh,
      subset = columns,
    }: DropOptions = typeof options === 'string' ? { how: options } : options;
    if (how !== 'any' && how !== 'all') badArgument('`how`', "'any' or 'all'", how);
    if (thresh !== undefined) checkCount(thresh, '`thresh`');
    const [input, names] = [this.#frame, subsetOf(subset)];
    return this.#wrap(
      input.derive(async (tree, run) => {
        const { query, columns: all } = await addressColumns(input, run);
        const looked: Addressed[] = names ? [] : all;
        for (const name of names ?? []) looked.push(...(await columnsAt(input, all, name, run)));
        const present = looked.map((column) =>
          callNode('nullif', callNode('isnotnull', withoutNaN(column)), valueNode(false)),
        );
        const count = callNode('size', callNode('array_compact', callNode('array', ...present)));
        const least = valueNode(thresh ?? (how === 'any' ? looked.length : 1));
        const kept = pipe(query, {
          kind: 'where',
          condition: { kind: 'binary', operator: '>=', left: count, right: least },
        });
        if (query === tree.query) return { query: kept, sides: tree.sides, isPure: tree.isPure };
        return {
          query: selectFrom(
            kept,
            all.map((column) => keptAs(column, column.name)),
          ),
          sides: [],
        };
      }),
    );
  }

  /** Puts the value in the columns of its kind (numbers, strings or booleans). An object gives a value for each column. */
  fill<R = Row>(value: Filler | Readonly<Record<string, Filler>>, subset?: readonly string[]): DataFrame<R> {
    const byName = typeof value === 'object' ? checkEntries(value, 'The values') : undefined;
    const fillers = (byName?.map(([, each]) => each) ?? [value]).map(checkFiller);
    const groups = byName?.map(([name]) => [name]) ?? [subsetOf(subset)];
    return this.#change(groups, (column, group) =>
      byName || suits(value, column.type)
        ? callNode('coalesce', withoutNaN(column), castNode(valueNode(fillers[group]), column.type))
        : undefined,
    );
  }

  /** Replaces values in the columns of their kind. Give pairs of old and new values: a `Map`, an array, or for strings an object. */
  replace<R = Row>(
    replacements: Iterable<readonly [Filler, Filler | null]> | Readonly<Record<string, string | null>>,
    subset?: readonly string[],
  ): DataFrame<R> {
    const isList = typeof replacements === 'object' && replacements !== null && Symbol.iterator in replacements;
    const pairs = isList ? [...replacements] : checkEntries(replacements, 'The replacements');
    for (const pair of pairs) checkFiller(Array.isArray(pair) ? pair[0] : badArgument('A replacement', 'a pair', pair));
    return this.#change([subsetOf(subset)], ({ node, type }) => {
      const branches = pairs
        .filter(([old]) => suits(old, type))
        .map(([old, fresh]) => ({ when: valueNode(old), result: castNode(valueNode(fresh), type) }));
      return branches.length === 0 ? undefined : { kind: 'case', operand: node, branches, otherwise: node };
    });
  }

  #change<R>(
    groups: readonly (readonly string[] | undefined)[],
    change: (column: Addressed, group: number) => Expression | undefined,
  ): DataFrame<R> {
    const input = this.#frame;
    return this.#wrap(
      input.derive(async (_, options) => {
        const groupAt = new Map<number, number>();
        for (const [group, names] of groups.entries())
          for (const place of await chosenPlaces(input, names, options)) groupAt.set(place, group);
        return mapColumns(input, options, (column, place) => {
          const group = groupAt.get(place);
          const changed = group === undefined ? undefined : change(column, group);
          return changed && aliasNode(changed, column.name);
        });
      }),
    );
  }
}
