import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../src/platform/node/index.js';
import { createEngine } from '../../src/remote/create-engine.js';
import { formatResult, type FormatOptions } from '../../src/output/index.js';
import { displayWidth } from '../../src/output/width.js';
import { parseStatement } from '../../src/parser/index.js';

const SEEDED = { seed: 7, numRuns: 100 };
const ODD_TEXT = fc.string({ unit: fc.constantFrom(...'a1 ,;"\t\n\r\\=-@é汉＝\u3000\x1b🫠', '👍🏽'), maxLength: 12 });

async function render(format: string, sql: string, options?: FormatOptions, batchSize = 4096): Promise<string> {
  const config = new Map([
    ['jsql.batchSize', String(batchSize)],
    ['spark.sql.session.timeZone', 'UTC'],
  ]);
  const engine = createEngine({
    platform: nodePlatform,
    config,
    onWarning: ({ message }) => options?.warn?.({ condition: '', message }),
  });
  const result = await engine.run(await engine.submit(parseStatement(sql)));
  let text = '';
  for await (const chunk of formatResult(format, result, options)) text += Buffer.from(chunk).toString();
  return text;
}

function selectTexts(texts: readonly string[]): string {
  return `SELECT ${texts.map((text, i) => `string(x'${Buffer.from(text).toString('hex')}') AS c${i}`).join(', ')}`;
}

describe('data formats', () => {
  const TYPES = `SELECT 9007199254740993 AS id, -1.50 AS id, double('-inf') AS d, 1e21 AS e, '' AS s, NULL AS n, true AS b,
    timestamp'2024-01-02 03:04:05.000006' AS t, x'00ff' AS x, map('k', array(1, NULL)) AS m`;

  test.for([
    [
      'json',
      '[\n{"id":9007199254740993,"id_1":-1.50,"d":"-Infinity","e":1.0E21,"s":"","n":null,"b":true,"t":"2024-01-02T03:04:05.000006Z","x":"AP8=","m":{"k":[1,null]}}\n]\n',
    ],
    [
      'csv',
      'id,id,d,e,s,n,b,t,x,m\n9007199254740993,-1.50,-Infinity,1.0E21,"",,true,2024-01-02T03:04:05.000006Z,AP8=,"{""k"":[1,null]}"\n',
    ],
    [
      'tsv',
      'id\tid\td\te\ts\tn\tb\tt\tx\tm\n9007199254740993\t-1.50\t-Infinity\t1.0E21\t\t\ttrue\t2024-01-02T03:04:05.000006Z\tAP8=\t{"k":[1,null]}\n',
    ],
  ])('%s keeps every digit', async ([format, text]) => expect(await render(format, TYPES)).toBe(text));

  test.for([
    ['jsonl', ''],
    ['json', '[]\n'],
    ['csv', 'id\n'],
    ['markdown', '| id |\n| ---: |\n'],
    ['vertical', '0 rows\n'],
  ])('%s of no rows', async ([format, text]) => expect(await render(format, 'SELECT id FROM range(0)')).toBe(text));

  test('a JSON array spans batches', async () => {
    expect(JSON.parse(await render('json', 'SELECT id FROM range(3)', {}, 2))).toEqual([
      { id: 0 },
      { id: 1 },
      { id: 2 },
    ]);
  });

  test('CSV and TSV read back as the same text', () =>
    fc.assert(
      fc.asyncProperty(fc.array(ODD_TEXT, { minLength: 2, maxLength: 6 }), async (texts) => {
        const options = { header: false, escapeFormulas: false };
        const csv = await render('csv', selectTexts(texts), options);
        const cells = Array.from(csv.matchAll(/(?:"((?:[^"]|"")*)"|([^",;\t\r\n]+))[,\n]/gy));
        expect(cells.map(([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'))).toEqual(texts);
        const tsv = await render('tsv', selectTexts(texts), options);
        const unescape = (cell: string): string =>
          cell.replace(/\\./g, (escape) => JSON.parse(`"${escape}"`) as string);
        expect(
          tsv
            .slice(0, -1)
            .split(/[\t\n\r]/)
            .map(unescape),
        ).toEqual(texts);
      }),
      SEEDED,
    ));

  test('formulas are neutralised with one notice, and numbers are left alone', async () => {
    const notices: string[] = [];
    const sql = `${selectTexts(['=A1', '+A1', '-1+2', '@x', '\u3000＝A1', '-12.5', '+1e3', '-', 'a=b'])}, 1 AS \`=n\``;
    const text = await render('csv', sql, { warn: ({ message }) => notices.push(message) });
    expect(text).toMatch(/,'=n\n/);
    expect(text.split('\n')[1]).toBe("'=A1,'+A1,'-1+2,'@x,'\u3000＝A1,-12.5,+1e3,-,a=b,1");
    expect(notices).toHaveLength(1);
    expect(await render('tsv', selectTexts(['"=A1"']), { header: false })).toBe(`'"=A1"\n`);
  });

  test('a CSV row of one NULL is not a blank line', async () => {
    expect(await render('csv', 'SELECT NULL AS a')).toBe('a\n""\n');
  });

  test('Markdown keeps text out of the markup', async () => {
    const text = await render('markdown', selectTexts(['a|b\n<i>*c*', '[x](y) _u_ a_b', 'NULL']));
    expect(text.split('\n')[2]).toBe('| a\\|b<br>\\<i\\>\\*c\\* | \\[x\\](y) \\_u\\_ a_b | "NULL" |');
  });

  test('show reads no further than it prints', async () => {
    expect(await render('show', 'SELECT id FROM range(1000000000000)', { maxRows: 1 })).toBe(
      '+---+\n| id|\n+---+\n|  0|\n+---+\nonly showing top 1 row\n',
    );
  });
});

describe('the table', () => {
  test.for([
    ['a', 1],
    ['汉字', 4],
    ['e\u0301', 1],
    ['🫠', 2],
    ['👨‍👩‍👧', 2],
    ['🇯🇵', 2],
    ['❤️', 2],
    ['ｱ', 1],
    ['𠮷', 2],
  ] as const)('%s takes %i columns', ([text, width]) => expect(displayWidth(text)).toBe(width));

  test('aligns, cuts, and names what it leaves out', async () => {
    const sql = `SELECT * FROM VALUES (1, '汉字汉字汉字汉字汉字', 'NULL', array(1), 2), (-20, 'a\\tb', NULL, NULL, 3) t(n, s, z, list, more)`;
    expect((await render('table', sql, { width: 36 })).split('\n')).toEqual([
      '┌─────┬───────────────┬────────┬───┐',
      '│   n │ s             │ z      │ … │',
      '│ int │ string        │ string │   │',
      '├─────┼───────────────┼────────┼───┤',
      '│   1 │ 汉字汉字汉字… │ "NULL" │ … │',
      '│ -20 │ a\\tb          │ NULL   │ … │',
      '└─────┴───────────────┴────────┴───┘',
      '2 rows; values cut at … are whole in',
      'the vertical format',
      '2 more columns: list, more',
      '',
    ]);
  });

  test('makes short columns whole first, and keeps the end of a dotted name', async () => {
    const sql = "SELECT '2024-05-17T13:05:42Z' AS at, repeat('x', 90) AS `payload.repository.owner.organization.login`";
    const lines = (await render('table', sql, { width: 47 })).split('\n');
    expect([lines[1], lines[4]]).toEqual([
      '│ at                   │ ….organization.login │',
      '│ 2024-05-17T13:05:42Z │ xxxxxxxxxxxxxxxxxxx… │',
    ]);
  });

  test('shortens paths rather than leave a column out', async () => {
    const sql = `SUMMARIZE SELECT repeat('x', 30) AS ${'p'.repeat(60)}`;
    expect(await render('table', sql, { width: 90, keyed: true })).toMatch(/│ min +│ max +│\n/);
  });

  test('leaves room for a composed emoji to be drawn in parts, and then places the cursor', async () => {
    const sql = selectTexts([`👍🏽${'x'.repeat(20)}`]);
    expect(await render('table', sql, { width: 40, color: true })).toContain('x  \x1b[27G');
    expect(await render('table', sql, { width: 26, color: true })).toContain(`👍🏽${'x'.repeat(17)}…  \x1b[25G`);
  });

  test('fits any screen, with a straight right edge', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(ODD_TEXT, { minLength: 2, maxLength: 20 }),
        fc.integer({ min: 20, max: 200 }),
        async (texts, width) => {
          const widths = (await render('table', selectTexts(texts), { width })).split('\n').map(displayWidth);
          expect(new Set(widths.slice(0, 6)).size).toBe(1);
          expect(Math.max(...widths)).toBeLessThanOrEqual(width);
        },
      ),
      SEEDED,
    ));

  test('keeps the first and the last rows, however they are batched', () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(30),
        fc.integer({ min: 1, max: 9 }),
        fc.integer({ min: 1, max: 9 }),
        async (count, maxRows, batchSize) => {
          const text = await render('table', `SELECT id FROM range(${count})`, { maxRows }, batchSize);
          const all = Array.from({ length: count }, (_, id) => String(id));
          const cut = [...all.slice(0, Math.ceil(maxRows / 2)), '⋮', ...all.slice(count - Math.floor(maxRows / 2))];
          expect(text.match(/(\d+|⋮)(?= │)/g) ?? []).toEqual(count > maxRows ? cut : all);
        },
      ),
      SEEDED,
    ));

  test('prints one text of several lines as it is', async () => {
    expect(await render('table', selectTexts(['a\n  b\x1b']))).toBe('a\n  b\\u001B\n');
  });
});

describe('SUMMARIZE', () => {
  test('goes through arrays and maps, in batches of any size', async () => {
    const sql = `SUMMARIZE SELECT * FROM VALUES
      (named_struct('a b', 'é', 'l', array(9007199254740993, 9007199254740992, NULL, -1)), map('k', double('nan')), 1.50),
      (named_struct('a b', repeat('é', 101), 'l', array()), map('k', -0d, 'j', 0d), NULL),
      (NULL, NULL, 1.50), (NULL, map(), -2.00) t(s, m, d)`;
    for (const batchSize of [1, 4096]) {
      expect((await render('hive', sql, {}, batchSize)).trimEnd().split('\n')).toEqual([
        's\tstruct\t0.5\tNULL\tNULL\tNULL',
        `s.\`a b\`\tstring\t0.5\t2\té\t${'é'.repeat(100)}…`,
        's.l\tarray\t0.5\tNULL\t0 items\t4 items',
        's.l[]\tbigint\t0.75\t3\t-1\t9007199254740993',
        'm\tmap\t0.75\tNULL\t0 items\t2 items',
        'm{key}\tstring\t1.0\t2\tj\tk',
        'm{value}\tdouble\t1.0\t2\t0.0\tNaN',
        'd\tdecimal(3,2)\t0.75\t2\t-2.00\t1.50',
      ]);
    }
  });

  test('counts exactly within its memory, and says when it estimates', async () => {
    const notices: string[] = [];
    const sql =
      'SUMMARIZE SELECT id % 100000, string(id % 100000), id % 300000, string(id % 300000) FROM range(400000)';
    const text = await render('jsonl', sql, { warn: ({ message }) => notices.push(message) });
    const counts = text
      .trimEnd()
      .split('\n')
      .map((line) => (JSON.parse(line) as { distinct: number }).distinct);
    expect(counts.slice(0, 2)).toEqual([100_000, 100_000]);
    for (const count of counts.slice(2)) expect(Math.abs(count / 300_000 - 1)).toBeLessThan(0.015);
    expect(notices).toEqual(['Distinct counts from about 131072 up are estimates.']);
  });
});

test('a table of all rows is drawn before the result ends, under one head', async () => {
  const engine = createEngine({ platform: nodePlatform, config: new Map(), onWarning() {} });
  const rows = (sql: string): ReturnType<typeof engine.run> =>
    engine.submit(parseStatement(sql)).then((each) => engine.run(each));
  const endless = await rows('SELECT repeat(string(id % 10), 300) AS text FROM range(1000000000)');
  for await (const chunk of formatResult('table', endless, { maxRows: Infinity })) {
    expect(chunk).toContain('9'.repeat(300));
    break;
  }
  const text = await render('table', 'SELECT repeat(string(id % 10), 300) AS text FROM range(20000)', {
    maxRows: Infinity,
  });
  expect([text.match(/text/g)?.length, text.match(/^│ \d/gm)?.length]).toEqual([1, 20_000]);
  expect(text).toMatch(/┘\n20,000 rows\n$/);
});
