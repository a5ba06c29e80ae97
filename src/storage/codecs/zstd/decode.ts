/**
 * Decodes zstd with the reference library, as WebAssembly. `zstddec` is pinned and its exports are called directly,
 * since its own wrapper takes no asynchronous input and overlooks the library's errors.
 */
import { ZSTDDecoder } from 'zstddec/stream';
import { fail } from '../../../types/errors.js';
import type { ByteChunks } from '../../object-store.js';
import { CutOff, type FrameReader } from '../frames.js';

interface Library {
  readonly memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** These two return the negative of a code for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
  ZSTD_decompress(output: number, capacity: number, input: number, length: number): number;
}

const INPUT_BYTES = 256 * 1024;
const OUTPUT_BYTES = 256 * 1024;
/** An input and an output buffer are each described by an address, a size and a position. */
const CURSOR_BYTES = 24;

const WINDOW_TOO_LARGE = -16;
const WRONG_DICTIONARY = -32;
const CAUSES = new Map([
  [-10, 'something else follows a frame'],
  [-22, 'its checksum does not match'],
]);

let loading: Promise<Library> | undefined;

function load(): Promise<Library> {
  return (loading ??= new Promise((resolve, reject) => {
    const decoder = new ZSTDDecoder();
    const adopt = decoder._init;
    decoder._init = (source) => {
      adopt(source);
      resolve(source.instance.exports as unknown as Library);
    };
    decoder.init().catch(reject);
  }));
}

function allocate(library: Library, bytes: number): number {
  return library.malloc(bytes) || fail('RESOURCE_LIMIT_EXCEEDED', `There is no room for ${bytes} bytes of zstd data.`);
}

/** For blocks whose decoded length is known. The function gives `undefined` unless the data holds `length` bytes. */
export async function zstdBlockDecoder(): Promise<(data: Uint8Array, length: number) => Uint8Array | undefined> {
  const library = await load();
  return (data, length) => {
    const input = allocate(library, data.length + length + 1);
    const output = input + data.length;
    new Uint8Array(library.memory.buffer).set(data, input);
    const count = library.ZSTD_decompress(output, length, input, data.length);
    const bytes = count === length ? new Uint8Array(library.memory.buffer, output, length).slice() : undefined;
    library.free(input);
    return bytes;
  };
}

export async function* zstdFrames(frames: FrameReader): ByteChunks {
  const library = await load();
  const cursors = allocate(library, CURSOR_BYTES + INPUT_BYTES + OUTPUT_BYTES);
  const [input, output] = [cursors + CURSOR_BYTES, cursors + CURSOR_BYTES + INPUT_BYTES];
  const context = library.ZSTD_createDCtx();
  // Any call may grow the memory, which detaches the views of it.
  const words = (): Uint32Array => new Uint32Array(library.memory.buffer, cursors, 6);
  let expected = 0;
  try {
    for (let chunk; (chunk = await frames.some(INPUT_BYTES)).length > 0;) {
      new Uint8Array(library.memory.buffer).set(chunk, input);
      // A full output buffer may leave more behind, even when all of the input has been taken.
      for (let taken = 0, given = 0; taken < chunk.length || (given === OUTPUT_BYTES && expected > 0);) {
        words().set([input, chunk.length, taken, output, OUTPUT_BYTES, 0]);
        expected = library.ZSTD_decompressStream(context, cursors + CURSOR_BYTES / 2, cursors);
        if (expected < 0) raise(expected, frames);
        [, , taken, , , given] = words();
        if (given > 0) yield new Uint8Array(library.memory.buffer, output, given).slice();
      }
    }
  } finally {
    library.ZSTD_freeDCtx(context);
    library.free(cursors);
  }
  if (expected > 0) throw new CutOff();
}

function raise(code: number, frames: FrameReader): never {
  if (code === WINDOW_TOO_LARGE) frames.refuse('needs a window of more than 128 MB', 'zstd -dc --long=31');
  if (code === WRONG_DICTIONARY) frames.refuse('needs a dictionary', 'zstd -dc -D DICTIONARY');
  return frames.damaged(CAUSES.get(code) ?? 'a block cannot be decoded');
}
