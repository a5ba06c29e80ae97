/** The requests to one bucket. */
import { fail } from '../../types/errors.js';
import { cannotRead, type Client, type HeaderMap, type Reply } from '../http/client.js';
import { CHANGED_STATUSES } from '../http/ranges.js';
import { bodyOf, isEncoded } from '../http/reply.js';
import type { S3Settings } from './settings.js';
import { signedHeaders, uriEncode } from './sign.js';
import { parsePage, textOf, type ListedKey, type Page } from './xml.js';

const MAX_PAGE_MEGABYTES = 16;
const MAX_PAGES = 10_000;

type Query = Readonly<Record<string, string | undefined>>;

export class Bucket {
  private region: string;

  constructor(
    private readonly name: string,
    private readonly settings: S3Settings,
    private readonly client: Client,
  ) {
    this.region = settings.region;
  }

  get server(): string {
    return this.settings.endpoint?.origin ?? 'Amazon';
  }

  /** `undefined` also where the key is forbidden, which is what S3 says of a missing one to those who may not list. */
  async head(key: string, label: string): Promise<ListedKey | undefined> {
    const reply = await this.send('HEAD', key, this.rawContent(), label);
    reply.cancel();
    if ([400, 403, 404].includes(reply.status)) return undefined;
    if (reply.status !== 200) await this.refuse(reply);
    const { headers } = reply;
    const size = Number(headers.get('content-length') ?? cannotRead(label, 'the server does not tell its size'));
    return {
      key,
      size,
      modifiedAt: Date.parse(headers.get('last-modified') ?? '') || 0,
      etag: headers.get('etag') ?? '',
    };
  }

  async get(key: string, label: string, headers: HeaderMap): Promise<Reply> {
    const reply = await this.send('GET', key, this.rawContent(), label, headers);
    if (![200, 206, ...CHANGED_STATUSES].includes(reply.status)) await this.refuse(reply);
    if (!isEncoded(reply)) return reply;
    reply.cancel();
    return cannotRead(
      label,
      'it is stored with a Content-Encoding',
      'Read it with credentials, or by its https:// address.',
    );
  }

  /** The keys that start with the prefix. `query` may add a `delimiter` and `max-keys`. */
  async *pages(prefix: string, label: string, query: Query = {}): AsyncGenerator<Page, void> {
    const tokens = new Set<string | undefined>();
    for (let token: string | undefined; tokens.size < MAX_PAGES && !tokens.has(token);) {
      tokens.add(token);
      const all = { 'list-type': '2', 'encoding-type': 'url', 'continuation-token': token, prefix, ...query };
      const reply = await this.send('GET', '', all, label);
      if (reply.status !== 200) await this.refuse(reply);
      const page = parsePage(new TextDecoder().decode(await bodyOf(reply, MAX_PAGE_MEGABYTES)), label);
      if ([...page.keys.map(({ key }) => key), ...page.prefixes].some((key) => !key.startsWith(prefix)))
        cannotRead(label, 'the server lists keys that were not asked for');
      yield page;
      if ((token = page.next) === undefined) return;
    }
    cannotRead(label, "the server's listing does not end");
  }

  /** `fetch` would decode an object that is stored with a Content-Encoding. Only a signed request can turn that off. */
  private rawContent(): Query {
    return this.settings.credentials ? { 'response-content-encoding': 'identity' } : {};
  }

  private urlOf(key: string, query: Query): URL {
    const { name, region } = this;
    const url = new URL(
      this.settings.endpoint ?? `https://s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`,
    );
    // A name with a dot would not match the certificate, and not every old name is a host name.
    const isInPath = this.settings.isPathStyle || !/^[a-z\d-]+$/.test(name);
    if (!isInPath) url.hostname = `${name}.${url.hostname}`;
    const names = [...(isInPath ? [name] : []), ...(key === '' ? [] : key.split('/'))];
    if (names.some((each) => each === '.' || each === '..'))
      fail('PATH_NOT_FOUND', 'An S3 path cannot have . or .. in it.');
    url.pathname = `${url.pathname.replace(/\/$/, '')}/${names.map(uriEncode).join('/')}`;
    url.search = Object.keys(query)
      .sort()
      .flatMap((each) => (query[each] === undefined ? [] : `${each}=${uriEncode(query[each])}`))
      .join('&');
    return url;
  }

  /** A bucket in another region says where it is, and is asked once more. */
  private async send(
    method: string,
    key: string,
    query: Query,
    label: string,
    headers?: HeaderMap,
    mayMove = true,
  ): Promise<Reply> {
    const { region, settings } = this;
    const url = this.urlOf(key, query);
    const credentials = async (target: URL): Promise<HeaderMap> =>
      settings.credentials && target.origin === url.origin
        ? signedHeaders(method, target, region, await settings.credentials())
        : {};
    const reply = await this.client.send({ url, label, method, headers, credentials });
    const actual = reply.headers.get('x-amz-bucket-region') ?? region;
    if (reply.status < 300 || !mayMove || actual === region || !/^[\w-]+$/.test(actual)) return reply;
    reply.cancel();
    this.region = actual;
    return this.send(method, key, query, label, headers, false);
  }

  /** Only the code of the error is shown, since its text may repeat a key or a token. */
  private async refuse(reply: Reply): Promise<never> {
    const { status, label } = reply;
    const code = /^\w{1,64}$/.exec(textOf(new TextDecoder().decode(await bodyOf(reply, 1)), 'Code') ?? '')?.[0] ?? '';
    if (code === 'NoSuchBucket') fail('PATH_NOT_FOUND', `There is no bucket \`${this.name}\`.`);
    const hint = this.settings.credentials
      ? 'Check the credentials, and that they may list the bucket and get its objects.'
      : 'No credentials were found. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, or on EC2 the option `instanceRole`.';
    return cannotRead(label, `the server answers ${status} ${code}`.trim(), status === 403 ? hint : undefined);
  }
}
