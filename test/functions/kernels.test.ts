/** A kernel either declines a batch or gives what the per-row code gives. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { caster, castKernel } from '../../src/functions/cast/index.js';
import type { EvalContext, ScalarFunction } from '../../src/functions/definition.js';
import { literal, type CallExpr, type CastMode } from '../../src/functions/expr.js';
import { decimalResult } from '../../src/functions/operator/compute.js';
import { findFunction } from '../../src/functions/registry.js';
import {
  BINARY,
  decimalType,
  type DecimalType,
  BOOLEAN,
  BYTE,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  STRING,
  typeName,
  type DataType,
} from '../../src/types/data-type.js';
import { decimalToNumber, numberToDecimal, pow10, rescale } from '../../src/types/decimal.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import { toLong, type Value } from '../../src/types/value.js';
import { toNaturalForm } from '../../src/vectors/build.js';
import { toValues } from '../../src/vectors/read.js';
import { constantVector, valuesVector, type Vector } from '../../src/vectors/vector.js';

const RUNS = { seed: 8, numRuns: 120 };
const ROWS = 3;

const small = fc.integer({ min: -4, max: 4 });
const VALUES: Record<string, fc.Arbitrary<Value>> = {
  byte: fc.oneof(small, fc.integer({ min: -128, max: 127 })),
  int: fc.oneof(small, fc.integer()),
  long: fc.oneof(small, fc.integer(), fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(toLong)),
  float: fc.oneof(small, fc.float()),
  double: fc.oneof(small, fc.double(), fc.constantFrom(NaN, -0, 0.5, -2.5, Infinity)),
  binary: fc.uint8Array({ min: 254, maxLength: 2 }),
  string: fc.oneof(
    fc.string({ unit: fc.constantFrom('a', 'é', '😀', 'Ａ'), maxLength: 2 }),
    fc.string({ unit: fc.constantFrom(...'-.00129 e'), maxLength: 4 }),
    fc.stringMatching(/^-?\d{1,18}(\.\d{1,9})?$/),
  ),
};

/** Mostly short, with ties for rounding, and at times around 2^53 or at the end of the type's range. */
function decimals({ precision }: DecimalType): fc.Arbitrary<Value> {
  const within = (most: bigint) => fc.bigInt(-most, most).map((value) => value % pow10(precision));
  const edges = [2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, pow10(precision) - 1n, 5n, -15n, 250n, 0n];
  const edge = fc.constantFrom(...edges.map((value) => value % pow10(precision)));
  return fc.oneof(
    { arbitrary: within(999n), weight: 6 },
    { arbitrary: within(10n ** 8n), weight: 2 },
    within(2n ** 53n),
    edge,
  );
}

function vectors(type: DataType): fc.Arbitrary<Vector> {
  const value = fc.option(type.kind === 'decimal' ? decimals(type) : VALUES[type.kind], { freq: 8 });
  return fc.oneof(
    value.map((each) => constantVector(each, ROWS)),
    fc.array(value, { minLength: ROWS, maxLength: ROWS }).map((values) => toNaturalForm(valuesVector(values), type)),
  );
}

function prepare(name: string, types: DataType[], type: DataType, ansi = true, options = {}) {
  const definition = findFunction(name) as ScalarFunction;
  const call: CallExpr = {
    kind: 'call',
    name,
    args: types.map((each) => literal(null, each)),
    type,
    nullable: true,
    options,
  };
  const context = { settings: { ...DEFAULT_SETTINGS, ansi } } as EvalContext;
  const compute = definition.row(call, context) as (...args: Value[]) => Value;
  const row = (...args: Value[]): Value => (args.includes(null) && !definition.seesNulls ? null : compute(...args));
  return { row, kernel: definition.batch?.(call, context) };
}

function expectAgreement(
  types: DataType[],
  kernel: (args: Vector[]) => Vector | undefined,
  row: (...args: Value[]) => Value,
): void {
  let answered = 0;
  const agrees = fc.property(fc.tuple(...types.map(vectors)), (args) => {
    const result = kernel(args);
    if (!result) return;
    answered++;
    const columns = args.map(toValues);
    expect(toValues(result)).toEqual(columns[0].map((_, i) => row(...columns.map((column) => column[i]))));
  });
  fc.assert(agrees, RUNS);
  expect(answered).toBeGreaterThan(0);
}

function checkFunction(name: string, types: DataType[], type: DataType, ansi = true): void {
  const { row, kernel } = prepare(name, types, type, ansi);
  expectAgreement(types, (args) => kernel?.(args, ROWS), row);
}

describe.each([true, false])('arithmetic with ANSI mode %s', (ansi) => {
  test.each(['+', '-', '*', '%', 'try_multiply', 'try_mod'])('%s', (name) => {
    for (const type of [BYTE, INT, LONG, FLOAT, DOUBLE]) checkFunction(name, [type, type], type, ansi);
  });

  test('division', () => {
    checkFunction('/', [DOUBLE, DOUBLE], DOUBLE, ansi);
    checkFunction('div', [LONG, LONG], LONG, ansi);
    for (const type of [BYTE, INT, LONG]) checkFunction('pmod', [type, type], type, ansi);
  });

  test.each(['negative', 'abs'])('%s', (name) => {
    for (const type of [BYTE, LONG, DOUBLE]) checkFunction(name, [type], type, ansi);
  });
});

test.each(['=', '<=>', '<', '<=', '>', '>=', 'in', 'in_range', 'nullif'])('the comparison %s', (name) => {
  for (const type of [LONG, DOUBLE, STRING, BINARY, decimalType(20, 2)]) {
    const types = name.startsWith('in') ? [type, type, type] : [type, type];
    checkFunction(name, types, name === 'nullif' ? type : BOOLEAN);
  }
});

describe('decimals', () => {
  const TYPES = [decimalType(3, 1), decimalType(15, 2), decimalType(18, 0), decimalType(38, 8)];

  test.each(['+', '-', '*', '/', '%', 'pmod', 'div'] as const)('%s', (name) => {
    for (const [i, a] of TYPES.entries()) {
      for (const b of name === '/' ? [TYPES[0]] : [a, TYPES[(i + 1) % TYPES.length]])
        checkFunction(name, [a, b], name === 'div' ? LONG : decimalResult(name, a, b), i % 2 === 0);
    }
  });

  test.each(['negative', 'abs'])('%s', (name) => checkFunction(name, [TYPES[2]], TYPES[2]));

  test.each(['round', 'bround', 'ceil', 'floor'])('%s', (name) => {
    for (const places of [-30, -2, 0, 1, 2]) {
      const type = decimalType(name === 'round' ? 17 : 38, Math.max(places, 0));
      const { row, kernel } = prepare(name, [decimalType(17, 2), INT], type, true, { places });
      expectAgreement([decimalType(17, 2)], ([x]) => kernel?.([x, constantVector(places, ROWS)], ROWS), row);
    }
  });

  test('casts', () => {
    for (const type of TYPES) {
      for (const from of [LONG, FLOAT, DOUBLE, STRING, ...TYPES]) checkCast(from, type, 'ansi');
      for (const to of [BYTE, LONG, DOUBLE]) checkCast(type, to, 'legacy');
    }
  });
});

test.each(['&', '|', '^', 'greatest', 'least'])('%s on integers', (name) => checkFunction(name, [LONG, LONG], LONG));

test.each(['pow', 'greatest', 'least'])('%s on doubles', (name) => checkFunction(name, [DOUBLE, DOUBLE], DOUBLE));

test.each(['ceil', 'floor'])('%s', (name) => checkFunction(name, [DOUBLE], LONG));

function checkCast(from: DataType, to: DataType, mode: CastMode): void {
  const kernel = castKernel(from, to, mode, DEFAULT_SETTINGS.timeZone);
  const cast = caster(from, to, mode, DEFAULT_SETTINGS);
  expect(kernel, `${typeName(from)} to ${typeName(to)}`).toBeDefined();
  expectAgreement(
    [from],
    ([input]) => kernel?.(input),
    (value) => (value === null ? null : cast(value)),
  );
}

test.each(['ansi', 'legacy', 'try'] as const)('casts in the mode %s', (mode) => {
  for (const from of [INT, LONG, FLOAT, DOUBLE, STRING]) {
    for (const to of [BYTE, INT, LONG, DOUBLE]) checkCast(from, to, mode);
  }
});

test.each([
  ['round', 'half_up'],
  ['bround', 'half_even'],
] as const)('%s rounds a double as its digits are written', (name, rounding) => {
  const written = fc.tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.integer({ min: 0, max: 8 }));
  const agrees = fc.property(written, fc.integer({ min: -2, max: 7 }), ([digits, shift], places) => {
    const value = Number(`${digits}5e-${shift}`);
    const { unscaled, scale } = numberToDecimal(value);
    const exact = decimalToNumber(rescale(unscaled, scale, places, rounding), places);
    expect(prepare(name, [DOUBLE, INT], DOUBLE, true, { places }).row(value, places)).toBe(exact);
  });
  fc.assert(agrees, { ...RUNS, numRuns: 2000 });
});
