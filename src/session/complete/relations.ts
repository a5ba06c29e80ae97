/** Asks the session about its views and tables, in SQL, so that the answers hold for any engine. */
import type { RunOptions } from '../../runtime/run-context.js';
import { parseExpression, parseQuery, parseStatement } from '../../parser/index.js';
import { isKeyword } from '../../parser/tokens.js';
import { quoteIfNeeded, quoteName, type StructType } from '../../types/data-type.js';
import { toValues } from '../../vectors/read.js';
import type { Engine } from '../engine.js';

/** `unlisted` has temporary views to leave out, in lower case. */
export async function relationNames(
  engine: Engine,
  database?: string,
  unlisted?: ReadonlySet<string>,
): Promise<string[]> {
  const query = await engine.submit(parseStatement(database ? `SHOW TABLES IN ${database}` : 'SHOW TABLES'));
  const names: string[] = [];
  for await (const { columns } of (await engine.run(query)).batches) {
    const [databases, tables] = columns.map(toValues) as string[][];
    const isWanted = (name: string, row: number): boolean =>
      databases[row] !== '' || (database === undefined && !unlisted?.has(name.toLowerCase()));
    for (const name of tables.filter(isWanted)) names.push(name);
  }
  return names;
}

/** Of a query. Nothing is run. */
export async function schemaOf(engine: Engine, sql: string, options: RunOptions): Promise<StructType> {
  return engine.schema(await engine.submit({ kind: 'query', query: parseQuery(sql) }), options);
}

/** Words that are read as names alone, but as something else at the start of a select list or after a table. */
const MISREAD = /^(all|distinct|from|select|case|not|interval|lateral|values|table|where|current_\w+)$/i;

/** In backticks, unless the parser takes it for that name as it is. */
export function sqlName(name: string): string {
  return MISREAD.test(name) || (isKeyword(name) && !readsAsName(name)) ? quoteName(name) : quoteIfNeeded(name);
}

function readsAsName(word: string): boolean {
  try {
    return parseExpression(word).kind === 'name';
  } catch {
    return false;
  }
}
