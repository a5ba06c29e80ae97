/**
 * The conditions that a query's text puts directly on a table. They are known before the table's schema is, so a table
 * can leave out the files that they rule out. Whatever is not plainly such a condition is passed over.
 */
import type { Expression, Query, Relation } from '../parser/ast.js';
import { DATE, type DataType } from '../types/data-type.js';
import { parseDate } from '../types/datetime/text.js';
import type { Value } from '../types/value.js';
import type { Names } from './catalog.js';
import type { Condition } from './table.js';

const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** The relation that a WHERE reads, if it reads just one, with the conditions on its columns. */
export function conditionsOf(query: Query, names: Names): [Relation, Condition[]] | undefined {
  const [from, where] = fromAndWhere(query);
  if (!from || !where) return undefined;
  const isAliased = from.kind === 'step' && from.step.kind === 'as' && !from.step.alias.columns;
  const relation = isAliased ? from.input : from;
  const qualifier = from.kind === 'step' && from.step.kind === 'as' ? from.step.alias.name : undefined;
  const conditions: Condition[] = [];
  const add = (subject: Expression, test: Condition['test'], operands: readonly Expression[]): void => {
    const column =
      subject.kind === 'name'
        ? subject.parts.slice(subject.parts.length === 2 && subject.parts[0] === qualifier ? 1 : 0)
        : [];
    const values = operands.flatMap((operand) => constantOf(operand, names) ?? []);
    if (column.length === 1 && values.length === operands.length) conditions.push({ column: column[0], test, values });
  };
  for (let waiting = [where], node; (node = waiting.pop());) {
    if (node.kind === 'inList' && !node.negated) add(node.operand, '=', node.list);
    else if (node.kind === 'between' && !node.negated) {
      add(node.operand, '>=', [node.low]);
      add(node.operand, '<=', [node.high]);
    } else if (node.kind === 'binary' && node.operator === 'and') waiting.push(node.left, node.right);
    else if (node.kind === 'binary' && node.operator in MIRRORED) {
      const test = node.operator as Condition['test'];
      add(node.left, test, [node.right]);
      add(node.right, MIRRORED[test], [node.left]);
    }
  }
  return [relation, conditions];
}

function fromAndWhere(query: Query): [Relation?, Expression?] {
  if (query.kind === 'select') return [query.from, query.where];
  const isFiltered = query.kind === 'pipe' && query.step.kind === 'where' && query.input.kind === 'from';
  return isFiltered ? [query.input.relation, query.step.condition] : [];
}

function constantOf(node: Expression, names: Names): { value: Value; type: DataType } | undefined {
  if (node.kind === 'typedLiteral')
    return node.type === 'date' ? { value: parseDate(node.text) ?? null, type: DATE } : undefined;
  const constant = node.kind === 'parameter' ? names.parameter(node.key) : node;
  return constant?.kind === 'literal' ? constant : undefined;
}
