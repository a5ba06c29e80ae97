import { parseName } from '../parser/index.js';
import { createEngine } from '../remote/create-engine.js';
import type { StructType } from '../types/data-type.js';
import { toJsqlError } from '../types/errors.js';
import { guarded, runOptions, type ActionOptions, type Row } from './actions.js';
import { Catalog } from './catalog.js';
import type { CheckedStatement } from './check-statement.js';
import type { Completion } from './complete.js';
import { RuntimeConfig } from './runtime-config.js';
import { checkText, checkTexts, typeOf } from './checks.js';
import { DataFrame } from './data-frame.js';
import { Frame, sourceQuery, tableTree, type Host, type Tree } from './frame.js';
import { inputTable, type TableInput } from './inputs.js';
import { engineOptions, type SessionOptions } from './options.js';
import type { Parameters } from './parameters.js';
import { PreparedQuery } from './prepared-query.js';
import { DataFrameReader } from './reader.js';
import type { RowIn } from './row-types.js';
import { submitText } from './statement.js';
import { fromTemplate, isTemplate } from './template.js';
import { UDFRegistration } from './user-functions.js';

// A program whose TypeScript library is older than `await using` must still compile.
declare global {
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** Views, settings and functions, and the queries over them. Queries may overlap; commands run in order. */
export class Session {
  readonly #host: Host;
  readonly #isUnrestricted: boolean;
  #conf: RuntimeConfig | undefined;

  /** @internal */
  constructor(host: Host, isUnrestricted = false) {
    this.#host = host;
    this.#isUnrestricted = isUnrestricted;
  }

  /** The program's own SQL in a sandbox: it may read files and change tables. Its temporary views count as registered. */
  get unrestricted(): Pick<Session, 'sql'> {
    const own = new Session(this.#host, true);
    return { sql: own.sql.bind(own) };
  }

  /** The views and tables that `sql` can read. */
  get catalog(): Catalog {
    return new Catalog(this.#host);
  }

  /** The settings of `SET`. */
  get conf(): RuntimeConfig {
    return (this.#conf ??= new RuntimeConfig(this.#host));
  }

  /** Reads files and databases. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.#host);
  }

  /**
   * One statement. A query runs when an action asks. A command such as `CREATE VIEW` starts at once, and later queries
   * wait for it. A failure rejects the actions of the frame; if none has been called by then, `onWarning` hears of it.
   * The signal of such an action stops the command too.
   */
  sql<T = Row>(text: string, parameters?: Parameters): DataFrame<T>;
  /** As a tag, it binds each value as a parameter. An array after `IN` is a list. */
  sql<T = Row>(strings: TemplateStringsArray, ...values: unknown[]): DataFrame<T>;
  sql<T>(given: string | TemplateStringsArray, ...values: unknown[]): DataFrame<T> {
    const [text, parameters] = isTemplate(given) ? fromTemplate(given, values) : [given, values[0] as Parameters];
    const { engine } = this.#host;
    const command = new AbortController();
    let [isRunning, isAsked] = [true, false];
    const bound = submitText(engine, text, parameters, { signal: command.signal }, this.#isUnrestricted).finally(
      () => (isRunning = false),
    );
    const stopCommand = (): void => {
      if (isRunning) command.abort();
    };
    bound.catch(async (error: unknown) => {
      // An action that was called meanwhile is waiting for the queue too.
      await engine.enqueue(() => {});
      const { condition, message } = toJsqlError(error);
      await engine.platform.nextTurn();
      if (!isAsked) engine.options.onWarning({ condition, message });
    });
    const build = async (): Promise<Tree> => {
      isAsked = true;
      return { query: sourceQuery({ kind: 'view', ...(await bound), qualifier: [] }), sides: [] };
    };
    return new DataFrame(new Frame(this.#host, [], build, stopCommand));
  }

  /** Parses a statement now, for many runs. A query over tables in memory is also planned only once. */
  prepare<T = Row>(text: string): PreparedQuery<T> {
    return new PreparedQuery(this.#host, text);
  }

  /** The columns and the parameters of a statement, or its error, without running it. A parameter that is not given counts as NULL. */
  check(text: string, parameters?: Parameters, options?: ActionOptions): Promise<CheckedStatement> {
    return guarded(async () =>
      (await import('./check-statement.js')).checkStatement(
        this.#host.engine,
        text,
        parameters,
        runOptions(options, this.#host),
      ),
    );
  }

  /** What could stand at the cursor, the likeliest first. The statement need not be finished. */
  complete(text: string, cursor?: number, options?: ActionOptions): Promise<Completion[]> {
    return guarded(async () =>
      (await import('./complete.js')).complete(this.#host.engine, text, cursor, runOptions(options, this.#host)),
    );
  }

  /** Registers JavaScript functions for SQL. */
  get udf(): UDFRegistration {
    return new UDFRegistration(this.#host);
  }

  /** The view or table that has this name now. */
  table<T = Row>(name: string): DataFrame<T> {
    const parts = parseName(checkText(name, 'The name of a table'));
    return new DataFrame(
      new Frame(this.#host, [], async (options, frame) => ({
        query: sourceQuery({
          kind: 'view',
          ...(await frame.bind(options, { kind: 'from', relation: { kind: 'table', name: parts } })),
          qualifier: [],
        }),
        sides: [{ alias: parts[parts.length - 1], frame, isGiven: true }],
        isPure: true,
      })),
    );
  }

  /** The column `id`, with the whole numbers from `start` up to but not including `end`. */
  range(start: number, end?: number, step = 1): DataFrame<{ id: number }> {
    return this.sql('SELECT * FROM range(?, ?, ?)', end === undefined ? [0, start, step] : [start, end, step]);
  }

  /**
   * A frame over objects. Without a schema, one is inferred from all of them. Rows may be arrays, if `schema` names
   * the columns. The list is copied now; the objects are read when a query first needs them, and are never changed.
   * An async iterable is read to its end by the first query; if it gives strings or bytes, they are JSON text.
   */
  createDataFrame<Rows extends TableInput, T = RowIn<Rows>>(rows: Rows): DataFrame<T>;
  /** The same, with a schema or a type for the rows. */
  createDataFrame<T = Row>(rows: TableInput, schema?: string | StructType | readonly string[]): DataFrame<T>;
  createDataFrame<T>(rows: TableInput, schema?: string | StructType | readonly string[]): DataFrame<T> {
    const given =
      schema === undefined
        ? undefined
        : Array.isArray(schema)
          ? checkTexts(schema, 'The name of a column')
          : typeOf(schema as string | StructType);
    const tree = tableTree(inputTable(this.#host.engine, rows, given));
    return new DataFrame(new Frame(this.#host, [], async () => tree));
  }

  /** Waits for the commands that have started, and frees what the session holds. */
  close(): Promise<void> {
    return this.#host.engine.close();
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** Starts a session. It holds nothing that keeps the process alive. */
export function createSession(options: SessionOptions = {}): Session {
  return new Session({ engine: createEngine(engineOptions(options)), exact: options.exact === true });
}
