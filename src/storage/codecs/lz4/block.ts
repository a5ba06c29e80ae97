/** Decodes a raw lz4 block. The libraries that need no compiler check no bounds, and so misread damaged data. */

const MIN_MATCH = 4;
/** Below this, a loop is quicker than a call. */
const SHORT_COPY = 24;

/**
 * Fills `output` from `start` on, and returns where the content ends, or -1 if the data is damaged or does not fit.
 * A match may reach back into the bytes before `start`.
 */
export function decodeLz4Block(data: Uint8Array, output: Uint8Array, start = 0): number {
  let from = 0;
  let to = start;
  while (from < data.length) {
    const token = data[from++];
    let literals = token >> 4;
    for (let more = literals === 15 ? 255 : 0; more === 255; literals += more) more = data[from++] ?? 0;
    if (from + literals > data.length || to + literals > output.length) return -1;
    if (literals < SHORT_COPY) for (let i = 0; i < literals; i++) output[to + i] = data[from + i];
    else output.set(data.subarray(from, from + literals), to);
    from += literals;
    to += literals;
    if (from === data.length) return to;

    const distance = data[from++] | (data[from++] << 8);
    let length = (token & 15) + MIN_MATCH;
    for (let more = (token & 15) === 15 ? 255 : 0; more === 255; length += more) more = data[from++] ?? 0;
    if (distance === 0 || distance > to || to + length > output.length) return -1;
    // A match that overlaps its own output repeats it, which `copyWithin` would not do.
    if (length < SHORT_COPY || distance < length)
      for (let i = 0; i < length; i++) output[to + i] = output[to + i - distance];
    else output.copyWithin(to, to - distance, to - distance + length);
    to += length;
  }
  // A block ends with literals.
  return -1;
}
