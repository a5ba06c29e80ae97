CREATE TEMP VIEW pets AS SELECT * FROM VALUES
  (1, 'cat', NULL, NULL, NULL),
  (2, 'cat', 'Miso', 4.5D, true),
  (3, 'cat', 'Éclair the Third', double('NaN'), false),
  (4, 'dog', '', -1D, true),
  (5, 'dog', '😀', 30D, true),
  (6, 'dog', 'Ｚ', 12D, NULL),
  (7, 'eel', NULL, NULL, NULL) t(id, kind, name, weight, tame);
SELECT kind, min(name), max(name), min(weight), max(weight), min(tame), max(array(id % 2, id)) FROM pets GROUP BY kind;
SELECT max(map(id, name)) FROM pets;
SELECT kind, min_by(id, weight), max_by(name, id), max_by(id, weight, 2), min_by(name, id, 5) FROM pets GROUP BY kind;
SELECT max_by(id, weight, 0) FROM pets;
SELECT first(name), first(name, true), first_value(name) IGNORE NULLS, last(name), last_value(name, true) FROM pets;
SELECT first(name, tame) FROM pets;
SELECT kind, bool_and(tame), bool_or(tame), bit_and(id), bit_or(id), bit_xor(id) FROM pets GROUP BY kind;
SELECT bit_and(n), bit_or(n), bit_xor(n) FROM VALUES (-2), (4611686018427387907), (4294967302) t(n);
SELECT bit_or(weight) FROM pets;
SELECT left(hex(bitmap_construct_agg(id * 2)), 6) FROM pets;
SELECT bitmap_construct_agg(-id) FROM pets;

SELECT kind, collect_list(name), array_agg(tame) RESPECT NULLS, sort_array(collect_set(tame)) FROM pets GROUP BY kind;
SELECT sort_array(array_agg(DISTINCT kind)), size(collect_set(array(tame))), size(collect_set(tame) RESPECT NULLS) FROM pets;
-- @schema
SELECT collect_list(name), collect_list(name) RESPECT NULLS FROM pets;
SELECT collect_set(map(id, name)) FROM pets;

SELECT kind, listagg(name), string_agg(id, '+') WITHIN GROUP (ORDER BY weight DESC NULLS FIRST) FROM pets GROUP BY kind;
SELECT listagg(DISTINCT kind, ', ') WITHIN GROUP (ORDER BY kind DESC) FROM pets;
SELECT hex(listagg(binary(kind), X'00') WITHIN GROUP (ORDER BY id DESC)) FROM pets WHERE id > 5;
SELECT listagg(DISTINCT kind) WITHIN GROUP (ORDER BY id) FROM pets;
SELECT listagg(name, kind) FROM pets;

SELECT mode(tame), mode(kind, true), mode() WITHIN GROUP (ORDER BY kind DESC) FROM pets;
SELECT mode(kind) WITHIN GROUP (ORDER BY kind) FROM pets;
SELECT approx_count_distinct(kind), approx_count_distinct(name, 0.01), approx_count_distinct(NULL) FROM pets;
SELECT approx_count_distinct(id), approx_count_distinct(id % 300), approx_count_distinct(concat('k', id), 0.1) FROM range(9000);
SELECT approx_count_distinct(id, 0.9) FROM pets;

-- Sets and modes hold 0.0 for -0.0
SELECT collect_set(x), collect_set(array(x)), collect_set(struct(x)), mode(x) FROM VALUES (-0D), (0D) t(x);
SELECT collect_set(x) OVER () AS s, mode(x) OVER () AS m FROM VALUES (-0D) t(x);

-- RESPECT NULLS overrules the flag
SELECT first(x, true) RESPECT NULLS AS f, last(x, true) RESPECT NULLS AS l, first(x, false) IGNORE NULLS AS i FROM VALUES (NULL), (1), (NULL) t(x);
SELECT nth_value(x, 1, true) RESPECT NULLS OVER (ORDER BY i) AS n FROM VALUES (1, NULL), (2, 1) t(i, x);
