/** Sends requests, with timeouts, retries and redirects. No error of it quotes a URL or a header. */
import { countOption } from '../../json/options.js';
import { optionValue, parsedOption } from '../../parser/options.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { ByteChunks } from '../object-store.js';
import type { Access } from '../place.js';

export type HeaderMap = Readonly<Record<string, string>>;

export interface Request {
  readonly url: URL;
  /** What messages call it. */
  readonly label: string;
  readonly method?: string;
  /** These follow a redirect to any origin, so they hold no secret. */
  readonly headers?: HeaderMap;
  /** The headers for one address. It is asked again at each retry and each redirect. */
  credentials?(url: URL): HeaderMap | Promise<HeaderMap>;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** Where the redirects led. */
  readonly url: URL;
  readonly label: string;
  /** Fails if the connection stalls or is cut. */
  chunks(): ByteChunks;
  cancel(): void;
}

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const PASSING_CODES = /^(ECONNRESET|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(SOCKET|CONNECT_TIMEOUT))$/;
const FIRST_PAUSE_MILLISECONDS = 200;
const LONGEST_PAUSE_MILLISECONDS = 120_000;
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'there is no such host',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection was cut',
};

/** The errors that another try may not meet. */
class PassingError extends JsqlError {}

export function cannotRead(label: string, why: string, hint?: string): never {
  return fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${label}: ${why}.`, { hint });
}

/** The message of `fetch` may quote the URL, so only its code is passed on. */
function networkError(error: unknown, label: string): JsqlError {
  if (error instanceof JsqlError) return error;
  // A browser gives no cause, so that a page learns nothing of a server that does not let it in.
  if (error instanceof TypeError && !error.cause) {
    const hint = 'From a page, a server of another origin must allow the request by CORS.';
    return new JsqlError('FAILED_READ_FILE.NO_HINT', `Cannot read ${label}: the request failed.`, { hint });
  }
  const code = String((error as { cause?: { code?: unknown } }).cause?.code ?? '');
  const reason = `Cannot read ${label}: ${CAUSES[code] ?? `the connection failed${code && ` with ${code}`}`}.`;
  return new (PASSING_CODES.test(code) ? PassingError : JsqlError)('FAILED_READ_FILE.NO_HINT', reason);
}

/** An address that a server has named. Its own user name and password are dropped. */
export function addressFrom(text: string, { url: base, label }: Reply): URL {
  const url = URL.canParse(text, base.href) ? new URL(text, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    return cannotRead(label, 'the server leads on to something that is no HTTP address');
  url.username = url.password = url.hash = '';
  return url;
}

/** `Retry-After` is a number of seconds or a date. */
function pauseAskedBy({ headers }: Reply): number | undefined {
  const text = headers.get('retry-after') ?? '';
  const milliseconds = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(milliseconds) ? undefined : Math.max(0, milliseconds);
}

export class Client {
  private readonly seconds: number;
  private readonly retries: number;
  private readonly inFlight = new Set<AbortController>();
  private isEnded = false;

  constructor(private readonly access: Pick<Access, 'options' | 'wait' | 'onEnd'>) {
    this.retries = parsedOption(access.options, 'retries', countOption) ?? 3;
    this.seconds = Number(optionValue(access.options, 'timeout') ?? 30);
    if (!(this.seconds > 0 && this.seconds <= 300))
      fail('INVALID_OPTIONS.BAD_VALUE', 'The option `timeout` must be a number of seconds, above 0 and up to 300.');
    access.onEnd(() => {
      this.isEnded = true;
      for (const controller of this.inFlight) controller.abort();
    });
  }

  /** The reply may have any status. */
  async send(request: Request): Promise<Reply> {
    let { url } = request;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const reply = await this.sendWithRetries(request, url);
      const location = REDIRECTS.includes(reply.status) ? reply.headers.get('location') : null;
      if (location === null) return reply;
      reply.cancel();
      url = addressFrom(location, reply);
    }
    return cannotRead(request.label, `the server redirects more than ${MAX_REDIRECTS} times`);
  }

  private async sendWithRetries(request: Request, url: URL): Promise<Reply> {
    for (let tries = 0; ; tries++) {
      const isLast = tries === this.retries;
      const reply = await this.sendOnce(request, url).catch((error: unknown) =>
        error instanceof PassingError && !isLast ? undefined : Promise.reject(error),
      );
      if (reply && (isLast || !PASSING_STATUSES.includes(reply.status))) return reply;
      reply?.cancel();
      const pause = (reply && pauseAskedBy(reply)) ?? FIRST_PAUSE_MILLISECONDS * 2 ** Math.min(tries, 7);
      if (pause > LONGEST_PAUSE_MILLISECONDS)
        cannotRead(
          request.label,
          `the server answers ${reply?.status}, and asks to wait ${Math.ceil(pause / 1000)} seconds`,
        );
      await this.within(pause, new Promise<void>(() => {}), async () => {});
    }
  }

  private async sendOnce({ label, method, headers, credentials }: Request, url: URL): Promise<Reply> {
    // `fetch` would undo a compression for the transfer, overlook a cut in it, and make ranges meaningless.
    const secrets = (await credentials?.(url)) ?? {};
    const all = { 'accept-encoding': 'identity', ...secrets, ...headers };
    if (this.isEnded) cannotRead(label, 'it has been closed');
    const controller = new AbortController();
    const { inFlight } = this;
    inFlight.add(controller);
    const cancel = (): void => void (inFlight.delete(controller) && controller.abort());
    const watch = <T>(work: Promise<T>): Promise<T> =>
      this.within(this.seconds * 1000, work, () => Promise.reject(this.silence(label))).catch((error: unknown) => {
        cancel();
        throw networkError(error, label);
      });
    // Once Chromium has cached a range, it may answer a request for the whole with the status of a part.
    const cache = 'range' in all ? 'no-store' : 'default';
    const send = (redirect: RequestRedirect): Promise<Response> =>
      watch(fetch(url, { method, headers: all, redirect, cache, signal: controller.signal }));
    let response = await send('manual');
    // A browser hides where a redirect leads, so only the browser can follow it, and it would take the headers along.
    if (response.type === 'opaqueredirect') {
      if (Object.keys(secrets).length > 0) {
        cancel();
        cannotRead(label, 'the server redirects, and a browser would pass your headers on', 'Give the final address.');
      }
      response = await send('follow');
      url = new URL(response.url);
    }
    // `fetch` cancels the body of a response that is collected before anything reads it.
    const body = response.body?.getReader();
    async function* chunks(): ByteChunks {
      try {
        for (let step; body && !(step = await watch(body.read())).done;) yield step.value;
        inFlight.delete(controller);
      } finally {
        cancel();
      }
    }
    return { status: response.status, headers: response.headers, url, label, chunks, cancel };
  }

  private silence(label: string): JsqlError {
    return new PassingError(
      'FAILED_READ_FILE.NO_HINT',
      `Cannot read ${label}: the server was silent for ${this.seconds} s.`,
      {
        hint: 'The option `timeout` gives it longer.',
      },
    );
  }

  /** Settles as the work does, or as `otherwise` does when the time is up. It fails when the query is stopped. */
  private within<T>(milliseconds: number, work: Promise<T>, otherwise: () => Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setTimeout>;
    const late = new Promise<T>((resolve) => (timer = setTimeout(() => resolve(otherwise()), milliseconds)));
    return this.access.wait(Promise.race([work, late])).finally(() => clearTimeout(timer));
  }
}
