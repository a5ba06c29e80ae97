import { beforeAll, describe, expect, it } from 'vitest';
import { compilePattern, loadLinearEngine, nextMatch } from '../../src/functions/regexp/compile.js';

function matches(source: string, text: string, sandboxed = true): unknown[] {
  const pattern = compilePattern(source, { sandboxed, checkTime() {} });
  const found = [];
  for (let match = pattern.find(text, 0); match; match = nextMatch(pattern, text, match)) {
    found.push([match.index, ...Array.from(match)]);
  }
  return found;
}

describe('regular expressions in the sandbox', () => {
  beforeAll(loadLinearEngine);

  it.each([
    '(a)|(b)',
    '(?i)A+?',
    '[^a&&\\p{L}]',
    '\\h|\\R',
    '.',
    '',
    '(b$)',
    '$',
    '(a|b\\Z)',
    '(?m)^',
    '(?m)^(.*)$',
    '\\Q.\\E',
    '[a&&b]',
  ])('%j matches as it does outside', (source) => {
    for (const text of ['', 'ab é.😀b', 'a\nb\n', '\n\n'])
      expect(matches(source, text)).toEqual(matches(source, text, false));
  });

  it('runs a pattern that would backtrack without end', () => {
    expect(matches('(a+)+$', `${'a'.repeat(5000)}!`)).toEqual([]);
  });

  it.each([
    ['(a)\\1', 'aa'],
    ['a(?=b)', 'ab'],
    ['a++', 'a'],
    ['a$\\n', 'a\n'],
    ['(?m)a$', 'a\r\n'],
    ['(?m)x|^', 'a\n'],
  ])('refuses %j on %j', (source, text) => {
    expect(() => matches(source, text)).toThrow('UNSUPPORTED_FEATURE');
  });

  it.each([
    ['(a{1000}){1000}', 1],
    ['[ab]{900}c', 100_000],
    ['('.repeat(300), 1],
  ])('bounds the work of pattern %#', (source, length) => {
    expect(() => matches(source, 'a'.repeat(length))).toThrow('RESOURCE_LIMIT_EXCEEDED');
  });
});
