// The fixtures hold one partitioned folder, as GNU tar and Info-ZIP pack it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const fixture = (name) => readFileSync(new URL(`../fixtures/archives/${name}`, import.meta.url));

function saved(name, bytes, folder = newFolder()) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

function zip(files, level = 6) {
  const entries = Object.entries(files).map(([name, body]) => [name, typeof body === 'string' ? strToU8(body) : body]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

const sumOf = (path) => newSession().lines(`SELECT sum(n) FROM '${path}'`);
const refusal = async (path) => (await failure(sumOf(path))).message;

describe.each([
  'gnu.tar',
  'pax.tgz',
  'gnu.tar.zst',
  'gnu.tar.xz',
  'plain.zip',
  'zip64.zip',
  'streamed.zip',
  'bzip2.zip',
])('%s', (name) => {
  test('reads as the folder that it holds', async () => {
    const { lines, warnings } = newSession();
    const sql = `SELECT day, sum(n), length(max(_metadata.file_name)) FROM '${saved(name, fixture(name))}' GROUP BY 1 ORDER BY 1`;
    expect(await lines(sql)).toEqual(['1\t150\t6', '2\t10\t137']);
    expect(warnings).toEqual([]);
  });

  test('is an error wherever it is cut', async () => {
    const bytes = fixture(name);
    for (const length of [0, 10, 512, 1024, 2048, bytes.length - 1].filter((each) => each < bytes.length))
      expect(await refusal(saved(name, bytes.subarray(0, length)))).toMatch(/cut off/);
  });
});

test('a path leads into archives, and a folder may hold several', async () => {
  const folder = newFolder();
  saved('a [1].zip', zip({ 'x.json': '{"n":1}', 'y.json': '{"n":2}', 'sub/z.json': '{"n":4}' }), folder);
  saved('b.zip', zip({ 'x.json': '{"n":8}', 'inner.zip': zip({ 'x.json': '{"n":16}' }) }), folder);
  expect(await sumOf(`${folder}/a [1].zip/y.json`)).toEqual(['2']);
  expect(await sumOf(`${folder}/a [1].zip/**/*.json`)).toEqual(['7']);
  expect(await sumOf(`${folder}/*.zip/x.json`)).toEqual(['9']);
  const { lines, warnings } = newSession();
  expect(await lines(`SELECT sum(n) FROM '${folder}'`)).toEqual(['27']);
  expect(warnings[0].message).toMatch(/subfolders, such as .*zip\/sub\/z\.json/);
  expect(await lines(`SELECT sum(n) FROM read_json('${folder}/b.zip', pathGlobFilter => 'x.*')`)).toEqual(['8']);
  expect(await lines(`SELECT sum(n) FROM read_json('${folder}', pathGlobFilter => 'b.*')`)).toEqual(['24']);
  expect(await refusal(`${folder}/b.zip/w.json`)).toMatch(/no file or folder .*b\.zip\/w\.json/);
});

test('a replaced archive is read afresh', async () => {
  const { lines } = newSession();
  const path = saved('a.zip', zip({ 'x.json': '{"n":1}' }));
  expect(await lines(`FROM '${path}'`)).toEqual(['1']);
  writeFileSync(path, zip({ 'y.json': '{"n":22}' }));
  expect(await lines(`FROM '${path}'`)).toEqual(['22']);
});

test('names that lead outside stay inside, and symbolic links are not followed', async () => {
  const folder = newFolder();
  expect(await sumOf(saved('a.zip', zip({ '../x.json': '{"n":1}', '/y.json': '{"n":2}' }), folder))).toEqual(['3']);
  expect(readdirSync(folder)).toEqual(['a.zip']);
  const { lines, warnings } = newSession();
  expect(await lines(`SELECT sum(n) FROM '${saved('l.tgz', fixture('links.tgz'))}'`)).toEqual(['2']);
  expect(warnings[0].message).toMatch(/Symbolic links .*c\.json/);
});

test('a changed byte in a member is an error, and a bad record has its place', async () => {
  const bytes = zip({ 'x.json': '{"n":1}' }, 0);
  bytes[bytes.indexOf(':1}') + 1] = 0x32;
  expect(await refusal(saved('a.zip', bytes))).toMatch(/a\.zip\/x\.json is damaged: its checksum/);
  const { lines, warnings } = newSession();
  await lines(`FROM '${saved('a.zip', zip({ 'x.json': '{"n":1}\n{"n" 2}\n' }))}'`);
  expect(warnings[0].message).toMatch(/a\.zip\/x\.json:2/);
});

test('what cannot be read is refused by name', async () => {
  expect(await refusal(saved('a.zip', fixture('encrypted.zip')))).toMatch(/is encrypted/);
  expect(await refusal(saved('data', fixture('gnu.tar')))).toMatch(/a tar archive without the ending/);
  expect(await refusal(saved('a.zip', zip({ [`${'d/'.repeat(200)}x.json`]: '{}' })))).toMatch(/100 deep/);
  const nested = [1, 2, 3].reduce((inner) => zip({ 'in.zip': inner }), zip({ 'x.json': '{}' }));
  expect(await refusal(saved('a.zip', nested))).toMatch(/within 3 other archives/);
});
