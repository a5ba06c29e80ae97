import type { Literal } from '../functions/expr.js';
import type { Query } from '../parser/ast.js';
import type { Statement } from '../parser/statement.js';
import type { RunOptions } from '../runtime/run-context.js';
import { untilAborted } from '../runtime/stopping.js';
import type { Engine } from '../session/engine.js';
import { checkSandboxedCommand } from '../session/sandbox.js';
import { substituteVariables } from '../session/variables.js';
import { literalOf } from '../sources/objects/literal.js';
import { typeName } from '../types/data-type.js';
import { checkText } from './checks.js';
import { bindParameters, type Parameters } from './parameters.js';
import { readStatement } from './statement.js';

/** What `check` finds. */
export interface CheckedStatement {
  /** Of a query's result. `type` is text such as `array<string>`. A command has none. */
  readonly columns: { name: string; type: string; nullable: boolean }[];
  /** The name of each `:name`, and the index of each `?`, in the order of the text. */
  readonly parameters: (string | number)[];
}

type Key = string | number;

/** Each parameter, with a value under which the statement can be analyzed. LIMIT and OFFSET take no NULL. */
function standIns(statement: Statement): Map<Key, Literal> {
  const found: { key: Key; start: number; isCount: boolean }[] = [];
  const waiting: [string, unknown][] = [['', statement]];
  for (const [role, part] of waiting) {
    if (typeof part !== 'object' || part === null || role === 'at') continue;
    const { kind, key, at } = part as { kind?: string; key: Key; at?: { start: number } };
    if (kind === 'parameter')
      found.push({ key, start: at?.start ?? 0, isCount: role === 'limit' || role === 'offset' });
    else if (kind !== 'literal') for (const entry of Object.entries(part)) waiting.push(entry);
  }
  const counts = new Set(found.filter(({ isCount }) => isCount).map(({ key }) => key));
  return new Map(
    found.sort((a, b) => a.start - b.start).map(({ key }) => [key, literalOf(counts.has(key) ? 1 : null)]),
  );
}

function queryIn(statement: Statement): Query | undefined {
  switch (statement.kind) {
    case 'summarize':
    case 'describe':
    case 'describeFunction':
    case 'show':
    case 'showColumns':
      return { kind: 'from', relation: { kind: 'inspection', statement } };
    case 'explain':
      return queryIn(statement.statement);
    default:
      return 'query' in statement ? statement.query : undefined;
  }
}

/** @internal */
export async function checkStatement(
  engine: Engine,
  text: string,
  given: Parameters | undefined,
  options: RunOptions,
): Promise<CheckedStatement> {
  const { sandboxed } = engine.limits;
  await untilAborted(Promise.resolve(engine.idle()), options.signal);
  engine.context(options).checkTime();
  const sql = sandboxed ? text : substituteVariables(checkText(text, 'The SQL'), engine.config);
  const statement = readStatement(engine, sql, given);
  if (sandboxed && statement.kind !== 'query') checkSandboxedCommand(statement, engine);
  const found = standIns(statement);
  const [query, names] = [queryIn(statement), engine.names(new Map([...found, ...bindParameters(given)]))];
  const schema = query && (await untilAborted(engine.schema({ query, names }, options), options.signal));
  // The query of a command such as INSERT is checked, but its rows are not the command's result.
  const isResult = statement.kind === 'query' || (query?.kind === 'from' && query.relation.kind === 'inspection');
  const fields = (isResult && schema?.fields) || [];
  return {
    columns: fields.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable })),
    parameters: [...found.keys()],
  };
}
