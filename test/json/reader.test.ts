import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { converter } from '../../src/json/convert.js';
import { doubleOf, stringOf, type JsonNode } from '../../src/json/node.js';
import { jsonOptions, STANDARD_SYNTAX, type JsonOptions, type JsonSyntax } from '../../src/json/options.js';
import { readValue, skipBlank, type JsonFault } from '../../src/json/reader.js';
import { shapeType } from '../../src/json/shape-type.js';
import { mergeShapes, newShape, observe, type Shape } from '../../src/json/shape.js';
import { jsonWriter } from '../../src/json/write.js';
import { parseSchema } from '../../src/parser/index.js';
import { typeName } from '../../src/types/data-type.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import { encodeUtf8 } from '../../src/types/utf8.js';
import { damagedJson, jsonText } from './arbitraries.js';

function options(given: Record<string, string> = {}): JsonOptions {
  return jsonOptions(Object.entries(given), { ...DEFAULT_SETTINGS, timeZone: 'UTC' });
}

function plain(node: JsonNode, bytes: Uint8Array): unknown {
  if (node.kind === 'array') return node.items.map((item) => plain(item, bytes));
  if (node.kind === 'object') return Object.fromEntries(node.keys.map((key, i) => [key, plain(node.items[i], bytes)]));
  if (node.kind === 'string') return stringOf(node, bytes);
  return node.kind === 'null' ? null : node.kind === 'true' || (node.kind !== 'false' && doubleOf(node, bytes) + 0);
}

/** The value of a whole text, or `undefined` if it is not one value. */
function parse(text: string, syntax: JsonSyntax): unknown {
  const bytes = encodeUtf8(text);
  const read = readValue(bytes, 0, bytes.length, syntax);
  if ('fault' in read || skipBlank(bytes, read.end, bytes.length, syntax) < bytes.length) return undefined;
  return plain(read.node, bytes);
}

function nativeParse(text: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => {
      return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '?') : value === 0 ? 0 : value;
    });
  } catch {
    return undefined;
  }
}

function faultOf(input: string | Uint8Array, syntax = STANDARD_SYNTAX): JsonFault {
  const bytes = typeof input === 'string' ? encodeUtf8(input) : input;
  return readValue(bytes, 0, bytes.length, syntax) as JsonFault;
}

function nodeOf(text: string): [JsonNode, Uint8Array] {
  const bytes = encodeUtf8(text);
  return [(readValue(bytes, 0, bytes.length, options()) as { node: JsonNode }).node, bytes];
}

function shapeOf(texts: readonly string[], given: JsonOptions): Shape {
  const shape = newShape();
  for (const text of texts) observe(shape, ...nodeOf(text), given);
  return shape;
}

describe('the JSON reader', () => {
  it('agrees with JSON.parse on valid and damaged text', () => {
    fc.assert(
      fc.property(fc.oneof(jsonText, damagedJson), (text) => {
        expect(JSON.stringify(parse(text, STANDARD_SYNTAX))).toBe(JSON.stringify(nativeParse(text)));
      }),
      { seed: 11, numRuns: 2000 },
    );
  });

  it('calls every proper beginning of a document truncated', () => {
    const lenient = options({ allowComments: 'true', allowUnquotedFieldNames: 'true' });
    const bytes = encodeUtf8(`{"a": [-1.5e+3, true, null, -Infinity], /* c */ bé: 'é😀\\u00e9\\n' // d\n}`);
    for (let end = 0; end < bytes.length; end++) {
      expect(readValue(bytes, 0, end, lenient), `${end} bytes`).toMatchObject({ truncated: true, offset: end });
    }
  });

  it('accepts the same UTF-8 as the platform', () => {
    const strict = new TextDecoder('utf-8', { fatal: true });
    const byte = fc.constantFrom(
      0x41,
      0x80,
      0x8f,
      0x90,
      0x9f,
      0xa0,
      0xbf,
      0xc0,
      0xc2,
      0xe0,
      0xed,
      0xef,
      0xf0,
      0xf4,
      0xf5,
    );
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 4 }), (inner) => {
        const bytes = Uint8Array.of(0x22, ...inner, 0x22);
        const { fault } = faultOf(bytes);
        if (fault === undefined) expect(strict.decode(bytes)).toBeTypeOf('string');
        else expect(() => strict.decode(bytes)).toThrow();
      }),
      { seed: 12, numRuns: 1500 },
    );
  });

  it.each([
    ['{"a": 1,}', 7, /trailing comma/],
    ['[1, /* two */ 2]', 4, /allowComments/],
    ['{“a”: 1}', 1, /typographic/],
    ['<!DOCTYPE html><html>', 0, /HTML page/],
    ['{a: 1}', 1, /allowUnquotedFieldNames/],
    ['{"a": None}', 6, /Python.*null/],
    ["{'a': 1}", 1, /allowSingleQuotes/],
    ['[007]', 1, /allowNumericLeadingZeros/],
    ['[NaN]', 1, /allowNonNumericNumbers/],
    ['["C:\\dir"]', 4, /Double the backslash/],
    ['["a\tb"]', 3, /allowUnquotedControlChars/],
    ['{"a": 1 "b": 2}', 8, /comma may be missing/],
    ['[1}', 2, /brackets do not match/],
    ['[\u001b]', 1, /U\+001B/],
    [Uint8Array.of(0x22, 0xe9, 0x74, 0x22), 1, /`encoding`/],
    ['['.repeat(5000), 1000, /1000 levels/],
  ])('words fault %#', (input, offset, cause) => {
    expect(faultOf(input)).toEqual({ fault: expect.stringMatching(cause), offset, truncated: false });
  });

  it.each([
    ['allowComments', '[1, /* a */ 2 // b\n]', [1, 2]],
    ['allowUnquotedFieldNames', '{$é_1: 1}', { $é_1: 1 }],
    ['allowSingleQuotes', `{'a': 'b"\\''}`, { a: `b"'` }],
    ['allowNumericLeadingZeros', '[-007, 00.5]', [-7, 0.5]],
    ['allowNonNumericNumbers', '[NaN, -INF]', [NaN, -Infinity]],
    ['allowBackslashEscapingAnyCharacter', '"\\$\\é"', '$é'],
    ['allowUnquotedControlChars', '"a\nb"', 'a\nb'],
  ])('takes more under %s', (name, text, expected) => {
    expect(parse(text, STANDARD_SYNTAX)).toBeUndefined();
    expect(parse(text, { ...STANDARD_SYNTAX, [name]: true })).toEqual(expected);
  });
});

describe('JSON options', () => {
  it('ignore the case of names, and suggest the right name', () => {
    expect(options({ MULTILINE: 'True', mode: 'failfast' })).toMatchObject({ multiLine: true, mode: 'FAILFAST' });
    expect(() => options({ multiLines: 'true' })).toThrow(/Did you mean `multiLine`/);
    expect(() => options({ allowComments: 'yes' })).toThrow(/true or false/);
  });
});

describe('inference', () => {
  it.each([
    [['{"a": {}, "": 1}', '{"A": ""}'], {}, 'struct<:bigint,A:string,a:struct<>>'],
    [['1', '9223372036854775808'], {}, 'decimal(20,0)'],
    [['[1]', '[1.5, ""]'], {}, 'array<double>'],
    [['{"a": 1}', '{"b": 1.5}', '{"c": 2}'], { maxStructKeys: '2' }, 'map<string,double>'],
    [['{"a": 1}', '{"b": 1.5}', '{"a": 2}'], { maxStructKeys: '2' }, 'struct<a:bigint,b:double>'],
  ])('types %j', (texts, given, expected) => {
    expect(typeName(shapeType(shapeOf(texts, options(given)), options(given)))).toBe(expected);
  });

  it('marks a string that comes of mixed kinds', () => {
    expect(shapeType(shapeOf(['{"a": 1}', '2'], options()), options())).toEqual({ kind: 'string', mixed: true });
  });

  it('gives one type however the records are split and ordered', () => {
    const given = options({ maxStructKeys: '3' });
    fc.assert(
      fc.property(fc.array(jsonText, { maxLength: 3 }), fc.array(jsonText, { maxLength: 3 }), (first, second) => {
        const merged = shapeOf(second, given);
        mergeShapes(merged, structuredClone(shapeOf(first, given)), given);
        expect({ ...merged, credit: 0 }).toEqual({ ...shapeOf([...first, ...second], given), credit: 0 });
      }),
      { seed: 13, numRuns: 300 },
    );
  });
});

describe('conversion of records from files', () => {
  it.each([
    ['{"a": { "x" : 1.10 }}', 'a STRING', '{"a":"{ \\"x\\" : 1.10 }"}', 0],
    ['{"a": [1, "", 3], "b": ""}', 'a ARRAY<INT>, b STRUCT<c: INT>', '{"a":[1,null,3],"b":null}', 0],
    ['{"a": [[1], ["x"]], "b": 2}', 'a ARRAY<ARRAY<INT>>, b INT', '{"a":null,"b":2}', 1],
    ['{"a": 1, "a": 9007199254740993}', 'a BIGINT', '{"a":9007199254740993}', 0],
    ['{"a": {"k": 1, "k": 2}}', 'a VARIANT', '{"a":{"k":2}}', 0],
  ])('reads %s as %s', (text, schema, expected, mismatches) => {
    const type = parseSchema(schema);
    let count = 0;
    const value = converter(type, options())(...nodeOf(text), () => count++);
    expect([jsonWriter(type, { timeZone: 'UTC', keepNulls: true })(value), count]).toEqual([expected, mismatches]);
  });
});
