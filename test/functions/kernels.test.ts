/** A kernel either declines a batch or gives what the per-row code gives. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { caster, castKernel } from '../../src/functions/cast/index.js';
import type { EvalContext, ScalarFunction } from '../../src/functions/definition.js';
import { literal, type CallExpr } from '../../src/functions/expr.js';
import { findFunction } from '../../src/functions/registry.js';
import { BOOLEAN, BYTE, DOUBLE, FLOAT, INT, LONG, STRING, typeName, type DataType } from '../../src/types/data-type.js';
import { decimalToNumber, numberToDecimal, rescale } from '../../src/types/decimal.js';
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
  string: fc.oneof(
    fc.string({ unit: fc.constantFrom('a', 'é', '😀', 'Ａ'), maxLength: 2 }),
    fc.string({ unit: fc.constantFrom(...'-.00129 e'), maxLength: 4 }),
    fc.stringMatching(/^-?\d{1,18}(\.\d{1,9})?$/),
  ),
};

function vectors(type: DataType): fc.Arbitrary<Vector> {
  const value = fc.option(VALUES[type.kind], { freq: 8 });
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
  for (const type of [LONG, DOUBLE, STRING]) {
    const types = name.startsWith('in') ? [type, type, type] : [type, type];
    checkFunction(name, types, name === 'nullif' ? type : BOOLEAN);
  }
});

test.each(['&', '|', '^', 'greatest', 'least'])('%s on integers', (name) => checkFunction(name, [LONG, LONG], LONG));

test.each(['pow', 'greatest', 'least'])('%s on doubles', (name) => checkFunction(name, [DOUBLE, DOUBLE], DOUBLE));

test.each(['ceil', 'floor'])('%s', (name) => checkFunction(name, [DOUBLE], LONG));

test.each(['ansi', 'legacy', 'try'] as const)('casts in the mode %s', (mode) => {
  for (const from of [INT, LONG, FLOAT, DOUBLE, STRING]) {
    for (const to of [BYTE, INT, LONG, DOUBLE]) {
      const [kernel, cast] = [
        castKernel(from, to, mode, DEFAULT_SETTINGS.timeZone),
        caster(from, to, mode, DEFAULT_SETTINGS),
      ];
      expect(kernel, `${typeName(from)} to ${typeName(to)}`).toBeDefined();
      expectAgreement(
        [from],
        ([input]) => kernel?.(input),
        (value) => (value === null ? null : cast(value)),
      );
    }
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
