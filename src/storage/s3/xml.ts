/** Reads the two XML documents of S3: a page of a listing, and an error. Neither nests an element in one of its name. */
import { cannotRead } from '../http/client.js';

export interface ListedKey {
  readonly key: string;
  readonly size: number;
  readonly modifiedAt: number;
  /** In its quotes. Empty if the server gives none. */
  readonly etag: string;
}

export interface Page {
  readonly keys: readonly ListedKey[];
  readonly prefixes: readonly string[];
  /** The token of the next page. */
  readonly next: string | undefined;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The content of each element of this name. */
function elements(xml: string, name: string): string[] {
  return xml
    .split(`<${name}>`)
    .slice(1)
    .map((rest) => rest.split(`</${name}>`, 1)[0]);
}

export function textOf(xml: string, name: string): string | undefined {
  return elements(xml, name)
    .at(0)
    ?.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (_, entity?: string, code?: string) =>
      entity ? ENTITIES[entity] : String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)),
    );
}

export function parsePage(xml: string, label: string): Page {
  const wrong = (): never => cannotRead(label, "the server's answer is no S3 listing");
  if (!xml.trimEnd().endsWith('</ListBucketResult>')) wrong();
  // A server that encodes keys says so, and writes a space as a plus. It does not encode its tokens.
  const isEncoded = textOf(xml, 'EncodingType') === 'url';
  const keyIn = (element: string, name: string): string => {
    const text = textOf(element, name) ?? wrong();
    try {
      return isEncoded ? decodeURIComponent(text.replaceAll('+', ' ')) : text;
    } catch {
      return wrong();
    }
  };
  const keys = elements(xml, 'Contents').map((each): ListedKey => {
    const size = Number(/^\d{1,15}$/.exec(textOf(each, 'Size') ?? '')?.[0] ?? wrong());
    const etag = textOf(each, 'ETag')?.replace(/[^!#-~]/g, '');
    return {
      key: keyIn(each, 'Key'),
      size,
      modifiedAt: Date.parse(textOf(each, 'LastModified') ?? '') || 0,
      etag: etag ? `"${etag}"` : '',
    };
  });
  const prefixes = elements(xml, 'CommonPrefixes').map((each) => keyIn(each, 'Prefix'));
  const next = textOf(xml, 'IsTruncated') === 'true' ? textOf(xml, 'NextContinuationToken') || wrong() : undefined;
  return { keys, prefixes, next };
}
