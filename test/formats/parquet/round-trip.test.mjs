import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everyType, SPARK_ONLY } from '../../support/every-type.mjs';
import { askDuckDb, expectSameRows, MANY_ROWS, quote } from '../../support/parquet.mjs';
import { linesOf, newFolder, newSession } from '../../support/sessions.mjs';

describe('jsql reads back', () => {
  test.each(['snappy', 'zstd', 'gzip', 'none'])('every type with %s', async (compression) => {
    const { session } = newSession();
    const [frame, out] = [session.sql(everyType(SPARK_ONLY)), join(newFolder(), 'out')];
    await frame.write.options({ compression }).parquet(out);
    await expectSameRows(session.read.parquet(out), frame);
  });

  test('every type from a file of release 0.1.0', async () => {
    const { session } = newSession({ config: { 'spark.sql.session.timeZone': 'UTC' } });
    const old = session.read.parquet('test/fixtures/parquet/release-0.1.0.parquet');
    await expectSameRows(old, session.sql(everyType(SPARK_ONLY)));
  });

  test('every type from dictionaries, in batches of any size', async () => {
    const { session } = newSession({ config: { 'jsql.batchSize': '7' } });
    const frame = session.sql(`SELECT t.* FROM range(9) r, (${everyType(SPARK_ONLY)}) t ORDER BY r.id, t.id`);
    const path = join(newFolder(), 'a.parquet');
    await frame.write.file(path);
    await expectSameRows(session.read.parquet(path), frame);
  });

  test('many pages of nested rows, whole and in parts', async () => {
    const { session } = newSession({ config: { 'jsql.batchSize': '999' } });
    const path = join(newFolder(), 'a.parquet');
    await session.sql(MANY_ROWS(12_000)).write.file(path);
    for (const items of ['*', 'items.tags, nest.inner.word', 'size(items), nest IS NULL']) {
      const digest = (from) => session.sql(`SELECT sum(xxhash64(id, to_json(struct(${items}))) % 99991) FROM ${from}`);
      await expectSameRows(digest(quote(path)), digest(`(${MANY_ROWS(12_000)})`));
    }
  });

  test('no rows', async () => {
    const { session } = newSession();
    const [frame, path] = [session.sql(everyType()).limit(0), join(newFolder(), 'a.parquet')];
    await frame.write.file(path);
    await expectSameRows(session.read.parquet(path), frame);
  });
});

test('a setting that would change the rows is refused where Parquet is read, and nowhere else', async () => {
  const { session } = newSession({ config: { 'spark.sql.parquet.binaryAsString': 'true' } });
  const path = join(newFolder(), 'a.parquet');
  await session.range(2).write.file(path);
  await expect(session.read.parquet(path).count()).rejects.toThrow(/spark.sql.parquet.binaryAsString=true/);
  await session.sql('SET spark.sql.parquet.binaryAsString=false').collect();
  expect(await session.read.parquet(path).count()).toBe(2);
});

test('threads write and read row groups in the order of the rows', async () => {
  const folder = newFolder();
  const [lines, path] = [join(folder, 'a.jsonl'), join(folder, 'a.parquet')];
  const { session } = newSession({ threads: 2, config: { 'jsql.scan.pieceBytes': '2000' } });
  await session.sql('SELECT id FROM range(3000)').write.file(lines);
  // Some morsels make a row group, and others leave their few bytes to the writer.
  const rows = `SELECT id, repeat('x', IF(id DIV 500 % 2 = 0, 30000, 1)) || id AS text FROM ${quote(lines)}`;
  await session.sql(rows).write.file(path);
  const [[groups]] = await askDuckDb(`SELECT num_row_groups::INT FROM parquet_file_metadata(${quote(path)})`);
  expect(groups).toBeGreaterThan(3);
  const ends = (from) => session.sql(`SELECT id, length(text), right(text, 5) FROM ${from}`);
  await expectSameRows(ends(quote(path)), ends(`(${rows})`));
  expect((await linesOf(session.sql(`EXPLAIN SELECT * FROM ${quote(path)}`))).join()).toContain('gather');
});

test('a file has dictionaries and statistics', async () => {
  const path = join(newFolder(), 'a.parquet');
  const columns = `id - 5 AS n, IF(id = 3, NULL, 'é' || id % 4) AS s, (id - 7) * 1.000000000000000000000BD AS d,
    IF(id = 9, double('NaN'), id) AS nan, double(id) AS real`;
  await newSession().session.sql(`SELECT ${columns} FROM range(100)`).write.file(path);
  const facts = `encodings LIKE '%DICTIONARY%', left(stats_min_value, 4), left(stats_max_value, 4), stats_null_count::INT`;
  expect(await askDuckDb(`SELECT ${facts} FROM parquet_metadata(${quote(path)})`)).toEqual([
    [false, '-5', '94', 0],
    [true, 'é0', 'é3', 1],
    [false, '-7.0', '92.0', 0],
    [false, null, null, 0],
    [false, '-0.0', '99.0', 0],
  ]);
  expect(readFileSync(path).subarray(-4).toString()).toBe('PAR1');
});
