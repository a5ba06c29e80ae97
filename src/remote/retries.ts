import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient } from './errors.js';
import type { Transport } from './transport.js';

const FIRST_WAIT_MILLISECONDS = 50;
const LONGEST_WAIT_MILLISECONDS = 1000;

/** Decides whether one request is tried again after its connection dropped, with exponential backoff. */
export class Retries {
  private outage: { readonly deadline: number; wait: number } | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** The server has answered, so the next outage gets the whole time again. */
  reset(): void {
    this.outage = undefined;
  }

  /** Resolves to true when it is time for the next attempt, and to false if there will be none. */
  async wait(error: unknown): Promise<boolean> {
    const { transport, signal } = this;
    if (!transport.wasReached || transport.isClosed || !isTransient(error)) return false;
    const outage = (this.outage ??= {
      deadline: Date.now() + transport.address.retrySeconds * 1000,
      wait: FIRST_WAIT_MILLISECONDS,
    });
    if (Date.now() >= outage.deadline) return false;
    await sleep(outage.wait, undefined, { signal }).catch(() => {});
    outage.wait = Math.min(2 * outage.wait, LONGEST_WAIT_MILLISECONDS);
    return !transport.isClosed && !signal?.aborted;
  }
}
