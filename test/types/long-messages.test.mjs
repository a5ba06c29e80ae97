// No message outgrows a screen, whatever the schema, the query or the value.
import { describe, expect, test, vi } from 'vitest';
import { failure, newSession } from '../support/sessions.mjs';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const LONG = 'n'.repeat(50_000);
const TYPES = {
  wide: `STRUCT<${times(3000, (i) => `field_${i}: STRUCT<a: INT, m: MAP<STRING, INT>>`).join(', ')}>`,
  deep: `${'STRUCT<level: '.repeat(100)}MAP<STRING, INT>${'>'.repeat(100)}`,
  'deep list': `${'ARRAY<'.repeat(100)}MAP<STRING, INT>${'>'.repeat(100)}`,
  'long-named': `STRUCT<${LONG}: MAP<STRING, INT>>`,
};

const OVER_A_TYPE = [
  'SELECT upper(v) FROM t',
  'SELECT v + 1 FROM t',
  'SELECT v = 1 FROM t',
  'SELECT v < v FROM t',
  'SELECT CAST(v AS INT) FROM t',
  'SELECT coalesce(v, 1) FROM t',
  'SELECT sum(v) FROM t',
  'SELECT array_contains(array(1), v) FROM t',
  'SELECT array_sort(array(v)) FROM t',
  'SELECT map(v, 1) FROM t',
  'SELECT sequence(v, v) FROM t',
  'SELECT stack(2, v, 1) FROM t',
  'SELECT filter(array(1), x -> v) FROM t',
  "SELECT DATE'2026-01-01' + v FROM t",
  'SELECT 1 FROM t WHERE v',
  'SELECT 1 FROM t ORDER BY v',
  'SELECT v FROM t UNION SELECT 1',
  'SELECT v FROM t INTERSECT SELECT v FROM t',
  'SELECT 1 IN (SELECT v FROM t)',
  'SELECT * FROM (SELECT v, 1 AS n FROM t) UNPIVOT (a FOR b IN (v, n))',
  'SELECT array(v).* FROM t',
  'SELECT v.nope.nope FROM t',
];

const OTHERS = {
  'an unknown column': `SELECT ${LONG}`,
  'an unknown table': `SELECT * FROM ${LONG}`,
  'an unknown function': `SELECT ${LONG}(1)`,
  'an unknown type': `SELECT CAST(1 AS ${LONG})`,
  'a long suggestion': `SELECT a FROM (SELECT 1 AS ${LONG})`,
  'a name with line breaks': `SELECT \`${'a\n'.repeat(500)}\``,
  'an ambiguous name': `SELECT a FROM (SELECT ${times(1000, (i) => `${i} AS a`).join(', ')})`,
  'a long expression': `SELECT concat(${times(2000, (i) => `'text ${i}'`).join(', ')}).a`,
  'a column that is not grouped': `SELECT ${LONG}, count(*) FROM (SELECT 1 AS ${LONG})`,
  'a long value': "SELECT int(repeat('x', 100000))",
  'a long pattern': "SELECT 'a' RLIKE concat('(', repeat('x', 100000))",
  'a repeated key': "SELECT map(repeat('k', 100000), 1, repeat('k', 100000), 2)",
  'a raised text': "SELECT raise_error(repeat('line\\n', 10000))",
  'a path': `SELECT * FROM '${times(500, () => 'folder').join('/')}.json'`,
  'a syntax error': `SELECT ${'1 + '.repeat(100)}${LONG} ${LONG} ${LONG}`,
};

function expectShort({ condition, message, reason, hint }) {
  expect(condition).not.toBe('INTERNAL_ERROR');
  expect(message.length).toBeLessThan(1800);
  expect(message.split('\n').length).toBeLessThanOrEqual(20);
  expect(message.startsWith(`[${condition}] ${reason}`)).toBe(true);
  expect(message.endsWith(hint ?? '')).toBe(true);
}

describe('an error is short', () => {
  test.for(Object.keys(TYPES))('over a %s type', async (shape) => {
    const { session } = newSession();
    session.createDataFrame([], `v ${TYPES[shape]}`).createOrReplaceTempView('t');
    for (const sql of OVER_A_TYPE) {
      const error = await failure(session.sql(sql).collect());
      expectShort(error);
      // The type is abbreviated where it is put in, so the last guard has nothing to cut.
      expect(error.reason.length, sql).toBeLessThan(600);
    }
  });

  test.for(Object.keys(OTHERS))('about %s', async (name) => {
    expectShort(await failure(newSession().session.sql(OTHERS[name]).collect()));
  });

  test('and shows a small type whole, and the outline of a large one', async () => {
    const reason = async (type) =>
      (await failure(newSession().session.sql(`SELECT upper(CAST(NULL AS ${type}))`).collect())).reason;
    expect(await reason('ARRAY<STRUCT<a: STRUCT<b: INT>>>')).toMatch(/it is ARRAY<STRUCT<a: STRUCT<b: INT>>>\.$/);
    expect(await reason(TYPES.wide)).toMatch(/it is STRUCT<field_0: STRUCT<…>, .*, … 29\d\d more>\.$/);
  });
});

test('a warning is short', async () => {
  const { session, warnings } = newSession();
  // The failure of a command that no action awaits is a warning.
  session.sql(`DROP TABLE ${LONG}`);
  await vi.waitFor(() => expect(warnings.map(({ message }) => message.length < 1800)).toEqual([true]));
});
