// The hints for other dialects: each word gets its hint, and what each hint suggests runs and gives the recorded result.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { functionWays } from '../../src/parser/dialects/index.js';
import { syntaxWays } from '../../src/parser/dialects/syntax-ways.js';
import { tableWays, typeWays } from '../../src/parser/dialects/ways.js';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const TABLE = `CREATE TEMP VIEW t AS SELECT x, y, s, '{"a":{"b":1},"items":[1,2]}' AS json, array(3, 1, 2) AS arr,
  map('a', 1) AS m, named_struct('a', x, 'b', s) AS obj, DATE'2026-01-31' AS d, TIMESTAMP'2026-01-31 09:40:00' AS ts
  FROM VALUES (1, 4, 'a,b'), (2, 2, 'c') AS v(x, y, s)`;

/** SQL of other dialects, and a part of the hint that it must get. */
const FOREIGN_SYNTAX = [
  ['SELECT DISTINCT ON (s) s, x FROM t', 'row_number()'],
  ['SELECT DISTINCT ON (s) * FROM t ORDER BY s, x', 'row_number()'],
  ['SELECT DISTINCT ON (s) t.x FROM t', 'row_number()'],
  ['SELECT * EXCLUDE (x) FROM t', '* EXCEPT (x, y)'],
  ['SELECT t.* EXCLUDE x FROM t', '* EXCEPT (x, y)'],
  ['SELECT * RENAME (x AS z) FROM t', 'AS renamed'],
  ["SELECT json #>> '{a,b}' FROM t", 'get_json_object'],
  ["SELECT json#>'{a}' FROM t", 'get_json_object'],
  ["SELECT json #- '{a,b}' FROM t", 'json_remove'],
  ['SELECT date_trunc(d, MONTH) FROM t', "date_trunc('MONTH', ts)"],
  ['SELECT DATE_TRUNC(ts, week) FROM t', "date_trunc('MONTH', ts)"],
  ['SELECT date_trunc(month, d) FROM t', "date_trunc('MONTH', ts)"],
  ['SELECT arr @> arr FROM t', 'forall'],
  ['SELECT arr <@ arr FROM t', 'forall'],
  ['SELECT arr && arr FROM t', 'arrays_overlap'],
  ["SELECT json ? 'a' FROM t", 'json_object_keys'],
  ["SELECT string_agg(upper(s), ',' ORDER BY x) FROM t", 'WITHIN GROUP'],
  ["SELECT group_concat(s SEPARATOR ',') FROM t", 'WITHIN GROUP'],
  ['SELECT first(s ORDER BY x) FROM t', 'min_by'],
  ['SELECT array_agg(x ORDER BY y) FROM t', 'array_sort(collect_list'],
  ['SELECT list(abs(x) ORDER BY y DESC) FROM t', 'array_sort(collect_list'],
  ['SELECT * FROM t, LATERAL explode(arr) WITH ORDINALITY', 'posexplode'],
  ['SELECT * FROM t, UNNEST(arr) AS e WITH OFFSET', 'posexplode'],
  ['SELECT * FROM t, TABLE(FLATTEN(arr))', 'LATERAL explode'],
  ['SELECT * FROM t, LATERAL FLATTEN(input => arr) f', 'LATERAL explode'],
  ['SELECT [e * 2 FOR e IN arr] FROM t', 'list comprehension'],
  ['SELECT arr[1:2] FROM t', 'slice('],
  ['SELECT arr::int[] FROM t', 'ARRAY<BIGINT>'],
  ['SELECT CAST(arr AS INT[]) FROM t', 'ARRAY<BIGINT>'],
  ['SELECT [1, 2]', 'array(1, 2, 3)'],
  ['SELECT ARRAY[1, 2]', 'array(1, 2, 3)'],
  ["SELECT {'a': 1}", 'named_struct'],
  ['SELECT CAST(obj AS STRUCT(a INT)) FROM t', 'STRUCT<'],
  ['SELECT CAST(x AS DOUBLE PRECISION) FROM t', 'AS DOUBLE)'],
  ['SELECT CAST(s AS TIMESTAMP WITH TIME ZONE) FROM t', 'AS TIMESTAMP)'],
  ["SELECT ts AT TIME ZONE 'UTC' FROM t", 'convert_timezone'],
  ['SELECT x = ANY (SELECT y FROM t) FROM t', 'x IN ('],
  ["SELECT * FROM t WHERE s ~ '^a'", 'RLIKE'],
  ["SELECT * FROM t WHERE s !~ '^a'", 'RLIKE'],
  ["SELECT * FROM t WHERE s SIMILAR TO 'a'", 'RLIKE'],
  ['SELECT x // y FROM t', 'DIV'],
  ['SELECT x ** y FROM t', 'power'],
  ['SELECT TOP 1 x FROM t', 'LIMIT 1'],
  ['SELECT x FROM t ORDER BY x FETCH FIRST 1 ROW ONLY', 'LIMIT 1'],
  ['SELECT x FROM t LIMIT 1, 1', 'OFFSET'],
  ['SELECT x FROM t USING SAMPLE 1', 'TABLESAMPLE'],
  ['SELECT transform(arr, lambda e: e + 1) FROM t', 'e -> e + 1'],
  ['SELECT SAFE_CAST(x AS STRING) FROM t', 'try_cast'],
  ["SELECT json_value(json, '$.a' RETURNING INT) FROM t", 'get_json_object'],
  ['SELECT json::jsonb FROM t', 'parse_json'],
];

async function withTable() {
  const { session, lines } = newSession();
  await lines(TABLE);
  const hintOf = async (sql: string): Promise<string> => (await failure(session.sql(sql).collect())).hint ?? '';
  return { lines, hintOf };
}

test.for([
  ['function', functionWays, (word: string) => `SELECT ${word.toUpperCase()}(x) FROM t`],
  ['table function', tableWays, (word: string) => `SELECT * FROM t, ${word}(arr)`],
  ['type', typeWays, (word: string) => `SELECT CAST(x AS ${word}) FROM t`],
] as const)('an unknown %s of another dialect gets its own way', async ([, ways, query]) => {
  const { hintOf } = await withTable();
  for (const [words, sql] of ways())
    for (const word of words.split(' ')) expect.soft(await hintOf(query(word)).catch(String), word).toContain(sql);
});

test('the syntax of other dialects gets its way, and every way is reached', async () => {
  const { hintOf } = await withTable();
  let hints = '';
  for (const [sql, part] of FOREIGN_SYNTAX) {
    const hint = await hintOf(sql).catch(String);
    expect.soft(hint, sql).toContain(part);
    hints += hint;
  }
  expect(syntaxWays().filter(([, sql]) => !hints.includes(sql))).toEqual([]);
});

test.for(['SELECT x FROM', 'SELECT (x FROM t', 'SELECT x,, y FROM t', 'SELECT arr[0 FROM t', 'SELECT sum(x y) FROM t'])(
  'a plain slip gets no such hint: %s',
  async (sql) => expect(await (await withTable()).hintOf(sql)).toBe(''),
);

test('every way runs', async () => {
  const { lines } = await withTable();
  const data = join(newFolder(), 'data.jsonl');
  writeFileSync(data, '{"a":1}');
  const ways = new Set([...functionWays(), ...tableWays(), ...typeWays(), ...syntaxWays()].map(([, sql]) => sql));
  let results = '';
  for (const way of ways) {
    const sql = way.startsWith('SELECT') ? way.replace("'data.jsonl'", `r'${data}'`) : `SELECT ${way} FROM t`;
    const rows: string[] = await lines(sql);
    const varies = /current_|localtimestamp|uuid/.test(way);
    results += `${way}\n  ${varies ? `${rows.length} rows` : JSON.stringify(rows)}\n`;
  }
  await expect(results).toMatchFileSnapshot('dialect-results.txt');
});
