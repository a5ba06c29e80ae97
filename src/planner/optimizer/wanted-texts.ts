/** Finds the texts that a row must hold to pass a condition, which a source of text can seek before it parses. */
import type { CallExpr, Expr } from '../../functions/expr.js';
import { isUserCall } from '../../functions/lookup.js';
import { escapeOf } from '../../functions/regexp/like.js';
import { isIntegral } from '../../types/data-type.js';
import type { Scan } from '../plan.js';
import type { WantedText } from '../table.js';

export function wantedText(condition: Expr, scan: Scan): WantedText | undefined {
  if (condition.kind === 'or') {
    const sides = condition.args.flatMap((side) => wantedText(side, scan) ?? []);
    if (sides.length < condition.args.length) return undefined;
    return { columns: sides.flatMap(({ columns }) => columns), texts: sides.flatMap(({ texts }) => texts) };
  }
  if (condition.kind !== 'call' || condition.args.length < 2 || isUserCall(condition)) return undefined;
  const isMirrored = condition.name === '=' && condition.args[0].kind === 'literal';
  const [subject, ...others] = isMirrored ? condition.args.toReversed() : condition.args;
  const column = columnUnder(subject, scan);
  const values = others.flatMap((arg) => (arg.kind === 'literal' && arg.value !== null ? String(arg.value) : []));
  const hasText = [subject, ...others].every(({ type }) => type.kind === 'string' || isIntegral(type));
  const texts = hasText && values.length === others.length ? textsOf(condition, values) : undefined;
  return column === undefined || !texts ? undefined : { columns: [column], texts };
}

function textsOf(call: CallExpr, values: string[]): string[] | undefined {
  if (['=', 'in', 'contains', 'startswith', 'endswith'].includes(call.name)) return values;
  if (call.name !== 'like') return undefined;
  const pieces = values[0].split(/[%_]/).flatMap((piece) => piece.split(escapeOf(call)));
  return [pieces.reduce((a, b) => (b.length >= a.length ? b : a))];
}

/** The column that the expression is, or is a field of. */
function columnUnder(expr: Expr, scan: Scan): string | undefined {
  if (expr.kind === 'field') return columnUnder(expr.child, scan);
  return [...scan.columns, ...(scan.hidden ?? [])].find(({ id }) => expr.kind === 'column' && id === expr.id)?.name;
}
