import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createSession } from '../../dist/index.js';
import { jsonOptions } from '../../src/json/options.js';
import { inferSchema, summarize } from '../../src/json/report.js';
import { Scanner } from '../../src/json/scanner.js';
import { MAX_RECORD_BYTES } from '../../src/json/window.js';
import { memorySource, type ByteSource } from '../../src/types/byte-source.js';
import { arrayType, INT, LONG, STRING, typeName } from '../../src/types/data-type.js';
import type { MapValue } from '../../src/types/value.js';
import { toRows } from '../../src/vectors/read.js';
import { fileTable, folderOf, pairs, read, readTable, SETTINGS, struct } from '../support/json-input.js';

const COUNT = 3000;
const items = Array.from({ length: COUNT }, (_, id) => ({ id, pad: '],"'.repeat(250) }));
const WRAPPER = JSON.stringify({ kind: 'dump', data: { items, page: 2 }, total: COUNT });
const IDS = struct({ data: struct({ items: arrayType(struct({ id: LONG })), page: LONG }), total: LONG });
const sliceable = ['data', 'items'];

type Row = [[number[][], number], number];

test.each([
  ['plain', WRAPPER, undefined],
  ['gzip', gzipSync(WRAPPER), undefined],
  ['gzip with a schema', gzipSync(WRAPPER), IDS],
])('an exploded array comes in slices, each with the other fields: %s', async (_, content, schema) => {
  const table = fileTable(folderOf({ 'a.json': content }), {}, schema);
  const rows = (await readTable(table, { schema: IDS, sliceable })).rows as Row[];
  expect(rows.length).toBeGreaterThan(10);
  expect(new Set(rows.map(([[, page], total]) => `${page} ${total}`))).toEqual(new Set([`2 ${COUNT}`]));
  expect(rows.flatMap(([[slice]]) => slice.flat()).join()).toBe(items.map(({ id }) => id).join());
});

test('any other scan gets one row', async () => {
  const table = fileTable(folderOf({ 'a.json': `${WRAPPER}\n{"kind":"small"}` }));
  expect(await readTable(table, { schema: struct({ kind: STRING }) })).toEqual({
    schema: 'data:struct<items:array<struct<id:bigint,pad:string>>,page:bigint>,kind:string,total:bigint',
    rows: [['dump'], ['small']],
    warnings: [],
  });
  const rows = (await readTable(table, { schema: IDS })).rows as Row[];
  expect([rows.length, rows[0][0][0].length]).toEqual([2, COUNT]);
});

test.each([
  ['by', (members: string) => `{"by":{${members}},"n":1}`],
  ['value', (members: string) => `{${members}}`],
])('an object of very many keys is a map, in the column %s', async (name, record) => {
  const members = Array.from({ length: 20_000 }, (_, i) => `"${String(i).padStart(120, 'k')}":${i}`);
  const table = fileTable(folderOf({ 'a.json': record([...members, `"${'0'.padStart(120, 'k')}":0.5`].join()) }));
  const { schema, rows } = await readTable(table);
  expect(schema).toContain(`${name}:map<string,double>`);
  const { keys, values } = rows[0][0] as MapValue;
  expect([rows.length, keys.length, values[0], values[19_999]]).toEqual([1, 20_000, 0.5, 19_999]);
  expect((await readTable(table, { sliceable: [name] })).rows.length).toBeGreaterThan(10);
});

test('a fault deep in the array has its place', async () => {
  const broken = WRAPPER.replace('"id":2900', '"id":oops');
  await expect(read(broken)).rejects.toThrow(`t:1:${broken.indexOf('oops') + 1}: \`oops\``);
  const unfit = WRAPPER.replace('"id":2900', '"id":true');
  const { warnings } = await read(unfit, {}, struct({ data: struct({ items: arrayType(struct({ id: INT })) }) }));
  expect(warnings).toEqual([expect.stringContaining(`t:1:${unfit.indexOf('true') + 1}: The value true`)]);
});

// Through the built package, which is many times faster than the sources are under the test runner.
test('a record past the limit is an error that shows the way out', async () => {
  const content = Buffer.alloc(MAX_RECORD_BYTES + 1000, 'x');
  content.write('\n{"s":"');
  content.write('"}', content.length - 2);
  const session = createSession();
  onTestFinished(() => session.close());
  const rows = session.sql(`SELECT count(*) FROM json.\`${folderOf({ 'a.json': content })}\``).collect();
  await expect(rows).rejects.toThrow(/RESOURCE_LIMIT_EXCEEDED.*a.json:2:1: .*128 MB.*explode/);
});

test('slicing changes neither the schema, the rows nor the faults', async () => {
  const options = jsonOptions(pairs({ maxStructKeys: 2, allowComments: true }), SETTINGS);
  const scan = async (bytes: Uint8Array, giantBytes: number): Promise<unknown> => {
    // Short reads, and no seeking, as from gzip.
    const open = (): ByteSource => {
      const source = memorySource(bytes);
      return { read: (target, offset, length) => source.read(target, offset, Math.min(length, 11)), close() {} };
    };
    const inferred = await new Scanner(open, { options, infer: true, giantBytes }).run();
    const { schema, layout } = inferSchema(summarize([inferred], options), options);
    const rows = [];
    const plan = {
      schema,
      layout,
      batchSize: 9,
      valueColumn: layout === 'fields' ? undefined : schema.fields.length - 1,
    };
    for (const giants of [inferred.giants, []]) {
      const scanner = new Scanner(open, { options, infer: false, giantBytes, giants, rows: plan });
      for await (const batch of scanner.batches()) rows.push(...toRows(batch));
    }
    return [typeName(schema), rows, inferred.malformed, inferred.flaws];
  };
  const key = fc.constantFrom('a', 'b', 'c', 'd', 'e', '"[');
  const array = fc.array(fc.oneof(fc.nat(), fc.constant({ s: '\\"]}' }), fc.jsonValue({ maxDepth: 1 })), {
    maxLength: 5,
  });
  const record = fc.dictionary(
    key,
    fc.oneof(array, fc.dictionary(key, array), fc.dictionary(key, fc.nat(), { minKeys: 4 }), fc.nat()),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom('', '', '/*]*/', ',', ']', '"', '\n', '{'));
  const property = fc.asyncProperty(
    fc.array(record, { maxLength: 3 }),
    fc.boolean(),
    edit,
    async (records, inArray, [at, insert]) => {
      const text = inArray ? JSON.stringify(records) : records.map((each) => JSON.stringify(each)).join('\n');
      const cut = at % (text.length + 1);
      const bytes = Buffer.from(text.slice(0, cut) + insert + text.slice(cut));
      expect(await scan(bytes, 16)).toEqual(await scan(bytes, Infinity));
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 40 });
});
