-- PIVOT and UNPIVOT.
CREATE TEMP VIEW owners AS VALUES (1, 'Ada', 'north'), (2, 'Bo', 'south'), (3, 'Cy', NULL), (NULL, 'Di', 'north') AS t(id, name, area);
CREATE TEMP VIEW pets AS VALUES (1, 'cat', 4), (1, 'dog', 9), (2, 'cat', NULL), (5, 'eel', 1), (NULL, 'hen', 2) AS t(id, kind, age);
SELECT * FROM pets PIVOT (sum(age) FOR kind IN ('cat', 'dog' AS hound, 'fox'));
SELECT * FROM (SELECT kind, age FROM pets) PIVOT (count(*) AS n, max(age) FOR kind IN ('cat', 'fox'));
SELECT * FROM pets PIVOT (max(kind) FOR id IN (1, NULL));
SELECT * FROM pets PIVOT (min(age) + 1 FOR (id, kind) IN ((1, 'cat'), (5, 'eel') AS e));
SELECT * FROM pets PIVOT (age FOR kind IN ('cat'));
SELECT * FROM pets PIVOT (sum(age) FOR kind IN (id));
SELECT * FROM pets UNPIVOT (n FOR what IN (id, age AS years));
SELECT * FROM owners UNPIVOT INCLUDE NULLS (text FOR what IN (name, area));
SELECT * FROM VALUES (1, 'a', 2.5, NULL) t(a, b, c, d) UNPIVOT ((n, s) FOR pair IN ((a, b), (c, d) AS second));
SELECT * FROM pets UNPIVOT (v FOR what IN (kind, age));
SELECT * FROM (SELECT kind, age FROM pets) PIVOT (sum(age) + (SELECT 1) FOR kind IN ('cat'));
SELECT * FROM VALUES (1, 10), (NULL, 5) AS t(a, b) PIVOT (sum(b) FOR a IN ('x'));
SELECT * FROM VALUES (1, 10), (NULL, 5) AS t(a, b) PIVOT (sum(b) FOR a IN (4294967297));
