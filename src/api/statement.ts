/** From the SQL text that a program gives to a statement in the queue. */
import type { Engine } from '../session/engine.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import { checkSandboxedText } from '../session/sandbox.js';
import { substituteVariables } from '../session/variables.js';
import { parseStatement } from '../parser/index.js';
import type { Statement } from '../parser/statement.js';
import { toJsqlError } from '../types/errors.js';
import { checkText } from './checks.js';
import { bindParameters, type Parameters } from './parameters.js';

export function readStatement(
  { limits }: Engine,
  text: string,
  parameters?: Parameters,
  isUnrestricted = false,
): Statement {
  if (limits.sandboxed && !isUnrestricted) checkSandboxedText(checkText(text, 'The SQL'));
  return parseStatement(checkText(text, 'The SQL'), parameters);
}

export async function submitText(
  engine: Engine,
  text: string,
  parameters: Parameters | undefined,
  options: RunOptions = {},
  isUnrestricted = false,
): Promise<BoundQuery> {
  try {
    const values = bindParameters(parameters);
    if ((engine.limits.sandboxed && !isUnrestricted) || !checkText(text, 'The SQL').includes('${')) {
      return await engine.submit(
        readStatement(engine, text, parameters, isUnrestricted),
        values,
        options,
        isUnrestricted,
      );
    }
    // A variable may be set by a command that has not run yet.
    const read = (): Statement =>
      readStatement(
        engine,
        substituteVariables(text, engine.config, { warn: engine.options.onWarning }),
        parameters,
        isUnrestricted,
      );
    return await engine.submit(read, values, options, isUnrestricted);
  } catch (error) {
    throw toJsqlError(error);
  }
}
