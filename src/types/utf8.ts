const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const strictDecoder = new TextDecoder('utf-8', { fatal: true });

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Writes the text at `offset`, and returns the offset after it. There must be room for three bytes per unit. */
export function writeUtf8(text: string, target: Uint8Array, offset: number): number {
  if (text.length <= 48) {
    let i = 0;
    for (let code; i < text.length && (code = text.charCodeAt(i)) < 0x80; i++) target[offset + i] = code;
    if (i === text.length) return offset + i;
  }
  return offset + encoder.encodeInto(text, target.subarray(offset)).written;
}

/** Below this many bytes, a call into the native decoder costs more than the decoding. */
const SHORT_TEXT = 32;
const unitsByLength = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => new Array<number>(length).fill(0));

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const length = end - start;
  if (length <= SHORT_TEXT) {
    const units = unitsByLength[length];
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= units[i] = bytes[start + i];
    if (seen < 0x80) return String.fromCharCode.apply(null, units);
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function isValidUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}
