/** Most batches lie within one offset of their zone. Moving between instants and local times is then one addition. */
import { DAY, SECOND } from '../../types/datetime/micros.js';
import { steadyOffset } from '../../types/datetime/zone.js';
import { newDoubles } from '../../vectors/allocate.js';
import { numberVector, type NumberVector, type Vector } from '../../vectors/vector.js';

/** Leaves room for an offset and for rounding down to a day. */
const FARTHEST = Number.MAX_SAFE_INTEGER - 2 * DAY;

/** In microseconds, for all the rows, whether they are instants or local times. */
export function offsetOfAll({ data, nulls, length }: NumberVector, zone: string): number | undefined {
  let [first, last] = [Infinity, -Infinity];
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    if (data[row] < first) first = data[row];
    if (data[row] > last) last = data[row];
  }
  // One more day on each side covers the start of a row's day.
  const seconds = Math.max(-first, last) < FARTHEST ? steadyOffset(first - DAY, last + DAY, zone, length) : undefined;
  return seconds === undefined ? undefined : seconds * SECOND;
}

/** `loop` fills `out`. A vector without one offset is declined. */
function withOffset(
  vector: Vector,
  zone: string,
  loop: (out: Float64Array, data: Float64Array, offset: number) => void,
): Vector | undefined {
  if (vector.form !== 'number') return undefined;
  const offset = offsetOfAll(vector, zone);
  if (offset === undefined) return undefined;
  const out = newDoubles(vector.length);
  loop(out, vector.data, offset);
  return numberVector(out, vector.nulls);
}

/** With the sign 1 from instants to local times, and with -1 back. */
export function shiftAll(vector: Vector, zone: string, sign: 1 | -1): Vector | undefined {
  return withOffset(vector, zone, (out, data, offset) => {
    for (let row = 0; row < out.length; row++) out[row] = data[row] + sign * offset;
  });
}

export function datesOfAll(vector: Vector, zone: string): Vector | undefined {
  return withOffset(vector, zone, (out, data, offset) => {
    for (let row = 0; row < out.length; row++) out[row] = Math.floor((data[row] + offset) / DAY);
  });
}

/** Rounds the local time down to a multiple of `size`, which is at most a day. */
export function truncateAll(vector: Vector, zone: string, size: number): Vector | undefined {
  return withOffset(vector, zone, (out, data, offset) => {
    for (let row = 0; row < out.length; row++) out[row] = Math.floor((data[row] + offset) / size) * size - offset;
  });
}
