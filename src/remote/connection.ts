/** A session's connection to a cluster. It outlives the server's sessions, which expire when idle and end with a restart. */
import type { RunOptions } from '../runtime/run-context.js';
import type { Engine } from '../session/engine.js';
import type { Condition } from '../types/conditions.js';
import { JsqlError } from '../types/errors.js';
import type { Address } from './address.js';
import { Cluster } from './cluster.js';
import { isSessionLost } from './errors.js';
import { Transport } from './transport.js';

export class Connection {
  private readonly transport: Transport;
  private cluster: Cluster;
  /** Settles when a new session has been given the state of the lost one. */
  private renewal: Promise<void> | undefined;

  constructor(
    private readonly engine: Engine,
    address: Address,
  ) {
    this.transport = new Transport(address);
    this.cluster = new Cluster(engine, this.transport);
  }

  /** A statement that the server refused for want of its session has had no effect, so it runs again in a new one. */
  async use<T>(work: (cluster: Cluster) => Promise<T>, options: RunOptions): Promise<T> {
    for (let isRepeat = false; ; isRepeat = true) {
      // The statement that started a renewal reports its failure.
      await this.renewal?.catch(() => {});
      const { cluster } = this;
      try {
        return await work(cluster);
      } catch (error) {
        if (isRepeat || !isSessionLost(error)) throw error;
        if (cluster !== this.cluster) continue;
        if (!this.renewal) await (this.renewal = this.renew(options).finally(() => (this.renewal = undefined)));
      }
    }
  }

  close(): Promise<void> {
    return this.transport.close(() => this.cluster.client.close());
  }

  private async renew(options: RunOptions): Promise<void> {
    const { endpoint, sessionId } = this.transport.address;
    const next = new Cluster(this.engine, this.transport, this.cluster.namespaces);
    const missing = await next.restore(options).catch((error: unknown) => {
      if (sessionId === undefined || !isSessionLost(error)) throw error;
      throw new JsqlError(
        error.condition as Condition,
        `Spark at ${endpoint} has closed the shared session ${sessionId}.`,
        {
          hint: 'An idle session expires, and its id cannot be used again. Give another `session_id`, or none.',
        },
      );
    });
    this.cluster = next;
    const news = `Spark at ${endpoint} had ended the session, so jsql opened a new one.`;
    if (missing.length > 0)
      throw new JsqlError('CLUSTER_ERROR', `${news} It could not restore ${missing.join(', ')}.`, {
        hint: 'The statement was not run. Later statements use the new session.',
      });
    this.engine.context(options).warn({ condition: 'CLUSTER_SESSION_RENEWED', message: news });
  }
}
