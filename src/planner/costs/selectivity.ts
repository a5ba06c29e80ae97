/** The share of rows that a condition is taken to keep, where no sample tells. */
import type { Expr } from '../../functions/expr.js';

const EQUALITY = 0.1;
const OTHER = 1 / 3;

export function guessSelectivity(conditions: readonly Expr[]): number {
  return conditions.reduce((product, condition) => product * guess(condition), 1);
}

function guess(condition: Expr): number {
  if (condition.kind === 'and') return guessSelectivity(condition.args);
  if (condition.kind === 'or') return 1 - condition.args.reduce((product, arg) => product * (1 - guess(arg)), 1);
  if (condition.kind !== 'call') return OTHER;
  switch (condition.name) {
    case '=':
    case '<=>':
    case 'isnull':
    case 'like':
      return EQUALITY;
    case 'in':
      return Math.min(EQUALITY * (condition.args.length - 1), 0.5);
    case 'isnotnull':
      return 1 - EQUALITY;
    case 'not':
      return 1 - guess(condition.args[0]);
    default:
      return OTHER;
  }
}
