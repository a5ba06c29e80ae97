import type { BoundQuery } from '../session/planner.js';
import { parseExpression } from '../parser/index.js';

/** 0% and 100% are shown only when they are exact. */
const PERCENT = `CASE WHEN present > 0 AND present < 0.01 THEN '<1'
  WHEN present < 1 THEN string(least(int(round(present * 100)), 99)) ELSE string(int(present * 100)) END`;
const PRESENT = `concat(rpad(bar(present, 0, 1, 5), 5), lpad(${PERCENT}, 4), '%') AS present`;

/** The result of SUMMARIZE, with each share as a bar and a percentage. */
export function withPresenceBars({ query, names }: BoundQuery): BoundQuery {
  const items = ['path', 'type', PRESENT, '`distinct`', 'min', 'max'].map(parseExpression);
  return { query: { kind: 'select', distinct: false, items, from: { kind: 'query', query } }, names };
}
