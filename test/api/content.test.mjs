import { mkdtempSync, openAsBlob, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const folder = mkdtempSync(join(tmpdir(), 'jsql-content-'));
const warnings = [];
const session = createSession({ onWarning: (warning) => warnings.push(warning) });
afterAll(async () => {
  await session.close();
  rmSync(folder, { recursive: true });
});

const ROWS = [
  { a: 1, b: 'é' },
  { a: 2, b: null },
];
await session.createDataFrame(ROWS).write.parquet(join(folder, 'parts'));
const [{ part }] = await session.read.parquet(join(folder, 'parts')).selectExpr('input_file_name() AS part').take(1);
const FILES = {
  json: Buffer.from('{"a":1,"b":"é"}\n{"a":2}\n'),
  csv: Buffer.from('a,b\n1,é\n2,\n'),
  parquet: readFileSync(new URL(part)),
};

function saved(bytes, name) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const FORMS = {
  bytes: (bytes) => new Uint8Array([0, ...bytes]).subarray(1),
  'an ArrayBuffer': (bytes) => new Uint8Array(bytes).buffer,
  'a Blob': (bytes) => new Blob([bytes]),
  'a File': (bytes) => new File([bytes], '_a [1]*.txt'),
  'a Blob on disk': (bytes, format) => openAsBlob(saved(bytes, `blob.${format}`)),
  'a Response': (bytes) => new Response(bytes),
  'a ReadableStream': (bytes) => new Blob([bytes]).stream(),
  'a blob: URL': (bytes) => new URL(URL.createObjectURL(new Blob([bytes]))),
  'a data: URL': (bytes) => new URL(`data:;base64,${bytes.toString('base64')}`),
  'a URL': (bytes, format) => pathToFileURL(saved(bytes, `a b#.${format}`)),
};

describe.each(Object.keys(FILES))('%s', (format) => {
  test.each(Object.keys(FORMS))('is read from %s, twice', async (form) => {
    const reader = session.read.options(format === 'csv' ? { header: true, inferSchema: true } : {});
    const frame = reader[format](await FORMS[form](FILES[format], format));
    expect([await frame.collect(), await frame.count()]).toEqual([ROWS, 2]);
  });
});

test.each([
  ['a.csv.gz', gzipSync(FILES.csv)],
  ['a.zip', zipSync({ 'a.json': FILES.json })],
])('the name %s tells how a File is read', async (name, bytes) => {
  const frame = session.read.format('auto').load(new File([bytes], name));
  expect(await frame.collect()).toEqual(ROWS);
});

test('with a worker, each Blob keeps its own content and name', async () => {
  const withWorker = createSession({ worker: true });
  const read = (blob) => withWorker.read.format('auto').load(blob).collect();
  expect(await read(new Blob(['{"a":1}']))).toEqual([{ a: 1 }]);
  expect(await read(new Blob(['{"b":2}']))).toEqual([{ b: 2 }]);
  expect(await read(new File(['c\n3'], 'c.csv'))).toEqual([{ c: 3 }]);
  expect(await read(await openAsBlob(saved('{"d":4}', 'd.json')))).toEqual([{ d: 4 }]);
  await withWorker.close();
});

test('a large Blob is read in slices, and two of one name and size are told apart', async () => {
  const sizes = [];
  const large = new Blob(Array(100).fill(`{"a":"${'x'.repeat(1000)}"}\n`.repeat(100)));
  large.slice = (start, end) => (sizes.push(end - start), Blob.prototype.slice.call(large, start, end));
  expect(await session.read.json(large).count()).toBe(10_000);
  expect(Math.max(...sizes)).toBeLessThan(large.size / 2);
  for (const key of 'ab') expect(await session.read.json(new Blob([`{"${key}":1}`])).columns()).toEqual([key]);
});

test('bytes may be reused at once', async () => {
  const bytes = Buffer.from(FILES.json);
  const frame = session.read.json(bytes);
  bytes.fill(0);
  expect(await frame.collect()).toEqual(ROWS);
});

test('a response that failed or was read is an error', async () => {
  await expect(session.read.json(new Response('{}', { status: 404 })).collect()).rejects.toThrow('status 404');
  const used = new Response('{}');
  await used.text();
  await expect(session.read.json(used).collect()).rejects.toThrow('read already');
});

test('closing the session cancels a stream that is half read', async () => {
  const own = createSession();
  let isCanceled = false;
  const stream = new ReadableStream({ cancel: () => void (isCanceled = true) });
  await expect(own.read.json(stream).count({ signal: AbortSignal.timeout(50) })).rejects.toThrow('QUERY_CANCELED');
  await own.close();
  expect(isCanceled).toBe(true);
});

test("a writer's option on a reader gets a warning", async () => {
  warnings.length = 0;
  await session.read.option('ignoreNullFields', true).json(FILES.json).collect();
  expect(warnings).toEqual([{ condition: 'OPTION_IGNORED', message: expect.stringContaining('ignoreNullFields') }]);
});
