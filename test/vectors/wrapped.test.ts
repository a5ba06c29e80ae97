import { expect, test } from 'vitest';
import { BINARY, decimalType, STRING, VARIANT, type DataType } from '../../src/types/data-type.js';
import type { Value } from '../../src/types/value.js';
import { scalarVariant } from '../../src/types/variant.js';
import { asBinary, asDecimals, asText } from '../../src/vectors/build.js';
import { concat } from '../../src/vectors/concat.js';
import { compactBatch } from '../../src/vectors/memory.js';
import { packBatch, unpackBatch } from '../../src/vectors/pack.js';
import { toValues } from '../../src/vectors/read.js';
import { take } from '../../src/vectors/select.js';
import { constantVector, valuesVector, wrap, type Vector } from '../../src/vectors/vector.js';

const decimals = [-5n, null, 10n ** 37n + 1n];
const bytes = [Uint8Array.of(255, 0), null, new Uint8Array(0)];
const variants = [scalarVariant(STRING, 'é\n'), null, { variant: 'array', items: [] } as const];

test.each<[string, DataType, Vector, Value[]]>([
  ['decimal', decimalType(38, 2), asDecimals(valuesVector(decimals)), decimals],
  ['binary', BINARY, asBinary(valuesVector(bytes)), bytes],
  ['variant', VARIANT, wrap('variant', asText(valuesVector(['"é\\n"', null, '[ ]']))), variants],
])('a %s vector keeps its form and values when it is picked from, joined and packed', (form, type, vector, values) => {
  const joined = concat(type, [vector, take(vector, Int32Array.of(2, -1, 0))]);
  const [unpacked] = unpackBatch(packBatch(compactBatch({ length: joined.length, columns: [joined] }))).columns;
  expect(unpacked.form).toBe(form);
  expect(toValues(unpacked)).toEqual([...values, values[2], null, values[0]]);
  expect(toValues(concat(type, [vector, constantVector(values[0], 1)]))).toEqual([...values, values[0]]);
});
