/**
 * Keeps the order of rows the same at any number of threads. Groups come in the order in which they were first seen,
 * which a repartition loses. Where that order can be observed, each group carries an ordinal, by which it is restored.
 */
import type { ColumnRef } from '../../functions/expr.js';
import { LONG } from '../../types/data-type.js';
import { pass } from '../build.js';
import { outputOf, type Aggregate, type Plan, type Sort } from '../plan.js';
import type { PhysicalPlan } from './plan.js';
import { isVolatileOperator, traitsOf } from './traits.js';

/** The analyzer's ids are positive, and a plan has one ordinal at a time. */
const ORDINAL: ColumnRef = { kind: 'column', id: -1, name: 'ordinal', type: LONG, nullable: true };

/** Their results do not depend on the order of their rows, beyond the last digits of a floating-point sum. */
const COMMUTATIVE =
  /^(count|count_if|(try_)?(sum|avg)|mean|min|max|bool_(and|or)|bit_(and|or|xor)|(stddev|var)\w*|median|percentile)$/;

/** Whether the order of an input's rows can show in the result, given whether that of the operator's own rows can. */
export function observesOrder(operator: PhysicalPlan, input: number, isObserved: boolean): boolean {
  if (isVolatileOperator(operator)) return true;
  switch (operator.kind) {
    case 'aggregate': {
      const { keys, aggregates } = operator.node;
      return (isObserved && keys.length > 0) || !aggregates.every(({ call }) => COMMUTATIVE.test(call.name));
    }
    case 'hashJoin': {
      const { type, build } = operator.node;
      const onlyTestsExistence = input === 1 && build === 'right' && ['semi', 'anti', 'mark'].includes(type);
      return isObserved && !onlyTestsExistence;
    }
    case 'sort':
      return isObserved;
    case 'limit':
      return true;
    default:
      return isObserved || !traitsOf(operator).keepsOrder;
  }
}

/** The exchange numbers the partial states, and each group takes the least number of its own. */
export function withOrdinal(node: Aggregate): Aggregate {
  const call = { kind: 'call', name: 'min', args: [ORDINAL], type: LONG, nullable: true } as const;
  return { ...node, aggregates: [...node.aggregates, { column: ORDINAL, call, distinct: false }] };
}

/** The operator, made to pass on the ordinal that `input` gives; `undefined` if it cannot. */
export function carryOrdinal(operator: PhysicalPlan, input: Plan): (PhysicalPlan & { node: Plan }) | undefined {
  if (isVolatileOperator(operator)) return undefined;
  switch (operator.kind) {
    case 'project':
      return { ...operator, node: { ...operator.node, input, items: [...operator.node.items, pass(ORDINAL)] } };
    case 'filter':
      return {
        ...operator,
        node: { ...operator.node, input, kept: operator.node.kept && [...operator.node.kept, ORDINAL] },
      };
    default:
      return undefined;
  }
}

/** A sort in which the ordinal breaks the ties of `sort`, or is the only key. */
export function sortByOrdinal(input: Plan, sort?: Sort): Sort {
  const keys = [...(sort?.keys ?? []), { expr: ORDINAL, descending: false, nullsFirst: true }];
  return { kind: 'sort', input, keys, limit: sort?.limit };
}

export function dropOrdinal(sort: Sort, sorted: PhysicalPlan): PhysicalPlan {
  const items = outputOf(sort)
    .filter(({ id }) => id !== ORDINAL.id)
    .map(pass);
  return { kind: 'project', node: { kind: 'project', input: sort, items }, inputs: [sorted] };
}
