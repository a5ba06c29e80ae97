/** What a sandbox allows, and how much. */
import { GLOBAL_TEMP } from '../catalog/catalog.js';
import { findFunction, functionText } from '../functions/registry.js';
import type { Name, Query } from '../parser/ast.js';
import type { Statement } from '../parser/statement.js';
import { childTypes, INT, type DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { Meter } from '../vectors/meter.js';
import type { Engine } from './engine.js';
import { forbid } from './sandbox-names.js';
import type { Result } from './backend.js';
import type { Limits } from '../runtime/limits.js';

/** Small batches keep a batch of the largest values within the memory limit. */
export const SANDBOX_BATCH_SIZE = 256;
const DEFAULT_MEMORY = 256 * 2 ** 20;
const DEFAULT_MILLISECONDS = 5000;
const MAX_SQL_LENGTH = 100_000;
const MAX_DEFINITIONS = 100;
/** Rows as JavaScript objects take a few times their size as data. */
const RESULT_SHARE = 1 / 4;
const ROW_BYTES = 16;
const READS_ONLY: readonly Statement['kind'][] = ['describe', 'describeFunction', 'show', 'showColumns', 'summarize'];

export function sandboxLimits(memory = DEFAULT_MEMORY, milliseconds = DEFAULT_MILLISECONDS): Limits {
  return {
    sandboxed: true,
    threads: 1,
    memory,
    milliseconds,
    maxValueSize: Math.min(Math.ceil(memory / SANDBOX_BATCH_SIZE), 2 ** 24),
  };
}

export function checkSandboxedText(sql: string): void {
  if (sql.length > MAX_SQL_LENGTH)
    fail('RESOURCE_LIMIT_EXCEEDED', `A statement in a sandbox may have ${MAX_SQL_LENGTH} characters at most.`);
}

/** No condition moves past an OFFSET. So none of an end user's can see, and quote in an error, a row that the query leaves out. */
export function behindBarrier(query: Query): Query {
  return { kind: 'pipe', input: query, step: { kind: 'result', offset: { kind: 'literal', value: 0, type: INT } } };
}

/** An end user's view must not stand in for the table or the view that the program's statement is about. */
export function reclaimName(statement: Statement, { catalog, endUserDefinitions }: Engine): void {
  const name = 'table' in statement ? statement.table : 'name' in statement ? statement.name : undefined;
  if (typeof name !== 'object') return;
  const key = name.join('.').toLowerCase();
  const isFunction =
    statement.kind === 'createFunction' || (statement.kind === 'drop' && statement.object === 'function');
  const found = isFunction ? catalog.state.sqlFunctions.get(key) : catalog.view(name);
  if (!found || !endUserDefinitions.has(found)) return;
  // DROP VIEW and DROP FUNCTION are how the program removes what an end user has defined.
  if (statement.kind === 'drop' ? statement.object !== 'table' : READS_ONLY.includes(statement.kind)) return;
  if (isFunction) catalog.setSqlFunction(key, undefined);
  else catalog.setView(name, undefined);
}

function checkOwn(definition: object | undefined, what: string, engine: Engine): void {
  if (definition && !engine.endUserDefinitions.has(definition)) forbid(`Changing the ${what}`);
}

function checkOwnView(name: Name, engine: Engine): void {
  checkOwn(engine.catalog.view(name), `view ${name.join('.')}`, engine);
}

function checkOwnFunction(name: Name, engine: Engine): void {
  const key = name.join('.').toLowerCase();
  checkOwn(engine.catalog.state.sqlFunctions.get(key), `function \`${key}\``, engine);
}

function checkRoom({ catalog: { state }, endUserDefinitions }: Engine): void {
  const all = [...state.views.values(), ...state.sqlFunctions.values()];
  if (all.filter((each) => endUserDefinitions.has(each)).length < MAX_DEFINITIONS) return;
  fail('RESOURCE_LIMIT_EXCEEDED', `SQL in a sandbox may define ${MAX_DEFINITIONS} views and functions at most.`, {
    hint: 'Drop some.',
  });
}

/** Whatever is not named here is refused, so a new kind of statement starts out forbidden. */
export function checkSandboxedCommand(statement: Statement, engine: Engine): void {
  if (READS_ONLY.includes(statement.kind)) return;
  switch (statement.kind) {
    case 'createView':
      if (!statement.temporary) forbid('Saving a table or a view');
      checkOwnView(statement.global ? [GLOBAL_TEMP, ...statement.name] : statement.name, engine);
      return checkRoom(engine);
    case 'createFunction': {
      const name = statement.name.join('.').toLowerCase();
      // It would change what the queries of others mean.
      if (findFunction(name) ?? functionText(name) ?? engine.catalog.userFunctions.has(name))
        forbid(`Replacing the function \`${name}\``);
      checkOwnFunction(statement.name, engine);
      return checkRoom(engine);
    }
    case 'drop':
      if (statement.object === 'database') forbid('Dropping a database');
      return (statement.object === 'function' ? checkOwnFunction : checkOwnView)(statement.name, engine);
    default:
      forbid('This statement');
  }
}

function nameBytes(type: DataType): number {
  const own = type.kind === 'struct' ? type.fields.reduce((sum, { name }) => sum + name.length, 0) : 0;
  return childTypes(type).reduce((sum, child) => sum + nameBytes(child), own);
}

/** The result, which in a sandbox fails once it is too large to hand to the program. */
export function boundResult(result: Result, { sandboxed, memory }: Limits): Result {
  if (!sandboxed) return result;
  const meter = new Meter(memory * RESULT_SHARE, 'The result takes');
  const rowBytes = ROW_BYTES + nameBytes(result.schema);
  async function* batches(): Result['batches'] {
    for await (const batch of result.batches) {
      meter.add(rowBytes * batch.length);
      meter.addBatch(batch);
      yield batch;
    }
  }
  return { ...result, batches: batches() };
}
