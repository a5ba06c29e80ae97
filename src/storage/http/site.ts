/** A URL with the credentials that were given for it. They go to its origin, and to no other. */
import { fail } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Access } from '../place.js';
import { shownPath } from '../paths.js';
import { Client, type HeaderMap, type Reply } from './client.js';

function basicAuthorization({ username, password }: URL): string {
  const pair = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  return `Basic ${btoa(pair)}`;
}

function givenHeaders(url: URL, options: Access['options']): HeaderMap {
  const headers = new Headers(url.username || url.password ? { authorization: basicAuthorization(url) } : {});
  for (const [key, value] of options.filter(([name]) => /^header\./i.test(name))) {
    const name = key.slice('header.'.length);
    // A name that is wrong may be a whole header, with its secret.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      fail('INVALID_OPTIONS.BAD_VALUE', 'The name of a header has a character that HTTP does not allow.');
    if (/[\0-\x08\n-\x1f\x7f]/.test(value.trim()))
      fail('INVALID_OPTIONS.BAD_VALUE', `The header ${name} has a line break or a control character in it.`);
    headers.set(name, Array.from(encodeUtf8(value.trim()), (byte) => String.fromCharCode(byte)).join(''));
  }
  return Object.fromEntries(headers);
}

export class Site {
  /** Without the user name and the password. */
  readonly url: URL;
  readonly label: string;
  private readonly client: Client;
  readonly #headers: HeaderMap;

  constructor(address: string, access: Access) {
    if (!URL.canParse(address))
      fail('PATH_NOT_FOUND', 'An HTTP address is not valid.', { hint: 'Percent-encode / ? # and @ in a password.' });
    this.url = new URL(address);
    this.#headers = givenHeaders(this.url, access.options);
    this.url.username = this.url.password = this.url.hash = '';
    this.label = shownPath(this.url.href);
    this.client = new Client(access);
  }

  get(headers: HeaderMap = {}, url = this.url, label = this.label): Promise<Reply> {
    const credentials = ({ origin }: URL): HeaderMap => (origin === this.url.origin ? this.#headers : {});
    return this.client.send({ url, label, headers, credentials });
  }
}
