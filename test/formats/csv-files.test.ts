import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCsv, type CsvRead } from '../support/csv-input.js';

const detect = (content: string | Uint8Array, options = {}, how: CsvRead = {}) =>
  readCsv(content, { detect: true, ...options }, how);
const column = async (cells: string[], options = {}, delimiter = ',') => {
  const { schema, rows } = await detect(
    `n${delimiter}v\n${cells.map((cell) => `1${delimiter}${cell}\n`).join('')}`,
    options,
  );
  return [schema.slice('n:bigint,v:'.length), ...rows.map((row) => row[1])];
};
const DAY = 19_782;

describe('the layout', () => {
  const PLAIN = 'name,price\nCafé,1.5\nCup,12\n';
  test.each<[string, string | Uint8Array]>([
    ['plain', PLAIN],
    ['no last line break', PLAIN.trim()],
    ['carriage returns', PLAIN.replaceAll('\n', '\r')],
    ['tabs', PLAIN.replaceAll(',', '\t')],
    ['pipes', PLAIN.replaceAll(',', '|')],
    ['spaces after commas', PLAIN.replaceAll(',', ', ')],
    ['semicolons and decimal commas', '\ufeffname;price\r\nCafé;1,5\r\nCup;12\r\n'],
    ['a declared separator', 'sep=:\nname:price\nCafé:1.5\nCup:12\n'],
    ['a separator after each line', PLAIN.replaceAll('\n', ',\n')],
    ['empty rows', '\n,\nname,price\n\nCafé,1.5\n,\n  \nCup,12\n,\n'],
    ['a repeated header', 'name,price\nCafé,1.5\nname,price\nCup,12\n'],
    ['quotes everywhere', PLAIN.replace(/[^,\n]+/g, '"$&"')],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['gzip', gzipSync(PLAIN)],
  ])('%s', async (_, content) => {
    const rows = [
      ['Café', 1.5],
      ['Cup', 12],
    ];
    expect(await detect(content)).toEqual({ schema: 'name:string,price:double', rows, warnings: [] });
  });

  test.each(['Prices\n', 'Prices,\n,\n', 'Prices, May\n\n', '# made today, by hand\n'])(
    'the title %j',
    async (title) => {
      const { schema, rows, warnings } = await detect(title + PLAIN);
      expect([schema, rows.length]).toEqual(['name:string,price:double', 2]);
      expect(warnings).toEqual([expect.stringContaining('as a title')]);
    },
  );

  test('reads text that is not UTF-8 as windows-1252, and says so', async () => {
    const { rows, warnings } = await detect(Buffer.from('a,b\nCaf\xe9,\xc3\n\x80,\xa9\n', 'latin1'));
    expect(rows.flat()).toEqual(['Café', 'Ã', '€', '©']);
    expect(warnings).toEqual([expect.stringContaining('windows-1252')]);
  });

  test.each([
    ['1,Tea\n2,Cup\n', '_c0:bigint,_c1:string'],
    ['land,2023,2024\nNO,1,2\n', 'land:string,2023:bigint,2024:bigint'],
    [',a,A\n0,x,y\n', '_c0:bigint,a1:string,A2:string'],
    ['name\nDoe, Jane\nRoe, Jim\n', 'name:string'],
    ['price\n1,5\n2,25\n', 'price:double'],
    ['a,b\n', 'a:string,b:string'],
    ['', ''],
  ])('the columns of %j', async (content, schema) => expect((await detect(content)).schema).toBe(schema));

  test.each([
    ['a,b\nx,1\nTotal,1\n', 'The last row of t starts with'],
    ['a,b\n,kg\nx,1\ny,2\nz,3\n', 'looks like part of the header'],
  ])('tells of a row that may be no data in %j', async (content, warning) => {
    expect((await detect(content)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('options override it', async () => {
    const options = { skipLines: 1, header: false, sep: ' ', inferSchema: false };
    expect((await detect('x\na,b 1\n', options)).rows).toEqual([['a,b', '1']]);
  });

  test('quoted cells hold separators, line breaks and either kind of escaped quote', async () => {
    expect(await column(['"a,\r\n""b"""', '""', '', '5" nail', '"C:\\"'])).toEqual([
      'string',
      'a,\r\n"b"',
      '',
      null,
      '5" nail',
      'C:\\',
    ]);
    expect(await column(['"say \\"hi\\", twice"'])).toEqual(['string', 'say "hi", twice']);
  });

  test('backslashes between tabs are escapes, unless the file shows otherwise', async () => {
    expect(await column(['a\\tb\\\\c', '\\N'], {}, '\t')).toEqual(['string', 'a\tb\\c', null]);
    expect(await column(['C:\\temp', 'a\\nb'], {}, '\t')).toEqual(['string', 'C:\\temp', 'a\\nb']);
  });
});

describe('types', () => {
  test.each<[string[], unknown[]]>([
    [
      ['01234', '5'],
      ['string', '01234', '5'],
    ],
    [['+4915112345678'], ['string', '+4915112345678']],
    [
      ['-7', ' 8 ', 'NA', ''],
      ['bigint', -7, 8, null, null],
    ],
    [
      ['NA', 'DE'],
      ['string', 'NA', 'DE'],
    ],
    [
      ['1', '9007199254740993'],
      ['bigint', 1, 9007199254740993n],
    ],
    [
      ['0.5', '9007199254740993'],
      ['string', '0.5', '9007199254740993'],
    ],
    [
      ['1', '12345678901234567890'],
      ['decimal(38,0)', 1n, 12345678901234567890n],
    ],
    [
      ['0.30000000000000004', '1e3', '-inf', '.5'],
      ['double', 0.30000000000000004, 1000, -Infinity, 0.5],
    ],
    [
      ['"1,234.5"', '2'],
      ['double', 1234.5, 2],
    ],
    [
      ['"1,234,567"', '2'],
      ['bigint', 1234567, 2],
    ],
    [['"1,234"'], ['string', '1,234']],
    [
      ['(1.50)', '2.5-', '\u22123'],
      ['double', -1.5, -2.5, -3],
    ],
    [
      ['TRUE', 'false'],
      ['boolean', true, false],
    ],
    [
      ['2024-02-29', '2024/3/1', '2 Mar 2024'],
      ['date', DAY, DAY + 1, DAY + 2],
    ],
    [['2023-02-29'], ['string', '2023-02-29']],
    [
      ['01/03/2024', '29/02/2024'],
      ['date', DAY + 1, DAY],
    ],
    [
      ['03/01/2024', '02/29/2024'],
      ['date', DAY + 1, DAY],
    ],
    [['03/04/2026'], ['string', '03/04/2026']],
    [
      ['13/01/2024', '01/13/2024'],
      ['string', '13/01/2024', '01/13/2024'],
    ],
    [
      ['1970-01-02', '1970-01-01T01:00:00.5+01:00', '1970-01-01 12:01 AM'],
      ['timestamp', 864e8, 5e5, 6e7],
    ],
    [['10:30'], ['string', '10:30']],
  ])('%j', async (cells, expected) => expect(await column(cells)).toEqual(expected));

  test('another column, or an option, settles a doubt', async () => {
    expect(await column(['1.234'], {}, ';')).toEqual(['string', '1.234']);
    expect(await column(['1.234'], { decimal: ',' }, ';')).toEqual(['bigint', 1234]);
    expect((await detect('a;b\n1.234;0,5\n')).rows).toEqual([[1234, 0.5]]);
    expect(await column(['01/03/2024'], { dateFormat: 'dd/MM/yyyy' })).toEqual(['date', DAY + 1]);
  });

  test('a declared column does not drop a decimal comma', async () => {
    expect((await detect('a;b\n1,50;x\n', {}, { schema: 'a DECIMAL(5,2), b STRING' })).rows).toEqual([[150n, 'x']]);
  });
});

describe('bad rows', () => {
  const CONTENT = 'id,name\n1,a\n2,b,c\n3,"open\n4,"d"\nThe end\n';

  test('are kept and located', async () => {
    expect(await detect(CONTENT)).toEqual({
      schema: 'id:bigint,name:string,_corrupt_record:string',
      rows: [
        [1, 'a', null],
        [2, 'b', '2,b,c'],
        [3, 'open', '3,"open'],
        [4, 'd', null],
        [null, null, 'The end'],
      ],
      warnings: [expect.stringContaining('Found 3 bad rows. The row at t:3 has 3 cells instead of 2.')],
    });
  });

  test('an open quote leaves the rows after it whole', async () => {
    const { rows } = await detect('id,name\n1,"open\n2,a""b\n3,c\n4,"d"\n');
    expect(rows.map(([, name]) => name)).toEqual(['open', 'a""b', 'c', 'd']);
  });

  test('follow the mode', async () => {
    expect((await detect(CONTENT, { mode: 'DROPMALFORMED' })).rows.flat()).toEqual([1, 'a', 4, 'd']);
    await expect(detect(CONTENT, { mode: 'FAILFAST' })).rejects.toThrow('The row at t:3 has 3 cells');
    await expect(readCsv('1\nx\n', { mode: 'FAILFAST' }, { schema: 'n INT' })).rejects.toThrow(
      "t:2 has 'x' in the INT",
    );
  });

  test('are the same wherever the reads end', async () => {
    const content = `${CONTENT}5,"x\r\n""y"""\r\n6,z\r`;
    for (const options of [{ detect: true }, { multiLine: true }, {}])
      for (const chunk of [1, 2, 7])
        expect(await readCsv(content, options, { chunk })).toEqual(await readCsv(content, options));
  });
});

test.each<[string, string | Uint8Array, object, string]>([
  ['too many columns', 'a,b\n1,2,3,4\n', { maxColumns: 3 }, 'The row at t:2 has more than 3 cells'],
  ['a long cell', 'a\nlonger\n', { maxCharsPerColumn: 3 }, 'maxCharsPerColumn'],
  ['a file that is cut off', gzipSync('a,b\n'.repeat(9999)).subarray(0, -9), {}, 'cut off'],
  ['an unknown option', 'a', { heder: true }, 'header'],
  ['an option of detection', 'a', { decimal: ',' }, '`detect`'],
])('refuses %s', (_, content, options, message) => expect(readCsv(content, options)).rejects.toThrow(message));
