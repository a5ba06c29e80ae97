// Random changes to a saved table and to one in memory, beside an array of objects.
import { expect, test } from 'vitest';
import { randomSource } from '../../bench/data.mjs';
import { newFile } from '../support/saved-files.mjs';
import { newSession } from '../support/sessions.mjs';

const KEYS = 12_000;

/** `rows` are `{ id, n, s }` and the columns of `extras`. `s` is NULL or `{ x, tags }`. */
function newModel() {
  const rows = Array.from({ length: 9000 }, (_, id) => ({
    id,
    n: id % 7,
    s: id % 5 ? { x: id, tags: [`t${id % 3}`] } : null,
  }));
  return { rows, extras: [], names: 0 };
}

const CREATE = `CREATE TABLE t AS SELECT id, id % 7 AS n,
  if(id % 5 != 0, named_struct('x', id, 'tags', array(concat('t', id % 3))), NULL) AS s FROM range(9000)`;

/** Distinct keys, in no order, and some with NULL. */
function sourceRows({ below, list }) {
  const [start, span] = [below(KEYS), [5, 300, KEYS][below(3)]];
  const ids = new Set(list(1 + below(30), () => (below(15) === 0 ? null : (start + below(span)) % KEYS)));
  return [...ids].map((id) => ({ id, n: below(4) === 0 ? null : below(7) }));
}

function valuesOf(rows) {
  return `SELECT bigint(col1) AS id, bigint(col2) AS n FROM VALUES ${rows.map(({ id, n }) => `(${id}, ${n})`)}`;
}

const plus = (value, more) => (value === null ? null : value + more);

/** Each changes the model, and gives the statement that does the same. */
const CHANGES = [
  function update({ below }, { rows }) {
    const [low, step] = [below(KEYS), 1 + below(9)];
    for (const row of rows.filter(({ id }) => id !== null && id >= low && id % step === 0))
      Object.assign(row, { n: plus(row.n, 1), s: { tags: null, ...row.s, x: row.n } });
    return `UPDATE t SET n = n + 1, s.x = n WHERE id >= ${low} AND id % ${step} = 0`;
  },
  function remove({ below }, model) {
    const [low, n] = [below(KEYS), below(8)];
    const high = low + [3, 500, 5000][below(3)];
    const isGone = (row) => row.id !== null && row.id >= low && row.id <= high && row.n !== null && row.n >= n;
    model.rows = model.rows.filter((row) => !isGone(row));
    return `DELETE FROM t WHERE id BETWEEN ${low} AND ${high} AND n >= ${n}`;
  },
  function insert(random, { rows }) {
    const added = sourceRows(random);
    rows.push(...added);
    return `INSERT INTO t BY NAME ${valuesOf(added)}`;
  },
  function merge(random, model) {
    const source = sourceRows(random);
    const [deletes, inserts, sweeps, evolves] = random.list(4, () => random.below(3) > 0);
    const extra = `e${model.names++}`;
    const isMatch = (row, other) => row.id !== null && row.id === other.id;
    const copied = (given) => (evolves ? { [extra]: given.n } : {});
    const unmatched = source.filter((given) => !model.rows.some((row) => isMatch(row, given)));
    model.rows = model.rows.flatMap((row) => {
      const given = source.find((other) => isMatch(row, other));
      if (!given) return sweeps && row.n === 6 ? { ...row, n: 0, s: null } : row;
      return deletes && given.n !== null && given.n < 2 ? [] : { ...row, n: given.n, ...copied(given) };
    });
    if (inserts) model.rows.push(...unmatched.map((given) => ({ ...given, ...copied(given) })));
    if (evolves) model.extras.push(extra);
    return `MERGE ${evolves ? 'WITH SCHEMA EVOLUTION' : ''} INTO t
      USING (SELECT *, n AS ${extra} FROM (${valuesOf(source)})) src ON t.id = src.id
      ${deletes ? 'WHEN MATCHED AND src.n < 2 THEN DELETE' : ''}
      WHEN MATCHED THEN UPDATE SET ${evolves ? '*' : 'n = src.n'}
      ${inserts ? `WHEN NOT MATCHED THEN INSERT ${evolves ? '*' : '(id, n) VALUES (id, n)'}` : ''}
      ${sweeps ? 'WHEN NOT MATCHED BY SOURCE AND n = 6 THEN UPDATE SET n = 0, s = NULL' : ''}`;
  },
  function alter({ below }, model) {
    const [old, name] = [model.extras[0], `e${model.names++}`];
    if (old && below(2) === 0) return `ALTER TABLE t DROP COLUMN ${model.extras.shift()}`;
    if (!old) return `ALTER TABLE t ADD COLUMN ${(model.extras[0] = name)} BIGINT`;
    for (const row of model.rows) row[name] = row[old];
    return `ALTER TABLE t RENAME COLUMN ${old} TO ${(model.extras[0] = name)}`;
  },
];

/** Sorted, since a join decides the order of the rows that a merge inserts. */
function textOf(rows, extras) {
  return rows
    .map((row) => JSON.stringify([row.id, row.n, row.s && [row.s.x, row.s.tags], ...extras.map((name) => row[name])]))
    .sort()
    .join('\n');
}

test.each([1, 2, 3])('both stores agree with a model, from seed %i', { timeout: 60_000 }, async (seed) => {
  const random = randomSource(seed);
  const model = newModel();
  const sessions = [newSession().session, newSession({ db: newFile() }).session];
  for (let step = 0; step < 20; step++) {
    const sql = step === 0 ? CREATE : random.pick(CHANGES)(random, model);
    const expected = textOf(model.rows, model.extras);
    for (const session of sessions) {
      await session.sql(sql).collect();
      const rows = await session.sql('TABLE t').collect();
      expect(Object.keys(rows[0]), sql).toEqual(['id', 'n', 's', ...model.extras]);
      expect(textOf(rows, model.extras), sql).toBe(expected);
    }
  }
});
