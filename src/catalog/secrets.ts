/** Keeps the secrets of URLs and of S3 out of what is saved. */
import type { Query, Relation } from '../parser/ast.js';
import { printQuery } from '../parser/print.js';
import { fail } from '../types/errors.js';
import { holdsPlaceSecret } from '../types/redact.js';
import type { ObjectName } from './store.js';

/** The text of each relation that may name a place. A URL anywhere else in a query is data. */
export function placesIn(query: Query): string[] {
  const places: string[] = [];
  const parts = new Set<object>([query]);
  for (const part of parts) {
    const relation = part as Relation;
    if (relation.kind === 'file') places.push(relation.path);
    else if (relation.kind === 'table') places.push(relation.name.join(' '));
    else if (relation.kind === 'function' && /^read_/i.test(relation.call.name[0]))
      places.push(printQuery({ kind: 'from', relation }));
    for (const inner of Object.values(part) as unknown[])
      if (typeof inner === 'object' && inner !== null) parts.add(inner);
  }
  return places;
}

export function checkNoSecret({ database, name }: ObjectName, places: readonly string[]): void {
  if (!places.some(holdsPlaceSecret)) return;
  fail(
    'UNSUPPORTED_FEATURE',
    `${database}.${name} cannot be saved, since it holds a header, a key or a URL with a secret.`,
    {
      hint: 'Make a temporary view, or give the secret with --header, the AWS_… variables or a profile.',
    },
  );
}
