/** Where a text occurs in a view. */
import { STANDARD_SYNTAX } from '../../json/options.js';
import { readWholeDocument } from '../../json/document.js';
import { Matcher } from '../../json/search/match.js';
import { parseExpression } from '../../parser/index.js';
import type { Query, Relation } from '../../parser/ast.js';
import { pathEntry, type CatalogEntry, type Names } from '../../planner/catalog.js';
import type { Finding } from '../../planner/table.js';
import { withThreads } from '../../runtime/execute.js';
import type { RunOptions } from '../../runtime/run-context.js';
import { fail, toJsqlError } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { toValues } from '../../vectors/read.js';
import type { Result } from '../backend.js';
import type { Engine } from '../engine.js';

function entryOf(relation: Relation, names: Names): CatalogEntry | undefined {
  if (relation.kind === 'file') return names.files([relation.path], []);
  return relation.kind === 'table' ? (names.relation(relation.name) ?? pathEntry(relation.name, names)) : undefined;
}

/** In the order of their first matches. */
export async function findText(
  text: string,
  relation: Relation,
  engine: Engine,
  options: RunOptions,
): Promise<Finding[]> {
  if (engine.options.remote !== undefined)
    fail('UNSUPPORTED_ON_CLUSTER', '.find cannot be sent to a Spark cluster.', {
      hint: 'Filter on contains(to_json(struct(*)), …).',
    });
  await engine.idle();
  const names = engine.names();
  const entry = entryOf(relation, names);
  const table = entry?.kind === 'table' ? entry.table : undefined;
  const inFiles = await table?.search?.(text, withThreads(engine.context(options))).catch((error: unknown) => {
    throw toJsqlError(error);
  });
  if (inFiles) return inFiles;
  const query: Query = {
    kind: 'select',
    distinct: false,
    items: [parseExpression('to_json(struct(*))')],
    from: relation,
  };
  return findInRows(text, (await engine.run({ query, names }, options)).batches);
}

/** Anything but JSON files is searched as the JSON that its rows would be written as. */
async function findInRows(text: string, batches: Result['batches']): Promise<Finding[]> {
  const matcher = new Matcher(text, STANDARD_SYNTAX);
  const counts = new Map<string, number>();
  const note = (path: string): void => void counts.set(path, (counts.get(path) ?? 0) + 1);
  for await (const { columns } of batches) {
    for (const json of toValues(columns[0]) as string[]) {
      if (!json.includes(text) && !json.includes('\\')) continue;
      const bytes = encodeUtf8(json);
      const root = readWholeDocument(bytes, STANDARD_SYNTAX);
      if ('fault' in root) fail('RESOURCE_LIMIT_EXCEEDED', `A row cannot be searched. ${root.fault}`);
      matcher.inValue(root, bytes, '$', note);
    }
  }
  return [...counts].map(([path, count]) => ({ path, count, first: null }));
}
