/** Reorders a list of inner joins where the written order would make a cross product that a condition can avoid. */
import { columnsOf, type Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { conjunctsOf, filter, join, keepColumns } from '../build.js';
import { outputOf, type Plan } from '../plan.js';
import { idsOf, mapInputs, readsOnly } from '../traverse.js';

export function avoidCrossProducts(plan: Plan): Plan {
  const tables: Plan[] = [];
  const conditions: Expr[] = [];
  flatten(plan, tables, conditions);
  const ordered = tables.length > 2 && !conditions.some(isVolatile) ? connectedOrder(tables, conditions) : tables;
  if (ordered.every((table, i) => table === tables[i])) return mapInputs(plan, avoidCrossProducts);
  return keepColumns(
    filter(
      ordered.map(avoidCrossProducts).reduce((left, right) => join('inner', left, right)),
      conditions,
    ),
    outputOf(plan),
  );
}

function flatten(plan: Plan, tables: Plan[], conditions: Expr[]): void {
  if (plan.kind === 'filter') flatten(plan.input, tables, conditions);
  else if (plan.kind === 'join' && plan.type === 'inner' && plan.keys.length === 0) {
    flatten(plan.left, tables, conditions);
    flatten(plan.right, tables, conditions);
  } else return void tables.push(plan);
  conditions.push(...conjunctsOf(plan.condition));
}

function connectedOrder([first, ...rest]: readonly Plan[], conditions: readonly Expr[]): Plan[] {
  const ordered = [first];
  while (rest.length > 0) {
    const joined = ordered.flatMap(outputOf);
    const connects = (table: Plan): boolean => {
      const [own, all] = [idsOf(outputOf(table)), idsOf([...joined, ...outputOf(table)])];
      return conditions.some(
        (each) =>
          readsOnly(each, all) && !readsOnly(each, own) && [...columnsOf([each]).keys()].some((id) => own.has(id)),
      );
    };
    ordered.push(...rest.splice(Math.max(rest.findIndex(connects), 0), 1));
  }
  return ordered;
}
