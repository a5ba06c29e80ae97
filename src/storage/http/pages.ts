/** Follows the links from one page of an API to the next. */
import { countOption } from '../../json/options.js';
import { parsedOption } from '../../parser/options.js';
import { fail } from '../../types/errors.js';
import type { Access } from '../place.js';
import { addressFrom, cannotRead, type Reply } from './client.js';
import { bodyOf, checkWhole } from './reply.js';
import type { Site } from './site.js';

const MAX_PAGE_MEGABYTES = 64;
const DEFAULT_MAX_PAGES = 1000;
const STEP = /\.([^.[]+)|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/gy;

/** The target of the link whose `rel` has the word `next`. A comma may also lie within `<>` or quotes. */
export function nextLink(header: string): string | undefined {
  for (const [, target, parameters] of header.matchAll(/<([^<>]*)>((?:[^,"<]|"(?:[^"\\]|\\.)*")*)/g)) {
    const pairs = [...parameters.matchAll(/;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g)];
    const [, , quoted, bare] = pairs.find(([, name]) => name.toLowerCase() === 'rel') ?? [];
    if (/(^|\s)next(\s|$)/i.test(quoted ?? bare ?? '')) return target;
  }
  return undefined;
}

function stepsOf(path: string): string[] {
  const rest = path.startsWith('$') ? path.slice(1) : `.${path}`;
  const steps = [...rest.matchAll(STEP)];
  if (rest === '' || steps.map(([text]) => text).join('') !== rest)
    fail('INVALID_OPTIONS.BAD_VALUE', "The option `paginate` must be 'link', or a JSON path such as '$.links.next'.");
  return steps.map((step) => step[1] ?? step[2] ?? step[3] ?? step[4]);
}

/** `null` where the page says that it is the last, and `undefined` where it lacks the path. */
function addressAt(steps: readonly string[], body: Uint8Array, label: string): string | null | undefined {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(body));
  } catch {
    cannotRead(label, 'it is not one JSON document, so the option `paginate` finds no link in it');
  }
  for (const step of steps)
    if (value !== null)
      value = typeof value === 'object' && Object.hasOwn(value, step) ? Reflect.get(value, step) : undefined;
  if (value === '' || value === false) return null;
  if (value === null || value === undefined || typeof value === 'string') return value;
  return cannotRead(label, 'the path of the option `paginate` leads to something that is no URL');
}

export async function* pagesOf(
  site: Site,
  paginate: string,
  { options, warn }: Access,
): AsyncGenerator<[Reply, Uint8Array], void> {
  const steps = paginate.toLowerCase() === 'link' ? undefined : stepsOf(paginate);
  const maxPages = parsedOption(options, 'maxPages', countOption) ?? DEFAULT_MAX_PAGES;
  if (maxPages === 0) fail('INVALID_OPTIONS.BAD_VALUE', 'The option `maxPages` must be at least 1.');
  const stop = (message: string): void => warn({ condition: 'PAGINATION_STOPPED', message });
  const looped = (count: number): void =>
    stop(`Page ${count} of ${site.label} leads back to an earlier page, so the reading stopped there.`);
  const seen = new Set<string>();
  for (let url = site.url, page = 1; ; page++) {
    const reply = checkWhole(await site.get({}, url, page === 1 ? site.label : `page ${page} of ${site.label}`));
    if (seen.has(reply.url.href)) return (reply.cancel(), looped(page - 1));
    seen.add(url.href).add(reply.url.href);
    const body = await bodyOf(reply, MAX_PAGE_MEGABYTES);
    yield [reply, body];
    const next = steps ? addressAt(steps, body, reply.label) : (nextLink(reply.headers.get('link') ?? '') ?? null);
    if (next === undefined && page === 1)
      stop(`${site.label} has nothing at ${paginate}, so only its first page was read.`);
    if (next === undefined || next === null) return;
    url = addressFrom(next, reply);
    if (seen.has(url.href)) return looped(page);
    if (page === maxPages)
      return stop(
        `${site.label} has more than ${maxPages} page(s), and only those were read. The option \`maxPages\` allows more.`,
      );
  }
}
