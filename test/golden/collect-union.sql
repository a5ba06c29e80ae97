-- The union of arrays across rows.
CREATE TEMP VIEW posts AS SELECT * FROM VALUES (1, array('a', 'b', 'a')), (1, array('c', NULL, 'b')), (2, NULL), (3, array()) AS t(k, tags);
SELECT k, sort_array(collect_union(tags)) FROM posts GROUP BY k;
SELECT sort_array(collect_union(tags) RESPECT NULLS), sort_array(collect_union(tags) IGNORE NULLS), sort_array(collect_union(DISTINCT tags)) FROM posts;
SELECT collect_union(tags) FROM posts WHERE k > 5;
SELECT sort_array(collect_union(array(0D, -0D, double('NaN'), double('NaN')))) a, collect_union(array(struct(1), struct(1))) b;
SELECT k, size(collect_union(tags) OVER (ORDER BY k)) n FROM posts;
-- @schema
SELECT collect_union(tags) a, collect_union(tags) RESPECT NULLS b FROM posts;
SELECT collect_union(k) FROM posts;
SELECT collect_union(NULL);
SELECT collect_union(array(map(1, 2)));
