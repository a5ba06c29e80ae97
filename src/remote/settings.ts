import type { RunContext } from '../runtime/run-context.js';
import type { Config } from '../session/config.js';
import { withoutControls } from '../types/quote.js';
import type { Client, Signal } from './client.js';
import { isRefusal } from './errors.js';
import { refuse } from './refuse.js';

type SendContext = Pick<RunContext, 'signal' | 'warn'>;

/** Sent also when nobody set them, so that the answers are the local ones whatever the server's defaults. */
const ALWAYS_SENT = ['spark.sql.session.timeZone', 'spark.sql.ansi.enabled', 'spark.sql.caseSensitive'];
/** Always sent as false: jsql has substituted variables already, so a `${…}` that is left is part of a name or a value. */
const SUBSTITUTE = 'spark.sql.variable.substitute';
/** What a server is taken to use if it neither sets nor shows a setting. */
const SPARK_DEFAULTS = new Map([
  ['spark.sql.ansi.enabled', 'true'],
  ['spark.sql.caseSensitive', 'false'],
]);

function refusalOf(error: unknown): Error {
  if (isRefusal(error)) return error;
  throw error;
}

/** Keeps the server's settings in step with the session's. */
export class ServerSettings {
  private readonly sent = new Map<string, string>();
  /** The settings that the server refused, with the value that it uses, if it tells. */
  private readonly locked = new Map<string, string | undefined>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly config: Config,
    private readonly client: Client,
  ) {}

  send(context: SendContext): Promise<void> {
    const done = this.last.then(() => this.sendChanges(context));
    this.last = done.catch(() => {});
    return done;
  }

  /** Refuses SQL that the server would change by substituting variables. */
  checkText(sql: string): void {
    if (this.locked.has(SUBSTITUTE) && this.locked.get(SUBSTITUTE) !== 'false' && sql.includes('${'))
      refuse('SQL that holds `${`', {
        hint: `This server does not let jsql turn off ${SUBSTITUTE}. Pass the text as a parameter.`,
      });
  }

  private async sendChanges(context: SendContext): Promise<void> {
    const { config, sent } = this;
    // `env:` and `hivevar:` name variables, which are substituted before a statement is sent.
    const keys = new Set(
      [...ALWAYS_SENT, SUBSTITUTE, ...config.values.keys()].filter((key) => !/^jsql\.|^\w+:/i.test(key)),
    );
    await this.unset(
      [...sent.keys()].filter((key) => !keys.has(key)),
      context.signal,
    );
    const changed = Array.from(
      keys,
      (key) => [key, key === SUBSTITUTE ? 'false' : (config.get(key) ?? '')] as const,
    ).filter(([key, value]) => sent.get(key) !== value);
    if (changed.length === 0) return;
    const refusal = await this.client.set(changed, context.signal).catch(refusalOf);
    for (const [key, value] of changed) {
      if (refusal) await this.setAlone(key, value, context);
      else this.locked.delete(key);
      sent.set(key, value);
    }
  }

  private async unset(keys: readonly string[], signal: Signal): Promise<void> {
    const changeable = keys.filter((key) => !this.locked.has(key));
    if (changeable.length > 0) await this.client.unset(changeable, signal);
    for (const key of keys) this.sent.delete(key);
  }

  /** A refusal is harmless if the server has that value anyway. Otherwise it is an error only if the user chose the value. */
  private async setAlone(key: string, value: string, { signal, warn }: SendContext): Promise<void> {
    const refusal = await this.client.set([[key, value]], signal).catch(refusalOf);
    if (!refusal) return void this.locked.delete(key);
    const shown = await this.client.get(key, signal).catch(refusalOf);
    const actual = typeof shown === 'string' ? shown : SPARK_DEFAULTS.get(key);
    if (actual !== value && key !== SUBSTITUTE) {
      if (this.config.values.has(key)) throw refusal;
      warn({
        condition: 'CLUSTER_SETTING_REFUSED',
        message: `Spark refuses to set ${key} to ${value}, and keeps ${actual === undefined ? 'its own value' : withoutControls(actual)}. Answers may differ from local ones.`,
      });
    }
    this.locked.set(key, actual);
  }
}
