/** Reads comparisons of a number with a literal as ranges, so that one loop can test both ends. */
import type { Expr } from '../../functions/expr.js';
import { builtIn, isVolatile } from '../../functions/lookup.js';
import { exprKey } from '../../planner/expr-key.js';
import { toLong } from '../../types/value.js';
import { naturalForm } from '../../vectors/build.js';

/** Both ends are inside it. Those of a decimal are unscaled. */
export interface Range {
  readonly subject: Expr;
  readonly least: number;
  readonly most: number;
  /** NaN is above every other number. */
  readonly takesNaN: boolean;
  /** The comparisons that it stands for. */
  readonly terms: readonly Expr[];
}

/** The terms of an AND, in order. Neighbours that bound one subject become one range. */
export function mergeRanges(terms: readonly Expr[]): (Expr | Range)[] {
  const merged: (Expr | Range)[] = [];
  for (const term of terms) {
    const [range, last] = [rangeOf(term), merged.at(-1)];
    if (range && last && 'subject' in last && exprKey(last.subject) === exprKey(range.subject))
      merged[merged.length - 1] = intersect(last, range);
    else merged.push(range ?? term);
  }
  return merged;
}

function intersect(a: Range, b: Range): Range {
  const [least, most] = [Math.max(a.least, b.least), Math.min(a.most, b.most)];
  return { subject: a.subject, least, most, takesNaN: a.takesNaN && b.takesNaN, terms: [...a.terms, ...b.terms] };
}

const MIRRORED = new Map(Object.entries({ '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' }));

function rangeOf(term: Expr): Range | undefined {
  if (term.kind !== 'call' || !MIRRORED.has(term.name) || !builtIn(term) || isVolatile(term)) return undefined;
  const isMirrored = term.args[0].kind === 'literal';
  const [subject, other] = isMirrored ? term.args.toReversed() : term.args;
  const bound = finiteLiteral(other);
  if (bound === undefined) return undefined;
  const operator = (isMirrored && MIRRORED.get(term.name)) || term.name;
  const least = operator === '>' ? nextAbove(bound) : operator.startsWith('<') ? -Infinity : bound;
  const most = operator === '<' ? -nextAbove(-bound) : operator.startsWith('>') ? Infinity : bound;
  return { subject, least, most, takesNaN: operator.startsWith('>'), terms: [term] };
}

function finiteLiteral(expr: Expr): number | undefined {
  if (expr.kind !== 'literal' || expr.value === null) return undefined;
  const form = naturalForm(expr.type);
  const value = form === 'decimal' ? toLong(expr.value as bigint) : form === 'number' && expr.value;
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** The bits of a double count up with its size. */
function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  const doubles = Float64Array.of(value);
  new BigInt64Array(doubles.buffer)[0] += value > 0 ? 1n : -1n;
  return doubles[0];
}
