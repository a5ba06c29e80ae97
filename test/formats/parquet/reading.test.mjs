import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everyType } from '../../support/every-type.mjs';
import { askDuckDb, expectSameRows, quote } from '../../support/parquet.mjs';
import { failure, linesOf, newFolder, newSession } from '../../support/sessions.mjs';

const PEOPLE = 'test/fixtures/parquet/people.parquet';

async function fromDuckDb(query, options = '') {
  const path = join(newFolder(), 'duck.parquet');
  await askDuckDb(`COPY (${query}) TO ${quote(path)} (FORMAT PARQUET${options && `, ${options}`})`);
  return path;
}

/** A folder with a file for each query. */
async function folderOf(session, ...queries) {
  const folder = newFolder();
  for (const [i, query] of queries.entries()) await session.sql(query).write.file(join(folder, `${i}.parquet`));
  return folder;
}

test('each way to name a file reads it', async () => {
  const { session, lines } = newSession();
  await lines(`CREATE TEMP VIEW people USING parquet OPTIONS (path '${PEOPLE}')`);
  const other = join(newFolder(), 'people.bin');
  writeFileSync(other, readFileSync(PEOPLE));
  const names = [`'${PEOPLE}'`, `parquet.\`${PEOPLE}\``, `read_parquet('${PEOPLE}')`, `read_files('${PEOPLE}')`];
  for (const from of [...names, 'people', `read_files(${quote(other)}, format => 'PARQUET')`])
    expect(await lines(`SELECT * FROM ${from}`)).toEqual(['Ada\t36', 'Grace\t45']);
  expect(await session.read.parquet(PEOPLE).first()).toEqual({ name: 'Ada', age: 36 });
});

test.each(['deltas', 'dictionaries', 'checksums'])('a file of pyarrow with %s has the same rows', async (name) => {
  const { session } = newSession({ config: { 'spark.sql.session.timeZone': 'UTC' } });
  const rows = session.sql(`SELECT t.* FROM range(3) r, (${everyType()}) t ORDER BY r.id, t.id`);
  await expectSameRows(session.read.parquet(`test/fixtures/parquet/pyarrow-${name}.parquet`), rows);
});

test('a page that does not match its checksum is an error', async () => {
  const [bytes, path] = [
    readFileSync('test/fixtures/parquet/pyarrow-checksums.parquet'),
    join(newFolder(), 'a.parquet'),
  ];
  bytes[bytes.indexOf('a "b"')] ^= 1;
  writeFileSync(path, bytes);
  expect((await failure(newSession().lines(`FROM ${quote(path)}`))).message).toContain('does not match its checksum');
});

describe("DuckDB's files", () => {
  const ROWS = `SELECT i AS id, (i * 7919 % 1000 - 500)::INT AS small, i / 8 AS real, IF(i % 3 = 0, NULL, 'é' || i) AS text,
    [{'k': 'v' || i % 5}, NULL] AS list, i % 2 = 0 AS even FROM range(5000) t(i)`;

  test.each([
    ...['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'].map((codec) => `COMPRESSION ${codec}`),
    'PARQUET_VERSION V1',
    'PARQUET_VERSION V2',
  ])('with %s', async (options) => {
    const path = await fromDuckDb(ROWS, `ROW_GROUP_SIZE 2048, ${options}`);
    const expected = await askDuckDb(`SELECT to_json(t)::VARCHAR FROM (${ROWS}) t`);
    const rows = await newSession().session.read.parquet(path).collect();
    expect(rows).toEqual(expected.map(([text]) => JSON.parse(text)));
  });

  test.each([
    ['255::UTINYINT', 'smallint', '255'],
    ['4294967295::UINTEGER', 'bigint', '4294967295'],
    ['18446744073709551615::UBIGINT', 'decimal(20,0)', '18446744073709551615'],
    ["'00112233-4455-6677-8899-aabbccddeeff'::UUID", 'string', '00112233-4455-6677-8899-aabbccddeeff'],
    ["'01:02:30.5'::TIME", 'string', '01:02:30.5'],
    ["'10:00:00'::TIME", 'string', '10:00:00'],
    ["'1969-12-31 23:59:59.999999999'::TIMESTAMP_NS", 'timestamp_ntz', '1969-12-31 23:59:59.999999'],
    ["'9999-01-01 00:00:00.001'::TIMESTAMP_MS", 'timestamp_ntz', '9999-01-01 00:00:00.001'],
    ["INTERVAL '14 months 2 days 3 seconds'", 'interval', '1 years 2 months 2 days 3 seconds'],
  ])('with %s', async (value, type, text) => {
    const path = await fromDuckDb(`SELECT ${value} AS v`);
    expect(await newSession().lines(`SELECT typeof(v), v FROM ${quote(path)}`)).toEqual([`${type}\t${text}`]);
  });

  test('with a shredded VARIANT', async () => {
    const documents = ['{"a":1,"b":["x",2],"c":true}', '{"a":"one"}', '{"b":[]}', '7', '{}'];
    const path = await fromDuckDb(
      `SELECT unnest([${documents.map(quote)}])::JSON::VARIANT AS v`,
      "SHREDDING {'v': 'STRUCT(a BIGINT, b VARCHAR[])'}",
    );
    expect(await newSession().lines(`SELECT to_json(v) FROM ${quote(path)}`)).toEqual(documents);
  });
});

describe('a query', () => {
  const SORTED = `SELECT i AS id, lpad(i::VARCHAR, 5, '0') AS text, IF(i = 100, 'NaN'::DOUBLE, i) AS real,
    IF(i < 2048, NULL, i)::DECIMAL(9, 2) AS price, {'a': i, 'b': -i} AS pair FROM range(6144) t(i)`;

  /** Overwrites the chunks that match, so that reading one of them fails. */
  async function ruin(path, condition) {
    const place = 'coalesce(dictionary_page_offset, data_page_offset)::INT, total_compressed_size::INT';
    const file = openSync(path, 'r+');
    for (const [start, length] of await askDuckDb(
      `SELECT ${place} FROM parquet_metadata(${quote(path)}) WHERE ${condition}`,
    ))
      writeSync(file, new Uint8Array(length).fill(255), 0, length, start);
    closeSync(file);
  }

  test('reads only the leaves and the row groups that it needs', async () => {
    const path = await fromDuckDb(SORTED, 'ROW_GROUP_SIZE 2048');
    await ruin(path, "row_group_id <> 1 OR path_in_schema = 'pair, b'");
    const { lines } = newSession();
    for (const condition of [
      'id = 3000',
      "text = '03000'",
      'id IN (3000, 9000)',
      'price IS NOT NULL AND id <= 3000 AND real >= 3000',
      'id > 2999 AND real <= 3000',
    ])
      expect(await lines(`SELECT pair.a FROM ${quote(path)} WHERE ${condition}`)).toEqual(['3000']);
    expect(await lines(`SELECT count(*) FROM ${quote(path)}`)).toEqual(['6144']);
    expect((await failure(lines(`SELECT pair.b FROM ${quote(path)} WHERE id = 3000`))).message).toContain('is damaged');
  });

  test('loses no row at the bounds of a row group', async () => {
    const path = await fromDuckDb(SORTED, 'ROW_GROUP_SIZE 2048');
    const { lines } = newSession();
    await lines(`CREATE TABLE copy AS FROM ${quote(path)}`);
    const comparisons = ['id', 'real', 'price'].flatMap((column) =>
      ['=', '<', '<=', '>', '>='].flatMap((test) => [2047, 2048].map((bound) => `${column} ${test} ${bound}`)),
    );
    for (const condition of [...comparisons, "real = double('NaN')", 'price IS NULL', 'price IS NOT NULL']) {
      const count = (from) =>
        lines(`SELECT ${quote(condition.replaceAll("'", ''))}, count(*) FROM ${from} WHERE ${condition}`);
      expect(await count(quote(path))).toEqual(await count('copy'));
    }
  });
});

describe('files that differ', () => {
  const FIRST = "SELECT 1 AS id, named_struct('a', 1.5BD) AS s, NULL AS late, 0.5F AS x";
  const SECOND =
    "SELECT 'new' AS extra, named_struct('b', 'b', 'A', 100.25BD) AS s, 5000000000 AS ID, array(1) AS late, 0.1D AS x";

  test('have the columns of all, in types that hold every value', async () => {
    const { session, lines } = newSession();
    const folder = await folderOf(session, FIRST, SECOND, "SELECT named_struct('b', 'only') AS s");
    expect((await session.read.parquet(folder).dtypes()).map((pair) => pair.join(' '))).toEqual([
      'id bigint',
      's struct<a:decimal(5,2),b:string>',
      'late array<int>',
      'x double',
      'extra string',
    ]);
    expect(await lines(`SELECT id, s.a, s IS NULL, late, x, extra FROM ${quote(folder)}`)).toEqual([
      '1\t1.50\tfalse\tNULL\t0.5\tNULL',
      '5000000000\t100.25\tfalse\t[1]\t0.1\tnew',
      'NULL\tNULL\tfalse\tNULL\tNULL\tNULL',
    ]);
    expect(await lines(`SELECT count(*) FROM ${quote(folder)} WHERE s.a IS NULL AND extra IS NULL`)).toEqual(['1']);
  });

  test('are refused where no type holds both', async () => {
    const { session, lines } = newSession();
    const folder = await folderOf(session, 'SELECT 1 AS id, 1 AS n', "SELECT 'one' AS id, 2 AS n");
    expect((await failure(lines(`FROM ${quote(folder)}`))).message).toMatch(/id is STRING in .*1\.parquet, but INT/);
    const narrow = session.read.option('mergeSchema', false).parquet(folder);
    expect((await failure(narrow.collect())).condition).toBe('FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH');
    expect(await linesOf(session.read.schema('N DECIMAL(12, 1), gone DATE').parquet(folder))).toEqual([
      '1.0\tNULL',
      '2.0\tNULL',
    ]);
  });

  test('may lie in partition folders', async () => {
    const { session, lines } = newSession();
    const out = join(newFolder(), 'out');
    await session.sql('SELECT id, id % 2 AS odd FROM range(4)').write.partitionBy('odd').parquet(out);
    expect(await lines(`SELECT * FROM ${quote(out)} WHERE odd = 1`)).toEqual(['1\t1', '3\t1']);
  });
});

test('the old calendar is rebased on request', async () => {
  const { session, lines } = newSession();
  const folder = await folderOf(session, "SELECT explode(array(DATE'1000-01-06', DATE'1582-10-14', DATE'1582-10-15'))");
  expect(await lines(`FROM read_parquet(${quote(folder)}, datetimeRebaseMode => 'LEGACY')`)).toEqual([
    '1000-01-01',
    '1582-10-04',
    '1582-10-15',
  ]);
});

test.each([
  ['is empty', () => new Uint8Array()],
  ['is not a Parquet file', () => '{"a": "some JSON text"}'],
  ['it is cut off', (bytes) => bytes.subarray(0, -1)],
  ['its footer is longer than the file', (bytes) => (bytes.writeUInt32LE(2 ** 32 - 1, bytes.length - 8), bytes)],
  ['encrypted', (bytes) => (bytes.write('PARE', bytes.length - 4), bytes)],
])('a file is refused with "%s"', async (message, change) => {
  const folder = join(newFolder(), 'in');
  mkdirSync(folder);
  writeFileSync(join(folder, 'a.parquet'), change(readFileSync(PEOPLE)));
  expect((await failure(newSession().lines(`FROM ${quote(folder)}`))).message).toContain(message);
});
