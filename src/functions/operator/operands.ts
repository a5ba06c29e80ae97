/** The types of the two sides of an arithmetic or bitwise operator. */
import { briefType } from '../../types/brief.js';
import { DOUBLE, isFloating, isNumeric, sameType, type DataType } from '../../types/data-type.js';
import { typeMismatch } from '../checks.js';
import { castTo, operandType } from '../coercion.js';
import type { Call } from '../definition.js';
import type { CallExpr, CastMode, Expr } from '../expr.js';
import { ansiStringTarget, tightestType } from '../wider.js';

export interface OperandRule {
  readonly accepts: (type: DataType) => boolean;
  /** What it accepts, for the error. */
  readonly wanted: string;
  /** What two bare NULLs count as. */
  readonly fallback: DataType;
  /** The type in which it works on two numbers that are not decimals, where that is fixed. */
  readonly worksIn?: DataType;
}

/** Both sides cast to one type, except that two decimals each keep their own. */
export function operands(call: Call, rule: OperandRule, mode?: CastMode): [Expr, Expr] {
  const [left, right] = readStrings(call, mode);
  const types = meet(operandType(left, right.type), operandType(right, left.type), call, rule);
  if (!types?.every(rule.accepts)) return refuseOperands(call, rule.wanted);
  const fixed = types[0].kind === 'decimal' ? undefined : rule.worksIn;
  return [castTo(left, fixed ?? types[0], call.settings), castTo(right, fixed ?? types[1], call.settings)];
}

function readStrings({ args, settings }: Call, mode?: CastMode): Expr[] {
  return args.map((arg, i) => {
    const target = arg.type.kind === 'string' && (settings.ansi ? ansiStringTarget(args[1 - i].type) : DOUBLE);
    const cast = target ? castTo(arg, target, settings) : arg;
    return cast !== arg && cast.kind === 'cast' && mode === 'try' ? { ...cast, mode } : cast;
  });
}

function meet(a: DataType, b: DataType, { settings }: Call, rule: OperandRule): [DataType, DataType] | undefined {
  if (a.kind === 'void' && b.kind === 'void') return [rule.fallback, rule.fallback];
  if (isNumeric(a) && isNumeric(b) && (a.kind === 'decimal' || b.kind === 'decimal')) {
    return isFloating(a) || isFloating(b) ? [DOUBLE, DOUBLE] : [a, b];
  }
  const type = tightestType(a, b, settings);
  return type && [type, type];
}

export function refuseOperands({ name, args }: Pick<Call, 'name' | 'args'>, wanted: string): never {
  const [a, b] = args.map((arg) => arg.type);
  const strings = a.kind === 'string' && b.kind === 'string';
  return typeMismatch(
    sameType(a, b) ? 'BINARY_OP_WRONG_TYPE' : 'BINARY_OP_DIFF_TYPES',
    `\`${name}\` takes ${wanted}, but got ${briefType(a)} and ${briefType(b)}.`,
    strings && name === '+' ? 'Join strings with `||`, or cast them to numbers.' : undefined,
  );
}

/** Names a column `(a + b)`, or `mod(a, b)` when the operator was called by another name. */
export function infix(...symbols: string[]): (args: readonly string[], call: CallExpr) => string {
  return (args, { name }) =>
    symbols.includes(name) ? `(${args[0]} ${name} ${args[1]})` : `${name}(${args.join(', ')})`;
}
