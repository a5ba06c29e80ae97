/**
 * Decodes xz with XZ Embedded, as WebAssembly. `xz-decompress` is pinned and its exports are called directly, since its
 * own wrapper makes a second file wait until the first is closed, and cannot tell a cut from damage.
 */
import xz from 'xz-decompress';
import type { ByteChunks } from '../../object-store.js';
import { CutOff, type FrameReader } from '../frames.js';

interface Library {
  readonly memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

interface Loader {
  _getModuleInstance(): Promise<void>;
  readonly _moduleInstance: WebAssembly.Instance;
}

/** The first words of a context. */
const [CAPACITY, INPUT, TAKEN, , OUTPUT, GIVEN] = [0, 1, 2, 3, 4, 5];
const [OK, STREAM_END, UNSUPPORTED_CHECK, NO_MEMORY, MEMORY_LIMIT, WRONG_FORMAT, WRONG_OPTIONS] = [0, 1, 2, 3, 4, 5, 6];

let loading: Promise<Library> | undefined;

async function load(): Promise<Library> {
  const loader = xz.XzReadableStream as unknown as Loader;
  await loader._getModuleInstance();
  return loader._moduleInstance.exports as unknown as Library;
}

export async function* xzStreams(input: FrameReader): ByteChunks {
  const library = await (loading ??= load());
  const context = library.create_context();
  // Any call may grow the memory, which detaches the views of it.
  const words = (): Uint32Array => new Uint32Array(library.memory.buffer, context, 6);
  const capacity = words()[CAPACITY];
  try {
    for (let chunk; (chunk = await input.some(capacity)).length > 0;) {
      new Uint8Array(library.memory.buffer).set(chunk, words()[INPUT]);
      library.supply_input(context, chunk.length);
      do {
        words()[GIVEN] = 0;
        const status = library.get_next_output(context);
        if (status !== OK) raise(status, input);
        if (words()[GIVEN] > 0) yield new Uint8Array(library.memory.buffer, words()[OUTPUT], words()[GIVEN]).slice();
      } while (words()[TAKEN] < chunk.length || words()[GIVEN] === capacity);
    }
    // An empty input tells the library that no further stream follows.
    library.supply_input(context, 0);
    if (library.get_next_output(context) !== STREAM_END) throw new CutOff();
  } finally {
    library.destroy_context(context);
  }
}

function raise(status: number, input: FrameReader): never {
  if (status === NO_MEMORY || status === MEMORY_LIMIT) input.refuse('needs a dictionary of more than 64 MB', 'xz -dc');
  if (status === UNSUPPORTED_CHECK || status === WRONG_OPTIONS)
    input.refuse('has a filter other than LZMA2, or a checksum other than a CRC', 'xz -dc');
  return input.damaged(status === WRONG_FORMAT ? 'the header of a stream is wrong' : 'a block cannot be decoded');
}
