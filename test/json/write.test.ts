import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jsonLinesWriter } from '../../src/json/write-batch.js';
import { jsonWriter, uniqueNames, type WriteOptions } from '../../src/json/write.js';
import * as T from '../../src/types/data-type.js';
import { decodeUtf8 } from '../../src/types/utf8.js';
import { toLong, type Value } from '../../src/types/value.js';
import { fromRows, toNaturalForm } from '../../src/vectors/build.js';

const UTC: WriteOptions = { timeZone: 'UTC', keepNulls: true };

function lines(schema: T.StructType, rows: readonly (readonly Value[])[], options = UTC, natural = true): string {
  const types = T.childTypes(schema);
  const { length, columns } = fromRows(types, rows);
  const batch = { length, columns: natural ? columns.map((each, i) => toNaturalForm(each, types[i])) : columns };
  return decodeUtf8(jsonLinesWriter(schema, options)(batch));
}

const text = fc.oneof(
  fc.string({ maxLength: 40 }),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'binary-ascii', maxLength: 600, size: 'max' }),
);
const shortDecimal = fc.tuple(fc.integer(), fc.nat(12)).map(([digits, scale]) => digits / 10 ** scale);
const integer = fc.tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.nat(63)).map(([n, s]) => toLong(n >> BigInt(s)));

describe('JSON Lines from vectors', () => {
  it('gives the text of the value writer', () => {
    const point = T.structType([T.field('é "x"', T.DOUBLE), T.field('ok', T.BOOLEAN)]);
    const schema = T.structType([
      T.field('n', T.LONG),
      T.field('n', T.STRING),
      T.field('points', T.arrayType(point)),
      T.field('tags', T.mapType(T.STRING, T.arrayType(T.LONG))),
      T.field('price', T.decimalType(30, 9)),
    ]);
    const entries = fc.array(fc.tuple(text, fc.option(fc.array(fc.option(integer)))), { maxLength: 3 });
    const row = fc.tuple(
      fc.option(integer),
      fc.option(text),
      fc.option(fc.array(fc.option(fc.tuple(fc.option(fc.oneof(shortDecimal, fc.double())), fc.option(fc.boolean()))))),
      fc.option(entries.map((pairs) => ({ keys: pairs.map(([key]) => key), values: pairs.map(([, each]) => each) }))),
      fc.option(fc.bigInt(-(10n ** 29n), 10n ** 29n)),
    );
    fc.assert(
      fc.property(fc.array(row), fc.boolean(), fc.boolean(), (rows, keepNulls, natural) => {
        const options = { ...UTC, keepNulls };
        const expected = rows.map(jsonWriter(schema, options));
        expect(lines(schema, rows, options, natural)).toBe(expected.map((line) => `${line}\n`).join(''));
        for (const line of expected) expect(JSON.parse(line)).toBeTypeOf('object');
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  it('writes the integers around each power of ten, and all those below 10,000', () => {
    const powers = Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);
    const values = [...powers.flatMap((power) => [power - 1, power, -power - 1]), Number.MAX_SAFE_INTEGER];
    for (let value = 0; value < 10_000; value++) values.push(value);
    expect(lines(T.structType([T.field('a', T.arrayType(T.LONG))]), [[values]])).toBe(`{"a":[${values.join()}]}\n`);
  });

  it('keeps microseconds, and quotes what JSON has no number for', () => {
    const schema = T.structType([T.field('t', T.TIMESTAMP), T.field('d', T.arrayType(T.DOUBLE))]);
    expect(lines(schema, [[1_000_001, [NaN, -Infinity, -0, 0]]])).toBe(
      '{"t":"1970-01-01T00:00:01.000001Z","d":["NaN","-Infinity",-0.0,0.0]}\n',
    );
  });

  it('writes rows without columns', () => {
    expect(lines(T.structType([]), [[], []])).toBe('{}\n{}\n');
  });

  it('renames repeated names without taking one that is in use', () => {
    expect(uniqueNames(['id', 'id', 'id_1', 'id'])).toEqual(['id', 'id_2', 'id_1', 'id_3']);
  });
});
