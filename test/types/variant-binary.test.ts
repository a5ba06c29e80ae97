import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as types from '../../src/types/data-type.js';
import { toLong, type Value, type Variant } from '../../src/types/value.js';
import { decodeVariant, encodeVariant } from '../../src/types/variant-binary.js';
import { decimalVariant, objectVariant, scalarVariant, VARIANT_NULL } from '../../src/types/variant.js';

const scalars = (type: types.DataType, values: fc.Arbitrary<Value>): fc.Arbitrary<Variant> =>
  values.map((value) => scalarVariant(type, value));
const signed = (...widths: number[]): fc.Arbitrary<bigint> =>
  fc.constantFrom(...widths).chain((bits) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n));
const object = (entries: [string, Variant][]): Variant =>
  objectVariant(
    entries.map(([key]) => key),
    entries.map(([, item]) => item),
    () => {},
  );

const text = fc.string({ unit: 'binary', maxLength: 40, size: 'max' });
const scalar = fc.oneof(
  fc.constant(VARIANT_NULL),
  scalars(types.BOOLEAN, fc.boolean()),
  scalars(types.LONG, signed(8, 16, 32, 64).map(toLong)),
  scalars(types.DOUBLE, fc.double()),
  scalars(types.FLOAT, fc.float()),
  scalars(types.DATE, fc.integer()),
  scalars(types.TIMESTAMP, signed(32, 64).map(toLong)),
  scalars(types.TIMESTAMP_NTZ, signed(32, 64).map(toLong)),
  scalars(types.STRING, text),
  scalars(types.BINARY, fc.uint8Array()),
  fc.tuple(signed(16, 56, 126), fc.nat(38)).map(([unscaled, scale]) => decimalVariant(unscaled, scale)),
);
const { variant } = fc.letrec<{ variant: Variant }>((tie) => ({
  variant: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie('variant'), { maxLength: 5 }).map((items): Variant => ({ variant: 'array', items })),
    fc.array(fc.tuple(text, tie('variant')), { maxLength: 5 }).map(object),
  ),
}));

function expectRoundTrip(given: Variant): void {
  const { value, metadata } = encodeVariant(given);
  expect(decodeVariant(value, metadata)).toEqual(given);
}

test('a variant survives its binary form', () => {
  fc.assert(fc.property(variant, expectRoundTrip), { seed: 1, numRuns: 300 });
});

test.each([255, 256, 1000])('counts, ids and offsets widen for %i items', (length) => {
  const items = Array.from({ length }, (_, i) => scalarVariant(types.STRING, `${i}`.padEnd(70, '.')));
  expectRoundTrip({ variant: 'array', items });
  expectRoundTrip(object(items.map((item, i) => [`${i}`.padEnd(70, '_'), item])));
});

test('a UUID is read as text, from the middle of a buffer', () => {
  const buffer = Uint8Array.of(9, 1, 0, 0, 20 << 2, ...Array.from({ length: 16 }, (_, i) => i * 17));
  expect(decodeVariant(buffer.subarray(4), buffer.subarray(1, 4))).toEqual(
    scalarVariant(types.STRING, '00112233-4455-6677-8899-aabbccddeeff'),
  );
});
