import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CALENDAR_INTERVAL, DAY_TIME, YEAR_MONTH } from '../../src/types/data-type.js';
import { civil, daysFromCivil } from '../../src/types/datetime/calendar.js';
import { intervalText, parseIntervalAs } from '../../src/types/datetime/interval.js';
import { patternFormatter, patternParser } from '../../src/types/datetime/pattern.js';
import { dateText, parseDate, parseTimestamp, parseTimestampNtz } from '../../src/types/datetime/text.js';
import { timestampNtzText, timestampText } from '../../src/types/datetime/text.js';
import { fromLocal, offsetAt, toLocal } from '../../src/types/datetime/zone.js';
import { JsqlError } from '../../src/types/errors.js';
import { MAX_LONG, MIN_LONG, toLong } from '../../src/types/value.js';

const RUNS = { seed: 20_240_229, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };
const zones = fc.constantFrom('UTC', '-09:30', 'America/Los_Angeles', 'Australia/Lord_Howe', 'Pacific/Apia');
const longs = fc.bigInt(MIN_LONG, MAX_LONG).map(toLong);
const moments = fc.oneof(longs, fc.integer({ min: -(2 ** 52), max: 2 ** 52 }));

function textOf(pieces: readonly string[]): fc.Arbitrary<string> {
  const piece = fc.oneof({ weight: 20, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary' }));
  return fc.array(piece).map((parts) => parts.join(''));
}

const patterns = textOf([..."yMdDHhKkmsSaGEFQLgVzvOXxZYu[]'-:. #", 'yyyy', 'MM', 'MMM', 'dd', 'VV', 'XXX', "'T'"]);
const texts = textOf([...'0159-+:. TZ', '2024', '2024-03-10', ' 02:30:00', '9'.repeat(25), 'UTC', 'Mar', ' days']);

/** The result, or `undefined` after a JsqlError. Any other exception fails the test. */
function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    expect(error).toBeInstanceOf(JsqlError);
    return undefined;
  }
}

function expectCanonical(value: unknown): void {
  if (value === undefined || value === null) return;
  expect(value).toBe(toLong(BigInt.asIntN(64, BigInt(value as number))));
}

describe('the calendar', () => {
  test("agrees with JavaScript's", () => {
    const property = fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
      const date = new Date(days * 86_400_000);
      const { year, month, day } = civil(days);
      expect([year, month, day]).toEqual([date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]);
      expect(daysFromCivil(year, month, day)).toBe(days);
    });
    fc.assert(property, RUNS);
  });

  test('a local time leads back to its instant', () => {
    const property = fc.property(moments, zones, (micros, zone) => {
      expect(fromLocal(toLocal(micros, zone), zone, offsetAt(micros, zone))).toBe(micros);
    });
    fc.assert(property, RUNS);
  });

  test('the clocks change at the exact second', () => {
    const change = Date.UTC(2024, 2, 10, 10) * 1000;
    expect(timestampText(change - 1, 'America/Los_Angeles')).toBe('2024-03-10 01:59:59.999999');
    expect(timestampText(change, 'America/Los_Angeles')).toBe('2024-03-10 03:00:00');
  });
});

describe('text reads back as the same value', () => {
  test('dates and timestamps', () => {
    const property = fc.property(fc.integer(), moments, (days, micros) => {
      expect(parseDate(dateText(days))).toBe(days);
      expect(parseTimestampNtz(timestampNtzText(micros))).toBe(micros);
      expect(parseTimestamp(`${timestampText(micros, '-09:30')}-09:30`, 'UTC')).toBe(micros);
    });
    fc.assert(property, RUNS);
  });

  test('by a pattern', () => {
    const pattern = "y G MMM d'T'hh:mm:ss.SSSSSS a XXXXX";
    const property = fc.property(moments, zones, (micros, zone) => {
      const text = patternFormatter(pattern, 'timestamp', zone)(micros);
      expect(patternParser(pattern, 'timestamp', 'UTC')(text)).toBe(micros);
    });
    fc.assert(property, RUNS);
  });

  test('intervals', () => {
    const property = fc.property(fc.integer(), fc.integer(), longs, (months, days, micros) => {
      for (const [value, type] of [
        [months, YEAR_MONTH],
        [micros, DAY_TIME],
        [{ months, days, micros }, CALENDAR_INTERVAL],
      ] as const) {
        expect(parseIntervalAs(intervalText(value, type, 'ansi'), type)).toEqual(value);
      }
    });
    fc.assert(property, RUNS);
  });
});

describe('any input gives a value or a JsqlError', () => {
  test('date text', () => {
    const property = fc.property(texts, zones, (text, zone) => {
      for (const value of [parseDate(text), parseTimestamp(text, zone), parseTimestampNtz(text)])
        expectCanonical(value);
      for (const type of [YEAR_MONTH, DAY_TIME]) expectCanonical(attempt(() => parseIntervalAs(text, type)));
      expect(typeof parseIntervalAs(text, CALENDAR_INTERVAL)).toBe('object');
    });
    fc.assert(property, RUNS);
  });

  test('patterns', () => {
    const property = fc.property(patterns, texts, moments, zones, (pattern, text, micros, zone) => {
      const written = attempt(() => patternFormatter(pattern, 'timestamp', zone)(micros)) ?? '';
      expect(written).not.toMatch(/undefined|NaN/);
      const parse = attempt(() => patternParser(pattern, 'timestamp', zone));
      for (const input of [text, written]) expectCanonical(parse?.(input));
    });
    fc.assert(property, RUNS);
  });

  test('very long input', () => {
    for (const piece of ['[', "''", 'y-', ' ', '1', '1 day ', 'interval ']) {
      const long = piece.repeat(50_000);
      expect(attempt(() => patternParser(long, 'date', 'UTC')('x'))).toBeUndefined();
      expect(parseTimestamp(`2024-01-01 00:00:00${long}x`, 'UTC')).toBeUndefined();
      expect(parseIntervalAs(`${long}x`, CALENDAR_INTERVAL)).toBeNull();
      expect(() => parseIntervalAs(`interval '1' ${long}!`, DAY_TIME)).toThrow(JsqlError);
    }
  });
});
