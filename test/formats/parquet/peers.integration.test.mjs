// Spark, pyarrow and DuckDB read what jsql writes, and jsql reads what Spark and pyarrow write.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { askSpark } from '../../../scripts/spark/ask.mjs';
import { sparkPython } from '../../../scripts/spark/environment.mjs';
import { SCRIPT_CONFIG } from '../../golden/script.mjs';
import { everyType, SPARK_ONLY } from '../../support/every-type.mjs';
import { askDuckDb, expectSameRows, MANY_ROWS, quote } from '../../support/parquet.mjs';
import { newFolder, newSession } from '../../support/sessions.mjs';

const MINUTES = 60_000;
const MANY = MANY_ROWS(40_000);
const digest = (from) => `SELECT count(*) AS n, sum(crc32(binary(to_json(struct(*))))) AS crc FROM ${from}`;

/** Reads the first file, and writes its rows again with each set of options. */
const REWRITE = `
import json, sys, pyarrow.parquet as pq
table = pq.read_table(sys.argv[1]).replace_schema_metadata()
for i, options in enumerate(json.loads(sys.argv[2])):
    pq.write_table(table, f'{sys.argv[1]}.{i}', **options)`;

const TINY_PAGES = { data_page_size: 200, write_batch_size: 50, row_group_size: 15_000 };
const PYARROW_OPTIONS = [
  { compression: 'none', use_dictionary: false },
  { compression: 'brotli', compression_level: 1, write_page_checksum: true, store_decimal_as_integer: true },
  { compression: 'lz4', data_page_version: '2.0', dictionary_pagesize_limit: 300, ...TINY_PAGES },
  { compression: 'zstd', use_compliant_nested_type: false, ...TINY_PAGES },
  {
    use_dictionary: false,
    data_page_version: '2.0',
    column_encoding: {
      ...Object.fromEntries(['id', 'big', 'whole'].map((name) => [name, 'DELTA_BINARY_PACKED'])),
      ...Object.fromEntries(['real', 'single', 'price'].map((name) => [name, 'BYTE_STREAM_SPLIT'])),
      ...Object.fromEntries(['text', 'widest', 'nest.inner.word'].map((name) => [name, 'DELTA_BYTE_ARRAY'])),
      bytes: 'DELTA_LENGTH_BYTE_ARRAY',
    },
  },
];

test.each([
  ['every type', everyType(), (from) => `FROM ${from}`],
  ['many rows', MANY, digest],
])('pyarrow and DuckDB read %s, and write them again', { timeout: 10 * MINUTES }, async (_, sql, query) => {
  const { session } = newSession();
  const path = join(newFolder(), 'a.parquet');
  await session.sql(sql).write.file(path);
  execFileSync(sparkPython(), ['-c', REWRITE, path, JSON.stringify(PYARROW_OPTIONS)]);
  await askDuckDb(`COPY (FROM ${quote(path)}) TO ${quote(`${path}.duck`)} (FORMAT PARQUET)`);
  for (const ending of [...PYARROW_OPTIONS.keys(), 'duck'])
    await expectSameRows(
      session.sql(query(`read_parquet(${quote(`${path}.${ending}`)})`)),
      session.sql(query(`(${sql})`)),
    );
});

const OLD_DAYS = `SELECT d, timestamp(d) + INTERVAL 90 MINUTES AS t
  FROM VALUES DATE'0001-01-01', DATE'1000-03-01', DATE'1582-10-04', DATE'1582-10-15', DATE'1880-06-01', DATE'1901-01-01' AS v(d)`;
const VARIANTS = `SELECT id, parse_json(CASE id % 9 WHEN 0 THEN NULL WHEN 1 THEN '{"a": "odd", "z": 1}'
  ELSE '{"a": ' || id || ', "b": [1.5, null, {"c": true}], "s": "x"}' END) AS v FROM range(500)`;
const LEGACY_MODES = { datetimeRebaseModeInWrite: 'LEGACY', int96RebaseModeInWrite: 'LEGACY' };

/** Each has a query, and the settings below `spark.sql.parquet` under which Spark writes it. */
const SPARK_FILES = [
  [everyType(SPARK_ONLY), {}],
  [everyType(), { writeLegacyFormat: true, 'compression.codec': 'lz4' }],
  [MANY, { writeLegacyFormat: true, 'compression.codec': 'zstd' }],
  [VARIANTS, {}],
  [OLD_DAYS, LEGACY_MODES],
  [OLD_DAYS, { ...LEGACY_MODES, outputTimestampType: 'TIMESTAMP_MILLIS' }],
];

test('Spark and jsql read the files of each other', { timeout: 20 * MINUTES }, async () => {
  const { session } = newSession({ config: SCRIPT_CONFIG });
  const folder = newFolder();
  const ours = [...['snappy', 'zstd', 'gzip'].map((codec) => [everyType(SPARK_ONLY), codec]), [MANY, 'none']];
  const reads = [];
  for (const [i, [sql, compression]] of ours.entries()) {
    await session
      .sql(sql)
      .write.options({ compression })
      .parquet(join(folder, `jsql${i}`));
    const query = sql === MANY ? digest : (from) => `SELECT * FROM ${from} ORDER BY id`;
    reads.push([query(`parquet.\`${join(folder, `jsql${i}`)}\``), query(`(${sql})`)]);
  }
  const writes = SPARK_FILES.map(([sql, settings], i) => [
    ...Object.entries(settings).map(([name, value]) => `SET spark.sql.parquet.${name} = ${value}`),
    `INSERT OVERWRITE DIRECTORY ${quote(join(folder, `spark${i}`))} USING parquet ${sql}`,
  ]);
  const answers = askSpark(
    [...reads, ...writes].map((script) => ({ statements: script.map((sql) => ({ sql, form: 'rows' })) })),
  );
  expect(answers.flat().flatMap(({ message }) => message ?? [])).toEqual([]);
  for (const [read, computed] of answers.slice(0, reads.length)) expect(read).toEqual(computed);
  for (const [i, [sql]] of SPARK_FILES.entries()) {
    const query = sql === MANY ? digest : (from) => `SELECT * FROM ${from} ORDER BY 1`;
    await expectSameRows(session.sql(query(quote(join(folder, `spark${i}`)))), session.sql(query(`(${sql})`)));
  }
});
