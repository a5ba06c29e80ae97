-- What a name means in each clause, and what a column is called.
CREATE TEMP VIEW owners AS VALUES (1, 'Ada', 'north'), (2, 'Bo', 'south'), (3, 'Cy', NULL), (NULL, 'Di', 'north') AS t(id, name, area);
CREATE TEMP VIEW pets AS VALUES (1, 'cat', 4), (1, 'dog', 9), (2, 'cat', NULL), (5, 'eel', 1), (NULL, 'hen', 2) AS t(id, kind, age);
SELECT OWNERS.Name, `area` FROM owners WHERE ID = 1;
SELECT age + 1 AS a, a * 2 AS b, b + a FROM pets;
SELECT -age AS age, age AS same FROM pets WHERE age > 2 ORDER BY age;
SELECT m.k, k, upper('a'), `upper(a)` FROM VALUES (map('k', 1)) t(m);
SELECT CAST(n AS STRING), CAST(s.f AS STRING), string(s.f), try_cast(s.f AS BIGINT), (s).f, s['f'] FROM VALUES (1, named_struct('f', 2)) t(n, s);
SELECT id FROM (SELECT *, id FROM owners);
SELECT x FROM (SELECT id AS x, id AS x FROM owners);
SELECT * EXCEPT (id, s.b) FROM (SELECT id, name, named_struct('a', id, 'b', area) AS s FROM owners);
SELECT owners.id FROM owners o;
SELECT x FROM (SELECT 1 AS id) t(x, y);
SELECT * FROM VALUES (1) t(x, y);
SELECT * FROM VALUES (rand()) t(x);
SELECT * FROM owners, LATERAL (VALUES (id));
-- ORDER BY
SELECT name FROM owners ORDER BY area DESC NULLS FIRST, id;
SELECT kind, age FROM pets ORDER BY ALL DESC LIMIT 2 OFFSET 1;
SELECT kind, age FROM pets ORDER BY 3;
SELECT DISTINCT kind FROM pets ORDER BY age;
SELECT kind FROM pets GROUP BY kind ORDER BY max(age) DESC;
SELECT kind, count(*) FROM pets GROUP BY kind HAVING count(*) > 0 ORDER BY max(age);
SELECT count(*) FROM pets GROUP BY kind HAVING max(age) > 1 ORDER BY kind;
SELECT kind FROM pets GROUP BY kind HAVING count(*) > 0 ORDER BY max(age);
SELECT kind, rank() OVER (ORDER BY kind) FROM pets GROUP BY kind ORDER BY count(*);
SELECT count(*) FROM owners NATURAL JOIN pets GROUP BY name ORDER BY id;
-- Of an item and an input column with one name, the one that has the part
SELECT 'x' AS v FROM VALUES (array(2)), (array(1)) t(v) GROUP BY v ORDER BY v[0];
SELECT named_struct('f', v) AS v FROM VALUES (1), (2) t(v) GROUP BY v HAVING v.f > 1;
-- A NULL argument ends a call before the next argument can fail.
SELECT a + b / c FROM VALUES (NULL, 1, 0), (1, 1, 1) t(a, b, c);
SELECT b / c + a FROM VALUES (NULL, 1, 0), (1, 1, 1) t(a, b, c);
SELECT * EXCEPT (id) FROM (SELECT id, id, 7 AS b FROM range(1));
SELECT * EXCEPT (s.a) FROM (SELECT s, s FROM (SELECT struct(1 AS a, 2 AS b) AS s));
SELECT * EXCEPT (x.id) FROM range(1) x, (SELECT id, id FROM range(5, 6)) y;
SELECT * EXCEPT (y.id) FROM range(1) x, (SELECT id, id FROM range(5, 6)) y;
