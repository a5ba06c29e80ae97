import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyTable } from '../../src/vectors/hash/key-table.js';
import { intRange } from '../../src/vectors/allocate.js';
import { BINARY, decimalType, LONG, STRING } from '../../src/types/data-type.js';
import { toLong } from '../../src/types/value.js';
import { fromValues } from '../../src/vectors/build.js';
import { toValues } from '../../src/vectors/read.js';

function expectNumbering(type, batches, sought) {
  const [table, known] = [keyTable([type]), new Map()];
  for (const keys of batches) {
    const expected = keys.map((key) => known.get(key) ?? known.set(key, known.size).size - 1);
    expect([...table.insert([fromValues(type, keys)], keys.length)]).toEqual(expected);
    const found = table.find([fromValues(type, sought)], sought.length);
    expect([...found]).toEqual(sought.map((key) => known.get(key) ?? -1));
  }
  const groups = intRange(0, table.size);
  expect(toValues(table.keys(groups)[0])).toEqual([...known.keys()]);
  return { table, groups };
}

test('integers keep their numbers and hashes while their range grows and fills', () => {
  const batch = (origin) =>
    fc.tuple(fc.constantFrom(0n, 0n, 40n, -300n, 5000n), fc.constantFrom(3n, 60n, 2000n)).chain(([shift, width]) =>
      fc.array(fc.option(fc.bigInt(0n, width).map((n) => toLong(origin + shift + n))), {
        maxLength: 200,
        size: 'max',
      }),
    );
  const cases = fc
    .constantFrom(0n, 10n ** 12n, 2n ** 52n - 50n, 2n ** 53n - 50n, -(2n ** 53n))
    .chain((origin) => fc.tuple(fc.array(batch(origin), { minLength: 1, maxLength: 8 }), batch(origin)));
  fc.assert(
    fc.property(cases, ([batches, sought]) => {
      const { table, groups } = expectNumbering(LONG, batches, [...sought, null, 2n ** 62n]);
      const hashes = keyTable([LONG]).hashRows(table.keys(groups), groups.length);
      expect(groups.map((group) => table.hashOf(group))).toEqual(hashes);
    }),
    { seed: 3, numRuns: 200 },
  );
});

test.each([
  [LONG, (n) => n * 1_000_003],
  [STRING, (n) => 'k'.repeat(n % 40) + n],
])('a table that outgrows the cache finds every key', (type, keyOf) => {
  const batch = (from) => Array.from({ length: 3001 }, (_, i) => (i === 7 ? null : keyOf(from + ((i * 7) % 2500))));
  expectNumbering(type, [0, 2000, 4000, 1000, 7000].map(batch), batch(8000));
});

test.each([18, 38])('decimals of %i digits that share a double are told apart', (precision) => {
  const large = 10n ** BigInt(precision - 1);
  const batches = [
    [1n, null, -1n, 1n],
    [large, large + 1n, 2n ** 53n, -large, null, 1n, large + 1n],
  ];
  expectNumbering(decimalType(precision, 2), batches, [large + 1n, large + 2n, 2n ** 53n + 1n, 1n, null]);
});

test('bytes that are not UTF-8 are keys as they are', () => {
  const keys = [Uint8Array.of(255), Uint8Array.of(254), new Uint8Array(0), null];
  expectNumbering(BINARY, [keys, keys.toReversed()], keys);
});
