/** From the bytes of a file or a pipe to UTF-8: the compression, the encoding and the line separator. */
import type { ByteSource } from '../types/byte-source.js';
import { detectEncoding, transcoder, UTF8, type Transcoder } from './encoding.js';
import { concatBytes, indexOfBytes } from '../types/bytes.js';
import { encodeUtf8 } from '../types/utf8.js';
import { CODECS } from './codecs/index.js';
import type { ByteChunks, StorageHost } from './object-store.js';
import { refuseContent, rejectUnreadable } from './unreadable.js';

export interface TextOptions {
  /** A name from `checkEncoding`. */
  readonly encoding?: string;
  readonly lineSep?: string;
}

/** So many bytes tell the compression and the encoding. */
const SIGNATURE_BYTES = 16;
/** So many tell a tar archive too. */
export const HEAD_BYTES = 512;

function separatesByOtherText({ lineSep }: TextOptions): boolean {
  return lineSep !== undefined && !/^[\r\n]+$/.test(lineSep);
}

/** Where the text starts, if bytes with this head can be read as they are. */
export function plainTextStart(head: Uint8Array, options: TextOptions, label: string): number | undefined {
  if (CODECS.some((codec) => codec.recognizes(head, label)) || separatesByOtherText(options)) return undefined;
  rejectUnreadable(head, label);
  const { name, mark } = detectEncoding(head, options.encoding);
  return name === UTF8 ? mark : undefined;
}

/** UTF-8 in chunks, and what has been learnt about the input so far. */
export class DecodedText {
  cutOff: string | undefined;
  encoding: string | undefined;
  readonly chunks: ByteChunks;

  /** Without `options`, the bytes pass as they are. */
  constructor(raw: ByteChunks, options: TextOptions | undefined, label: string, host: StorageHost) {
    this.chunks = options ? this.decode(raw, options, label, host) : raw;
  }

  private async *decode(raw: ByteChunks, options: TextOptions, label: string, host: StorageHost): ByteChunks {
    try {
      let [head, chunks] = await peek(raw);
      const codec = CODECS.find((each) => each.recognizes(head, label));
      const onCutOff = (): void =>
        void (this.cutOff = `The ${codec?.name} stream is cut off. Copy or download the file again.`);
      if (codec) [head, chunks] = await peek(codec.decode(chunks, { label, host, onCutOff }));
      const inner = codec && CODECS.find((each) => each.recognizes(head, ''));
      if (inner) refuseContent(label, `compressed twice, with ${inner.name} and then with ${codec.name}`);
      rejectUnreadable(head, label);
      const { name, mark } = detectEncoding(head, options.encoding);
      if (name !== UTF8) this.encoding = name;
      const text = convert(chunks, transcoder(name), mark);
      yield* separatesByOtherText(options) ? convert(text, separatorReplacer(options.lineSep as string), 0) : text;
    } finally {
      await raw.return();
    }
  }
}

/** A stream whose first line is short must not wait for more bytes. No compression starts so. */
function isLineOfText(head: Uint8Array): boolean {
  return head.length >= 4 && head.at(-1) === 0x0a && head.every((byte) => byte >= 0x09 && byte < 0x7f);
}

/** The first bytes, and all the chunks once more. */
async function peek(chunks: ByteChunks): Promise<[Uint8Array, ByteChunks]> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < SIGNATURE_BYTES && !isLineOfText(head)) {
    const step = await chunks.next();
    if (step.done) break;
    head = head.length === 0 ? step.value : concatBytes([head, step.value]);
  }
  async function* again(): ByteChunks {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return [head, again()];
}

async function* convert(chunks: ByteChunks, transcode: Transcoder, skipped: number): ByteChunks {
  for await (const chunk of chunks) {
    if (chunk.length > skipped) yield transcode(chunk.subarray(skipped));
    skipped = 0;
  }
  yield transcode(new Uint8Array(0));
}

/** Turns each separator into a newline. */
function separatorReplacer(lineSep: string): Transcoder {
  const separator = encodeUtf8(lineSep);
  let carried: Uint8Array = new Uint8Array(0);
  return (chunk) => {
    if (chunk.length === 0) return carried;
    const input = concatBytes([carried, chunk]);
    let [from, length] = [0, 0];
    for (let at; (at = indexOfBytes(input, separator, from)) >= 0; from = at + separator.length) {
      input.copyWithin(length, from, at);
      length += at - from;
      input[length++] = 0x0a;
    }
    const undecided = Math.max(from, input.length - separator.length + 1);
    carried = input.subarray(undecided);
    return input.copyWithin(length, from, undecided).subarray(0, length + undecided - from);
  };
}

export function textSource(text: DecodedText, onClose: () => void | Promise<void>): ByteSource {
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async read(target, offset, length) {
      while (rest.length === 0) {
        const step = await text.chunks.next();
        if (step.done) return 0;
        rest = step.value;
      }
      const count = Math.min(length, rest.length);
      target.set(rest.subarray(0, count), offset);
      rest = rest.subarray(count);
      return count;
    },
    async close() {
      await text.chunks.return();
      await onClose();
    },
    get cutOff() {
      return text.cutOff;
    },
    get encoding() {
      return text.encoding;
    },
  };
}
