// The hint of a name that does not resolve says what to write in its place.
import { expect, test } from 'vitest';
import { failure, newSession } from '../support/sessions.mjs';

const T =
  "(SELECT array(1) AS items, 1 AS `user.name`, struct(2 AS `a.b`, 3 AS Id, 4 AS id) AS s, 'x' AS Level, 'y' AS level) t";

test.for([
  [`SELECT user.name FROM ${T}`, 'needs backticks: `user.name`'],
  [`SELECT t.user.name FROM ${T}`, 'needs backticks: t.`user.name`'],
  [`SELECT s.a.b FROM ${T}`, 'needs backticks: `a.b`'],
  [`SELECT LEVEL FROM ${T}`, 'Write the exact case of one, such as Level'],
  [`SELECT s.ID FROM ${T}`, 'Write the exact case of one, such as Id'],
  ['SELECT id FROM range(1) a, range(1) b', 'Qualify it'],
  [`SELECT * FROM ${T}, explode(items) i`, 'needs LATERAL'],
  [`SELECT * FROM ${T} CROSS JOIN explode(t.items)`, 'needs LATERAL'],
  [`SELECT * FROM ${T} JOIN (SELECT size(t.items))`, 'needs LATERAL'],
  [`SELECT * FROM ${T}, (SELECT di FROM range(1))`, 'Did you mean `id`?'],
])('%s', async ([sql, hint]) => {
  expect((await failure(newSession().session.sql(sql).collect())).hint).toContain(hint);
});
