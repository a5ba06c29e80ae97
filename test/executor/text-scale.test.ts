import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextScale } from '../../src/executor/sort/text-scale.js';
import { asText } from '../../src/vectors/build.js';
import { valuesVector } from '../../src/vectors/vector.js';

const numbersOf = (sample: string[], texts: string[]) => [
  ...new TextScale(asText(valuesVector(sample))).numbersOf(asText(valuesVector(texts))),
];

test('the numbers never contradict the order of the strings, whatever the sample', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...' -09:Aaz~é'), maxLength: 12, size: 'max' }));
  const agrees = fc.property(texts, texts, (sample, others) => {
    const numbers = numbersOf(sample, [...sample, ...others].sort());
    expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test('one timestamp is sample enough to tell seconds apart in any year', () => {
  const [a, b] = numbersOf(['2024-01-01T00:00:00.000Z'], ['2031-12-31T23:59:58.000Z', '2031-12-31T23:59:59.000Z']);
  expect(a).toBeLessThan(b);
});
