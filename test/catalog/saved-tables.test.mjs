import Database from 'better-sqlite3';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EVERY_TYPE, newFile, program } from '../support/saved-files.mjs';
import { failure, linesOf, newFolder, newSession } from '../support/sessions.mjs';

async function described(frame) {
  return { types: await frame.dtypes(), text: await linesOf(frame), values: await frame.collect() };
}

describe('statements', () => {
  test('databases, tables and views outlive the session', async () => {
    const db = newFile();
    const first = newSession({ db });
    expect(await first.lines('SHOW TABLES')).toEqual([]);
    expect(existsSync(db)).toBe(false);
    for (const sql of [
      'CREATE DATABASE db',
      'USE db',
      'CREATE TABLE tb_data AS SELECT 1 AS id',
      'INSERT INTO tb_data VALUES (2)',
      'CREATE VIEW doubled (n) AS SELECT id * 2 FROM tb_data',
      'CREATE TABLE gone (a INT)',
      'DROP TABLE gone',
      'CREATE DATABASE other',
      'CREATE TABLE other.t AS SELECT 1 AS a',
      'DROP DATABASE other CASCADE',
    ])
      await first.lines(sql);
    await first.session.close();
    expect(readdirSync(join(db, '..'))).toEqual(['saved.db']);

    const { lines } = newSession({ db });
    expect(await lines('SHOW DATABASES')).toEqual(['db', 'default']);
    expect(await lines('SHOW TABLES IN db')).toEqual(['db\tdoubled\tfalse', 'db\ttb_data\tfalse']);
    await lines('INSERT INTO db.tb_data SELECT id + 2 FROM db.tb_data');
    await lines('INSERT OVERWRITE db.tb_data SELECT * FROM db.tb_data WHERE id > 1');
    expect(await lines('SELECT n FROM db.doubled')).toEqual(['4', '6', '8']);
  });

  test.each([
    ['DROP TABLE t', 'CREATE TABLE t AS SELECT 2 AS a'],
    ['CREATE OR REPLACE TABLE t AS SELECT string(a + 1) AS b FROM t'],
  ])('a cache does not outlive its table: %s', async (...statements) => {
    const { lines } = newSession({ db: newFile() });
    for (const sql of ['CREATE TABLE t AS SELECT 1 AS a', 'CACHE TABLE t', ...statements]) await lines(sql);
    expect(await lines('TABLE t')).toEqual(['2']);
  });

  test('every type comes back exactly', async () => {
    const db = newFile();
    await newSession({ db }).lines(`CREATE TABLE t AS ${EVERY_TYPE}`);
    const { session } = newSession({ db, exact: true });
    expect(await described(session.table('t'))).toEqual(await described(session.sql(EVERY_TYPE)));
    const pruned = (from) => described(session.sql(`SELECT record.in.y, schema_of_variant(loose), big FROM ${from}`));
    expect(await pruned('t')).toEqual(await pruned(`(${EVERY_TYPE})`));
  });

  test('a table of many chunks can be added to from itself', async () => {
    const { lines } = newSession({ db: newFile(), config: { 'jsql.batchSize': 1000 } });
    await lines('CREATE TABLE t AS SELECT id, IF(id % 3 = 0, NULL, array(string(id))) AS a FROM range(20000)');
    await lines('INSERT INTO t SELECT * FROM t');
    expect(await lines('SELECT count(*), count(a), count_if(a[0] = string(id)), sum(id) FROM t')).toEqual([
      '40000\t26666\t26666\t399980000',
    ]);
  });

  test('saveAsTable has the four modes, and insertInto goes by position', async () => {
    const { session, lines } = newSession({ db: newFile() });
    const rows = session.sql('SELECT 1 AS a, 2 AS b');
    await rows.write.mode('append').saveAsTable('t');
    expect((await failure(rows.write.saveAsTable('t'))).condition).toBe('TABLE_OR_VIEW_ALREADY_EXISTS');
    await rows.write.mode('ignore').saveAsTable('t');
    await rows.select('b', 'a').write.mode('append').saveAsTable('t');
    await rows.select('b', 'a').write.insertInto('t');
    expect(await lines('TABLE t')).toEqual(['1\t2', '1\t2', '2\t1']);
    await session.table('t').select('b').distinct().orderBy('b').write.mode('overwrite').saveAsTable('t');
    expect(await lines('TABLE t')).toEqual(['1', '2']);
  });

  test('rows that are added by name match the fields of their structs by name', async () => {
    const { session, lines } = newSession();
    await lines('CREATE TABLE t (s STRUCT<x: INT, y: INT>, a ARRAY<MAP<INT, STRUCT<x: INT, y: INT>>>)');
    const append = (fields) =>
      session
        .sql(`SELECT array(map(0, s)) AS a, s FROM (SELECT named_struct(${fields}) AS s)`)
        .write.mode('append')
        .saveAsTable('t');
    await append("'Y', 2, 'x', 1");
    expect((await failure(append("'x', 1, 'y', 2, 'z', 3"))).message).toMatch(/EXTRA_STRUCT_FIELDS.*a\.z/);
    expect((await failure(append("'x', 1, 'z', 3"))).condition).toMatch(/^INCOMPATIBLE_DATA_FOR_TABLE/);
    expect(await lines('TABLE t')).toEqual(['{"x":1,"y":2}\t[{0:{"x":1,"y":2}}]']);
  });

  test('a view that would lose a table, or that no later session could read, is refused', async () => {
    const { lines } = newSession();
    for (const sql of [
      'TABLE t AS SELECT 1 AS n',
      'VIEW a AS TABLE t',
      'VIEW b AS TABLE a',
      'TEMP FUNCTION f() RETURN 1',
    ])
      await lines(`CREATE ${sql}`);
    for (const [sql, condition] of [
      ['t AS SELECT 2', 'EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE'],
      ['a AS TABLE b', 'RECURSIVE_VIEW'],
      ['a AS SELECT f()', 'INVALID_TEMP_OBJ_REFERENCE'],
    ])
      expect((await failure(lines(`CREATE OR REPLACE VIEW ${sql}`))).condition).toBe(condition);
    expect(await lines('TABLE b')).toEqual(['1']);
  });

  test('a name that the driver would trim is refused', async () => {
    const { lines } = newSession({ db: `${newFile()} ` });
    expect((await failure(lines('CREATE TABLE t (n INT)'))).message).toMatch(/ends in a space/);
  });

  test('partition columns come last', async () => {
    const { session, lines } = newSession();
    const { write } = session.sql('SELECT 1 AS a, 2 AS b, 3 AS c');
    await write.partitionBy('B', 'a').saveAsTable('t');
    await lines('INSERT INTO t VALUES (6, 5, 4)');
    expect(await lines('SELECT a, b, c FROM t')).toEqual(['1\t2\t3', '4\t5\t6']);
    expect((await failure(write.partitionBy('d').saveAsTable('u'))).condition).toBe('COLUMN_NOT_DEFINED_IN_TABLE');
  });

  test('relative paths keep their meaning in another working directory', async () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'a.json'), '{"a": 1}');
    new Database(join(folder, 'app.db')).exec('CREATE TABLE c AS SELECT 3').close();
    const body = `await sql("CREATE TABLE a USING json LOCATION 'a.json'"); await sql("CREATE VIEW b AS SELECT a + 1 FROM 'a.json'");
      await sql("CREATE TABLE c USING jdbc OPTIONS (url 'jdbc:sqlite:app.db', dbtable 'c')")`;
    expect(spawnSync(process.execPath, program('saved.db', body), { cwd: folder, encoding: 'utf8' }).stderr).toBe('');
    expect(await newSession({ db: join(folder, 'saved.db') }).lines('SELECT * FROM a, b, c')).toEqual(['1\t2\t3']);
  });
});

describe('each statement is atomic', () => {
  const ROWS = 30_000;
  const version = (n) => `SELECT ${n} AS version, id, md5(string(id)) AS padding FROM range(${ROWS})`;
  const SUMMARY = 'SELECT count(DISTINCT version), count(*), count(DISTINCT id) FROM t';
  const WHOLE = [`1\t${ROWS}\t${ROWS}`];

  test('when its query fails', async () => {
    const { lines } = newSession({ db: newFile() });
    await lines(`CREATE TABLE t AS ${version(0)}`);
    for (const start of ['INSERT INTO t', 'INSERT OVERWRITE t', 'CREATE OR REPLACE TABLE t AS', 'CREATE TABLE u AS'])
      expect((await failure(lines(`${start} ${version('1 DIV (id - 20000)')}`))).condition).toBe('DIVIDE_BY_ZERO');
    expect(await lines(SUMMARY)).toEqual(WHOLE);
    expect(await lines('SHOW TABLES')).toHaveLength(1);
  });

  test('when the writer is killed at random moments', async () => {
    const db = newFile();
    const body = `for (let n = 0; ; n++) { await sql(\`\${n % 2 ? 'INSERT OVERWRITE t' : 'CREATE OR REPLACE TABLE t AS'} ${version('${n}')}\`); console.log(n); }`;
    for (let round = 0, seed = 12345; round < 8; round++) {
      const writer = spawn(process.execPath, program(db, body), { stdio: ['ignore', 'pipe', 'inherit'] });
      let output = '';
      writer.stdout.on('data', (text) => (output += text));
      await once(writer.stdout, 'data');
      seed = (seed * 48_271) % 2_147_483_647;
      await new Promise((woken) => setTimeout(woken, seed % 60));
      writer.kill('SIGKILL');
      await once(writer, 'close');
      const { session, lines } = newSession({ db });
      expect(await lines(SUMMARY)).toEqual(WHOLE);
      const reported = output.trim().split('\n').length - 1;
      expect(Number(await lines('SELECT max(version) FROM t'))).toBeGreaterThanOrEqual(reported);
      await session.close();
    }
  });

  test('when the disk takes no more', async () => {
    const db = newFile();
    const first = newSession({ db });
    await first.lines('CREATE TABLE t AS SELECT 1 AS a');
    await first.session.close();
    const body = `await sql("CREATE OR REPLACE TABLE t AS ${version(1)}").catch((error) => console.log(error.message))`;
    const limited = ['-c', 'ulimit -f 600; exec "$@"', 'sh', process.execPath, ...program(db, body)];
    expect(spawnSync('sh', limited, { encoding: 'utf8' }).stdout).toMatch(/FAILED_DATABASE_FILE[^]*disk may be full/);
    expect(await newSession({ db }).lines('TABLE t')).toEqual(['1']);
  });

  test('when several processes and sessions write at once', async () => {
    const db = newFile();
    const statements = [
      'CREATE TABLE IF NOT EXISTS t (n BIGINT)',
      ...Array(15).fill('INSERT INTO t SELECT count(*) FROM t'),
    ];
    const body = `for (const text of ${JSON.stringify(statements)}) await sql(text)`;
    const inProcess = async () =>
      expect(await once(spawn(process.execPath, program(db, body), { stdio: 'inherit' }), 'close')).toEqual([0, null]);
    const inSession = async ({ lines }) => {
      for (const sql of statements) await lines(sql);
    };
    await Promise.all([inProcess(), inProcess(), inSession(newSession({ db })), inSession(newSession({ db }))]);
    expect(await newSession({ db }).lines('SELECT count(*), count(DISTINCT n) FROM t')).toEqual(['60\t60']);
  });

  test('for a reader that is under way', async () => {
    const db = newFile();
    const { session, lines } = newSession({ db });
    await lines(`CREATE TABLE t AS ${version(1)}`);
    let sum = 0;
    for await (const row of session.sql('SELECT version FROM t')) {
      if (sum === 0) await lines(`INSERT OVERWRITE t ${version(2)}`);
      sum += row.version;
    }
    expect(sum).toBe(ROWS);
  });

  test('for a query that scans a table twice', async () => {
    const { session, lines } = newSession({ db: newFile() });
    await lines('CREATE TABLE t AS SELECT 1 AS a');
    const during = async (change) => {
      const seen = [];
      for await (const { a } of session.sql('TABLE t UNION ALL TABLE t')) if (seen.push(a) === 1) await lines(change);
      return seen;
    };
    expect(await during('INSERT INTO t VALUES (2)')).toEqual([1, 1]);
    expect((await failure(during('INSERT OVERWRITE t VALUES (3)'))).condition).toBe('CONCURRENT_CHANGE');
  });
});

test('NOT NULL holds for columns and for the fields inside them', async () => {
  const { session, lines } = newSession();
  await lines('CREATE TABLE strict (id INT NOT NULL, parts ARRAY<STRUCT<n: INT NOT NULL>>)');
  await lines("INSERT INTO strict VALUES (1, array(named_struct('n', 1), NULL)), (2, NULL)");
  for (const row of ['NULL, NULL', "3, array(named_struct('n', NULL))"]) {
    const { condition } = await failure(session.sql(`INSERT INTO strict VALUES (${row})`).collect());
    expect(condition).toBe('NOT_NULL_ASSERT_VIOLATION');
  }
  expect(await lines('SELECT * FROM strict')).toEqual(['1\t[{"n":1},null]', '2\tNULL']);
});
