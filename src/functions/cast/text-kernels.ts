/** Casts of whole vectors to STRING, written straight as bytes. */
import { JsonOutput, SCALAR_ROOM } from '../../json/output.js';
import { isIntegral, type DataType } from '../../types/data-type.js';
import { SECOND } from '../../types/datetime/micros.js';
import { newInts } from '../../vectors/allocate.js';
import { textVector, type NumberVector, type Vector } from '../../vectors/vector.js';
import { formatKernel } from '../datetime/pattern-kernels.js';

type CastKernel = (vector: Vector) => Vector | undefined;

export function toTextKernel(from: DataType, zone: string): CastKernel | undefined {
  if (from.kind === 'date') return formatKernel('yyyy-MM-dd', 'date', zone);
  if (from.kind === 'timestamp' || from.kind === 'timestamp_ntz') {
    const format = formatKernel('yyyy-MM-dd HH:mm:ss', from.kind, zone);
    return (vector) => (vector.form === 'number' && hasWholeSeconds(vector) ? format?.(vector) : undefined);
  }
  if (!isIntegral(from) && from.kind !== 'double') return undefined;
  let output: JsonOutput | undefined;
  return (vector) =>
    vector.form === 'number' && vector.wide === null
      ? writeNumbers(vector, from.kind === 'double', (output ??= new JsonOutput()))
      : undefined;
}

function hasWholeSeconds({ data }: NumberVector): boolean {
  return data.every((micros) => Math.round(micros / SECOND) * SECOND === micros);
}

/** JSON spells a finite number as a cast does. */
function writeNumbers(
  { data, nulls, length }: NumberVector,
  isDouble: boolean,
  output: JsonOutput,
): Vector | undefined {
  const offsets = newInts(length + 1);
  for (let row = 0, at = 0; row < length; offsets[++row] = at) {
    if (nulls !== null && nulls[row] !== 0) continue;
    if (!Number.isFinite(data[row])) return undefined;
    output.reserve(at + SCALAR_ROOM);
    at = isDouble ? output.double(data[row], at) : output.integer(data[row], at);
  }
  return textVector(output.bytes.slice(0, offsets[length]), offsets.subarray(0, length), offsets.subarray(1), nulls);
}
