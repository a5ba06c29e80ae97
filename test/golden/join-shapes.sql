-- Joins and subqueries that the planner has a method of its own for, with NULLs, repeats and empty sides.
CREATE TEMP VIEW a AS SELECT * FROM VALUES (1, 1, 5, 'ab', array(1, 2, 2), 0.0D), (2, 1, 7, 'abc', array(3, NULL), -0.0D), (3, 2, NULL, 'b%', array(), double('NaN')), (4, NULL, 2, NULL, NULL, NULL), (5, 3, 5, '', array(5, 1), 1.5D), (6, 2, 9, 'a😀c', array(9), -2D) AS a(id, k, x, s, xs, d);
CREATE TEMP VIEW b AS SELECT * FROM VALUES (1, 1, 4, 6, 'a', 0.0D), (2, 1, 5, 5, 'a_', double('NaN')), (3, 2, NULL, 8, '%c', NULL), (4, NULL, 1, 9, NULL, 1.5D), (5, 4, 8, 3, '', -0.0D), (6, 2, 7, NULL, 'b\\%', 3D) AS b(id, k, lo, hi, p, d);

-- Ranges and inequalities.
SELECT a.id, b.id FROM a JOIN b ON x BETWEEN lo AND hi;
SELECT a.id, b.id FROM b JOIN a ON x > lo AND x < hi;
SELECT a.id, b.id FROM a FULL JOIN b ON x >= lo AND x < hi AND a.id <> b.id;
SELECT a.id, b.id FROM a RIGHT JOIN b ON a.id <= hi AND x >= lo;
SELECT a.id, b.id FROM a LEFT JOIN b ON a.d < b.d;
SELECT a.id, b.id FROM a JOIN b ON a.d >= b.d AND s > p;
SELECT id FROM a LEFT SEMI JOIN b ON x < lo;
SELECT id FROM a LEFT ANTI JOIN b ON x > hi AND a.id + b.id = 6;
SELECT a.id, b.id FROM a LEFT JOIN (SELECT * FROM b WHERE id > 9) b ON x BETWEEN lo AND hi;
SELECT a.id, b.id FROM a LEFT JOIN b ON a.k = b.k AND x BETWEEN lo AND hi;

-- ORs.
SELECT a.id, b.id FROM a JOIN b ON a.k = b.k OR x = lo;
SELECT a.id, b.id FROM a FULL JOIN b ON a.k <=> b.k OR a.d = b.d OR x > hi;
SELECT a.id, b.id FROM a JOIN b ON x IN (lo, hi);
SELECT a.id, b.id FROM a, b WHERE (a.k = b.k AND x = 5 AND lo = 4) OR (b.k = a.k AND x = 9 AND lo > 6);
SELECT a.id, b.id FROM a LEFT JOIN b ON (a.k = b.k AND x = 5 AND lo = 4) OR (a.k = b.k AND x = 9 AND lo > 6);
SELECT a.id, b.id FROM a, b WHERE (a.k = b.k AND x = 5) OR a.k = b.k;
SELECT a.id, b.id FROM a JOIN b ON (x <> 5 AND 10 div (x - 5) = lo) OR a.id = b.id;

-- Arrays and prefixes.
SELECT a.id, b.id FROM a LEFT JOIN b ON array_contains(xs, b.id);
SELECT a.id, b.id FROM b LEFT JOIN a ON array_contains(xs, b.k);
SELECT a.id, b.id FROM a LEFT JOIN b ON s LIKE concat(p, '%');
SELECT a.id, b.id FROM b LEFT JOIN a ON s LIKE p || '%';
SELECT a.id, b.id FROM a JOIN b ON s LIKE p;
SELECT a.id, b.id FROM a JOIN b ON startswith(s, p);
SELECT a.id, b.id FROM b JOIN a ON startswith(s, p);

-- Filters across equalities.
SELECT a.id, b.id FROM a JOIN b ON a.k = b.k WHERE a.k IN (1, 4);
SELECT a.id, b.id FROM a LEFT JOIN b ON a.k = b.k AND b.k = 2;
SELECT a.id, b.id FROM a LEFT JOIN b ON a.k = b.k WHERE a.k IS NULL OR a.k > 1;
SELECT a.id, b.id FROM (SELECT * FROM a WHERE k = 1) a FULL JOIN b ON a.k = b.k;
SELECT a.id, b.id, c.id FROM a, b, a c WHERE a.k = b.k AND b.k = c.k AND c.id = b.k;

-- Subqueries that are correlated by equalities.
SELECT id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND lo < x);
SELECT id FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND b.id <> a.id);
SELECT id, EXISTS (SELECT 1 FROM b WHERE b.k <=> a.k) AS found FROM a;
SELECT id FROM a WHERE x IN (SELECT lo FROM b WHERE b.k = a.k);
SELECT id FROM a WHERE x NOT IN (SELECT lo FROM b WHERE b.k = a.k);
SELECT id FROM a WHERE x NOT IN (SELECT lo FROM b WHERE b.id > a.id);
SELECT id, (SELECT count(*) FROM b WHERE b.k = a.k) AS n, (SELECT coalesce(sum(lo), -1) + count(hi) FROM b WHERE b.k = a.k) AS total FROM a;
SELECT id, (SELECT size(collect_list(lo)) FROM b WHERE b.k = a.k) AS n, (SELECT count(*) FROM b WHERE b.k = a.k HAVING count(*) < 2) AS few FROM a;
SELECT id, (SELECT count(*) FROM b WHERE b.k = a.k GROUP BY b.k) AS n FROM a;
SELECT id, (SELECT 7 FROM b WHERE b.id = a.x) AS seven FROM a;
SELECT id, (SELECT lo FROM b WHERE b.k = a.k) AS lo FROM a;
SELECT id FROM a WHERE id < 4 AND x > (SELECT avg(lo) FROM b WHERE b.k = a.k);
SELECT id FROM a WHERE EXISTS (SELECT max(lo) FROM b WHERE b.k = a.k);

-- Aggregates that are correlated by an inequality.
SELECT id, (SELECT count(*) FROM b WHERE lo < x) AS n, (SELECT sum(hi) FROM b WHERE x <= lo) AS total FROM a;
SELECT id, (SELECT max(p) FROM b WHERE b.k = a.k AND lo <= x) AS most, (SELECT avg(hi) FROM b WHERE b.d > a.d AND b.id > 1) AS mean FROM a;
SELECT id, (SELECT count(DISTINCT k) FROM b WHERE lo < x) AS n FROM a;
