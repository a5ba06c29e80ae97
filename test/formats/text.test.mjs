import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderOf } from '../support/json-input.js';
import { newFolder, newSession } from '../support/sessions.mjs';

const values = async (frame) => (await frame.collect()).map(({ value }) => value);

test('lines end with LF, CRLF or CR, wherever morsels are cut', async () => {
  const parts = fc.array(fc.constantFrom('a', 'é', '{"n":1}', ' ', '\n', '\r', '\r\n'), {
    minLength: 60,
    maxLength: 200,
  });
  const property = fc.asyncProperty(parts, fc.integer({ min: 1, max: 7 }), async (pieces, morselBytes) => {
    const text = pieces.join('');
    const { session } = newSession({
      threads: 2,
      config: { 'jsql.scan.pieceBytes': morselBytes, 'jsql.batchSize': 3 },
    });
    const expected = text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
    expect(await values(session.read.text(folderOf({ 'a.txt': text })))).toEqual(expected);
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

test('gzip, globs, partition folders and hidden columns come with the seam', async () => {
  const folder = folderOf({ 'day=1/a.log': 'one\ntwo', 'day=2/b.log.gz': gzipSync('three\n'), 'day=2/c.skip': 'no' });
  const { lines } = newSession();
  const files = `read_text('${folder}/*/*.log*', basePath => '${folder}')`;
  expect(await lines(`SELECT *, _metadata.file_name FROM ${files}`)).toEqual([
    'one\t1\ta.log',
    'two\t1\ta.log',
    'three\t2\tb.log.gz',
  ]);
  expect(await lines(`SELECT count(*) FROM text.\`${folder}\` WHERE day = 2`)).toEqual(['2']);
});

test('options choose the separator, whole files and the encoding', async () => {
  const { read } = newSession().session;
  const folder = folderOf({ a: 'x||y\nz||', b: Buffer.from('caf\xe9', 'latin1') });
  expect(await values(read.option('lineSep', '||').text(join(folder, 'a')))).toEqual(['x', 'y\nz']);
  expect(await values(read.option('wholetext', true).text(folder))).toEqual(['x||y\nz||', 'caf\ufffd']);
  expect(await values(read.option('encoding', 'latin1').text(join(folder, 'b')))).toEqual(['café']);
  await expect(values(read.option('wholetxt', true).text(folder))).rejects.toThrow(/`wholetext`/);
  await expect(values(read.schema('n INT').text(folder))).rejects.toThrow(/STRING column/);
});

test('a cut-off gzip file is an error', async () => {
  const folder = folderOf({ 'a.gz': gzipSync('line\n'.repeat(1000)).subarray(0, -6) });
  await expect(newSession().session.read.text(folder).count()).rejects.toThrow(/a\.gz: The gzip stream is cut off/);
});

test('one STRING column is written, and NULL as an empty line', async () => {
  const { session } = newSession();
  const target = join(newFolder(), 'out');
  await session
    .sql(`VALUES ('a "b"', 1), (NULL, 1)`)
    .write.partitionBy('col2')
    .option('compression', 'gzip')
    .text(target);
  const [part] = readdirSync(join(target, 'col2=1'));
  expect(part).toMatch(/\.txt\.gz$/);
  expect(String(gunzipSync(readFileSync(join(target, 'col2=1', part))))).toBe('a "b"\n\n');
  await expect(session.sql("SELECT 'a', 'b'").write.text(`${target}2`)).rejects.toThrow(/one column, not 2/);
});
