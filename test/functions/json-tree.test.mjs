import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createSession } from '../../dist/index.js';

const session = createSession();
afterAll(() => session.close());

const key = fc.string({ unit: fc.constantFrom(...`ab.[]'"*\\ é`), maxLength: 3 });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 1.5, -7, '', 'a"b'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 3 }),
  ),
}));
const documents = fc.sample(value, { seed: 16, numRuns: 300 });

function nodesOf(node, name = null) {
  if (node === null) return [{ key: name, type: 'null', value: null }];
  if (typeof node !== 'object') return [{ key: name, type: typeof node, value: String(node) }];
  const children = Object.entries(node).flatMap(([childName, child]) => nodesOf(child, childName));
  return [{ key: name, type: Array.isArray(node) ? 'array' : 'object', value: null }, ...children];
}

test('json_tree lists the nodes in order, with paths that lead back to them', async () => {
  const docs = documents.map((document) => ({ doc: JSON.stringify(document) }));
  session.createDataFrame(docs, 'doc string').createOrReplaceTempView('docs');
  const rows = await session
    .sql(
      `SELECT t.*, get_json_object(doc, path) AS found, json_replace(doc, path, 'mark') AS marked
       FROM docs, LATERAL json_tree(doc) AS t`,
    )
    .collect();
  expect(rows).toMatchObject(documents.flatMap((document) => nodesOf(document)));
  for (const row of rows) {
    if (row.value !== null && !row.path.includes('["')) expect(row.found, row.path).toBe(row.value);
    expect(nodesOf(JSON.parse(row.marked)).filter((node) => node.value === 'mark')).toMatchObject([{ key: row.key }]);
  }
});

test('a path into a nested value gives what it gives in the JSON text of that value', async () => {
  const schema = 'a STRUCT<b: ARRAY<INT>, B: STRING>, A STRUCT<b: STRING>, m MAP<STRING, INT>, e STRING';
  const texts = [
    '{"a": {"b": [1, null], "B": "x"}, "m": {"k": 1}, "e": ""}',
    '{"A": {"b": "y"}}',
    '{"a": {"B": "z"}}',
    '{}',
    null,
  ];
  session
    .createDataFrame(
      texts.map((doc) => ({ doc })),
      'doc string',
    )
    .createOrReplaceTempView('texts');
  const paths = ['a', 'a.b', 'A.B', 'a.b[0]', 'a.b[1]', 'a.b[*]', 'M.K', 'm', 'e', 'e.x', 'none.x', '[0]'];
  const query = (base) => {
    const items = paths.map((path, i) => `${base}:${path} AS c${i}`).join(', ');
    return session.sql(`SELECT ${items} FROM (SELECT from_json(doc, '${schema}') AS s FROM texts)`).collect();
  };
  const rows = await query('s');
  expect(rows).toEqual(await query('to_json(s)'));
  expect(rows.map((row) => row.c1)).toEqual(['[1,null]', 'y', 'z', null, null]);
});
