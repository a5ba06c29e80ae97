import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { EvalContext, ScalarFunction } from '../../src/functions/definition.js';
import { literal, type CallExpr } from '../../src/functions/expr.js';
import { findFunction } from '../../src/functions/registry.js';
import { STRING } from '../../src/types/data-type.js';
import type { Value } from '../../src/types/value.js';
import { asText } from '../../src/vectors/build.js';
import { toValues } from '../../src/vectors/read.js';
import { constantVector, valuesVector } from '../../src/vectors/vector.js';

const context = { maxValueSize: 1e9, checkTime() {} } as EvalContext;
const OPTIONS = { seed: 1, numRuns: 300 };

const textOf = (units: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const column = (text: fc.Arbitrary<string>) => fc.array(fc.option(text), { minLength: 1, maxLength: 8 });
const mixed = textOf([' ', ' ', 'a', 'a', 'b', 'A', 'z', 'Z', '@', '[', '`', '{', 'k', 'é', 'É', '€', 'Σ', '😀'], 12);
const small = fc.integer({ min: -14, max: 14 });

/** What the kernel and the per-row implementation give for a column and constant arguments. */
function bothWays(name: string, texts: (string | null)[], ...constants: Value[]): { batch: Value[]; rows: Value[] } {
  const definition = findFunction(name) as ScalarFunction;
  const call: CallExpr = { kind: 'call', name, type: STRING, nullable: true, args: [literal('', STRING)] };
  const row = definition.row(call, context) as (...args: Value[]) => Value;
  const args = [asText(valuesVector(texts)), ...constants.map((value) => constantVector(value, texts.length))];
  const batch = definition.batch!(call, context)!(args, texts.length);
  if (!batch) expect(texts.filter((text) => text !== null)).toEqual([]);
  return {
    batch: batch ? [...toValues(batch)] : texts,
    rows: texts.map((text) => (text === null ? null : row(text, ...constants))),
  };
}

/** LIKE by a table of which prefixes of the pattern fit the text so far. */
function likeByTable(text: string, pattern: string): boolean {
  const signs = [...pattern];
  let fits = [true];
  signs.forEach((sign, i) => fits.push(fits[i] && sign === '%'));
  for (const char of text) {
    const next = [false];
    signs.forEach((sign, i) =>
      next.push(sign === '%' ? next[i] || fits[i + 1] : fits[i] && (sign === '_' || sign === char)),
    );
    fits = next;
  }
  return fits[signs.length];
}

function expectLike(name: string, texts: (string | null)[], pattern: string): void {
  const fold = (text: string): string => (name === 'ilike' ? text.toLowerCase() : text);
  const wanted = texts.map((text) => (text === null ? null : likeByTable(fold(text), fold(pattern))));
  expect(bothWays(name, texts, pattern)).toEqual({ batch: wanted, rows: wanted });
}

describe('string kernels', () => {
  const part = textOf(['a', 'b', 'é', '😀'], 3);
  const sought = part.filter((text) => text !== '');
  it.each<[string, fc.Arbitrary<Value>[]]>([
    ['length', []],
    ['octet_length', []],
    ['bit_length', []],
    ['upper', []],
    ['lower', []],
    ['substring', [small, fc.oneof(small, fc.constant(2 ** 31 - 1))]],
    ['left', [small]],
    ['right', [small]],
    ['concat', [mixed, textOf(['a'], 200)]],
    ['instr', [sought]],
    ['replace', [sought, mixed]],
    ['split_part', [sought, fc.integer({ min: 1, max: 4 })]],
    ['substring_index', [sought, fc.integer({ min: 1, max: 4 })]],
    ...['trim', 'ltrim', 'rtrim', 'btrim'].map((name): [string, []] => [name, []]),
    ['contains', [part]],
    ['startswith', [part]],
    ['endswith', [part]],
    ['split', [fc.constantFrom('a', 'aa', 'ab', 'é', '😀', '\\['), fc.constantFrom(-1, 0)]],
    ['rlike', [fc.constantFrom('a', 'a+b', '^(aa)+.*é', 'b?a{2}', '(?i)z€', 'a(?!b)\\w?😀$', '(a)\\1', '[a]\\b')]],
  ])('%s agrees with its per-row form', (name, constants) => {
    const property = fc.property(column(mixed), fc.tuple(...constants), (texts, values) => {
      const { batch, rows } = bothWays(name, texts, ...values);
      expect(batch).toEqual(rows);
    });
    fc.assert(property, OPTIONS);
  });
});

describe.each(['like', 'ilike'])('%s', (name) => {
  it('agrees with a plain table on short patterns', () => {
    const texts = column(textOf(['a', 'a', 'b', 'A', 'é', 'É', '😀', 'K', '\u212a', 'İ'], 6));
    const pattern = textOf(['a', 'a', 'b', 'é', 'k', 'i', '%', '%', '%', '_'], 6);
    fc.assert(
      fc.property(texts, pattern, (some, one) => expectLike(name, some, one)),
      { ...OPTIONS, numRuns: 1500 },
    );
  });

  it('finds pieces of any length', () => {
    const property = fc.property(
      textOf(['a', 'a', 'a', 'B', 'é'], 100),
      fc.nat(20),
      fc.boolean(),
      (text, cut, wild) => {
        const piece = text.slice(cut, text.length - cut);
        expectLike(name, [text, text.replace('B', 'a'), piece], `%${wild ? piece.replaceAll('é', '_') : piece}%`);
      },
    );
    fc.assert(property, OPTIONS);
  });

  it('does not backtrack', () => {
    const texts = ['a'.repeat(100_000)];
    expect(bothWays(name, texts, `${'%a_'.repeat(200)}%b%`)).toEqual({ batch: [false], rows: [false] });
  });
});

it.each(['contains', 'instr', 'locate', 'replace', 'substring_index', 'split_part', 'trim', 'btrim', 'like', 'split'])(
  'the sandbox bounds the search of %s',
  (name) => {
    const args = [literal('', STRING), literal('', STRING)];
    const call: CallExpr = { kind: 'call', name, type: STRING, nullable: true, args };
    const row = (findFunction(name) as ScalarFunction).row(call, { ...context, sandboxed: true }) as (
      ...args: Value[]
    ) => Value;
    expect(() => row('a'.repeat(100_000), 'b'.repeat(100_000), 1)).toThrow('RESOURCE_LIMIT_EXCEEDED');
  },
);
