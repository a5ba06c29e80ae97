/** Joins and set operations. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Expression, JoinType, Query, Relation, SetOperator } from '../parser/ast.js';
import { named } from '../planner/analyzer/names.js';
import { memoryTable } from '../sources/memory.js';
import {
  asNullable,
  quoteName,
  sameType,
  structType,
  type DataType,
  type Field,
  type StructType,
} from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import { didYouMean } from '../types/suggest.js';
import { badArgument } from './checks.js';
import { Frame, tableTree, type Side, type Tree } from './frame.js';
import { qualify } from './lineage.js';
import { aliased, aliasNode, bare, callNode, nameNode, pipe, selectFrom, valueNode } from './syntax.js';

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

interface Matching {
  readonly settings: Settings;
  readonly allowMissing: boolean;
}

export function unionByName(left: Frame, right: Frame, allowMissing: boolean): Frame {
  return combined(left, right, async (options) => {
    const matching = { settings: left.host.engine.config.settings, allowMissing };
    const sides = [await left.fields(options), await right.fields(options)];
    const fields = mergeFields(sides[0], sides[1], matching);
    const arranged = (query: Query, own: readonly Field[]): Query => {
      const items = arrange((name) => nameNode(name), own, fields, matching, 0);
      const isInPlace = items.every(({ kind }, i) => kind === 'name' && own[i]?.name === fields[i].name);
      return isInPlace
        ? query
        : selectFrom(
            query,
            items.map((item, i) => aliasNode(item, fields[i].name)),
          );
    };
    const union = ([ours, theirs]: readonly Query[]): Query => ({
      kind: 'setOperation',
      operator: 'union',
      all: true,
      left: arranged(ours, sides[0]),
      right: arranged(theirs, sides[1]),
    });
    return {
      query: union([(await left.tree(options)).query, (await right.tree(options)).query]),
      outline: union(sides.map((own) => tableTree(memoryTable('outline', structType(own), [])).query)),
    };
  });
}

function counterpart(fields: readonly Field[], name: string, { settings }: Matching): Field | undefined {
  const found = named(fields, name, settings);
  return found.length > 1
    ? fail('COLUMN_ALREADY_EXISTS', `More than one column is named ${quoteName(name)}.`)
    : found[0];
}

/** The left side's fields, then those that only the right has. Only their names and nesting count. */
function mergeFields(ours: readonly Field[], theirs: readonly Field[], matching: Matching): Field[] {
  const matches = ours.map(({ name }) => counterpart(theirs, name, matching));
  const added = theirs.filter((each) => !matches.includes(each));
  const lone = ours.find((_, i) => !matches[i]) ?? added[0];
  if (lone && !matching.allowMissing) {
    const nearest = didYouMean(
      lone.name,
      (added.includes(lone) ? ours : added).map(({ name }) => name),
    );
    fail('UNRESOLVED_COLUMN_AMONG_FIELD_NAMES', `Only one side of the union has ${quoteName(lone.name)}.`, {
      hint: `${nearest ? `${nearest} ` : ''}To fill missing columns with NULL, pass allowMissingColumns.`,
    });
  }
  return [
    ...ours.map((each, i) => ({ ...each, type: mergeTypes(each.type, matches[i]?.type ?? each.type, matching) })),
    ...added,
  ];
}

function mergeTypes(ours: DataType, theirs: DataType, matching: Matching): DataType {
  if (ours.kind === 'struct' && theirs.kind === 'struct')
    return { ...ours, fields: mergeFields(ours.fields, theirs.fields, matching) };
  return ours.kind === 'array' && theirs.kind === 'array'
    ? { ...ours, element: mergeTypes(ours.element, theirs.element, matching) }
    : ours;
}

function arrange(
  read: (name: string) => Expression,
  own: readonly Field[],
  wanted: readonly Field[],
  matching: Matching,
  depth: number,
): Expression[] {
  return wanted.map(({ name, type }) => {
    const found = counterpart(own, name, matching);
    return found
      ? reshape(read(found.name), found, type, matching, depth)
      : { kind: 'literal', value: null, type: asNullable(type) };
  });
}

function reshape(
  node: Expression,
  { type, nullable }: Omit<Field, 'name'>,
  wanted: DataType,
  matching: Matching,
  depth: number,
): Expression {
  if (sameType(type, wanted) || type.kind !== wanted.kind) return node;
  if (type.kind === 'array' && wanted.kind === 'array') {
    const param = `_item${depth}`;
    const body = reshape(
      nameNode(param),
      { type: type.element, nullable: type.containsNull },
      wanted.element,
      matching,
      depth + 1,
    );
    return body.kind === 'name' ? node : callNode('transform', node, { kind: 'lambda', params: [param], body });
  }
  if (type.kind !== 'struct') return node;
  const { fields } = wanted as StructType;
  const values = arrange(
    (name) => ({ kind: 'subscript', base: node, index: valueNode(name) }),
    type.fields,
    fields,
    matching,
    depth,
  );
  const struct = callNode('named_struct', ...values.flatMap((value, i) => [valueNode(fields[i].name), value]));
  return nullable ? { kind: 'case', branches: [{ when: callNode('isnotnull', node), result: struct }] } : struct;
}
