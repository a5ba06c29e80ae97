import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TOP_LEVEL } from '../../src/json/framer.js';
import { jsonOptions } from '../../src/json/options.js';
import { inferSchema, summarize, type PassReport } from '../../src/json/report.js';
import { Scanner } from '../../src/json/scanner.js';
import { memorySource } from '../../src/types/byte-source.js';
import { BOOLEAN, DATE, INT, LONG, STRING, typeName } from '../../src/types/data-type.js';
import { read, readTable, SETTINGS, struct, tableOf, type Options } from '../support/json-input.js';

describe('layouts', () => {
  test.each([
    ['JSON Lines', '{"a":1}\n{"a":2}\n'],
    ['CRLF and blank lines', '\r\n{"a":1}\r\n  \r\n{"a":2}'],
    ['CR alone', '{"a":1}\r{"a":2}\r'],
    ['one array', '[{"a":1},{"a":2}]'],
    ['an indented array', '[\r\n  {\r\n    "a": 1\r\n  },\r\n  {"a": 2}\r\n]\r\n'],
    ['leading commas', '[{"a":1}\n,{"a":2}\n]'],
    ['an array on each line', '[{"a":1}]\n[]\n[{"a":2}]'],
    ['indented documents', '{\n  "a": 1\n}\n{\n  "a": 2\n}'],
    ['values back to back', '{"a":1}{"a":2}'],
    ['a comma after each line', '{"a":1},\n{"a":2},\n'],
    ['JSON text sequences', '\x1e{"a":1}\n\x1e{"a":2}\n'],
    ['joined files with byte-order marks', '\ufeff{"a":1}\n\ufeff{"a":2}\n'],
  ])('%s', async (_, text) => {
    const expected = { schema: 'a:bigint', rows: [[1], [2]], warnings: [] };
    expect(await read(text)).toEqual(expected);
    expect(await read(text, {}, undefined, 1)).toEqual(expected);
  });

  test.each([
    ['[1, 2, null]', 'value:bigint', [[1], [2], [null]]],
    ['1\n2.5 3', 'value:double', [[1], [2.5], [3]]],
    ['"a"\n"b"', 'value:string', [['a'], ['b']]],
    ['[[1,2],\n[3]]', 'value:array<bigint>', [[[1, 2]], [[3]]]],
    ['[1,2]\n[3]', 'value:array<bigint>', [[[1, 2]], [[3]]]],
    ['[]', '', []],
    ['', '', []],
    ['{}', '', [[]]],
  ])('the input %j', async (text, schema, rows) => {
    expect(await read(text)).toEqual({ schema, rows, warnings: [] });
  });

  test('a long array of scalars streams', async () => {
    const { rows } = await read(JSON.stringify(Array.from({ length: 20_000 }, (_, i) => i)));
    expect([rows.length, rows[19_999]]).toEqual([20_000, [19_999]]);
  });

  test('more than 10,000 keys at the top level make a map', async () => {
    const lines = (count: number): string => Array.from({ length: count }, (_, i) => `{"k${i}":1}`).join('\n');
    const { schema, rows } = await read(lines(10_001));
    expect([schema, rows[7]]).toEqual(['value:map<string,bigint>', [{ keys: ['k7'], values: [1] }]]);
    const narrow = await readTable(tableOf(lines(2000)), { schema: struct({ k7: LONG }) });
    expect(narrow.rows[7]).toEqual([1]);
  });
});

describe('options', () => {
  test('comments between records', async () => {
    const text = '// head\n[ /* a */ {"a":1} /* b */ , // c\n {"a":2} ] /* tail */';
    expect(await read(text, { allowComments: true }, undefined, 1)).toMatchObject({ rows: [[1], [2]], warnings: [] });
  });

  test('lineSep', async () => {
    const { rows } = await read('{"a":1}<>{oops<>{"a":2}<>', { lineSep: '<>' }, undefined, 1);
    expect(rows).toEqual([
      [null, 1],
      ['{oops', null],
      [null, 2],
    ]);
  });

  test('singleVariantColumn takes each top-level value whole', async () => {
    const { schema, rows } = await read('[1,2]\n{"a":1}\n3', { singleVariantColumn: 'v' });
    expect(schema).toBe('v:variant');
    expect(rows).toMatchObject([[{ variant: 'array' }], [{ variant: 'object' }], [{ value: 3 }]]);
    await expect(read('', { singleVariantColumn: 'v' }, struct({ v: INT }))).rejects.toThrow(/INVALID_SINGLE_VARIANT/);
  });

  test('samplingRatio reports what the sample missed', async () => {
    const { schema, warnings } = await read('{"a":1}\n{"a":true}\n', { samplingRatio: 1e-9 });
    expect([schema, warnings]).toEqual(['a:bigint', [expect.stringContaining('t:2:6')]]);
  });

  test('a schema of one column `value` takes scalars', async () => {
    expect((await read('[1,{"value":2}]', {}, struct({ value: INT }))).rows).toEqual([[1], [2]]);
  });

  test('text that Spark reads in its own way', async () => {
    expect((await read('{"d":"12"}\n{"d":"1971"}', {}, struct({ d: DATE }))).rows).toEqual([[12], [365]]);
    expect((await read('{"a":"1e3","b":"1.5e1"}', { prefersDecimal: true })).schema).toBe('a:string,b:decimal(2,0)');
  });

  test('a misspelt option is named', async () => {
    await expect(read('', { recursiveFileLookUps: true })).rejects.toThrow(/`recursiveFileLookup`/);
    await expect(read('', { encoding: 'klingon' })).rejects.toThrow(/no known encoding/);
  });
});

describe('bad records', () => {
  const bad = (text: string): unknown[] => [text, null];
  const [one, two] = [
    [null, 1],
    [null, 2],
  ];

  test.each([
    ['a torn first line', '{"a":\n{"a":1}\n{"a":2}', [bad('{"a":'), one, two], 't:1:6: The record breaks off'],
    ['a torn line before the last', '{"a":1}\n{"a":[\n{"a":2}\n', [one, bad('{"a":['), two], 't:2:7'],
    ['a torn string', '{"a":"x\r\n{"a":1}', [bad('{"a":"x'), one], 't:1:8'],
    ['a torn string before a string', '{"a":"x\n"y"\n{"a":1}', [bad('{"a":"x'), bad('"y"'), one], 't:1:8'],
    ['a cut-off last line', '{"a":1}\n{"a":2,"é', [one, bad('{"a":2,"é')], 't:2:10: The JSON is cut off'],
    ['blanks around it', '{"a":1}\n  {oops}  \n', [one, bad('  {oops}  ')], 't:2:4'],
    ['indented lines', '  {"a":\n  {"a":1}\n  {"a":2}', [bad('  {"a":'), one, two], 't:1:8'],
    [
      'log lines',
      '[info] up\n{"a":1}\n[12] x\n2024-12\n200 OK',
      [bad('[info] up'), one, bad('[12] x'), bad('2024-12'), bad('200 OK')],
      'Found 4 bad records, the first at t:1:2',
    ],
    ['scalars and lists among objects', '3\n{"a":1}\n[4,5]', [bad('3'), one, bad('[4,5]')], 't:1:1: The record is not'],
    ['text after a record', '{"a":1} ok\n{"a":2}', [one, bad('ok'), two], 't:1:9'],
    ['back to back', '{"a":1}{"a":x}{"a":2}', [one, bad('{"a":x}'), two], 't:1:13'],
    [
      'an indented document',
      '{\n  "b": [\n    {"c": 1},,\n  ]\n}\n{\n  "a": 2\n}',
      [bad('{\n  "b": [\n    {"c": 1},,\n  ]\n}'), two],
      't:3:14: Expected a value',
    ],
    ['a cut-off indented document', '{\n  "b":\n{\n  "a": 2\n}', [bad('{\n  "b":'), two], 't:2:7'],
    [
      'a document without indentation',
      '{\n"b": x,\n"c": [\n{\n}\n]\n}\n{"a":2}',
      [bad('{\n"b": x,\n"c": [\n{\n}\n]\n}'), two],
      't:2:6',
    ],
    ['an element', '[{"a":1},{"a":[x,"]"]},{"a":2}]', [one, bad('{"a":[x,"]"]}'), two], 't:1:16'],
    ['an element with a stray quote', '[{"a":"x"y"},{"a":1},{"a":2}]', [bad('{"a":"x"y"}'), one, two], 't:1:10'],
    ['an element without its brace', '[{"a":0,{"a":1},{"a":2}]', [bad('{"a":0'), one, two], 't:1:8'],
    ['an indented element', '[\n {\n  "a": x\n },\n {\n  "a": 2\n }\n]', [bad('{\n  "a": x\n }'), two], 't:3:8'],
    ['a cut-off array', '[{"a":1},{"a":2},{"a', [one, two, bad('{"a')], 'Found 1 bad record, at t:1:21'],
    ['a torn line of arrays', '[{"a":1},{"a"\n[{"a":2}]', [one, bad('{"a"'), two], 'Found 1 bad record'],
  ])('%s', async (_, text, rows, warning) => {
    const expected = { schema: '_corrupt_record:string,a:bigint', rows, warnings: [expect.stringContaining(warning)] };
    expect(await read(text)).toEqual(expected);
    expect(await read(text, {}, undefined, 1)).toEqual(expected);
  });

  test.each([
    ['[{"a":1},{"a":2}', 't:1:17: The array is cut off'],
    ['[{"a":1},{"a":2},\n]', 't:1:17: JSON allows no trailing comma'],
    ['[\n{"a":1}\n{"a":2}\n]', 't:3:1: A comma is missing'],
    ['[{"a":1},,{"a":2}]', 't:1:10: Two commas'],
    ['[{"a":1},\n[{"a":2}]', 't:1:10: The array is cut off'],
  ])('a fault between the elements of %j costs no record', async (text, warning) => {
    expect(await read(text)).toEqual({
      schema: 'a:bigint',
      rows: [[1], [2]],
      warnings: [expect.stringContaining(warning)],
    });
  });

  test('the end of a bad element does not depend on where a read ends', async () => {
    const text = '[{"}, a":"x"y"},{"}, a":1}]';
    expect((await read(text, {}, undefined, 1)).rows).toEqual([
      ['{"}, a":"x"y"}', null],
      [null, 1],
    ]);
  });

  test('a number at the cut may have lost digits', async () => {
    expect((await read('[10,20,3')).rows).toEqual([
      [null, 10],
      [null, 20],
      ['3', null],
    ]);
  });

  test('the modes', async () => {
    const text = '{"a":1}\n{"a":2,"b":[1,}\n7\n';
    expect(await read(text, { mode: 'DROPMALFORMED' })).toMatchObject({
      rows: [[1]],
      warnings: [expect.stringMatching(/Found 2.*left out/)],
    });
    await expect(read(text, { mode: 'FAILFAST' })).rejects.toThrow(/MALFORMED_RECORD_IN_PARSING.*t:2:15/);
    await expect(read(text, { mode: 'FAILFAST' }, struct({ a: INT }))).rejects.toThrow(/t:2:15/);
    await expect(read('7\n{"a":1}', { mode: 'FAILFAST' })).rejects.toThrow(/t:1:1/);
    expect((await read(text, { columnNameOfCorruptRecord: 'raw' })).schema).toBe('a:bigint,raw:string');
  });

  test.each([
    ['<!DOCTYPE html>\n<html>\n', /t:1:1: This is an HTML page/],
    ['{ “id” : 1,\n  “name” : “Ada” }\n', /t:1:3: These are typographic/],
    ['id,name\n1,Ada\n', /holds no good JSON record/],
    ['{"a":'.repeat(5000), /nested more than 1000 levels/],
    ['['.repeat(5000), /nested more than 1000 levels/],
  ])('input with no good record is an error (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
    await expect(read(text, {}, struct({ a: INT }))).rejects.toThrow(message);
  });

  test('the warning is the same from inference, from the cache and from a scan', async () => {
    const text = '{"a":1}\n{x\n{y\n';
    const table = tableOf(text);
    const { warnings } = await readTable(table);
    expect(warnings).toHaveLength(1);
    expect((await readTable(table)).warnings).toEqual(warnings);
    expect((await read(text, {}, struct({ _corrupt_record: STRING, a: LONG }))).warnings).toEqual(warnings);
  });

  test('values that do not fit a given schema', async () => {
    const text = '{"a":"x\\u001b","b":true}\n{"a":"","b":1}\n{"a":3}';
    const schema = struct({ a: INT, b: BOOLEAN, _corrupt_record: STRING });
    expect(await read(text, {}, schema)).toMatchObject({
      rows: [
        [null, true, '{"a":"x\\u001b","b":true}'],
        [null, null, '{"a":"","b":1}'],
        [3, null, null],
      ],
      warnings: [expect.stringMatching(/^Found 2 values .* t:1:6: .* key `a` is not of type INT/)],
    });
    const alone = await readTable(tableOf(text, {}, schema), { schema: struct({ _corrupt_record: STRING }) });
    expect(alone.rows.map(([corrupt]) => corrupt !== null)).toEqual([true, true, false]);
    expect((await read(text, { mode: 'DROPMALFORMED' }, schema)).rows).toEqual([[3, null, null]]);
    await expect(read(text, { mode: 'FAILFAST' }, schema)).rejects.toThrow(/t:1:6/);
    expect((await readTable(tableOf(text, {}, schema), { limit: 1 })).warnings).toEqual([
      expect.stringContaining('Found 1 value'),
    ]);
  });
});

describe('properties', () => {
  const record = fc.dictionary(fc.constantFrom('a', 'b', 'é😀'), fc.jsonValue({ maxDepth: 2 }));
  const records = fc.array(record, { minLength: 1, maxLength: 6 });
  const outcome = (content: Uint8Array | string, options: Options, chunkBytes?: number): Promise<unknown> =>
    read(content, options, undefined, chunkBytes).catch((error: Error) => {
      expect(error.name).toBe('JsqlError');
      return error.message;
    });
  const layouts = (values: object[]): string[] => [
    values.map((value) => JSON.stringify(value)).join('\n'),
    values.map((value) => JSON.stringify(value)).join(''),
    JSON.stringify(values),
  ];

  test('every layout, encoding and chunk size gives the same table', async () => {
    const property = fc.asyncProperty(records, fc.integer({ min: 1, max: 40 }), async (values, chunkBytes) => {
      const [lines, ...others] = layouts(values);
      const expected = await read(lines);
      for (const content of [...others, Buffer.from(lines, 'utf16le'), gzipSync(lines)]) {
        expect(await read(content, {}, undefined, chunkBytes)).toEqual(expected);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test('damaged input is read alike wherever its chunks end', async () => {
    const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...'{}[],:"\n\\/ x1-'));
    const input = fc.tuple(records, fc.nat(4), fc.array(edit, { minLength: 1, maxLength: 3 }));
    const property = fc.asyncProperty(
      input,
      fc.integer({ min: 1, max: 9 }),
      fc.boolean(),
      async ([values, layout, edits], chunkBytes, allowComments) => {
        let text = [...layouts(values), JSON.stringify(values, null, 1), JSON.stringify(values.flatMap(Object.values))][
          layout
        ];
        for (const [at, cut, insert] of edits)
          text = text.slice(0, at % (text.length + 1)) + insert + text.slice((at % (text.length + 1)) + cut);
        const bytes = Buffer.from(text);
        expect(await outcome(bytes, { allowComments }, chunkBytes)).toEqual(await outcome(bytes, { allowComments }));
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 80 });
  });

  test('a torn line costs only that line', async () => {
    const property = fc.asyncProperty(records, fc.nat(), fc.nat(), async (values, line, cut) => {
      const lines = values.map((value) => JSON.stringify({ n: 1, ...value }));
      const whole = lines[line % lines.length];
      const torn = whole.slice(0, 1 + (cut % (whole.length - 1))).toWellFormed();
      lines.splice(line % (lines.length + 1), 0, torn);
      const { rows } = await read(lines.join('\n'), {}, struct({ _corrupt_record: STRING, n: INT }));
      expect(rows).toEqual(lines.map((each) => (each === torn ? [torn, null] : [null, 1])));
    });
    await fc.assert(property, { seed: 3, numRuns: 80 });
  });

  test.each([20, 999, 1000, 2500])('%i torn lines in a row cost only those lines', async (count) => {
    const good = '{"n":1,"deep":[[{}]]}\n';
    const { rows } = await read('{"n":\n'.repeat(count) + good + good, {}, struct({ _corrupt_record: STRING, n: INT }));
    expect(rows).toEqual([...Array(count).fill(['{"n":', null]), [null, 1], [null, 1]]);
  });

  test('passes over adjacent ranges add up to one pass', async () => {
    const options = jsonOptions([], SETTINGS);
    const bytes = Buffer.from('{"a":1}\n{x\n[{"b":2},\n {"a":2.5}, 7, {"c":[]}]\n{"d":\n{"e":true}\n');
    const outline = (reports: PassReport[]): unknown[] => {
      const summary = summarize(reports, options);
      return [
        typeName(inferSchema(summary, options).schema),
        summary.objects,
        summary.malformed.count,
        summary.malformed.first?.fault,
      ];
    };
    const whole = outline([await new Scanner(() => memorySource(bytes), { options, infer: true }).run()]);
    for (const step of [1, 7, 20]) {
      const reports: PassReport[] = [];
      for (
        let start = { offset: 0, state: TOP_LEVEL };
        !reports.at(-1)?.complete;
        start = reports[reports.length - 1].stop
      ) {
        reports.push(
          await new Scanner(() => memorySource(bytes), { options, infer: true, start, end: start.offset + step }).run(),
        );
      }
      expect(outline(reports)).toEqual(whole);
    }
  });
});
