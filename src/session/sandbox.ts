/** What a sandbox allows, and how much. */
import { temporaryKey } from '../catalog/catalog.js';
import { findFunction, functionText } from '../functions/registry.js';
import type { Name } from '../parser/ast.js';
import type { Statement } from '../parser/statement.js';
import { childTypes, type DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { Meter } from '../vectors/meter.js';
import type { Engine } from './engine.js';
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

function checkOwnView(name: Name, engine: Engine): void {
  if (engine.hostViews.has(temporaryKey(name))) engine.checkAccess(`Changing the view ${name.join('.')}`);
}

function checkRoom({ catalog: { state }, hostViews }: Engine): void {
  if (state.views.size - hostViews.size + state.sqlFunctions.size < MAX_DEFINITIONS) return;
  fail('RESOURCE_LIMIT_EXCEEDED', `SQL in a sandbox may define ${MAX_DEFINITIONS} views and functions at most.`, {
    hint: 'Drop some.',
  });
}

/** Whatever is not named here is refused, so a new kind of statement starts out forbidden. */
export function checkSandboxedCommand(statement: Statement, engine: Engine): void {
  switch (statement.kind) {
    case 'describe':
    case 'describeFunction':
    case 'show':
    case 'showColumns':
    case 'summarize':
      return;
    case 'createView':
      checkOwnView(statement.name, engine);
      return checkRoom(engine);
    case 'createFunction': {
      const name = statement.name.join('.').toLowerCase();
      // It would change what the queries of others mean.
      if (findFunction(name) ?? functionText(name) ?? engine.catalog.userFunctions.has(name))
        engine.checkAccess(`Replacing the function \`${name}\``);
      return checkRoom(engine);
    }
    case 'drop':
      return statement.object === 'function' ? undefined : checkOwnView(statement.name, engine);
    default:
      engine.checkAccess('This statement');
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
