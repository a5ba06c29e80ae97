/** What is almost JSON is read where it has one plain meaning, and nowhere else. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RECORD_COLUMNS } from '../../src/json/record-columns.js';
import { LONG, STRING } from '../../src/types/data-type.js';
import { read, readTable, struct, tableOf, type Options, type Result } from '../support/json-input.js';

/** Reads it whole and byte by byte. */
async function readBothWays(text: string, options?: Options): Promise<Result> {
  const result = await read(text, options);
  expect(await read(text, options, undefined, 1)).toEqual(result);
  return result;
}

describe('repair', () => {
  test.each([
    ['{"a":1,}', '{"a":1}'],
    ['{"a":[1,2, /* two */ ], // end\n}', '{"a":[1,2]}'],
    ['// head\n{"a":"//x"} /* tail */\n// {"a":"old"}', '{"a":"//x"}'],
    ['[ // all\n{"a":1}, /* next */ {"a":2},\n]', '[{"a":1},{"a":2}]'],
    ['{a: 1, größe: {x-y: 2}}', '{"a":1,"größe":{"x-y":2}}'],
    ["{'a': True, 'b': [False, None]}", '{"a":true,"b":[false,null]}'],
    [String.raw`{'a': '\xe9\x27\x22\x00\U0001f600\\x41'}`, String.raw`{"a":"é'\"\u0000😀\\x41"}`],
    ['{"m":1}\n{"m":{k:True,}}', '{"m":1}\n{"m":{"k":true}}'],
    ['[True, None]', '[true,null]'],
    ['[1,2,]\n[3,]', '[1,2]\n[3]'],
    ['```json\r\n{"a":1}\r\n```\r\n', '{"a":1}'],
    ['```json [1,2]```', '[1,2]'],
    ['window.a.b = [{"a":1}];\n', '[{"a":1}]'],
    ['const data =\n{a:1,};', '{"a":1}'],
    [')]}\',\n{"a":1}', '{"a":1}'],
  ])('%j', async (text, clean) => {
    const warnings = expect.arrayContaining([expect.stringMatching(/^Repaired \d+ place/)]);
    expect(await readBothWays(text)).toEqual({ ...(await read(clean)), warnings });
  });

  test.each([
    '{a: 1} was sent',
    '[None] is not a level',
    'None',
    '{note: see below}',
    '{None: 1}',
    '{“a”: 1}',
    '{"a":[1,,2]}',
    '{"a":1,,}',
    '{"a":Nonesuch}',
    String.raw`{"path":"bin\x64"}`,
    'var a = {"a":1};',
    'sent {"a":1}',
    '/* never closed',
  ])('%j stays a bad record', async (line) => {
    expect((await readBothWays(`${line}\n{"z":1}`)).rows).toEqual([
      [line, null],
      [null, 1],
    ]);
  });

  test('the options', async () => {
    const text = '{"a":1}\n{"a":2,}\n{a:3}';
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/^Repaired 2 places.* first at t:2:7/)]);
    expect((await read(text, {}, struct({ a: LONG }))).warnings).toEqual((await read(text)).warnings);
    expect(await read(text, { repair: true, mode: 'FAILFAST' })).toMatchObject({ rows: [[1], [2], [3]], warnings: [] });
    for (const strict of [{ repair: false }, { mode: 'PERMISSIVE' }] as Options[])
      expect((await read(text, strict)).rows.map(([corrupt]) => corrupt)).toEqual([null, '{"a":2,}', '{a:3}']);
  });

  test('_raw has the record as it was written', async () => {
    const { rows } = await readTable(tableOf('// x\n{a:1,}'), { hidden: RECORD_COLUMNS });
    expect(rows).toEqual([[1, '{a:1,}', 2]]);
  });

  test('a giant record', async () => {
    const text = `{"e":[${`"${'x'.repeat(100)}",\n`.repeat(25_000)}],"n":1}\n{"n":2}`;
    expect((await readTable(tableOf(text), { schema: struct({ n: LONG }) })).rows).toEqual([[1], [2]]);
  });

  test('any mixture is read alike wherever its chunks end', async () => {
    const pieces = [
      '{',
      '}',
      '[',
      ']',
      ',',
      '\n',
      ' ',
      'a:',
      'é:',
      "'\\xe9'",
      'True',
      '1',
      '/*',
      '*/',
      '//',
      '```',
      ';',
    ];
    const piece = fc.constantFrom(...pieces, '{"a":1}', '{a:1}', '[1,]', 'var a=', 'log ', '\n');
    const outcome = (text: string, options: Options, chunk?: number): Promise<unknown> =>
      read(text, options, undefined, chunk).then(
        ({ schema, rows }) => ({ schema, rows }),
        (error) => error.condition,
      );
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 12 }), fc.boolean(), async (parts, prefix) => {
      expect(await outcome(parts.join(''), { prefix }, 1)).toEqual(await outcome(parts.join(''), { prefix }));
    });
    await fc.assert(property, { numRuns: 400, seed: 16 });
  });
});

describe('prefixed lines', () => {
  const LOG = 'web-1  | {"ms":1}\r\n[pool-{3}] {"ms":2} \n2026-03-01T10:00:00Z\tINFO\t{\'ms\':3,}\n';

  test('are found when there is no other good record', async () => {
    expect(await readBothWays(LOG)).toEqual({
      schema: '_prefix:string,ms:bigint',
      rows: [
        ['web-1  | ', 1],
        ['[pool-{3}] ', 2],
        ['2026-03-01T10:00:00Z\tINFO\t', 3],
      ],
      warnings: [expect.stringContaining('`_prefix`'), expect.stringContaining('Repaired 1')],
    });
    for (const strict of [{ prefix: false }, { repair: false }, { mode: 'PERMISSIVE' }] as Options[])
      await expect(read(LOG, strict)).rejects.toThrow(/no good JSON record/);
  });

  test('mix with plain records on request', async () => {
    const result = await read('{"ms":1}\ndata: {"ms":2}', { prefix: true }, struct({ ms: LONG, _prefix: STRING }));
    expect(result.warnings).toEqual([]);
    expect(result.rows).toEqual([
      [1, null],
      [2, 'data: '],
    ]);
  });

  test.each(['got {"ms":1} from the peer', 'log {"a":{"ms":1}', 'ser":{"ms":1}', 'f() {}'])('%j is none', (line) =>
    expect(read(line)).rejects.toThrow(/no good JSON record/),
  );
});
