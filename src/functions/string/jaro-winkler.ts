/** The Jaro-Winkler similarity. As in Spark, it compares UTF-16 units, so an emoji counts twice. */
import { DOUBLE, STRING } from '../../types/data-type.js';
import { scalar, type EvalContext } from '../definition.js';

/** Each of the first few characters that both strings share closes this part of the gap to 1. */
const PREFIX_WEIGHT = 0.1;
const MAX_PREFIX = 4;

function jaro(a: readonly string[], b: readonly string[], context: EvalContext): number {
  if (a.length === 0 || b.length === 0) return Number(a.length === b.length);
  const reach = Math.max(0, (Math.max(a.length, b.length) >> 1) - 1);
  const taken = new Uint8Array(b.length);
  const matches = a.filter((character, i) => {
    if (i % 256 === 255) context.checkTime();
    const end = Math.min(b.length, i + reach + 1);
    let at = Math.max(0, i - reach);
    while (at < end && (taken[at] === 1 || b[at] !== character)) at++;
    if (at < end) taken[at] = 1;
    return at < end;
  });
  const count = matches.length;
  if (count === 0) return 0;
  const misplaced = b.filter((_, i) => taken[i] === 1).filter((character, i) => character !== matches[i]).length;
  return (count / a.length + count / b.length + (count - misplaced / 2) / count) / 3;
}

export const jaroWinkler = scalar({
  names: ['jaro_winkler_similarity'],
  signature: 'str1, str2',
  summary: 'How alike two strings are, from 0 to 1. A common start counts extra.',
  example: { sql: "round(jaro_winkler_similarity('prefixed', 'prefixes'), 2)", result: '0.95' },
  params: [STRING, STRING],
  returns: DOUBLE,
  row: (_, context) => (first: string, second: string) => {
    const [a, b] = [first.split(''), second.split('')];
    const similarity = jaro(a, b, context);
    let prefix = 0;
    while (prefix < Math.min(MAX_PREFIX, a.length) && a[prefix] === b[prefix]) prefix++;
    return similarity + prefix * PREFIX_WEIGHT * (1 - similarity);
  },
});
