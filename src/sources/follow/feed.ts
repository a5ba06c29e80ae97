/** What a followed table reads: the records that have come since it last looked. */
import type { FormatFollower } from '../../formats/format.js';
import { LineCounter } from '../../json/lines.js';
import type { ObjectInfo } from '../../storage/object-store.js';

/** Whole records of one file or stream, as UTF-8. */
export interface Piece {
  readonly bytes: Uint8Array;
  /** The same for all the pieces of a file, under any of its names. */
  readonly origin: object;
  readonly file: ObjectInfo;
  readonly uri: string;
  readonly partition: readonly string[];
  /** Where in the file's text the piece starts. */
  readonly offset: number;
  readonly line: number;
}

export interface Feed {
  /** Gives what is new. A stream keeps giving what arrives until the time is `due`. */
  poll(due: number): AsyncGenerator<Piece, void>;
  /** Whether nothing more can come. */
  readonly hasEnded: boolean;
  /** Makes the next poll start from the first record, and says whether every record so far can be read again. */
  rewind(): Promise<boolean>;
  close(): void;
}

export type Cut = FormatFollower['wholeBytes'];

/** A piece has about this size at most, unless one record is larger. */
export const PIECE_BYTES = 4 << 20;

export function lineAfter(line: number, bytes: Uint8Array): number {
  return new LineCounter(0, line).advance(bytes, 0, bytes.length);
}

export function emptyPiece(label: string): Piece {
  const file: ObjectInfo = { kind: 'pipe', label, location: label, size: 0, modifiedAt: 0, version: '' };
  return { bytes: new Uint8Array(0), origin: file, file, uri: label, partition: [], offset: 0, line: 1 };
}
