/** Joins and set operations. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, JoinType, Query, Relation, SetOperator } from '../parser/ast.js';
import { alignByName } from '../planner/analyzer/by-name.js';
import { memoryTable } from '../sources/memory.js';
import { structType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { badArgument } from './checks.js';
import { Frame, tableTree, type Side, type Tree } from './frame.js';
import { qualify } from './lineage.js';
import { aliased, bare, pipe, selectFrom } from './syntax.js';

const JOIN_TYPES = new Map<string, JoinType>([
  ['inner', 'inner'],
  ['cross', 'cross'],
  ['outer', 'full'],
  ['full', 'full'],
  ['fullouter', 'full'],
  ['left', 'left'],
  ['leftouter', 'left'],
  ['right', 'right'],
  ['rightouter', 'right'],
  ['semi', 'semi'],
  ['leftsemi', 'semi'],
  ['anti', 'anti'],
  ['leftanti', 'anti'],
]);

export function joinType(how: string): JoinType {
  const type = JOIN_TYPES.get(String(how).toLowerCase().replaceAll('_', ''));
  return type ?? badArgument('The type of a join', 'inner, cross, left, right, full, semi or anti', how);
}

function checkOneSession(left: Frame, right: Frame): void {
  if (left.host !== right.host) fail('INVALID_ARGUMENT', 'The two DataFrames belong to different sessions.');
}

interface Operand {
  readonly query: Query;
  /** The alias to put on it, unless it keeps those that it has. */
  readonly alias?: string;
  readonly sides: readonly Side[];
  readonly isPure: boolean;
}

/** Gives one side of a join a name, by which `df.col('x')` can later be told from the other side's `x`. */
async function operand(frame: Frame, taken: readonly Side[], options: RunOptions): Promise<Operand> {
  const { query, sides, isPure = false } = await frame.tree(options);
  const isFree = (name: string): boolean => !taken.some(({ alias }) => frame.isSame(alias, name));
  if (sides.length > 1 && sides.every(({ alias }) => isFree(alias))) {
    const repeats = async (): Promise<boolean> => {
      const fields = await frame.fields(options);
      return new Set(fields.map(({ name }) => name.toLowerCase())).size < fields.length;
    };
    if (isPure || sides.some(({ isGiven }) => isGiven) || (await repeats())) return { query, sides, isPure };
  }
  const given = sides.length === 1 && sides[0].isGiven && isFree(sides[0].alias) ? sides[0].alias : undefined;
  let number = 1;
  while (!isFree(`_side${number}`)) number++;
  const alias = given ?? `_side${number}`;
  return { query, alias, sides: [{ alias, frame, isGiven: given !== undefined }], isPure: true };
}

export function join(left: Frame, right: Frame, type: JoinType, on?: Expression, using?: readonly string[]): Frame {
  checkOneSession(left, right);
  return new Frame(left.host, [left, right], async (options) => {
    const ours = await operand(left, [], options);
    const theirs = await operand(right, ours.sides, options);
    const sides = [...ours.sides, ...theirs.sides];
    const inner: Relation = { kind: 'query', query: theirs.query };
    const query = pipe(ours.alias === undefined ? ours.query : aliased(ours.query, ours.alias), {
      kind: 'join',
      type: type === 'cross' && (on ?? using) ? 'inner' : type,
      right:
        theirs.alias === undefined
          ? inner
          : { kind: 'step', input: inner, step: { kind: 'as', alias: { name: theirs.alias } } },
      lateral: false,
      natural: false,
      on: on && (await qualify(bare(on), [left, right], sides, options)),
      using,
    });
    // The one column of a USING join is not that of a side which may be missing.
    const isOptional = (input: Frame): boolean => type === 'full' || type === (input === left ? 'right' : 'left');
    return {
      query,
      sides: type === 'semi' || type === 'anti' ? ours.sides : sides,
      isPure: ours.isPure && theirs.isPure && !(using && isOptional(left)),
      redefined: (input) => (using && isOptional(input) ? using : []),
    };
  });
}

function combined(
  left: Frame,
  right: Frame,
  build: (options: RunOptions) => Promise<Pick<Tree, 'query' | 'outline'>>,
): Frame {
  checkOneSession(left, right);
  // The columns are the left side's, so the right is no part of the lineage.
  return new Frame(left.host, [left], async (options) => ({ ...(await build(options)), sides: [] }));
}

export function setOperation(left: Frame, right: Frame, operator: SetOperator['operator'], all: boolean): Frame {
  return combined(left, right, async (options) => {
    const [ours, theirs] = [await left.tree(options), await right.tree(options)];
    return { query: { kind: 'setOperation', left: ours.query, right: theirs.query, operator, all } };
  });
}

export function unionByName(left: Frame, right: Frame, allowMissing: boolean): Frame {
  return combined(left, right, async (options) => {
    const matching = { settings: left.host.engine.config.settings, allowMissing };
    const sides = [await left.fields(options), await right.fields(options)];
    const lists = alignByName(sides[0], sides[1], matching);
    const arranged = (query: Query, side: number): Query => {
      const isInPlace = lists[side].every(
        (item, i) => item.operand.kind === 'name' && sides[side][i]?.name === item.names[0],
      );
      return isInPlace ? query : selectFrom(query, lists[side]);
    };
    const union = ([ours, theirs]: readonly Query[]): Query => ({
      kind: 'setOperation',
      operator: 'union',
      all: true,
      left: arranged(ours, 0),
      right: arranged(theirs, 1),
    });
    return {
      query: union([(await left.tree(options)).query, (await right.tree(options)).query]),
      outline: union(sides.map((own) => tableTree(memoryTable('outline', structType(own), [])).query)),
    };
  });
}
