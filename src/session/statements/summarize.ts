/** SUMMARIZE: a row for each nested path. */
import { countLeaves, Profile } from './profile.js';
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { DOUBLE, isNested, LONG, typeName } from '../../types/data-type.js';
import { structVector } from '../../vectors/vector.js';
import { answer, type Command } from './command.js';

/** The distinct values that all paths together may hold, at 16 bytes each, and the bounds of one path's share. */
const ALL_VALUES = 2 ** 22;
const [LEAST_VALUES, MOST_VALUES] = [2 ** 9, 2 ** 17];

function below({ children }: Profile): Profile[] {
  return children.flatMap((child) => [child, ...below(child)]);
}

export async function summarize(
  { query }: StatementOf<'summarize'>,
  { engine, names, options }: Command,
): Promise<Query> {
  const { schema, settings, batches } = await engine.runNow({ query, names }, options);
  const share = Math.min(ALL_VALUES, engine.limits.memory / 64) / countLeaves(schema);
  const capacity = Math.min(Math.max(2 ** Math.floor(Math.log2(share)), LEAST_VALUES), MOST_VALUES);
  const root = new Profile('', schema, capacity);
  for await (const { length, columns } of batches) root.add(structVector(length, columns, null));

  const profiles = below(root);
  if (profiles.some(({ distinct }) => distinct?.isExact === false)) {
    const message = `Distinct counts from about ${capacity} up are estimates.`;
    engine.context(options).warn({ condition: 'DISTINCT_COUNT_ESTIMATED', message });
  }
  const rows = profiles.map((profile) => {
    const { path, type, present, places, distinct } = profile;
    return [
      path,
      isNested(type) ? type.kind : typeName(type),
      places === 0 ? null : present / places,
      distinct ? Math.min(distinct.count, present) : null,
      ...profile.bounds(settings),
    ];
  });
  return answer(['path', 'type', ['present', DOUBLE], ['distinct', LONG], 'min', 'max'], rows);
}
