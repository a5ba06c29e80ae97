/** Requests between two threads. Either side may ask, and each answer is a stream of items. */
import { packError, unpackError, type SentError } from '../runtime/threads/messages.js';

export type Post = (message: unknown, transfer: ArrayBuffer[]) => void;

/** An item that is a `Uint8Array` must own its buffer, which is transferred. */
export type Respond<Request> = (request: Request, signal: AbortSignal) => AsyncIterable<unknown>;

type Message<Request> = { readonly id: number } & (
  | { readonly kind: 'request'; readonly request: Request }
  | { readonly kind: 'item'; readonly item: unknown }
  | { readonly kind: 'end'; readonly error?: SentError }
  | { readonly kind: 'taken'; readonly cost: number }
  | { readonly kind: 'stop' }
);

/** A responder runs this many bytes ahead of its reader, so that a small answer ends without waiting for it. */
const WINDOW = 2 ** 20;
/** Small items count as this much, which bounds how many arrive in one turn of the event loop. */
const LEAST_COST = WINDOW / 16;

function costOf(item: unknown): number {
  return Math.max(item instanceof Uint8Array ? item.length : 0, LEAST_COST);
}

/** The answer to one request, as it arrives. */
export class Reply {
  /** Whether the other side has finished, or is gone. */
  hasEnded = false;
  onEnd: (() => void) | undefined;
  private readonly items: unknown[] = [];
  private outcome: { readonly error?: Error } | undefined;
  private wake: (() => void) | undefined;
  private unreported = 0;

  constructor(private readonly tell: (message: { kind: 'stop' } | { kind: 'taken'; cost: number }) => void) {}

  /** Whether the responder waits for the reader to take items. */
  get isFull(): boolean {
    return this.items.reduce((sum: number, item) => sum + costOf(item), this.unreported) >= WINDOW;
  }

  /** The next item, or `undefined` after the last. */
  async next<Item>(): Promise<Item | undefined> {
    while (this.items.length === 0 && !this.outcome) await new Promise<void>((wake) => (this.wake = wake));
    if (this.items.length === 0 && this.outcome?.error) throw this.outcome.error;
    const item = this.items.shift();
    if (!this.outcome && (this.unreported += costOf(item)) >= WINDOW / 2) {
      this.tell({ kind: 'taken', cost: this.unreported });
      this.unreported = 0;
    }
    return item as Item | undefined;
  }

  /** Drops the rest of the answer. The reader gets the error at once, while the responder may take longer to end. */
  stop(error?: Error): void {
    if (!this.outcome) this.tell({ kind: 'stop' });
    this.items.length = 0;
    this.outcome = { error };
    this.wake?.();
  }

  add(item: unknown): void {
    if (!this.outcome) this.items.push(item);
    this.wake?.();
  }

  end(error?: Error): void {
    this.hasEnded = true;
    this.outcome ??= { error };
    this.wake?.();
    this.onEnd?.();
  }
}

interface Response {
  readonly stopper: AbortController;
  credit: number;
  wake?: () => void;
}

export class Channel<Outgoing, Incoming> {
  private readonly replies = new Map<number, Reply>();
  private readonly responses = new Map<number, Response>();
  private nextId = 0;

  constructor(
    private readonly post: Post,
    private readonly respond: Respond<Incoming>,
  ) {}

  ask(request: Outgoing): Reply {
    const id = this.nextId++;
    this.send({ id, kind: 'request', request });
    const reply = new Reply((message) => this.send({ id, ...message }));
    this.replies.set(id, reply);
    return reply;
  }

  receive(received: unknown): void {
    const message = received as Message<Incoming>;
    const [reply, response] = [this.replies.get(message.id), this.responses.get(message.id)];
    switch (message.kind) {
      case 'request':
        return void this.serve(message.id, message.request);
      case 'item':
        return reply?.add(message.item);
      case 'end':
        this.replies.delete(message.id);
        return reply?.end(message.error && unpackError(message.error));
      case 'taken':
        if (response) response.credit += message.cost;
        return response?.wake?.();
      case 'stop':
        response?.stopper.abort();
        return response?.wake?.();
    }
  }

  /** The other thread is gone. */
  close(error: Error): void {
    for (const id of this.responses.keys()) this.receive({ id, kind: 'stop' });
    for (const reply of this.replies.values()) reply.end(error);
    this.replies.clear();
  }

  private send(message: Message<Outgoing>, transfer: ArrayBuffer[] = []): void {
    this.post(message, transfer);
  }

  private async serve(id: number, request: Incoming): Promise<void> {
    const response: Response = { stopper: new AbortController(), credit: WINDOW };
    const { signal } = response.stopper;
    this.responses.set(id, response);
    try {
      for await (const item of this.respond(request, signal)) {
        response.credit -= costOf(item);
        this.send({ id, kind: 'item', item }, item instanceof Uint8Array ? [item.buffer as ArrayBuffer] : []);
        while (response.credit <= 0 && !signal.aborted) await new Promise<void>((wake) => (response.wake = wake));
        if (signal.aborted) break;
      }
      this.send({ id, kind: 'end' });
    } catch (error) {
      this.send({ id, kind: 'end', error: packError(error) });
    } finally {
      this.responses.delete(id);
    }
  }
}
