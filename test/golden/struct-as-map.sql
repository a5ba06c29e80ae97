-- @extension
-- A function of a map takes a struct, as the map of its fields that are not NULL.
CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 'a', named_struct('a', 1, 'b', 2.5D)), (2, 'a', named_struct('a', NULL, 'b', 4D)), (3, NULL, named_struct('a', NULL, 'b', NULL)), (4, 'b', NULL) AS t(id, k, s);
SELECT id, size(s), cardinality(s), map_keys(s), map_values(s), map_entries(s), map_contains_key(s, 'a') FROM t ORDER BY id;
SELECT id, s[k], element_at(s, k), try_element_at(s, upper(k)) FROM t ORDER BY id;
SELECT size(struct()), map_keys(struct());

-- A constant key keeps the type of its field, whatever the other fields are.
SELECT element_at(s, 'ms'), element_at(s, 'none'), s[concat('m', 's')], map_values(s) FROM VALUES (named_struct('level', 'info', 'ms', 9)) AS t(s);
SELECT s['none'] FROM t;

-- Numbered keys.
SELECT i, s[i], s[1] FROM VALUES (0), (1), (2) AS t(i), VALUES (named_struct('0', 'zero', '1', 'one')) AS u(s) ORDER BY i;
SELECT s[0] FROM t;

-- Values merge as they do in explode, and a struct merges with a map.
SELECT map_values(named_struct('a', named_struct('x', 1), 'b', named_struct('y', 'two')));
SELECT map_values(named_struct('a', map('x', 1), 'b', named_struct('y', 2.5D, 'z', NULL), 'c', struct()));
SELECT map_values(named_struct('a', 1, 'b', array(), 'c', struct()));

-- A map has no key twice.
-- @local jsql's rewrite leaves this error to Spark
SELECT size(named_struct('a', 1, 'a', 2));
