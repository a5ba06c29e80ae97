/** Tables over the content of a file that a program holds or receives, in place of a path. */
import type { Table } from '../planner/table.js';
import type { Engine } from '../session/engine.js';
import { openSource, type SourceSpec } from '../sources/open.js';
import { shownPath } from '../storage/paths.js';
import { fail } from '../types/errors.js';
import { isAsyncIterable, StreamFeed } from './streams.js';

// These three say only what jsql uses, so that the declarations need neither the DOM's types nor Node's.

/** A `Blob` or a `File`. */
export interface BlobLike {
  readonly size: number;
  /** Its bytes. */
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** A `ReadableStream` of bytes or strings. */
export interface StreamLike {
  /** Locks the stream to jsql. */
  getReader(): { read(): Promise<{ done: boolean; value?: unknown }>; cancel(): Promise<void> };
}

/** What `fetch` gives. */
export interface ResponseLike {
  readonly ok: boolean;
  readonly status: number;
  readonly url: string;
  readonly bodyUsed: boolean;
  readonly body: StreamLike | AsyncIterable<Uint8Array> | null;
}

/** The content of a file: bytes, a `Blob`, a `Response`, or a stream of bytes or strings. */
export type Content =
  ArrayBuffer | ArrayBufferView | BlobLike | ResponseLike | StreamLike | AsyncIterable<string | Uint8Array>;

function has(value: unknown, method: string): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, method) === 'function';
}

function isBytes(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === '[object ArrayBuffer]';
}

function isBlob(value: unknown): value is BlobLike {
  return has(value, 'arrayBuffer') && has(value, 'slice');
}

function isResponse(value: unknown): value is ResponseLike {
  return has(value, 'arrayBuffer') && 'ok' in (value as object);
}

/** @internal */
export function isContent(value: unknown): value is Content {
  return isBytes(value) || isBlob(value) || isResponse(value) || has(value, 'getReader') || isAsyncIterable(value);
}

/** Not every browser can iterate over a `ReadableStream`, and only a reader can cancel one during a read. */
function iterableOf(stream: StreamLike | AsyncIterable<unknown>): AsyncIterable<unknown> {
  if (!('getReader' in stream)) return stream;
  return {
    [Symbol.asyncIterator]() {
      const reader = stream.getReader();
      return {
        next: () => reader.read() as Promise<IteratorResult<unknown>>,
        return: async () => ({ done: true, value: await reader.cancel() }),
      };
    },
  };
}

/** The body of an error is no data, even where it is JSON. */
function bodyOf({ ok, status, url, bodyUsed, body }: ResponseLike): StreamLike | AsyncIterable<unknown> {
  const what = url ? `The response from ${shownPath(url)}` : 'The response';
  if (!ok) fail('FAILED_READ_FILE.NO_HINT', `${what} has the status ${status}.`);
  if (bodyUsed) fail('FAILED_READ_FILE.NO_HINT', `${what} has been read already.`, { hint: 'Pass a clone() of it.' });
  return body ?? new Blob().stream();
}

/** @internal A `blob:` or `data:` URL stands for content, and names no place. */
export function contentAt(url: unknown): Content | undefined {
  if (!(url instanceof URL) || !['blob:', 'data:'].includes(url.protocol)) return undefined;
  return (async function* () {
    yield* iterableOf(bodyOf(await fetch(url))) as AsyncIterable<Uint8Array>;
  })();
}

/** Bytes are copied now, since their owner may reuse them. */
function held(content: Content): Exclude<Content, ArrayBuffer | ArrayBufferView> {
  return isBytes(content) ? new Blob([content as BlobPart]) : content;
}

/** Node cannot send a blob that stands for a file on disk, and may drop the name of a `File`. */
function survivesCloning(blob: Blob): boolean {
  try {
    const copy = structuredClone(blob);
    return copy instanceof Blob && Reflect.get(copy, 'name') === Reflect.get(blob, 'name');
  } catch {
    return false;
  }
}

/** A worker reads the blob by itself, if it can be sent there. */
function blobTable(engine: Engine, blob: Blob, given: SourceSpec): Table {
  const spec = { ...given, blob };
  return engine.own(
    engine.options.worker && survivesCloning(blob)
      ? engine.backend.source(spec, 'definition')
      : openSource(spec, engine.config.settings, engine.platform),
  );
}

/** @internal The function makes the table, under the settings of its moment. It is called at most once with success. */
export function contentTable(engine: Engine, given: Content, spec: SourceSpec): () => Table {
  const content = held(given);
  if (isBlob(content)) return () => blobTable(engine, content as Blob, spec);
  if (isResponse(content)) return () => new StreamFeed(engine, iterableOf(bodyOf(content))).textTable(spec);
  const feed = new StreamFeed(engine, iterableOf(content));
  return () => feed.textTable(spec);
}
