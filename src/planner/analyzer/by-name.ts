/** Lines up the two sides of a union by the names of their columns and nested fields, as two select lists. */
import type { Expression, ExpressionOf } from '../../parser/ast.js';
import {
  asNullable,
  isUntyped,
  quoteName,
  sameType,
  STRING,
  type DataType,
  type Field,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { didYouMean } from '../../types/suggest.js';
import { named } from './names.js';

export interface Matching {
  readonly settings: Settings;
  /** Whether what one side lacks is NULL there. Otherwise it is an error. */
  readonly allowMissing: boolean;
}

const nameNode = (name: string): Expression => ({ kind: 'name', parts: [name] });
const textNode = (value: string): Expression => ({ kind: 'literal', value, type: STRING });
const callNode = (name: string, ...args: Expression[]): Expression => ({ kind: 'call', name: [name], args });
const nullNode = (type: DataType): Expression => ({ kind: 'literal', value: null, type: asNullable(type) });

/** A select list for each side. Both give the same columns and nested fields, in the same order. */
export function alignByName(
  left: readonly Field[],
  right: readonly Field[],
  matching: Matching,
): ExpressionOf<'alias'>[][] {
  const fields = mergeFields(left, right, matching);
  return [left, right].map((own) =>
    arrange(nameNode, own, fields, matching, 0).map((operand, i) => ({
      kind: 'alias',
      operand,
      names: [fields[i].name],
    })),
  );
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
  if (ours.kind === 'map' && theirs.kind === 'map')
    return { ...ours, value: mergeTypes(ours.value, theirs.value, matching) };
  if (isUntyped(ours) && theirs.kind !== 'void') return theirs;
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
    return found ? reshape(read(found.name), found, type, matching, depth) : nullNode(type);
  });
}

function reshape(
  node: Expression,
  { type, nullable }: Omit<Field, 'name'>,
  wanted: DataType,
  matching: Matching,
  depth: number,
): Expression {
  if (isUntyped(type) && wanted.kind !== 'string' && wanted.kind !== 'void') return nullNode(wanted);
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
  if (type.kind === 'map' && wanted.kind === 'map') {
    const params = [`_key${depth}`, `_item${depth}`];
    const value = { type: type.value, nullable: type.valueContainsNull };
    const body = reshape(nameNode(params[1]), value, wanted.value, matching, depth + 1);
    return body.kind === 'name' ? node : callNode('transform_values', node, { kind: 'lambda', params, body });
  }
  if (type.kind !== 'struct' || wanted.kind !== 'struct') return node;
  const { fields } = wanted;
  const values = arrange(
    (name) => ({ kind: 'subscript', base: node, index: textNode(name) }),
    type.fields,
    fields,
    matching,
    depth,
  );
  const struct = callNode('named_struct', ...values.flatMap((value, i) => [textNode(fields[i].name), value]));
  return nullable ? { kind: 'case', branches: [{ when: callNode('isnotnull', node), result: struct }] } : struct;
}
