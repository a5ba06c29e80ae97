import type { RunOptions } from '../runtime/run-context.js';
import type { Result, Prepared } from '../session/backend.js';
import { boundResult } from '../session/sandbox.js';
import { JsqlError, toJsqlError } from '../types/errors.js';
import { collectRows, runOptions, type ActionOptions, type Row } from './actions.js';
import { checkText } from './checks.js';
import { stoppable, type Host } from './frame.js';
import { bindParameters, type Parameters } from './parameters.js';
import { readStatement, submitText } from './statement.js';
import { streamRows } from './stream-rows.js';

/** A statement that runs many times with different parameters. Each run sees the views and settings of its moment. */
export class PreparedQuery<T = Row> {
  readonly #host: Host;
  readonly #text: string;
  readonly #plans: Prepared | undefined;

  /** @internal */
  constructor(host: Host, text: string) {
    this.#host = host;
    this.#text = text;
    if (checkText(text, 'The SQL').includes('${')) return;
    try {
      const statement = readStatement(host.engine, text);
      this.#plans = statement.kind === 'query' ? host.engine.backend.prepare(statement.query) : undefined;
    } catch (error) {
      // IDENTIFIER(:name) can be parsed only with its value.
      if (!(error instanceof JsqlError && error.condition === 'UNBOUND_SQL_PARAMETER')) throw toJsqlError(error);
    }
  }

  async #start(parameters: Parameters | undefined, run: RunOptions): Promise<Result> {
    const { engine } = this.#host;
    const planned = await this.#plans?.run(bindParameters(parameters), run);
    return boundResult(
      planned ?? (await engine.run(await submitText(engine, this.#text, parameters, run), run)),
      engine.limits,
    );
  }

  /** Runs it, and gives all rows. */
  async collect(parameters?: Parameters, options?: ActionOptions): Promise<T[]> {
    try {
      const run = runOptions(options, this.#host);
      return await collectRows<T>(await stoppable(this.#start(parameters, run), run.signal), this.#host.exact);
    } catch (error) {
      throw toJsqlError(error);
    }
  }

  /** Runs it as far as its first row. */
  async first(parameters?: Parameters, options?: ActionOptions): Promise<T | undefined> {
    for await (const row of this.stream(parameters, options)) return row;
    return undefined;
  }

  /** Runs it, and gives the rows as they are asked for. */
  stream(parameters?: Parameters, options?: ActionOptions): AsyncGenerator<T, void> {
    return streamRows<T>(
      (run) => stoppable(this.#start(parameters, run), run.signal),
      this.#host,
      () => runOptions(options, this.#host),
    );
  }
}
