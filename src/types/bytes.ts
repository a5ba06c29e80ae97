/** Operations on byte arrays that need no `Buffer`. */

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (all.set(part, offset), offset + part.length), 0);
  return all;
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>, at = 0): boolean {
  for (let i = 0; i < prefix.length; i++) if (bytes[at + i] !== prefix[i]) return false;
  return true;
}

/** The first place of `part`, which is not empty, at or after `from`; -1 if there is none. */
export function indexOfBytes(bytes: Uint8Array, part: Uint8Array, from = 0): number {
  let at = bytes.indexOf(part[0], from);
  while (at >= 0 && !startsWith(bytes, part, at)) at = bytes.indexOf(part[0], at + 1);
  return at;
}
