// .find, .diff and .schema, each against a plain model.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, test } from 'vitest';
import { foldToFit, schemaLines } from '../../src/cli/schema-lines.js';
import { field, LONG, structType, type Field } from '../../src/types/data-type.js';
import { folderWith, jsql, type Files } from '../support/command.js';

type Context = Parameters<typeof folderWith>[0];

async function rowsOf(context: Context, files: Files, ...args: string[]): Promise<unknown[][]> {
  const { status, stdout, stderr } = await jsql(args, folderWith(context, files));
  if (status !== 0) throw new Error(stderr);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => Object.values(JSON.parse(line)));
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

describe.concurrent('.find', () => {
  const TEXTS = ['pin', 'a/b', 'é😀', 'x"y', '42', '/', 'null'];
  const word = fc.constantFrom('spine', 'a/b/c', 'é😀!', 'x"y', 'p-n', '', 'line\nbreak', 'other', 'more');
  const { record } = fc.letrec<{ record: object; value: unknown }>((tie) => ({
    record: fc.dictionary(fc.constantFrom('a', 'b', 'pin'), tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.constantFrom(1420, 7, null, true),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('record'),
      fc.record({ in: word }).map((inner) => JSON.stringify(inner).replace('i', '\\u0069')),
    ),
  }));
  const RECORDS = fc.sample(record, { seed: 16, numRuns: 400 }).map((each, id) => ({ id, ...each }));

  function* matches(value: unknown, path: string, text: string, keyHolds = false): Generator<string> {
    const isHeld = typeof value === 'string' && value.startsWith('{');
    const inner = isHeld ? [...matches(JSON.parse(value), '', text)] : [];
    if (keyHolds || (!isObject(value) && inner.length === 0 && String(value).includes(text))) yield path;
    for (const steps of inner) yield `${path}:${steps.slice(1)}`;
    if (Array.isArray(value)) for (const item of value) yield* matches(item, `${path}[*]`, text);
    else if (isObject(value))
      for (const [key, item] of Object.entries(value)) yield* matches(item, `${path}.${key}`, text, key.includes(text));
  }

  /** The path, the count and the first record of each finding. */
  function model(text: string): [string, number, number][] {
    const found = new Map<string, [string, number, number]>();
    RECORDS.forEach((each, index) => {
      for (const path of matches(each, '$', text)) {
        if (!found.has(path)) found.set(path, [path, 0, index]);
        found.get(path)![1]++;
      }
    });
    return [...found.values()];
  }

  const hex = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const lines = RECORDS.map((each) => JSON.stringify(each));
  const escaped = lines.map((line) => line.replace(/[^\0-\x7f]|p|\\\\/g, (unit) => hex(unit)).replaceAll('/', '\\/'));
  const LAYOUTS: [string, string | Uint8Array, (index: number) => number | undefined][] = [
    ['lines.json', lines.join('\n'), (index) => index + 1],
    ['escaped.json', escaped.join('\r\n\r\n'), (index) => 2 * index + 1],
    ['packed.json.gz', gzipSync(lines.join('\n')), (index) => index + 1],
    ['array.json', `[\n${lines.join(',\n')}\n]`, (index) => index + 2],
    ['one-line.json', `[${escaped.join()}]`, () => 1],
    ['joined.json', lines.join(''), () => 1],
    ['indented.json', JSON.stringify(RECORDS, null, 2), () => undefined],
    [
      'flat.json',
      RECORDS.map((each) => JSON.stringify(each, null, 1).replace(/^ +/gm, '')).join('\n'),
      () => undefined,
    ],
  ];

  test.for(['1', '3'])('agrees with a model in every layout, on %s thread(s)', async (threads, context) => {
    const files = Object.fromEntries(LAYOUTS.map(([name, content]) => [name, content]));
    const script = LAYOUTS.flatMap(([name]) => TEXTS.map((text) => `.find '${text}' ${name}`)).join('\n');
    const rows = await rowsOf(context, files, '--threads', threads, '--conf', 'jsql.scan.pieceBytes=700', '-e', script);
    const expected = LAYOUTS.flatMap(([name, , lineOf]) =>
      TEXTS.flatMap(model).map(([path, count, index]) => {
        const line = lineOf(index);
        return [name, path, count, line ? `${name}:${line}` : context.expect.stringContaining(name)];
      }),
    );
    context.expect(expected.length).toBeGreaterThan(500);
    context.expect(rows).toEqual(expected);
  });

  test('finds a text that the end of a read cuts', async (context) => {
    const cutAt = (shift: number): string => `{"a":"${'x'.repeat(256 * 1024 - 20 - shift)}"}\n{"b":"ne\\u0065dle"}\n`;
    const files = Object.fromEntries(Array.from({ length: 14 }, (_, i) => [`in/${i}.json`, cutAt(i - 5)]));
    context
      .expect(await rowsOf(context, files, 'in', '-e', '.find needle'))
      .toEqual([['in', '$.b', 14, 'in/0.json:2']]);
  });

  test('looks into text lines, a giant document, and views that are not files', async (context) => {
    const items = Array.from({ length: 30_000 }, (_, i) => ({ name: i % 20_000 === 9000 ? 'pin' : 'x'.repeat(60) }));
    const files = {
      'app.log': '{"a":1}\n[warn] no pin\n{"torn":"p\\u0069n\n{"a":\n  {"b":"pin"}}\n',
      'giant.json': `{"data":{"items":[\n${items.map((item) => JSON.stringify(item)).join(',\n')}]},\n"spin":1}\n{"z":"pin"}`,
    };
    const script = "CREATE TEMP VIEW v AS SELECT array('pin', 'pint', NULL) AS `a b`;\n.find pin";
    context.expect(await rowsOf(context, files, 'app.log', 'giant.json', '-e', script)).toEqual([
      ['app', '_corrupt_record', 2, 'app.log:2'],
      ['app', '$.a.b', 1, 'app.log:5'],
      ['giant', '$.data.items[*].name', 2, 'giant.json:9002'],
      ['giant', '$.spin', 1, 'giant.json:30002'],
      ['giant', '$.z', 1, 'giant.json:30003'],
      ['v', "$['a b'][*]", 2, null],
    ]);
  });

  test('gives the paths of repaired records and of prefixed lines', async (context) => {
    const files = {
      'a.json': `{"a":1}\n{"b":[ // note\n{"c":"café"},\n]}\n{'d': 'caf\\xe9', 'e': None}\n{"a":2}\n`,
      'b.log': 'web-1 | {"a":1}\ncafé-1 | {"f":["café"]}\n',
    };
    context.expect(await rowsOf(context, files, 'a.json', 'b.log', '-e', '.find café')).toEqual([
      ['a', '$.b[*].c', 1, 'a.json:2'],
      ['a', '$.d', 1, 'a.json:5'],
      ['b', '_prefix', 1, 'b.log:2'],
      ['b', '$.f[*]', 1, 'b.log:2'],
    ]);
  });

  test('reads standard input, and says how to write its arguments', async ({ expect }) => {
    const piped = await jsql(['-e', '.find "a b" stdin'], undefined, '{}\n{"k":"a b"}');
    expect(piped.stdout).toBe('{"view":"stdin","path":"$.k","count":1,"first":"stdin:2"}\n');
    expect(await jsql(['-e', '.find a b c'])).toMatchObject({ status: 2, stderr: expect.stringContaining('quotes') });
  });
});

test('.diff agrees with a model', async (context) => {
  const { record } = fc.letrec<{ record: object; value: unknown }>((tie) => ({
    record: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { minKeys: 1 }),
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(1, 1.5, 'x', true, null), fc.tuple(tie('value')), tie('record')),
  }));
  const typeOf = (value: unknown): string => {
    if (isObject(value)) return Array.isArray(value) ? 'array' : 'struct';
    return value === 1 ? 'bigint' : value === 1.5 ? 'double' : value === true ? 'boolean' : 'string';
  };
  const paths = (value: object, parent = ''): [string, string][] =>
    Object.entries(value).flatMap(([key, item]) => {
      const path = Array.isArray(value) ? `${parent}[]` : parent ? `${parent}.${key}` : key;
      return [[path, typeOf(item)], ...(isObject(item) ? paths(item, path) : [])];
    });
  const records = fc.sample(record, { seed: 16, numRuns: 30 });
  const expected = records.slice(1).flatMap((each, i) => {
    const [before, after] = [new Map(paths(records[i])), new Map(paths(each))];
    return [...new Set([...before.keys(), ...after.keys()])]
      .sort()
      .filter((path) => before.get(path) !== after.get(path))
      .map((path) => {
        const change = !before.has(path) ? 'added' : after.has(path) ? 'retyped' : 'removed';
        return [path, change, before.get(path) ?? null, after.get(path) ?? null];
      });
  });
  const files = Object.fromEntries(records.map((each, i) => [`r${i}.json`, JSON.stringify(each)]));
  const script = records.slice(1).map((_, i) => `.diff r${i}.json r${i + 1}.json`);
  const rows = await rowsOf(context, files, 'r0.json', '-e', [...script, '.diff r0 r0.json'].join('\n'));
  context.expect(new Set(rows.map(([, change]) => change)).size).toBe(3);
  context.expect(rows).toEqual(expected);
});

describe('.schema', () => {
  test('takes a path, a pattern and a depth', async (context) => {
    const folder = folderWith(context, { 't.json': '{"a":[{"b c":{"d":1,"de":2,"f":3}}],"g":1}' });
    const script = '.schema 1\n.schema t.a[] 1\n.schema t.A.`b c`.d*\n.schema t.g\n.schema t.a.nope';
    const { stdout, stderr } = await jsql(['t.json', '-e', script], folder);
    context
      .expect(stdout.split('\n'))
      .toEqual([
        't',
        '├─ a array<struct> … 4 paths',
        '└─ g bigint',
        't.a[] array<struct>',
        '└─ `b c` struct … 3 paths',
        't.A.`b c`.d*',
        '├─ d bigint',
        '└─ de bigint',
        't.g bigint',
        '',
      ]);
    context.expect(stderr).toContain('no field nope');
  });

  test.for([[4000], [10, 20, 20], [2, 3, 700], [3, 5]])(
    'folds a tree of the widths %s to the screen',
    (widths, { expect }) => {
      const tree = ([width, ...below]: number[]): Field[] =>
        Array.from({ length: width }, (_, i) => field(`f${i}`, below.length > 0 ? structType(tree(below)) : LONG));
      const fold = foldToFit(tree(widths), 18);
      if (widths[0] === 3) return expect(fold).toBeUndefined();
      const lines = schemaLines(tree(widths), (_, text) => text, fold!);
      expect(lines.length).toBeLessThanOrEqual(18);
      expect(lines.at(-1)).toMatch(/… (3,983 more fields|420 paths|700 paths)$/);
    },
  );
});
