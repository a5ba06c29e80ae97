-- @extension
-- `:` on structs, arrays and maps, and `* REPLACE`.
CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, named_struct('name', 'Ada', 'geo', named_struct('lat', 1.5, 'tags', array('a', NULL))), array(named_struct('k', 1)), map('x', array(7))), (2, named_struct('name', NULL, 'geo', NULL), array(), map()), (3, NULL, NULL, NULL) AS t(id, s, l, m);
SELECT id, s:name, s:GEO.lat, s:geo.tags[0], s:geo, s:missing.deep, s:geo.tags[*] AS every, s:[0] FROM t;
SELECT id, l:[0].k, l:[*].k AS ks, m:x[0], m:y, s.geo:lat::double + 1 AS next FROM t;
SELECT named_struct('a', id):a, to_json(s):geo.lat <=> s:geo.lat AS same FROM t;
SELECT id:a FROM t;
SELECT * REPLACE (id * 10 AS ID, upper(s.name) AS s.name, 'hidden' AS s.geo.lat) FROM t;
SELECT t.* EXCEPT (l, m) REPLACE (s.name AS s) FROM t;
SELECT s.* REPLACE (id AS name) FROM t;
SELECT * EXCEPT (s, l, m) REPLACE (sum(id) OVER () AS id) FROM t;
SELECT to_json(struct(* EXCEPT (s, l) REPLACE (size(m) AS m))) AS j FROM t;
SELECT * REPLACE (0 AS b.id) FROM range(1, 3) a JOIN range(1, 3) b ON a.id = b.id;
SELECT 2 * replace('3', '3', '4') AS n;
SELECT * REPLACE (1 AS nope) FROM t;
SELECT * REPLACE (1 AS s.nope) FROM t;
SELECT * REPLACE (1 AS s, 2 AS s.name) FROM t;
SELECT * REPLACE (1 AS l.k) FROM t;
SELECT * REPLACE (explode(l) AS l) FROM t;
