/** Lines and columns, which are counted only when there is something to report. */
import { CHUNK_BYTES, type ByteSource } from './byte-source.js';

export interface Position {
  readonly offset: number;
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;
}

export const FIRST_POSITION: Position = { offset: 0, line: 1, column: 1 };

/** The position after these UTF-8 bytes. */
export function advance(from: Position, bytes: Uint8Array): Position {
  let { line, column } = from;
  let lineStart = 0;
  for (let newline; (newline = bytes.indexOf(0x0a, lineStart)) >= 0; lineStart = newline + 1) {
    line++;
    column = 1;
  }
  for (let i = lineStart; i < bytes.length; i++) if ((bytes[i] & 0xc0) !== 0x80) column++;
  return { offset: from.offset + bytes.length, line, column };
}

/** Reads a source that stands at `from` up to an offset, and closes it. */
export async function positionOf(source: ByteSource, offset: number, from = FIRST_POSITION): Promise<Position> {
  const bytes = new Uint8Array(Math.min(CHUNK_BYTES, offset - from.offset));
  let position = from;
  try {
    while (position.offset < offset) {
      const count = await source.read(bytes, 0, Math.min(bytes.length, offset - position.offset));
      if (count === 0) break;
      position = advance(position, bytes.subarray(0, count));
    }
    return position;
  } finally {
    await source.close();
  }
}
