/** What the decoders of framed streams share: fields of a known length, and the wording of faults. */
import { fail } from '../../types/errors.js';
import { ChunkReader, viewOf } from '../chunk-reader.js';
import type { ByteChunks } from '../object-store.js';
import type { DecodeContext } from './codec.js';

/** Unwinds a decoder whose input has ended in the middle of a frame. */
export class CutOff extends Error {}

export class FrameReader extends ChunkReader {
  constructor(
    chunks: ByteChunks,
    private readonly codec: string,
    private readonly label: string,
  ) {
    super(chunks);
  }

  async bytes(length: number): Promise<Uint8Array> {
    const bytes = await this.take(length);
    if (bytes.length < length) throw new CutOff();
    return bytes;
  }

  async uint32(order: 'little' | 'big'): Promise<number> {
    return viewOf(await this.bytes(4)).getUint32(0, order === 'little');
  }

  async pass(length: number): Promise<void> {
    if (!(await this.skip(length))) throw new CutOff();
  }

  damaged(how: string): never {
    return fail('FAILED_READ_FILE.NO_HINT', `The ${this.codec} data in ${this.label} is damaged: ${how}.`);
  }

  /** For a stream that is sound, but which jsql does not read. `what` follows the name of the file. */
  refuse(what: string, command: string): never {
    return fail('FAILED_READ_FILE.UNSUPPORTED_FORMAT', `The ${this.codec} data in ${this.label} ${what}.`, {
      hint: `Unpack it first, or pipe it in: ${command} FILE | jsql -e "SELECT * FROM stdin"`,
    });
  }
}

export type DecodeFrames = (input: FrameReader) => ByteChunks;

export async function* decodeFrames(
  codec: string,
  decode: DecodeFrames,
  chunks: ByteChunks,
  { label, onCutOff }: DecodeContext,
): ByteChunks {
  try {
    yield* decode(new FrameReader(chunks, codec, label));
  } catch (error) {
    if (!(error instanceof CutOff)) throw error;
    onCutOff();
  } finally {
    await chunks.return();
  }
}
