/** Offers a source the simple conditions on its columns. The filter above it stays. */
import type { Expr } from '../../functions/expr.js';
import { isUserCall } from '../../functions/lookup.js';
import type { ScanFilter } from '../table.js';
import { conjunctsOf } from '../build.js';
import type { Plan, Scan } from '../plan.js';
import { transformUp } from '../traverse.js';
import { wantedText } from './wanted-texts.js';

const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const INTEGER_BITS: Partial<Record<string, number>> = { byte: 8, short: 16, int: 32, long: 64 };

export function pushIntoScans(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'filter' || node.input.kind !== 'scan' || node.input.limit !== undefined) return node;
    const scan = node.input;
    const conditions = conjunctsOf(node.condition);
    const wanted = conditions.flatMap((condition) => wantedText(condition, scan) ?? []);
    const filters = conditions.flatMap((condition) => scanFilter(condition, scan) ?? []);
    return filters.length + wanted.length === 0 ? node : { ...node, input: { ...scan, filters, wanted } };
  });
}

function scanFilter(condition: Expr, scan: Scan): ScanFilter | undefined {
  if (condition.kind !== 'call' || condition.args.length === 0 || isUserCall(condition)) return undefined;
  const isMirrored = condition.name in MIRRORED && condition.args[0].kind === 'literal';
  const [subject, ...others] = isMirrored ? condition.args.toReversed() : condition.args;
  const read = withoutWidening(subject);
  const column = scan.columns.find(({ id }) => read.kind === 'column' && id === read.id)?.name;
  const values = others.flatMap((arg) =>
    arg.kind === 'literal' && arg.value !== null && fits(arg.value, read) ? [arg.value] : [],
  );
  if (column === undefined || values.length < others.length) return undefined;
  if (condition.name === 'isnull') return { test: 'isNull', column };
  if (condition.name === 'isnotnull') return { test: 'isNotNull', column };
  if (condition.name === 'in') return { test: 'in', column, values };
  if (!Object.hasOwn(MIRRORED, condition.name)) return undefined;
  const test = condition.name as keyof typeof MIRRORED;
  return { test: isMirrored ? MIRRORED[test] : test, column, value: values[0] };
}

/** A cast from one integer type to a wider one changes no value. */
function withoutWidening(expr: Expr): Expr {
  return expr.kind === 'cast' && (INTEGER_BITS[expr.child.type.kind] ?? Infinity) <= (INTEGER_BITS[expr.type.kind] ?? 0)
    ? expr.child
    : expr;
}

function fits(value: unknown, { type }: Expr): boolean {
  const bits = INTEGER_BITS[type.kind] ?? 64;
  return bits === 64 || Math.abs(Number(value)) < 2 ** (bits - 1);
}
