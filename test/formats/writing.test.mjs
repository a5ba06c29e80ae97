import { DuckDBInstance } from '@duckdb/node-api';
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { everyType } from '../support/every-type.mjs';
import { failure, linesOf, newFolder, newSession } from '../support/sessions.mjs';

const FAILS_LATE = 'SELECT 1 DIV (id - 20000) AS n FROM range(30000)';

/** Every file below the folder, with `part` for the changing name of a part file. */
function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => !lstatSync(join(folder, name)).isDirectory());
  return files.map((name) => name.replace(/part-\d{5}-.{36}-c000/, 'part')).sort();
}

function partText(folder) {
  const name = readdirSync(folder).find((each) => each.startsWith('part-'));
  const bytes = readFileSync(join(folder, name));
  return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

describe('one file', () => {
  test.each([
    ['a.jsonl', '{"a":1,"b":null}\n'],
    ['a.ndjson.gz', '{"a":1,"b":null}\n'],
    ['a.json', '[\n{"a":1,"b":null}\n]\n'],
    ['a.b.CSV', 'a,b\n1,\n'],
    ['a.tsv.gz', 'a\tb\n1\t\n'],
  ])('the name %s picks the format', async (name, text) => {
    const path = join(newFolder(), name);
    await newSession().session.sql('SELECT 1 AS a, NULL AS b').write.file(path);
    expect(String(name.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path))).toBe(text);
  });

  test.each(['a.jsonl', 'a.csv.gz', 'a.parquet'])('a query that fails leaves %s as it was', async (name) => {
    const folder = newFolder();
    writeFileSync(join(folder, name), 'old');
    expect((await failure(newSession().session.sql(FAILS_LATE).write.file(join(folder, name)))).condition).toBe(
      'DIVIDE_BY_ZERO',
    );
    expect([readdirSync(folder), readFileSync(join(folder, name), 'utf8')]).toEqual([[name], 'old']);
  });

  test('a query may overwrite its input, which keeps its link and its permissions', async () => {
    const folder = newFolder();
    const [real, link] = [join(folder, 'real.jsonl'), join(folder, 'link.jsonl')];
    writeFileSync(real, '{"a":1}\n');
    chmodSync(real, 0o600);
    symlinkSync(real, link);
    await newSession().session.sql(`SELECT a + 1 AS a FROM '${link}'`).write.file(link);
    expect([readFileSync(real, 'utf8'), statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
      '{"a":2}\n',
      0o600,
      true,
    ]);
  });

  test('a link to no file yet stays a link, and the mode error keeps the file', async () => {
    const folder = newFolder();
    const [link, { session }] = [join(folder, 'link.jsonl'), newSession()];
    symlinkSync('real.jsonl', link);
    await session.range(1).write.mode('error').file(link);
    expect((await failure(session.range(2).write.mode('error').file(link))).condition).toBe('PATH_ALREADY_EXISTS');
    expect(readFileSync(join(folder, 'real.jsonl'), 'utf8')).toBe('{"id":0}\n');
  });

  test('a database is not replaced', async () => {
    const db = join(newFolder(), 'saved.json');
    const saving = newSession({ db }).session;
    await saving.sql('CREATE TABLE t AS SELECT 1 AS a').collect();
    expect((await failure(saving.table('t').write.file(db))).condition).toBe('PATH_ALREADY_EXISTS');
    expect(await newSession({ db }).session.table('t').collect()).toEqual([{ a: 1 }]);
  });

  test('/dev/stdout adds to the file that the shell opened', () => {
    const log = join(newFolder(), 'log');
    writeFileSync(log, 'old\n');
    execFileSync('sh', [
      '-c',
      '"$0" dist/cli.js -e "SELECT 1 AS a" --format csv -o /dev/stdout >> "$1"',
      process.execPath,
      log,
    ]);
    expect(readFileSync(log, 'utf8')).toBe('old\na\n1\n');
  });

  test('each failure says what happened', async () => {
    const folder = newFolder();
    const { write } = newSession().session.sql('SELECT 1 AS a');
    for (const [attempt, message] of [
      [() => write.file(join(folder, 'a.xlsx')), /does not say what format/],
      [() => write.file(join(folder, 'absent/a.csv')), /its folder does not exist/],
      [() => write.format('csv').file(folder), /it is a folder/],
      [() => write.option('haeder', true).file(join(folder, 'a.csv')), /Did you mean `header`/],
      [() => write.option('compression', 'lz4').json(join(folder, 'a')), /CODEC_NOT_AVAILABLE/],
      [() => write.format('orc').save(join(folder, 'a')), /`orc` is not supported/],
      [() => write.format('jdbc').save(), /Writing to a database/],
      [() => write.json('s3://bucket/a'), /Only local files can be written/],
      [() => write.partitionBy('b').json(join(folder, 'a')), /no column `b`/],
      [() => write.partitionBy('a').json(join(folder, 'a')), /ALL_PARTITION_COLUMNS_NOT_ALLOWED/],
    ])
      expect((await failure(attempt())).message).toMatch(message);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('a folder', () => {
  test('has the four modes', async () => {
    const out = join(newFolder(), 'deep/out');
    const { session, lines } = newSession();
    const write = (n, mode) => session.sql(`SELECT ${n} AS a, NULL AS b`).write.mode(mode).json(out);
    await write(1, 'error');
    expect([filesIn(out), partText(out)]).toEqual([['_SUCCESS', 'part.json'], '{"a":1}\n']);
    expect((await failure(write(2, 'error'))).condition).toBe('PATH_ALREADY_EXISTS');
    await write(3, 'ignore');
    await write(4, 'append');
    expect(await lines(`SELECT a FROM '${out}' ORDER BY a`)).toEqual(['1', '4']);
    for (const expected of ['6', '7']) {
      await lines(`INSERT OVERWRITE DIRECTORY '${out}' USING json SELECT sum(a) + 1 AS a FROM '${out}'`);
      expect([filesIn(out), partText(out)]).toEqual([['_SUCCESS', 'part.json'], `{"a":${expected}}\n`]);
    }
  });

  test('is left as it was, or not made, by a query that fails', async () => {
    const folder = newFolder();
    const { session } = newSession();
    await session.range(1).write.json(join(folder, 'old'));
    for (const name of ['old', 'new/out'])
      await failure(session.sql(FAILS_LATE).write.mode('overwrite').json(join(folder, name)));
    expect([readdirSync(folder), filesIn(folder), partText(join(folder, 'old'))]).toEqual([
      ['old'],
      ['old/_SUCCESS', 'old/part.json'],
      '{"id":0}\n',
    ]);
  });

  test('is overwritten without the loss of any other file', async () => {
    const [out, elsewhere] = [newFolder(), newFolder()];
    const { session, warnings } = newSession();
    const rows = session.sql('SELECT id, id AS k FROM range(2)');
    await rows.write.mode('append').partitionBy('k').csv(out);
    await rows.write.mode('append').json(elsewhere);
    const others = ['.hidden', 'k=0/notes.txt', 'part-1.json', 'sub/a.json'];
    mkdirSync(join(out, 'sub'));
    for (const name of others) writeFileSync(join(out, name), '');
    symlinkSync(elsewhere, join(out, 'k=9'));
    await rows.write.mode('overwrite').parquet(out);
    expect(filesIn(out).filter((name) => !name.startsWith('k=9'))).toEqual(
      [...others, '_SUCCESS', 'part.parquet'].sort(),
    );
    expect([filesIn(elsewhere), existsSync(join(out, 'k=1'))]).toEqual([['_SUCCESS', 'part.json'], false]);
    expect(warnings.map(({ condition }) => condition)).toEqual(['FILES_KEPT']);
  });

  test('has partition values escaped in its names, and they read back', async () => {
    const out = join(newFolder(), 'out');
    const { session } = newSession();
    const keys = ['../../x', '..', 'a=b%20: é', '__HIVE_DEFAULT_PARTITION__', null];
    const rows = keys.map((key, id) => ({ id, key }));
    await session.createDataFrame(rows).write.option('compression', 'gzip').partitionBy('KEY').json(out);
    const names = [
      '..%2F..%2Fx',
      '.%2E',
      'a%3Db%2520%3A é',
      '%5F_HIVE_DEFAULT_PARTITION__',
      '__HIVE_DEFAULT_PARTITION__',
    ];
    expect(filesIn(out)).toEqual(['_SUCCESS', ...names.map((name) => `key=${name}/part.json.gz`)].sort());
    expect(await session.read.json(out).orderBy('id').collect()).toEqual(rows);
  });

  test('takes the options of JSON and CSV', async () => {
    const folder = newFolder();
    const { write } = newSession().session.sql(`SELECT 'a|b' AS s, NULL AS n, TIMESTAMP'2024-01-01 00:00:00' AS t`);
    await write
      .options({ ignoreNullFields: false, timestampFormat: 'HH:mm', timeZone: 'UTC' })
      .json(join(folder, 'json'));
    await write.options({ header: true, sep: '|', timeZone: 'UTC' }).csv(join(folder, 'csv'));
    expect(partText(join(folder, 'json'))).toBe('{"s":"a|b","n":null,"t":"08:00"}\n');
    expect(partText(join(folder, 'csv'))).toBe('s|n|t\n"a|b"||2024-01-01T08:00:00.000Z\n');
  });

  test('has formulas neutralised, with one notice, unless that is turned off', async () => {
    const folder = newFolder();
    const { session, warnings } = newSession();
    const { write } = session.sql(`SELECT id AS k, '=1+1' AS f, '-5' AS n FROM range(2)`);
    await write.partitionBy('k').csv(join(folder, 'safe'));
    await write.partitionBy('k').option('escapeFormulas', false).csv(join(folder, 'raw'));
    expect([partText(join(folder, 'safe/k=1')), partText(join(folder, 'raw/k=1'))]).toEqual([
      "'=1+1,-5\n",
      '=1+1,-5\n',
    ]);
    expect(warnings.map(({ condition }) => condition)).toEqual(['FORMULA_ESCAPED']);
  });

  test('cannot be written by SQL in a sandbox', async () => {
    const sql = `INSERT OVERWRITE DIRECTORY '${newFolder()}' USING json SELECT 1`;
    expect((await failure(newSession({ sandbox: true }).lines(sql))).condition).toBe('NOT_ALLOWED_IN_SANDBOX');
  });
});

test.each([
  ["named_struct('inner', array(struct())) AS outer", '`outer.inner[]`, which is a struct without fields'],
  ['make_interval(1) AS gap', '`gap`, which is an interval'],
])('Parquet refuses %s by name', async (item, message) => {
  const error = await failure(newSession().session.sql(`SELECT ${item}`).write.parquet(join(newFolder(), 'out')));
  expect(error.message).toContain(message);
});

describe('DuckDB reads back', () => {
  let instance, duck;
  beforeAll(async () => {
    instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
    duck = await instance.connect();
  });
  afterAll(() => {
    duck.closeSync();
    instance.closeSync();
  });
  const ask = async (sql) => (await duck.runAndReadAll(sql)).getRowsJson();

  // The rows of everyType(), as DuckDB spells them.
  const EXPECTED = {
    id: ['INTEGER', '0', '1', '2', '3'],
    flag: ['BOOLEAN', 'true', 'false', 'true'],
    tiny: ['TINYINT', '1', '-128', '127'],
    small: ['SMALLINT', '2', '-32768', '32767'],
    whole: ['INTEGER', '3', '-2147483648', '2147483647'],
    big: ['BIGINT', '-9007199254740991', '-9223372036854775808', '9223372036854775807'],
    single: ['FLOAT', '0.1', 'nan', '-0.0'],
    real: ['DOUBLE', '0.1', '-inf', '5e-324'],
    cents: ['DECIMAL(7,2)', '1.50', '-99999.99', '0.00'],
    wider: ['DECIMAL(18,1)', '1.5', '-99999999999999999.9', '0.0'],
    widest: [
      'DECIMAL(38,18)',
      '0.000000000000000001',
      '-99999999999999999999.999999999999999999',
      '12345678901234567890.500000000000000000',
    ],
    text: ['VARCHAR', 'a "b", \\ é😀', '', ' =1'],
    bytes: ['BLOB', '\\x00\\xFF\\x10', '', 'A'],
    day: ['DATE', '2024-02-29', '1600-01-01', '9999-12-31'],
    moment: [
      'TIMESTAMP WITH TIME ZONE',
      '2024-03-10 10:00:00.123456+00',
      '1969-12-31 23:59:59.999999+00',
      '9999-01-01 08:00:00.000001+00',
    ],
    clock: ['TIMESTAMP', '2024-03-10 02:30:00.000001', '1901-01-01 00:00:00', '2262-04-12 00:00:00'],
    list: ['INTEGER[]', '[1, NULL, 3]', '[]', '[NULL]'],
    lists: ['VARCHAR[][]', '[[a], NULL, []]', '[[NULL]]', '[]'],
    pairs: ['MAP(VARCHAR, BIGINT)', '{a=1, b=NULL}', '{}', "{''=9007199254740993}"],
    record: [
      'STRUCT(__proto__ INTEGER, "in" STRUCT(x DOUBLE, y MAP(VARCHAR, BOOLEAN[]))[])',
      "{'__proto__': 1, 'in': [{'x': 1.5, 'y': {k=[true]}}, NULL]}",
      "{'__proto__': NULL, 'in': NULL}",
      "{'__proto__': 2, 'in': [{'x': NULL, 'y': NULL}]}",
    ],
  };
  const NAMES = Object.keys(EXPECTED);

  async function expectEveryType(from, names = NAMES) {
    await duck.run(`SET TimeZone = 'UTC'`);
    const rows = await ask(
      `SELECT ${names.map((name) => `[typeof("${name}"), "${name}"::VARCHAR]`).join()} FROM ${from} ORDER BY id`,
    );
    const found = names.map((name, i) => [name, [rows[0][i][0], ...rows.map((row) => row[i][1])]]);
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries(names.map((name) => [name, [...EXPECTED[name], null].slice(0, 5)])),
    );
  }

  test.each(['snappy', 'gzip', 'none'])('every type from Parquet with %s', async (compression) => {
    const out = join(newFolder(), 'out');
    await newSession().session.sql(everyType()).write.options({ compression }).parquet(out);
    await expectEveryType(`'${out}/*.parquet'`);
  });

  test.each(['a.jsonl', 'a.json.gz'])('every type from %s', async (name) => {
    const path = join(newFolder(), name);
    await newSession().session.sql(everyType()).write.file(path);
    // DuckDB takes JSON's numbers through a double, which the longest decimals do not survive. Bytes are in Base64.
    const names = NAMES.filter((each) => each !== 'wider' && each !== 'widest');
    const columns = names.map((each) => `"${each}": '${each === 'bytes' ? 'VARCHAR' : EXPECTED[each][0]}'`);
    await expectEveryType(
      `(SELECT * REPLACE (from_base64(bytes) AS bytes) FROM read_json('${path}', columns = {${columns.join()}}))`,
      names,
    );
  });

  test('several row groups, partitions, variants and no rows', async () => {
    const folder = newFolder();
    const { session } = newSession();
    const rows = session.sql(`SELECT id, IF(id % 7 = 0, 'a/b', 'c') AS k, 'v' || id % 3 AS s, -0.0D * (id % 2) AS zero,
      IF(id = 5, double('NaN'), 1D) AS d, IF(id % 5 = 0, NULL, array(id, 1)) AS a FROM range(80000)`);
    await rows.write.partitionBy('k').parquet(join(folder, 'many'));
    const summary = `k, count(*), sum(id), count_if(s = 'v1'), count(a)`;
    const found = await ask(
      `SELECT ${summary} FROM read_parquet('${folder}/many/*/*.parquet', hive_partitioning = true) GROUP BY k ORDER BY k`,
    );
    rows.createOrReplaceTempView('source');
    expect(found.map((row) => row.join('\t'))).toEqual(
      await linesOf(session.sql(`SELECT ${summary} FROM source GROUP BY k ORDER BY k`)),
    );
    expect(await ask(`SELECT id FROM '${folder}/many/*/*.parquet' WHERE d > 2`)).toEqual([['5']]);

    await rows.limit(0).write.file(join(folder, 'none.parquet'));
    expect(await ask(`SELECT count(s) FROM '${folder}/none.parquet'`)).toEqual([['0']]);
    await session
      .sql(`SELECT parse_json('{"a":[1,"x",null],"b":1.5}') AS v`)
      .write.file(join(folder, 'variant.parquet'));
    expect(await ask(`SELECT v::JSON::VARCHAR FROM '${folder}/variant.parquet'`)).toEqual([
      ['{"a":[1,"x",null],"b":1.5}'],
    ]);
  });
});
