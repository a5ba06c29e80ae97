import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { EVERY_TYPE, newFile } from '../support/saved-files.mjs';
import { failure, newSession } from '../support/sessions.mjs';

const TABLE = `CREATE TABLE t AS SELECT * FROM VALUES
  (1, 'one', named_struct('x', 1, 'y', 'a')), (2, 'two', NULL), (NULL, 'none', named_struct('x', 3, 'y', 'c')) AS v(id, name, s)`;
const ROWS = ['1\tone\t{"x":1,"y":"a"}', '2\ttwo\tNULL', 'NULL\tnone\t{"x":3,"y":"c"}'];
const merge = (source, clauses, head = 'MERGE') => `${head} INTO t USING (${source}) src ON t.id = src.id ${clauses}`;
const evolve = (source, clauses) => merge(source, clauses, 'MERGE WITH SCHEMA EVOLUTION');
const TWICE = 'SELECT explode(array(1, 1)) AS id';

describe.each(['in memory', 'saved'])('a table %s', (where) => {
  async function open(...statements) {
    const opened = newSession(where === 'saved' ? { db: newFile() } : {});
    for (const sql of statements) await opened.lines(sql);
    return opened;
  }

  test.each([
    [
      'UPDATE t SET s.x = id * 10 WHERE id > 0',
      'SELECT s FROM t',
      '{"x":10,"y":"a"} {"x":20,"y":null} {"x":3,"y":"c"}',
    ],
    ['UPDATE t a SET a.id = s.x, a.s.x = id', 'SELECT id, s.x FROM t', '1,1 NULL,2 3,NULL'],
    ["UPDATE t SET s = named_struct('y', 'b', 'x', 7L) WHERE id = 2", 'SELECT s.x FROM t', '1 7 3'],
    ['UPDATE t SET name = DEFAULT WHERE id = 1', 'SELECT name FROM t', 'NULL two none'],
    ['UPDATE t SET id = (SELECT max(id) FROM t) + id', 'SELECT id FROM t', '3 4 NULL'],
    ['UPDATE t SET id = 2 / (id - 1) WHERE id != 1', 'SELECT id FROM t', '1 2 NULL'],
    ['DELETE FROM t WHERE id != 1', 'SELECT name FROM t', 'one none'],
    ['UPDATE t SET name = to_json(struct(*)) WHERE id = 2', 'SELECT name FROM t', 'one {"id":2,"name":"two"} none'],
    ['UPDATE t SET name = to_json(struct(t.*)) WHERE id = 2', 'SELECT name FROM t', 'one {"id":2,"name":"two"} none'],
    [
      "MERGE INTO t USING (SELECT named_struct('id', 9) AS t) ON t.id = t.id WHEN MATCHED THEN DELETE",
      'SELECT name FROM t',
      'none',
    ],
    ['DELETE FROM t', 'SELECT count(*) FROM t', '0'],
    [
      'WITH k AS (SELECT 2 AS n) DELETE FROM t WHERE EXISTS (FROM k SELECT 1 WHERE n = default.t.id)',
      'SELECT id FROM t',
      '1 NULL',
    ],
    [merge(TWICE, 'WHEN MATCHED THEN DELETE'), 'SELECT id FROM t', '2 NULL'],
    [merge(TWICE, 'WHEN NOT MATCHED BY SOURCE THEN UPDATE SET id = -id'), 'SELECT id FROM t', '1 -2 NULL'],
    [merge('SELECT NULL AS id', 'WHEN NOT MATCHED THEN INSERT (s.x) VALUES (9)'), 'SELECT s.x FROM t', '1 NULL 3 9'],
    [merge('SELECT 1 AS id WHERE false', 'WHEN NOT MATCHED BY SOURCE THEN DELETE'), 'SELECT count(*) FROM t', '0'],
    [merge("SELECT '02' AS id", 'WHEN MATCHED THEN DELETE'), 'SELECT id FROM t', '1 NULL'],
    [
      merge(
        'SELECT id + 1 AS id, name, s, 0 AS extra FROM t',
        'WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *',
      ),
      'SELECT id, name FROM t',
      '1,one 2,one NULL,none 3,two NULL,none',
    ],
    [
      "MERGE INTO t USING VALUES (1, 'x') v(k, n) ON id = k WHEN MATCHED THEN UPDATE SET name = n",
      'SELECT name FROM t',
      'x two none',
    ],
    [
      evolve("SELECT 1L AS id, named_struct('z', true, 'x', 0.5D) AS s", 'WHEN MATCHED THEN UPDATE SET *'),
      'SELECT name, s.* FROM t',
      'one,0.5,a,true two,NULL,NULL,NULL none,3.0,c,NULL',
    ],
    [
      evolve('SELECT 2 AS id, 5 AS a, 6 AS b', 'WHEN MATCHED THEN UPDATE SET t.a = src.a'),
      'SELECT * EXCEPT (name, s) FROM t',
      '1,NULL 2,5 NULL,NULL',
    ],
    [
      "INSERT WITH SCHEMA EVOLUTION INTO t BY NAME SELECT named_struct('Z', 1) AS S, 1.5 AS id",
      'SELECT id, s.z FROM t',
      '1.0,NULL 2.0,NULL NULL,NULL 1.5,1',
    ],
    ['INSERT WITH SCHEMA EVOLUTION OVERWRITE t BY NAME SELECT max(id) AS top FROM t', 'TABLE t', 'NULL,NULL,NULL,2'],
    [
      'ALTER TABLE t ADD COLUMNS (s.w INT AFTER x, z INT FIRST)',
      'SELECT * FROM t LIMIT 1',
      'NULL,1,one,{"x":1,"w":null,"y":"a"}',
    ],
    ['ALTER TABLE t DROP COLUMNS IF EXISTS (name, s.x, gone)', 'SELECT * FROM t LIMIT 1', '1,{"y":"a"}'],
    ['ALTER TABLE t RENAME COLUMN S.X TO w', 'SELECT s.w FROM t', '1 NULL 3'],
    ['ALTER TABLE t ALTER COLUMN id TYPE DOUBLE, name FIRST', 'SELECT * EXCEPT (s) FROM t LIMIT 1', 'one,1.0'],
    ['ALTER TABLE t RENAME TO u', 'SELECT count(*) FROM u', '3'],
  ])('%s', async (statement, query, expected) => {
    const { lines } = await open(TABLE, 'CACHE TABLE t', statement);
    expect((await lines(query)).join(' ').replaceAll('\t', ',')).toBe(expected);
  });

  test.each([
    ['UPDATE t SET nam = 1', 'UNRESOLVED_COLUMN'],
    ['UPDATE t SET s.z = 1', 'FIELD_NOT_FOUND'],
    ['UPDATE t SET s = NULL, s.x = 1', 'DATATYPE_MISMATCH'],
    ['UPDATE t SET id.x = 1', 'DATATYPE_MISMATCH'],
    ["UPDATE t SET id = 'x' WHERE false", 'INCOMPATIBLE_DATA_FOR_TABLE'],
    ['UPDATE t SET id = id * 2000000000L', 'CAST_OVERFLOW'],
    ['UPDATE t SET id = max(id)', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
    ['UPDATE t a(b) SET b = 1', 'COLUMN_ALIASES_NOT_ALLOWED'],
    ['DELETE FROM missing', 'TABLE_OR_VIEW_NOT_FOUND'],
    [merge(TWICE, 'WHEN MATCHED THEN UPDATE SET id = 0'), 'MERGE_CARDINALITY_VIOLATION'],
    [
      merge(
        `${TWICE} UNION ALL SELECT 9`,
        'WHEN MATCHED AND false THEN DELETE WHEN NOT MATCHED THEN INSERT (id) VALUES (id)',
      ),
      'MERGE_CARDINALITY_VIOLATION',
    ],
    [merge(TWICE, ''), 'MERGE_WITHOUT_WHEN'],
    [merge(TWICE, 'AND rand() > 0.5 WHEN MATCHED THEN DELETE'), 'UNSUPPORTED_MERGE_CONDITION'],
    [merge(TWICE, 'WHEN MATCHED THEN DELETE WHEN MATCHED THEN DELETE'), 'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION'],
    [merge(TWICE, 'WHEN NOT MATCHED THEN INSERT * WHEN MATCHED THEN DELETE'), 'PARSE_SYNTAX_ERROR'],
    [merge(TWICE, 'WHEN NOT MATCHED THEN INSERT (id) VALUES (1, 2)'), 'MERGE_INSERT_VALUE_COUNT_MISMATCH'],
    [merge(TWICE, 'WHEN NOT MATCHED THEN INSERT (id) VALUES (t.id)'), 'UNRESOLVED_COLUMN'],
    [merge(TWICE, 'WHEN NOT MATCHED THEN INSERT *'), 'UNRESOLVED_COLUMN'],
    [merge(TWICE, 'WHEN MATCHED THEN UPDATE SET id = id'), 'AMBIGUOUS_REFERENCE'],
    [evolve(`${TWICE}, 1 AS more`, 'WHEN MATCHED THEN UPDATE SET *'), 'MERGE_CARDINALITY_VIOLATION'],
    [evolve('SELECT 1 AS id, 2 AS s', 'WHEN MATCHED THEN UPDATE SET *'), 'INCOMPATIBLE_DATA_FOR_TABLE'],
    ['INSERT WITH SCHEMA EVOLUTION INTO t BY NAME SELECT 1 AS a, 2 AS a', 'INCOMPATIBLE_DATA_FOR_TABLE'],
    ['INSERT WITH SCHEMA EVOLUTION INTO t TABLE t', 'UNSUPPORTED_FEATURE'],
    ['ALTER TABLE t ADD COLUMNS (a INT, ID INT)', 'COLUMN_ALREADY_EXISTS'],
    ['ALTER TABLE t ADD COLUMN id.a INT', 'INVALID_FIELD_NAME'],
    ['ALTER TABLE t ADD COLUMN a INT NOT NULL', 'NOT_SUPPORTED_CHANGE_COLUMN'],
    ['ALTER TABLE t ADD COLUMN a INT AFTER b', 'FIELD_NOT_FOUND'],
    ['ALTER TABLE t DROP COLUMN gone', 'UNRESOLVED_COLUMN'],
    ['ALTER TABLE t DROP COLUMNS (s.x, s.y)', 'UNSUPPORTED_FEATURE'],
    ['ALTER TABLE t RENAME COLUMN id TO NAME', 'FIELD_ALREADY_EXISTS'],
    ['ALTER TABLE t ALTER id TYPE SMALLINT', 'NOT_SUPPORTED_CHANGE_COLUMN'],
    ['ALTER TABLE t ALTER s TYPE STRUCT<x: INT>', 'CANNOT_UPDATE_FIELD'],
    ['ALTER TABLE t RENAME TO t', 'TABLE_OR_VIEW_ALREADY_EXISTS'],
  ])('%s fails with %s, and changes nothing', async (statement, condition) => {
    const { lines } = await open(TABLE);
    expect((await failure((async () => lines(statement))())).condition).toContain(condition);
    expect(await lines('TABLE t')).toEqual(ROWS);
  });

  test('keeps NOT NULL', async () => {
    const { lines } = await open('CREATE TABLE t (id INT NOT NULL, b INT)', 'INSERT INTO t VALUES (1, 1)');
    for (const sql of ['UPDATE t SET id = NULL', 'INSERT WITH SCHEMA EVOLUTION INTO t BY NAME SELECT 1 AS b'])
      expect((await failure(lines(sql))).condition).toBe('NOT_NULL_ASSERT_VIOLATION');
  });

  test('alters the structs in arrays and maps', async () => {
    const { lines } = await open(
      "CREATE TABLE t AS SELECT array(named_struct('a', 1)) AS l, map('k', named_struct('a', 1, 'b', 2)) AS m",
      'ALTER TABLE t ADD COLUMN l.element.b INT',
      'ALTER TABLE t DROP COLUMN m.value.a',
      'ALTER TABLE t ALTER m.value.b TYPE DOUBLE',
    );
    expect(await lines('TABLE t')).toEqual(['[{"a":1,"b":null}]\t{"k":{"b":2.0}}']);
  });

  test('keeps a value of every type through a merge', async () => {
    const { lines } = await open(
      `CREATE TABLE s AS SELECT monotonically_increasing_id() AS place, * FROM (${EVERY_TYPE})`,
      'CREATE TABLE t AS SELECT * FROM s WHERE place < 2',
      'MERGE INTO t USING s ON t.place = s.place WHEN MATCHED AND s.place = 1 THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *',
    );
    expect(await lines('TABLE t')).toEqual(await lines('TABLE s'));
  });
});

test('a merge that spills gives the same table', async () => {
  const { lines } = newSession({ memoryLimit: 2 ** 20 });
  await lines("CREATE TABLE t AS SELECT id, 'old' AS text FROM range(30000)");
  const source = "SELECT 44999 - id AS id, concat('new ', 44999 - id, repeat('.', 20)) AS text FROM range(30000)";
  await lines(merge(source, 'WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *'));
  const counts =
    "SELECT count(DISTINCT id), count_if(text = 'old'), count_if(text LIKE concat('new ', id, '.%')) FROM t";
  expect(await lines(counts)).toEqual(['45000\t15000\t30000']);
});

test('a sandbox refuses every change', async () => {
  const { lines } = newSession({ sandbox: true });
  const changes = ['UPDATE t SET a = 1', 'DELETE FROM t', merge(TWICE, 'WHEN MATCHED THEN DELETE')];
  for (const sql of [
    ...changes,
    'ALTER TABLE t RENAME TO u',
    'ALTER TABLE t DROP COLUMN a',
    "COPY INTO t FROM 'a.json'",
  ])
    expect((await failure(lines(sql))).condition).toBe('NOT_ALLOWED_IN_SANDBOX');
});

describe('the blocks of a file', () => {
  function blocksOf(db, sql = 'SELECT id FROM blocks') {
    const file = new Database(db);
    const ids = file.prepare(sql).pluck().all();
    file.close();
    return ids;
  }

  test.each([
    'INSERT INTO t VALUES (1, 1)',
    'UPDATE t SET n = 0 WHERE id % 1000000 = 50000',
    merge('SELECT id, 0 AS n FROM range(50000, 50100)', 'WHEN MATCHED THEN UPDATE SET *'),
    'ALTER TABLE t ADD COLUMN more INT',
  ])('%s writes at most one chunk', async (sql) => {
    const db = newFile();
    const { lines } = newSession({ db });
    await lines('CREATE TABLE t AS SELECT id, id AS n FROM range(200000)');
    const before = new Set(blocksOf(db));
    await lines(sql);
    // Two streams, their header, its page, the table and the catalog.
    expect(blocksOf(db).filter((id) => !before.has(id)).length).toBeLessThanOrEqual(6);
  });

  test('a merge does not read the chunks outside the range of its keys', async () => {
    const db = newFile();
    const { lines } = newSession({ db });
    await lines('CREATE TABLE t AS SELECT id FROM range(50000)');
    // The table's first block is the first chunk's only stream.
    blocksOf(db, 'DELETE FROM blocks WHERE id = (1 << 36) + 1 RETURNING id');
    await lines(
      merge('SELECT int(id) AS id FROM range(49999, 50002)', 'WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT *'),
    );
    expect(await lines('SELECT id FROM t WHERE id > 49997')).toEqual(['49998', '50000', '50001']);
    expect((await failure(lines('SELECT sum(id) FROM t'))).condition).toBe('INVALID_DATABASE_FILE');
  });

  test('one-row inserts are joined into few chunks, in order', async () => {
    const db = newFile();
    const { lines } = newSession({ db });
    await lines('CREATE TABLE t (id INT)');
    const ids = Array.from({ length: 63 }, (_, id) => String(id));
    for (const id of ids) await lines(`INSERT INTO t VALUES (${id})`);
    expect(await lines('TABLE t')).toEqual(ids);
    // Six chunks of two blocks each, their page, the table and the catalog.
    expect(blocksOf(db).length).toBeLessThanOrEqual(15);
  });
});
