// The fixtures hold the same 3,000 records, as Spark 4.3 and as each codec's own tools compress them.
// They are so repetitive that Spark randomizes its bzip2 block.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const SPARK = ['lz4', 'snappy', 'deflate', 'bz2'].map((extension) => `spark.json.${extension}`);
const CHECKSUMMED = ['zst', 'bz2', 'xz', 'lz4', 'sz'].map((extension) => `command.json.${extension}`);

const fixture = (name) => readFileSync(new URL(`../fixtures/compressed/${name}`, import.meta.url));

function saved(name, bytes) {
  const path = join(newFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

const totals = (path) => `SELECT count(*), sum(n), sum(length(s)) FROM '${path}'`;

describe.each([...SPARK, ...CHECKSUMMED])('%s', (name) => {
  test('is read', async () => {
    const { lines, warnings } = newSession();
    expect(await lines(totals(saved(name, fixture(name))))).toEqual(['3000\t148500\t360000']);
    expect(warnings).toEqual([]);
  });

  test.each([0.1, 0.5, 0.999])('says so when it is cut at %f of its length', async (share) => {
    const bytes = fixture(name);
    const { lines, warnings } = newSession();
    const outcome = await lines(totals(saved(name, bytes.subarray(0, bytes.length * share)))).catch((error) => error);
    expect([outcome, ...warnings].map(({ message }) => message).join()).toMatch(/cut off/);
  });
});

describe.each(CHECKSUMMED)('%s', (name) => {
  test('is read after itself, and without its extension', async () => {
    const twice = Buffer.concat([fixture(name), fixture(name)]);
    expect(await newSession().lines(totals(saved('data', twice)))).toEqual(['6000\t297000\t720000']);
  });

  test('is an error with a changed byte, or with text after it', async () => {
    const changed = fixture(name);
    changed[changed.length >> 1] ^= 0x10;
    for (const bytes of [changed, Buffer.concat([fixture(name), Buffer.from('{"n":1,"s":"a longer text"}\n')])])
      expect((await failure(newSession().lines(totals(saved(name, bytes))))).message).toMatch(/is damaged/);
  });
});

test('a text that starts like a compression stays text', async () => {
  for (const text of ['BZh9 is no bzip2', 'x^2 + y^2'])
    expect(await newSession().lines(`FROM text.\`${saved('a.txt', text)}\``)).toEqual([text]);
});

test('what needs too much memory, or is compressed twice, is refused by name', async () => {
  const refusal = async (name, bytes) => (await failure(newSession().lines(totals(saved(name, bytes))))).message;
  expect(await refusal('a.zst', Buffer.from('28b52ffd00a8010000', 'hex'))).toMatch(/window of more than 128 MB/);
  expect(await refusal('a.snappy', Buffer.from('0000001070000000', 'hex'))).toMatch(/more than 64 MB/);
  expect(await refusal('a.gz', gzipSync(fixture('command.json.zst')))).toMatch(/compressed twice/);
});

test.each([0, 100_000])('zstd of %i rows is written and read back', async (rows) => {
  const { session, lines, warnings } = newSession();
  const folder = join(newFolder(), 'out');
  await session
    .sql(`SELECT id AS n, repeat('x', 40) AS s FROM range(${rows})`)
    .write.option('compression', 'zstd')
    .json(folder);
  const sql = `SELECT count(*), count(DISTINCT n) FROM read_json('${folder}/*.json.zst', schema => 'n INT')`;
  expect(await lines(sql)).toEqual([`${rows}\t${rows}`]);
  expect(warnings).toEqual([]);
});

describe('a file that another thread decompresses', () => {
  const threaded = () =>
    newSession({ threads: 2, config: { 'jsql.scan.pieceBytes': '1024', 'jsql.scan.guessBytes': '1024' } });
  const large = Buffer.concat(Array(20).fill(fixture('command.json.zst')));

  test('gives the same rows, also after a query that stopped early', async () => {
    const [{ lines }, path] = [threaded(), saved('a.json.zst', large)];
    expect(await lines(`SELECT n FROM read_json('${path}', schema => 'n INT') LIMIT 2`)).toEqual(['0', '1']);
    expect(await lines(totals(path))).toEqual(['60000\t2970000\t7200000']);
  });

  test('tells of a cut, and of damage', async () => {
    const { lines, warnings } = threaded();
    await lines(totals(saved('a.json.zst', large.subarray(0, -20))));
    expect(warnings[0].message).toMatch(/zstd stream is cut off/);
    const damaged = saved('a.json.zst', Buffer.concat([large, Buffer.from('no frame')]));
    expect((await failure(lines(totals(damaged)))).message).toMatch(/zstd data .* is damaged/);
  });
});
