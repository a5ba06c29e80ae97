import { aggregate, scalar, type FunctionDefinition } from '../functions/definition.js';
import type { CallExpr } from '../functions/expr.js';
import { valueConverter } from '../sources/objects/vectors.js';
import { asNullable, type DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Value } from '../types/value.js';
import { refuseFunctions } from '../worker/refuse.js';
import { callUser } from './callbacks.js';
import { checkFunction, checkText, typeOf } from './checks.js';
import type { Column } from './column.js';
import type { Host } from './frame.js';
import { wrapper, type Operand } from './functions/wrapper.js';
import { valueReader } from './js-values.js';

// Only SQL knows what it passes, and parameters of the type `unknown` could not be used without a cast.
// oxlint-disable typescript/no-explicit-any
/** The arguments of a function whose parameters have no annotations. */
export type Arguments = any[];
// oxlint-enable typescript/no-explicit-any

/** An aggregate in JavaScript. The state must survive a structured clone, since a large query may spill it to disk. */
export interface Aggregator<State, Args extends unknown[] = Arguments> {
  /** The state of a group without rows. It is called for each group. */
  zero(): State;
  /** The state with one more row. It may change the state that it is given. */
  reduce(state: State, ...args: Args): State;
  /** The state for the rows of both. It may change the first. */
  merge(state: State, later: State): State;
  /** The result. It must not change the state. Default: the state itself. */
  finish?(state: State): unknown;
}

/** `session.udf`: JavaScript functions for SQL. They are synchronous, and take and give values as rows hold them. */
export class UDFRegistration {
  readonly #host: Host;
  readonly #schedule: (define: () => void) => void;

  /** @internal */
  constructor(host: Host, schedule = (define: () => void): void => void host.engine.enqueue(define)) {
    this.#host = host;
    this.#schedule = schedule;
  }

  /** Registers a function of one row's values, `null` included. It gives the same function for use on Columns. */
  register<Args extends unknown[] = Arguments>(
    name: string,
    fn: (...args: Args) => unknown,
    returnType: string | DataType = 'string',
  ): (...args: Operand[]) => Column {
    const [common, result] = describe(name, returnType);
    checkFunction(fn, 'The function');
    const what = `The function \`${name}\``;
    return this.#add(
      scalar({
        ...common,
        mayGiveNull: true,
        row: (call, { settings }) => {
          const [read, convert] = [this.#argumentReader(call), result(settings)];
          return (...args: Value[]) => convert(callUser(what, () => fn(...(read(args) as Args))));
        },
      }),
    );
  }

  /** Registers an aggregate, for GROUP BY and for windows. It sees every row, also those with `null`. */
  registerAggregate<State, Args extends unknown[] = Arguments>(
    name: string,
    aggregator: Aggregator<State, Args>,
    returnType: string | DataType,
  ): (...args: Operand[]) => Column {
    const [common, result] = describe(name, returnType);
    for (const part of ['zero', 'reduce', 'merge'] as const)
      checkFunction(aggregator?.[part], `\`${part}\` of an aggregate`);
    const call = <T>(work: () => T): T => callUser(`The aggregate \`${name}\``, work);
    return this.#add(
      aggregate({
        ...common,
        reducer: (written, { settings }) => {
          const [read, convert] = [this.#argumentReader(written), result(settings)];
          const { serializer } = this.#host.engine.platform;
          // In a box, a state of any kind is a value that the engine can hold.
          return {
            save: serializer && (([state]: [State]) => call(() => serializer.serialize(state))),
            load: serializer && ((saved): [State] => [serializer.deserialize(saved as Uint8Array) as State]),
            start: () => [call(() => aggregator.zero())],
            add: ([state]: [State], ...args: Value[]) => [
              call(() => aggregator.reduce(state, ...(read(args) as Args))),
            ],
            merge: ([state]: [State], [later]: [State]) => [call(() => aggregator.merge(state, later))],
            finish: ([state]: [State]) => convert(call(() => (aggregator.finish ? aggregator.finish(state) : state))),
          };
        },
      }),
    );
  }

  #argumentReader({ args }: CallExpr): (values: readonly Value[]) => unknown[] {
    const readers = args.map(({ type }) => valueReader(type, this.#host.exact));
    return (values) => values.map((value, i) => readers[i](value));
  }

  #add(definition: FunctionDefinition): (...args: Operand[]) => Column {
    const { engine } = this.#host;
    const [name] = definition.names;
    if (engine.options.worker) refuseFunctions();
    this.#schedule(() => {
      engine.catalog.setSqlFunction(name, undefined);
      engine.catalog.userFunctions.set(name, definition);
      engine.revision++;
    });
    return wrapper(name);
  }
}

function describe(written: string, returnType: string | DataType) {
  const name = checkText(written, 'The name of a function').toLowerCase();
  if (!/^\w+$/.test(name))
    fail('INVALID_ARGUMENT', 'The name of a function must be made of letters, digits and underscores.');
  const returns = asNullable(typeOf(returnType));
  const common = {
    names: [name],
    signature: '…',
    summary: 'A JavaScript function.',
    example: { sql: `${name}(…)` },
    params: [],
    rest: 'any',
    seesNulls: true,
    returns,
  } as const;
  const result = (settings: Settings): ((value: unknown) => Value) =>
    valueConverter(returns, `the result of \`${name}\``, settings);
  return [common, result] as const;
}
