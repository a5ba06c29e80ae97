import type { Config } from '../session/config.js';
import type { Client, Signal } from './client.js';

/** Sent also when nobody set them, so that the answers are the local ones whatever the server's defaults. */
const ALWAYS_SENT = ['spark.sql.session.timeZone', 'spark.sql.ansi.enabled', 'spark.sql.caseSensitive'];
/** jsql has substituted variables already. A `${…}` that is left is part of a name or a value. */
const FIXED = new Map([['spark.sql.variable.substitute', 'false']]);

/** Keeps the server's settings in step with the session's. */
export class ServerSettings {
  private readonly sent = new Map<string, string>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly config: Config,
    private readonly client: Client,
  ) {}

  send(signal: Signal): Promise<void> {
    const done = this.last.then(() => this.sendChanges(signal));
    this.last = done.catch(() => {});
    return done;
  }

  private async sendChanges(signal: Signal): Promise<void> {
    const { config, client, sent } = this;
    // `env:` and `hivevar:` name variables, which are substituted before a statement is sent.
    const keys = new Set(
      [...ALWAYS_SENT, ...FIXED.keys(), ...config.values.keys()].filter((key) => !/^jsql\.|^\w+:/i.test(key)),
    );
    const removed = [...sent.keys()].filter((key) => !keys.has(key));
    if (removed.length > 0) await client.unset(removed, signal);
    for (const key of removed) sent.delete(key);
    const changed = Array.from(keys, (key) => [key, FIXED.get(key) ?? config.get(key) ?? ''] as const).filter(
      ([key, value]) => sent.get(key) !== value,
    );
    if (changed.length > 0) await client.set(changed, signal);
    for (const [key, value] of changed) sent.set(key, value);
  }
}
