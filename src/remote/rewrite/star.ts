/** `**` and `* REPLACE`, spelt out column by column. */
import type { Expression, Name, Star } from '../../parser/ast.js';
import { fieldIndex, matchBinding, type Match } from '../../planner/analyzer/names.js';
import type { Field, StructType } from '../../types/data-type.js';
import { leavesOf } from '../../types/leaves.js';
import type { Settings } from '../../types/settings.js';
import { refuse } from '../refuse.js';
import { unknown } from './expressions.js';
import type { Facts } from './facts.js';
import { alias, namedStruct, unlessNull } from './nodes.js';
import { fieldAt } from './structs.js';

interface Change {
  readonly fields: Name;
  readonly value: Expression;
}

export function isExtendedStar(node: Expression | undefined): node is Star {
  return node?.kind === 'star' && (node.deep || node.replace !== undefined);
}

export function starItems(star: Star, facts: Facts, settings: Settings): Expression[] {
  const columns = facts.stars.get(star) ?? unknown(facts, star.deep ? '`**`' : '`* REPLACE`', star);
  const fold = (name: string): string => (settings.caseSensitive ? name : name.toLowerCase());
  const counts = new Map<string, number>();
  for (const { name } of columns) counts.set(fold(name), (counts.get(fold(name)) ?? 0) + 1);
  const changes = (star.replace ?? []).map(({ value, target }) => ({
    ...(matchBinding(columns, target, settings) as Match),
    value,
  }));
  if (star.replace && star.deep) refuse('`** REPLACE`', { at: star.at });
  return columns.flatMap((column) => {
    const { name, qualifier, expr } = column;
    const owner = star.target.length === 0 && counts.get(fold(name)) !== 1 ? qualifier.slice(-1) : star.target;
    if (star.deep) {
      const leaves = leavesOf(name, [...owner, name], expr.type, (parts, field) => [...parts, field]);
      return leaves.map((leaf) => alias({ kind: 'name', parts: leaf.value }, leaf.name));
    }
    if (expr.kind !== 'column' && expr.kind !== 'field' && star.except.some((each) => each.length > 1))
      refuse('`* REPLACE` beside EXCEPT of a nested field', { at: star.at });
    const old: Expression = { kind: 'name', parts: [...owner, name] };
    const own = changes.filter(({ binding }) => binding === column);
    return own.length === 0 ? [old] : [alias(replaced(old, expr, own, settings), name)];
  });
}

function replaced(
  old: Expression,
  held: Omit<Field, 'name'>,
  changes: readonly Change[],
  settings: Settings,
): Expression {
  if (changes.length === 0) return old;
  if (changes[0].fields.length === 0) return changes[0].value;
  const type = held.type as StructType;
  const struct = namedStruct(
    type.fields.map((field, index) => {
      const inner = changes
        .filter(({ fields }) => fieldIndex(type, fields[0], settings) === index)
        .map(({ fields, value }) => ({ fields: fields.slice(1), value }));
      return [field.name, replaced(fieldAt(old, type, index), field, inner, settings)];
    }),
  );
  return held.nullable ? unlessNull(old, struct) : struct;
}
