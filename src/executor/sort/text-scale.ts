/** Turns strings into numbers that never contradict their order, and that tell most strings like a sample's apart. */
import { newDoubles } from '../../vectors/allocate.js';
import type { TextVector } from '../../vectors/vector.js';

const MAX_POSITIONS = 64;
/** Where the sample has one byte of such a range, later strings may have any. */
const CLASSES = ['09', 'AZ', 'az'].map((ends) => [ends.charCodeAt(0), ends.charCodeAt(1)]);

const classOf = (byte: number): number[] => CLASSES.find(([low, high]) => byte >= low && byte <= high) ?? [byte, byte];

/** The lowest and highest byte at a position; `undefined` if no string is that long. */
function rangeAt({ bytes, starts, ends }: TextVector, position: number): [number, number] | undefined {
  let [low, high] = [0x100, -1];
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] + position >= ends[row]) continue;
    low = Math.min(low, bytes[starts[row] + position]);
    high = Math.max(high, bytes[starts[row] + position]);
  }
  return high < 0 ? undefined : [classOf(low)[0], classOf(high)[1]];
}

/** Each position is a digit with a base of its own, so one that never varies, as in a timestamp, takes no room. */
export class TextScale {
  private readonly lows: Int32Array;
  private readonly bases: Int32Array;
  private readonly weights: Float64Array;

  constructor(sample: TextVector) {
    const ranges: [number, number][] = [];
    let size = 1;
    for (let range; ranges.length < MAX_POSITIONS && (range = rangeAt(sample, ranges.length));) {
      if (size * (range[1] - range[0] + 1) > Number.MAX_SAFE_INTEGER) break;
      size *= range[1] - range[0] + 1;
      ranges.push(range);
    }
    this.lows = Int32Array.from(ranges, ([low]) => low);
    this.bases = Int32Array.from(ranges, ([low, high]) => high - low + 1);
    this.weights = Float64Array.from(this.bases, (base) => (size /= base));
  }

  numbersOf({ bytes, starts, ends, length }: TextVector): Float64Array {
    const { lows, bases, weights } = this;
    const numbers = newDoubles(length);
    for (let row = 0; row < length; row++) {
      const start = starts[row];
      const count = Math.min(ends[row] - start, lows.length);
      let number = 0;
      for (let i = 0; i < count; i++) {
        const digit = bytes[start + i] - lows[i];
        if (digit >= 0 && digit < bases[i]) number += digit * weights[i];
        else {
          // Outside its range, a byte gives the lowest or the highest number that the bytes before it allow.
          if (digit > 0) number += bases[i] * weights[i] - 1;
          break;
        }
      }
      numbers[row] = number;
    }
    return numbers;
  }
}
