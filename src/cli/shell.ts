/** Runs scripts and prints their results. One-liners and the REPL both go through it. */
import type { Engine } from '../session/engine.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import { substituteVariables } from '../session/variables.js';
import { encodingOf, formatResult, FORMATS, type FormatOptions } from '../output/index.js';
import type { Query } from '../parser/ast.js';
import { parseStatement } from '../parser/index.js';
import type { Statement } from '../parser/statement.js';
import { createEngine } from '../remote/create-engine.js';
import { optionValue } from '../formats/options.js';
import { unsupported } from '../types/errors.js';
import type { Warning } from '../types/warning.js';
import type { Arguments } from './arguments.js';
import { notice, warn } from './messages.js';
import { stdinIsOpen, watchForWaiting } from './open-input.js';
import { idleFlags } from './output-flags.js';
import { bindParameters, type BoundParameters } from './parameters.js';
import { eraseProgress, Progress } from './progress.js';
import { RelatedFiles } from './related-files.js';
import { placeInScript, splitScript, type Script, type Step } from './script.js';
import { exitingOnSignals } from './signals.js';
import { stderr, stdout } from './stdio.js';
import { withPresenceBars } from './summary-bars.js';
import { headerOptions } from './headers.js';
import { FileViews, type FileView } from './views.js';
import type { Destination } from './write.js';
import { nodePlatform } from '../platform/node/index.js';

const DESCRIPTION_ROWS = 1000;
/** These describe the input or the flags, so every query would repeat them. */
const SAID_ONCE =
  /^(MALFORMED_RECORD_IN_PARSING|CANNOT_PARSE_JSON_FIELD|JSON_REPAIRED|CSV_LAYOUT_DETECTED|FILES_SKIPPED|OPTION_IGNORED)/;

export class Shell {
  readonly engine: Engine;
  readonly views: FileViews;
  format: string;
  maxRows: number | undefined;
  /** The file that the next result goes to. */
  output: Destination | undefined;
  /** Whether the next statement is followed. */
  follows = false;
  timer = false;
  isInteractive = false;
  hasQuit = false;
  private readonly parameters: BoundParameters;
  private progress: Progress | undefined;
  private isQuiet = false;
  private readonly usedOptions = new Set<string>();
  private readonly said = new Set<string>();
  private readonly related = new RelatedFiles();
  /** Ends the watch for a query that waits on a pipe with nothing to show. */
  private stopWatching: (() => void) | undefined;

  constructor(
    readonly args: Arguments,
    stdinInUse: string | undefined,
  ) {
    const { threads, memory } = args;
    this.engine = createEngine({
      platform: nodePlatform,
      remote: args.remote,
      config: new Map(args.config),
      limits: { ...(threads && { threads }), ...(memory && { memory }) },
      db: args.db,
      readerOptions: args.readerOptions,
      onOptionsUsed: (options) => options.forEach(([name]) => this.usedOptions.add(name)),
      inputFormat: args.inputFormat,
      headerOptions: headerOptions(args, (warning) => this.warn(warning)),
      stdinInUse,
      onWarning: (warning) => this.warn(warning),
    });
    this.views = new FileViews(this.engine);
    this.format = FORMATS.find((format) => format === args.format) ?? (stdout.terminal ? 'table' : 'jsonl');
    this.maxRows = args.maxRows;
    this.parameters = bindParameters(args.parameters);
  }

  notice(text: string): void {
    if (!this.args.silent) notice(text);
  }

  private warn(warning: Warning): void {
    if (this.isQuiet || this.said.has(warning.message)) return;
    if (SAID_ONCE.test(warning.condition)) this.said.add(warning.message);
    warn(warning);
  }

  /** For the end of a run, when it is known which inputs came. */
  warnOfUnusedOptions(): void {
    const [name] = this.args.readerOptions.find(([each]) => !this.usedOptions.has(each)) ?? [];
    if (name === undefined) return;
    const message = `--option had no effect: no file was read whose format has \`${name}\`. --conf changes a setting.`;
    this.warn({ condition: 'OPTION_IGNORED', message });
  }

  async load(path: string, name?: string): Promise<FileView[]> {
    const views = await this.views.add(path, name);
    if (name === undefined && views.length === 1 && views[0].wanted === undefined) this.related.add(views[0]);
    for (const view of views.filter(({ wanted }) => wanted !== undefined)) {
      this.notice(`The name ${view.wanted} is taken, so ${path} is the view ${view.name}. -t NAME=PATH gives a name.`);
    }
    return views;
  }

  /** Stops at the first failure. */
  async runScript(script: Script, signal?: AbortSignal): Promise<void> {
    for (const step of splitScript(script.text)) if (!this.hasQuit) await this.runStep(step, script, signal);
  }

  async runStep({ kind, text, start }: Step, script: Script, signal?: AbortSignal): Promise<void> {
    if (kind === 'dot') return (await import('./dot-commands.js')).runDotCommand(this, text, signal);
    const sql = substituteVariables(text, this.engine.config, { environment: process.env, warn });
    for (const warning of this.related.warningsFor(sql)) this.warn(warning);
    try {
      await this.runStatement(parseStatement(sql, this.parameters.texts), signal);
    } catch (error) {
      throw placeInScript(error, sql, script, start);
    }
  }

  private runStatement(statement: Statement, signal?: AbortSignal): Promise<void> {
    if (this.follows) return this.follow(statement);
    return this.runTimed(signal, statement.kind === 'insertDirectory', async (options) => {
      const query = await this.engine.submit(statement, this.parameters.values, options);
      if (this.showsResult(statement)) await this.deliver(query, statement.kind, options);
    });
  }

  private async follow(statement: Statement): Promise<void> {
    if (statement.kind !== 'query') unsupported('Following a statement that is not a query');
    const { format, args, engine } = this;
    for (const warning of idleFlags(args, format, false)) this.warn(warning);
    const { followQuery } = await import('./follow.js');
    await followQuery(engine, await engine.submit(statement, this.parameters.values), {
      format,
      interval: args.interval,
      options: () => this.formatOptions('query'),
      warn: (warning) => this.warn(warning),
    });
  }

  /** Delivers the rows of a dot command, as those of a description are. */
  show(signal: AbortSignal | undefined, rows: (options: RunOptions) => Promise<Query>): Promise<void> {
    return this.runTimed(signal, false, async (options) =>
      this.deliver({ query: await rows(options), names: this.engine.names() }, 'show', options),
    );
  }

  private async runTimed(
    signal: AbortSignal | undefined,
    writesFolder: boolean,
    run: (options: RunOptions) => Promise<void>,
  ): Promise<void> {
    const started = Date.now();
    const writesFiles = this.output !== undefined || writesFolder;
    await this.working(signal, writesFiles ? (options) => exitingOnSignals(() => run(options)) : run);
    if (this.timer) notice(`Time: ${((Date.now() - started) / 1000).toFixed(3)} s`);
  }

  /** Drops the warnings of a task that the user did not ask for. */
  async quietly<T>(task: () => Promise<T>): Promise<T> {
    this.isQuiet = true;
    try {
      return await task();
    } finally {
      this.isQuiet = false;
    }
  }

  /** Shows progress while the task runs. */
  async working<T>(signal: AbortSignal | undefined, task: (options: RunOptions) => Promise<T>): Promise<T> {
    const shows = stderr.terminal && !this.args.silent && process.env.TERM !== 'dumb';
    const progress = (this.progress = shows ? new Progress() : undefined);
    const inferRecords = optionValue(this.args.readerOptions, 'inferrecords');
    this.stopWatching = stderr.terminal && watchForWaiting(inferRecords, (hint) => this.notice(hint));
    try {
      return await task({ signal, onProgress: progress?.update });
    } finally {
      this.stopWatching?.();
      progress?.stop();
    }
  }

  /** `SET key=value` echoes for a person, and as `spark-sql` does, but not into data. */
  private showsResult(statement: Statement): boolean {
    const assigns = statement.kind === 'setTimeZone' || (statement.kind === 'set' && statement.value !== undefined);
    return !assigns || (this.output === undefined && (this.format === 'hive' || stdout.terminal !== undefined));
  }

  /** Runs the query, and prints its result or writes it to the file. */
  private async deliver(query: BoundQuery, kind: Statement['kind'], options: RunOptions): Promise<void> {
    const { output } = this;
    const format = output?.format ?? this.format;
    if (output && 'folder' in output) {
      for (const warning of idleFlags(this.args, format, true)) this.warn(warning);
      await this.engine.backend.writeFolder(output.path, query, output.folder, options);
      return this.finishOutput(output);
    }
    const encoding = this.args.keepNulls === false ? undefined : encodingOf(format);
    const hasBars = kind === 'summarize' && format === 'table' && !output && stdout.terminal;
    const blocks = await output?.blocks?.();
    const result = await this.engine.run(hasBars ? withPresenceBars(query) : query, { ...options, encoding, blocks });
    try {
      if (result.schema.fields.length === 0 && kind !== 'query') return;
      for (const warning of idleFlags(this.args, format, output !== undefined)) this.warn(warning);
      if (output) {
        await output.write(result, (message) => this.notice(message));
        this.finishOutput(output);
      } else for await (const chunk of formatResult(format, result, this.formatOptions(kind))) this.print(chunk);
    } finally {
      await result.batches.return();
    }
  }

  private finishOutput({ path }: Destination): void {
    this.output = undefined;
    if (this.isInteractive) this.notice(`Wrote ${path}.`);
  }

  print(chunk: string | Uint8Array): void {
    this.stopWatching?.();
    // The reader of a pipe may be drawing on the same terminal.
    if (stdout.terminal) eraseProgress();
    else if (!stdout.isFile) this.progress?.stop();
    stdout.write(chunk);
  }

  private formatOptions(kind: Statement['kind']): FormatOptions {
    return {
      width: stdout.width,
      color: stdout.color,
      terminal: stdout.terminal !== undefined,
      // A description is of little use in part.
      maxRows: this.maxRows ?? (kind === 'query' ? undefined : DESCRIPTION_ROWS),
      keyed: kind === 'summarize',
      header: this.args.header,
      escapeFormulas: this.args.escapeFormulas,
      json: { keepNulls: this.args.keepNulls ?? true },
      isLive: stdinIsOpen,
      warn: ({ message }) => this.notice(message),
    };
  }
}
