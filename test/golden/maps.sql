-- Map and struct functions.
CREATE TEMP VIEW shelves AS SELECT * FROM VALUES
  (1, map('tea', 2, 'jam', NULL), 'tea'), (2, map(), 'tea'), (3, NULL, 'jam'), (4, map('é', 7, '', 0), NULL), (5, map('jam', 1), 'ja') AS t(id, stock, item);
SELECT id, size(stock), stock[item], stock['é'], stock.jam, element_at(stock, item), try_element_at(stock, ''), map_contains_key(stock, item) FROM shelves;
SELECT id, map_keys(stock), map_values(stock), map_entries(stock), map_from_entries(map_entries(stock)), map_concat(stock, map('id', id + 0.5)) FROM shelves;
SELECT id, map(id, item, 0L, 'none'), map_from_arrays(map_keys(stock), map_keys(stock)), map_from_entries(array(struct(id, item), NULL)) FROM shelves;
SELECT map(1, 'a')['1'], map(1, 'a')[1L], element_at(map(1, 'a'), 1D), map(array(1), 'a')[array(1L)], map(double('NaN'), 'a')[double('NaN')], map(-0.0D, 1), map(), map_concat();
SELECT str_to_map(text), str_to_map(text, '[,&]', '[=:]') FROM VALUES ('a:1,b:2:3,c'), ('x=1&y='), (''), (NULL) AS t(text);
SELECT str_to_map('ab', '', ':'), str_to_map('ab,c', ',', ''), str_to_map('a:1,', ','), str_to_map('a:1', NULL);

SELECT struct(id, item, 1, id + 1 AS next), named_struct('a' || 'b', id, 'inner', struct(stock)), struct(), (id, item) FROM shelves;
SELECT struct(s.*), struct(s.id, stock['tea'], array(1)[0]) FROM (SELECT struct(id, item) AS s, stock FROM shelves);
-- @schema
SELECT map(1, NULL) AS a, map_keys(map(1, 2)) AS b, map_entries(map(1, 2)) AS c, named_struct('x', 1, 'y', NULL) AS d;

SELECT map(1);
SELECT map(item, 1) FROM shelves;
SELECT map(0D, 1, -0.0D, 2);
SELECT map(map(1, 2), 3);
SELECT map_concat(stock, stock) FROM shelves;
SELECT map_concat(stock, NULL) FROM shelves;
SELECT map_from_arrays(array(1), array(1, 2));
SELECT map_from_entries(array(struct(1, 2, 3)));
SELECT element_at(stock, 1) FROM shelves;
SELECT str_to_map('a:1,a:2');
SELECT named_struct('a');
SELECT named_struct(item, 1) FROM shelves;

-- Keys that a cast made equal, and keys that have no order
SELECT map_zip_with(m, map(1, 5), (k, a, b) -> a) AS l, map_zip_with(map(1, 5), m, (k, a, b) -> b) AS r FROM (SELECT CAST(map(1.1, 7, 1.2, 8) AS MAP<INT, INT>) AS m);
SELECT map(make_interval(1), 1)[make_interval(1)];

SET spark.sql.mapKeyDedupPolicy=LAST_WIN;
SELECT map_entries(map('b', 1, 'a', 2, 'b', 3)), map_concat(map(1, 1), map(1, 2)), str_to_map('a:1,a:2'), transform_keys(map(1, 1, 2, 2), (k, v) -> 0) AS t;
