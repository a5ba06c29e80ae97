-- Disagreements that the differential referee found, shrunk.
CREATE TEMP VIEW t AS VALUES (1, 5L), (2, NULL) t(id, n);
-- An integer is never beyond a decimal literal that no BIGINT reaches, even if it is NULL.
SELECT n <= 9223372036854775808BD, -9223372036854775809 > n, n < 9223372036854775807.5, n < 9223372036854775806.5 FROM t;
SELECT id, n + 1 BETWEEN -1e20BD AND 1e20BD AS inside, n BETWEEN 0 AND 1e20BD AS positive FROM t;
SELECT max(n) < 1e20BD AS below FROM t;
-- IN of a value that is plainly NULL follows the standard, unless the subquery is correlated.
SELECT NULL IN (SELECT id FROM t) AS some, NULL NOT IN (SELECT id FROM t WHERE id > 2) AS none FROM t;
SELECT aggregate(array(7, NULL), 0, (a, e) -> a + e) IN (SELECT id FROM t) AS sum, exists(CAST(NULL AS ARRAY<INT>), x -> x > 1) IN (SELECT id > 1 FROM t) AS any FROM t;
SELECT named_struct('p', CAST(NULL AS INT), 'q', n).p NOT IN (SELECT id FROM t) AS p, named_struct('p', NULL, 'q', n).q IN (SELECT id FROM t) AS q FROM t;
SELECT NULL IN (SELECT id FROM t u WHERE u.n = t.n) AS found, NULL NOT IN (SELECT id FROM t u WHERE u.n = t.n) AS absent FROM t;

-- A constant that is a key of grouping sets, and the same constant elsewhere.
SELECT bigint(2) AS c, sum(a) AS n FROM VALUES (1L) t(a) GROUP BY ROLLUP(1) HAVING sum(a) <= 2;
SELECT bigint(2) AS c, sum(a) AS n FROM VALUES (1L) t(a) GROUP BY ROLLUP(1) HAVING sum(a) <= bigint(2);
SELECT 2 AS c, max(a) AS n FROM VALUES (1) t(a) GROUP BY ROLLUP(1) HAVING max(a) <= 2;
SELECT bigint(2) AS c, sum(a) <= 2 AS n FROM VALUES (1L) t(a) GROUP BY ROLLUP(1);
SELECT 2 AS c, max(a) AS n FROM VALUES (1) t(a) GROUP BY ROLLUP(1) HAVING c + 2 IS NULL;
SELECT bigint(2) AS c, max(a) AS n FROM VALUES (1) t(a) GROUP BY ROLLUP(1) HAVING c = 2;

-- Joins with a side that plainly has no rows.
SELECT count(*) AS n FROM t a JOIN t b ON 1 = 2;
SELECT a.id, b.n FROM t a LEFT JOIN (SELECT * FROM t WHERE false) b ON a.id = b.id;
SELECT a.id, b.n FROM (SELECT * FROM t WHERE 1 = NULL) a FULL JOIN t b ON a.id = b.id;
SELECT a.id, b.n FROM (SELECT * FROM t WHERE false) a RIGHT JOIN t b ON a.id = b.id;
SELECT id, (SELECT count(*) FROM t u WHERE u.id = t.id AND false) AS n, EXISTS (SELECT 1 FROM t WHERE false) AS any FROM t;
SELECT id FROM t ANTI JOIN (SELECT * FROM t WHERE false) u USING (id);
