import { expect, test } from 'vitest';
import {
  arrayType,
  BINARY,
  BOOLEAN,
  decimalType,
  DOUBLE,
  LONG,
  mapType,
  STRING,
  VARIANT,
} from '../../src/types/data-type.js';
import { asText, fromRows } from '../../src/vectors/build.js';
import { withDictionary } from '../../src/vectors/hash/dictionary.js';
import { packBatch, unpackBatch } from '../../src/vectors/pack.js';
import { toRows } from '../../src/vectors/read.js';
import { takeBatch } from '../../src/vectors/select.js';
import { constantVector, valuesVector } from '../../src/vectors/vector.js';
import { struct } from '../support/json-input.js';

const TYPES = [
  LONG,
  DOUBLE,
  BOOLEAN,
  STRING,
  BINARY,
  decimalType(38, 2),
  arrayType(struct({ a: STRING })),
  mapType(STRING, LONG),
  VARIANT,
];
const ROWS = [
  [
    2n ** 62n,
    -0,
    true,
    'é'.repeat(300),
    Uint8Array.of(0, 255),
    -(10n ** 37n),
    [['x'], null],
    { keys: ['k'], values: [1] },
    { variant: 'scalar', type: STRING, value: 'v' },
  ],
  TYPES.map(() => null),
  [1, NaN, false, '', new Uint8Array(0), 5n, [], { keys: [], values: [] }, { variant: 'array', items: [] }],
];

test('every form of vector survives the flat layout', () => {
  const flat = fromRows(TYPES, ROWS);
  const boxed = { length: 3, columns: TYPES.map((_, i) => valuesVector(ROWS.map((row) => row[i]))) };
  const constant = { length: 2, columns: ROWS[0].map((value) => constantVector(value, 2)) };
  for (const batch of [
    flat,
    boxed,
    constant,
    takeBatch(flat, Int32Array.of(2, -1)),
    takeBatch(flat, new Int32Array(0)),
  ])
    expect(toRows(unpackBatch(packBatch(batch)))).toEqual(toRows(batch));
});

test('a dictionary is kept, and the strings that no row has are left behind', () => {
  const texts = fromRows(
    [STRING],
    Array.from({ length: 1000 }, (_, i) => [i % 3 === 0 ? null : `${i % 2}`.repeat(100)]),
  );
  const coded = unpackBatch(packBatch({ length: 1000, columns: [withDictionary(asText(texts.columns[0]))] }));
  expect([coded.columns[0].dictionary.values.length, toRows(coded)]).toEqual([3, toRows(texts)]);
  expect(packBatch(takeBatch({ ...texts, columns: texts.columns.map(asText) }, Int32Array.of(1))).length).toBeLessThan(
    300,
  );
});
