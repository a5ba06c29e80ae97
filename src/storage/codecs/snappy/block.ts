/** Decodes a raw snappy block, in WebAssembly. */
import { snappyUncompressor } from 'hysnappy';

/** No byte of a block stands for more bytes than this. */
const MAX_RATIO = 22;

let uncompress: ReturnType<typeof snappyUncompressor> | undefined;

/** A block starts with its decoded length, seven bits to a byte. */
function decodedLength(data: Uint8Array): number {
  let length = 0;
  for (let i = 0; i < 5 && i < data.length; i++) {
    length += (data[i] & 0x7f) * 128 ** i;
    if (data[i] < 0x80) return length;
  }
  return Infinity;
}

/** Gives `undefined` if the data is damaged, or holds more than `most` bytes. */
export function decodeSnappyBlock(data: Uint8Array, most: number): Uint8Array | undefined {
  const length = decodedLength(data);
  if (length > Math.min(most, data.length * MAX_RATIO)) return undefined;
  try {
    return (uncompress ??= snappyUncompressor())(data, length);
  } catch {
    // After a trap, the state of the instance is unknown.
    return (uncompress = undefined);
  }
}
