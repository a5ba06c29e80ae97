import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeUtf8, encodeUtf8 } from '../../src/types/utf8.js';
import { damagedJson, jsonText } from './arbitraries.js';
import { GENERAL_READER, KERNEL, scanJson } from '../support/scan.js';

async function agree(content, how = {}) {
  expect(await scanJson(content, KERNEL, how)).toEqual(
    await scanJson(content, GENERAL_READER, { ...how, chunk: Infinity }),
  );
}

const record = (value) =>
  fc.tuple(value, jsonText).map(([a, b]) => `{"a":${a}, "a long key, of over sixteen bytes":${b}}`);
const layout = (records) =>
  fc
    .tuple(fc.array(records, { maxLength: 12 }), fc.nat(2))
    .map(([all, form]) => (form === 0 ? `[${all.join(',\n')}]` : all.join(form === 1 ? '\n' : ' ')));
const chunk = fc.integer({ min: 1, max: 200 });
const RUNS = { seed: 7, numRuns: 300 };

describe('the kernel agrees with the general reader', () => {
  test('on valid records, at any chunk boundary', () =>
    fc.assert(
      fc.asyncProperty(layout(record(jsonText)), chunk, (text, size) => agree(text, { chunk: size })),
      RUNS,
    ));

  test('on damaged records', () =>
    fc.assert(
      fc.asyncProperty(layout(record(fc.oneof(jsonText, damagedJson))), chunk, (text, size) =>
        agree(text, { chunk: size }),
      ),
      RUNS,
    ));

  test('under a given schema, whose types the values may not fit', () => {
    const schema = fc.constantFrom(
      'a STRUCT<a: INT, b: DOUBLE, c: BOOLEAN>',
      'a ARRAY<STRUCT<a: BIGINT, b: ARRAY<STRING>>>',
      'a MAP<STRING, STRING>',
      'a MAP<STRING, MAP<STRING, DOUBLE>>',
      'a STRUCT<a: DECIMAL(20,2), b: VARIANT>',
    );
    return fc.assert(
      fc.asyncProperty(layout(record(jsonText)), chunk, schema, (text, size, given) =>
        agree(text, { chunk: size, schema: given }),
      ),
      RUNS,
    );
  });

  test('when objects have so many keys that they become maps', () =>
    fc.assert(
      fc.asyncProperty(layout(record(jsonText)), (text) => agree(text, { options: { maxStructKeys: 2 } })),
      RUNS,
    ));

  test('on any bytes inside a string', () => {
    const byte = fc.oneof(
      fc.constantFrom(0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5),
      fc.nat(255),
    );
    const content = fc
      .array(byte, { maxLength: 4 })
      .map((bytes) => Buffer.concat([Buffer.from('{"s":"'), Buffer.from(bytes), Buffer.from('"}\n{"s":"x"}\n')]));
    return fc.assert(
      fc.asyncProperty(content, (bytes) => agree(bytes)),
      { seed: 7, numRuns: 1000 },
    );
  });

  test('when what stands between values differs from the records before', () => {
    const key = fc.constantFrom(
      '"a"',
      '"\\u0061"',
      '"twelve bytes"',
      '"thirteen byte"',
      `"${'k'.repeat(28)}"`,
      `"${'k'.repeat(29)}"`,
    );
    const rarely = (usual, ...others) =>
      fc.oneof({ arbitrary: fc.constant(usual), weight: 12 }, { arbitrary: fc.constantFrom(...others), weight: 1 });
    const field = fc.tuple(
      rarely(',', ', ', ' ,', ',\n  ', '', '{', ',,'),
      key,
      rarely(':', ': ', ' : ', ':  ', '', '::'),
      rarely('1', '01', '-', '-0', '0.5', '1.', '2e3', '"x"', 'null', '{}', '{ }', '[ 1 ]', '123456789012345'),
    );
    const object = fc
      .tuple(rarely('{', '{ ', '{,'), fc.array(field, { minLength: 1, maxLength: 3 }), rarely('}', ' }', ',}'))
      .map(([open, fields, close]) => open + fields.flat().slice(1).join('') + close);
    return fc.assert(
      fc.asyncProperty(fc.array(object, { minLength: 20, maxLength: 40 }), (lines) => agree(lines.join('\n'))),
      RUNS,
    );
  });

  test('on escapes and wide characters at any place in a long string', () => {
    const part = fc.constantFrom('\\"', '\\\\', '\\n', '\\u00e9', 'é', '東', '🙂', 'a', 'plain words ');
    const text = fc
      .tuple(fc.array(part, { minLength: 15, maxLength: 60 }), fc.constantFrom('', '', '', '\\', '\\x', '\\u12', '\t'))
      .map(([parts, end]) => `{"s":"${parts.join('')}${end}","n":1}`);
    return fc.assert(
      fc.asyncProperty(fc.array(text, { maxLength: 12 }), (lines) => agree(lines.join('\n'))),
      RUNS,
    );
  });

  test('when the places outnumber its nodes', async () => {
    const line = (i) => `{"k${i % 600}":{${Array.from({ length: 400 }, (_, j) => `"f${j}":${i}`).join()}}}`;
    const { rows } = await scanJson(Array.from({ length: 610 }, (_, i) => line(i)).join('\n'), KERNEL, {
      schema: 'k3 STRUCT<f399: INT>',
    });
    expect(rows.flatMap(([value]) => value ?? [])).toEqual([3, 603]);
  });
});

describe('the kernel agrees with JSON.parse', () => {
  const values = async (texts, type) =>
    (
      await scanJson(texts.map((text) => `{"v":${text}}`).join('\n'), KERNEL, { schema: `v ${type}`, batchSize: 1000 })
    ).rows.flat();

  test('on doubles, to the last bit', async () => {
    const spelled = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value.toExponential()),
      fc.integer().map((value) => String(value / 977 + 0.5)),
      fc.stringMatching(/^-?[1-9]\d{0,10}\.\d{1,10}(e-?\d{1,2})?$/),
      fc.constantFrom(
        '9007199254740993.0',
        '0.000000000000000000000000001',
        '1.7976931348623157e308',
        '5e-324',
        '1E+22',
        '-0.0',
      ),
    );
    const texts = fc.sample(spelled, { seed: 7, numRuns: 20_000 });
    expect(await values(texts, 'DOUBLE')).toEqual(texts.map(Number));
  });

  test('on strings', async () => {
    const strings = fc.sample(fc.string({ unit: 'binary', maxLength: 40 }), { seed: 7, numRuns: 2000 });
    const escaped = strings.map((text) =>
      JSON.stringify(text).replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
    );
    const expected = strings.map((text) => decodeUtf8(encodeUtf8(text)));
    expect(await values([...strings.map((text) => JSON.stringify(text)), ...escaped], 'STRING')).toEqual([
      ...expected,
      ...expected,
    ]);
  });

  test('and keeps every digit of a 64-bit integer', async () => {
    const texts = [
      '9007199254740991',
      '9007199254740993',
      '-9223372036854775808',
      '9223372036854775807',
      '9223372036854775808',
    ];
    expect(await values(texts, 'BIGINT')).toEqual([
      9007199254740991,
      9007199254740993n,
      -(2n ** 63n),
      2n ** 63n - 1n,
      null,
    ]);
  });
});
