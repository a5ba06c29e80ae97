// The operations that statements are built from, on both stores.
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { statSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MemoryStore } from '../../src/catalog/memory-store.js';
import { SqliteStore } from '../../src/catalog/sqlite/store.js';
import type { Store, TableEditor } from '../../src/catalog/store.js';
import { parseSchema } from '../../src/parser/index.js';
import type { ReadContext, ScanFilter } from '../../src/planner/table.js';
import { comparatorFor } from '../../src/types/compare.js';
import { childTypes, type StructType } from '../../src/types/data-type.js';
import { toLong, type Value } from '../../src/types/value.js';
import { readBatches } from '../../src/vectors/batch-source.js';
import { fromRows } from '../../src/vectors/build.js';
import { toRows } from '../../src/vectors/read.js';
import { newFile } from '../support/saved-files.mjs';

const T = { database: 'default', name: 't' };
const schemaOf = (ddl: string) => parseSchema(ddl) as StructType;
const batchOf = (schema: StructType, rows: Value[][]) => fromRows(childTypes(schema), rows);
const newContext = () => ({ checkpoint() {}, warn() {} }) as unknown as ReadContext;

function drive(store: Store) {
  onTestFinished(() => store.close());
  const change = (action: () => unknown) => store.change(async () => action(), newContext());
  const edit = (action: (editor: TableEditor) => Promise<void> | void) => change(() => store.edit(T, action));
  return {
    store,
    change,
    edit,
    /** Each list of rows becomes a chunk. */
    create: (ddl: string, ...chunks: Value[][][]) =>
      change(async () => {
        const schema = schemaOf(ddl);
        await store.write(T, schema, []);
        for (const rows of chunks) await store.edit(T, (editor) => editor.append([batchOf(schema, rows)]));
      }),
    append: (rows: Value[][]) => edit((editor) => editor.append([batchOf(editor.schema, rows)])),
    alter: (ddl: string) => edit((editor) => editor.alter(schemaOf(ddl))),
    async scan(filters: ScanFilter[] = [], name = T) {
      const found = store.find(name);
      if (found?.kind !== 'table') throw new Error('There is no such table.');
      const rows: Value[][] = [];
      const source = found.table.scan({ schema: found.schema, filters }, newContext());
      for await (const batch of readBatches(source)) rows.push(...toRows(batch));
      return rows;
    },
  };
}

const longs = (min: bigint, max: bigint) => fc.bigInt({ min, max }).map(toLong);
const VALUES: Record<string, fc.Arbitrary<Value>[]> = {
  boolean: [fc.boolean()],
  int: [fc.integer(), fc.integer({ min: -130, max: 130 }), fc.nat(70_000)],
  bigint: [longs(-(2n ** 63n), 2n ** 63n - 1n), longs(-(2n ** 53n), 2n ** 53n), longs(2n ** 53n - 9n, 2n ** 53n + 2n)],
  timestamp: [longs(17n * 10n ** 14n, 17n * 10n ** 14n + 2n ** 33n), longs(2n ** 52n - 300n, 2n ** 52n)],
  float: [fc.float(), fc.integer({ min: -9999, max: 9999 }).map((n) => Math.fround(n / 10))],
  double: [
    fc.double(),
    fc.integer().map((n) => n / 100),
    fc.constantFrom(-0, 0.1, 2 ** 53 - 1),
    fc.constantFrom(NaN, -0, 0, Infinity, -Infinity),
  ],
  'decimal(38,2)': [fc.bigInt({ min: 1n - 10n ** 38n, max: 10n ** 38n - 1n }), fc.bigInt({ min: -300n, max: 300n })],
  string: [
    fc.string({ unit: 'binary' }),
    fc.constantFrom('', 'a', '\uffff', '😀'),
    fc.string({ unit: fc.constantFrom('a', 'é'), maxLength: 3 }).map((end) => 'x'.repeat(46) + end),
  ],
  binary: [fc.uint8Array(), fc.uint8Array({ maxLength: 1, max: 2 })],
};
const HOLDS = {
  '=': (order: number) => order === 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
};

describe.each([
  ['memory', () => new MemoryStore()],
  ['SQLite', () => new SqliteStore(newFile())],
])('the %s store', (_, newStore) => {
  test.each(Object.keys(VALUES))('gives back any %s, and skips no chunk that a filter needs', async (type) => {
    const { create, edit, scan } = drive(newStore());
    const compare = comparatorFor(parseSchema(type));
    const chunk = fc
      .tuple(fc.constantFrom(...VALUES[type]), fc.constantFrom(1, 3, 70), fc.constantFrom(2, 1000), fc.boolean())
      .chain(([value, length, freq, isSorted]) =>
        fc
          .array(fc.option(value, { freq }), { minLength: length, maxLength: length })
          .map((values) => (isSorted ? values.toSorted(compare) : values)),
      );
    const chunks = fc.sample(chunk, { seed: 2, numRuns: 60 });
    await create(`v ${type}`, ...chunks.map((values) => values.map((value) => [value])));
    expect((await scan()).flat()).toEqual(chunks.flat());
    await edit((editor) => {
      const check = (filter: ScanFilter, holds: (value: Value) => boolean) => {
        const kept = new Set(editor.chunks([filter]));
        expect(chunks.filter((values, id) => !kept.has(id) && values.some(holds))).toEqual([]);
        return chunks.length - kept.size;
      };
      let skipped = check({ test: 'isNull', column: 'v' }, (value) => value === null);
      skipped += check({ test: 'isNotNull', column: 'v' }, (value) => value !== null);
      for (const value of chunks
        .map((values) => values[0])
        .filter((first) => first !== null)
        .slice(0, 25))
        for (const test of Object.keys(HOLDS) as (keyof typeof HOLDS)[])
          skipped += check(
            { test, column: 'v', value },
            (other) => other !== null && HOLDS[test](compare(other, value)),
          );
      expect(skipped).toBeGreaterThan(type === 'binary' ? 0 : 200);
    });
  });

  test('agrees with a plain model after any appends, updates and deletes', async () => {
    const { create, edit, scan } = drive(newStore());
    let model = Array.from({ length: 300 }, (_, key): Value[] => [key, [`${key}`]]);
    await create('key INT, tags ARRAY<STRING>', ...model.map((row) => [row]));
    const step = fc.tuple(fc.constantFrom('append', 'update', 'delete'), fc.nat(330), fc.nat(25));
    for (const [n, [kind, low, count]] of fc.sample(step, { seed: 19, numRuns: 25 }).entries()) {
      const added = Array.from({ length: kind === 'append' ? count : 0 }, (_, i) => [low + i, null]);
      const changed = (rows: Value[][]) =>
        rows.flatMap((row) => {
          const isHit = kind !== 'append' && Number(row[0]) >= low && Number(row[0]) < low + count;
          return !isHit ? [row] : kind === 'update' ? [[row[0], [`step ${n}`, null]]] : [];
        });
      model = [...changed(model), ...added];
      await edit(async (editor) => {
        const filters: ScanFilter[] = [
          { test: '>=', column: 'key', value: low },
          { test: '<', column: 'key', value: low + count },
        ];
        for (const id of editor.chunks(filters))
          editor.replace(id, batchOf(editor.schema, changed(toRows(editor.read(id)))));
        await editor.append([batchOf(editor.schema, added)]);
      });
      expect(await scan()).toEqual(model);
    }
  });

  test('keeps the id of a replaced chunk, and never gives out that of a deleted one', async () => {
    const { create, edit, append } = drive(newStore());
    await create('a INT, b INT', [[1, 1]], [[2, 2]], [[3, 3]]);
    await edit((editor) => {
      editor.replace(0, batchOf(editor.schema, [[9, 8]]));
      editor.replace(2, batchOf(editor.schema, []));
    });
    await append([[4, 4]]);
    await edit((editor) => {
      expect(editor.chunks()).toEqual([0, 1, 3]);
      expect(toRows(editor.read(0, schemaOf('b INT')))).toEqual([[8]]);
    });
  });

  test('gives each scan of one query the same rows, though an append has joined their chunks', async () => {
    const { store, create, edit } = drive(newStore());
    await create('a INT', [[1], [2]], [[3]]);
    const [found, context] = [store.find(T), newContext()];
    if (found?.kind !== 'table') throw new Error('There is no such table.');
    const scan = async () => {
      const rows: Value[][] = [];
      for await (const batch of readBatches(found.table.scan({ schema: found.schema, filters: [] }, context)))
        rows.push(...toRows(batch));
      return rows.flat();
    };
    expect(await scan()).toEqual([1, 2, 3]);
    await edit(async (editor) => {
      await editor.append([batchOf(editor.schema, [[4]])]);
      editor.joinSmallChunks();
    });
    expect(await scan()).toEqual([1, 2, 3]);
    await edit((editor) => expect(editor.chunks().map((id) => editor.read(id).length)).toEqual([4]));
  });

  test('reads old rows under a schema that has changed', async () => {
    const { create, edit, alter, append, scan } = drive(newStore());
    await create('id INT, gone STRING, n BIGINT, none VOID, items ARRAY<STRUCT<price: DECIMAL(3,1), old: INT>>', [
      [1, 'x', 7, null, [[15n, 5], null]],
    ]);
    await edit((editor) => editor.renameField(['items', 'element', 'price'], 'cost'));
    await alter('id BIGINT, n DOUBLE, none MAP<INT, INT>, items ARRAY<STRUCT<tag: STRING, cost: DECIMAL(5,2)>>');
    await append([[2, 0.5, { keys: [1], values: [2] }, [['new', 225n]]]]);
    await alter(
      'gone STRING, id DECIMAL(21,2), n DOUBLE, items ARRAY<STRUCT<tag: STRING, cost: DECIMAL(6,3), old: INT>>',
    );
    const rows = [
      [null, 100n, 7, [[null, 1500n, null], null]],
      [null, 200n, 0.5, [['new', 2250n, null]]],
    ];
    expect(await scan()).toEqual(rows);
    expect(await scan([{ test: '=', column: 'id', value: 200n }])).toEqual([rows[1]]);
    expect(await scan([{ test: 'isNotNull', column: 'gone' }])).toEqual([]);
  });

  test('refuses a change of schema that would lose data, and names the field', async () => {
    const { create, edit, alter } = drive(newStore());
    await create('s STRUCT<n: BIGINT>, m MAP<STRUCT<a: INT, b: INT>, INT>', [[[2n ** 53n + 1n], null]]);
    for (const [ddl, message] of [
      ['s STRUCT<n: INT>', /s\.n cannot change from BIGINT to INT/],
      ['s STRUCT<n: DECIMAL(18,0)>', /s\.n cannot change/],
      ['s STRUCT<n: DOUBLE>', /s\.n holds integers that are too large/],
      ['s ARRAY<BIGINT>', /s cannot change from STRUCT to ARRAY/],
      ['s STRUCT<n: BIGINT NOT NULL>', /s\.n cannot become NOT NULL/],
      ['added INT NOT NULL', /added cannot become NOT NULL/],
      ['m MAP<STRUCT<a: INT>, INT>', /m\.key is in a map's key/],
    ] as const)
      await expect(alter(ddl)).rejects.toThrow(message);
    await expect(edit((editor) => editor.renameField(['s'], 'm'))).rejects.toThrow(/already a column m/);
    await expect(edit((editor) => editor.renameField(['s', 'x'], 'y'))).rejects.toThrow(/no column or field s\.x/);
  });

  test('commits loaded files with their rows, or neither, and keeps them through a rename', async () => {
    const { store, change, create, scan } = drive(newStore());
    const load = (path: string, version: string) =>
      store.edit(T, async (editor) => {
        await editor.append([batchOf(editor.schema, [[`${path} ${version}`]])]);
        editor.recordLoaded({ path, version });
      });
    await create('line STRING');
    await change(() => load('a', '1').then(() => load('__proto__', '1')));
    await expect(change(() => load('b', '1').then(() => Promise.reject(new Error('late'))))).rejects.toThrow('late');
    await change(() => load('a', '2'));
    const renamed = { ...T, name: 'u' };
    await change(() => store.rename(T, renamed));
    expect(store.names('default')).toEqual(['u']);
    expect(await scan([], renamed)).toEqual([['a 1'], ['__proto__ 1'], ['a 2']]);
    const loaded = new Map(Object.entries({ a: '2', ['__proto__']: '1' }));
    await change(() => store.edit(renamed, (editor) => expect(editor.loadedFiles()).toEqual(loaded)));
    await create('other INT');
    await expect(change(() => store.rename(T, renamed))).rejects.toThrow(/already a table/);
  });
});

describe('the file', () => {
  async function largeTable() {
    const db = newFile();
    const driver = drive(new SqliteStore(db));
    await driver.create('id INT, kind STRING', ...Array.from({ length: 1000 }, (_, id) => [[id, 'a']]));
    const connection = new Database(db);
    onTestFinished(() => void connection.close());
    const blocks = () =>
      new Map(connection.prepare('SELECT id, length(data) FROM blocks').raw().all() as [number, number][]);
    return { ...driver, blocks };
  }

  test('takes a few small blocks for one appended row, a replaced chunk or a new column', async () => {
    const { append, alter, edit, blocks } = await largeTable();
    for (const [action, growth] of [
      [() => append([[-1, 'b']]), 3],
      [() => edit((editor) => editor.replace(500, batchOf(editor.schema, [[-2, 'c']]))), 0],
      [() => alter('id BIGINT, kind STRING, more INT'), 0],
    ] as const) {
      const before = blocks();
      await action();
      const written = [...blocks()].filter(([id]) => !before.has(id));
      expect(written.length).toBeLessThanOrEqual(6);
      expect(written.reduce((sum, [, size]) => sum + size, 0)).toBeLessThan(4000);
      expect(blocks().size).toBe(before.size + growth);
    }
  });

  test('holds regular rows in under two bytes each', async () => {
    const db = newFile();
    const { store, create } = drive(new SqliteStore(db));
    const chunk = (n: number) => Array.from({ length: 4000 }, (_, i) => [n * 4000 + i, `kind ${i % 7}`, (i % 10) / 4]);
    await create('id BIGINT, kind STRING, price DOUBLE', ...Array.from({ length: 20 }, (_, n) => chunk(n)));
    store.close();
    expect(statSync(db).size).toBeLessThan(2 * 80_000);
  });
});
