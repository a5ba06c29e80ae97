-- Scalar, IN and EXISTS subqueries.
CREATE TEMP VIEW owners AS VALUES (1, 'Ada', 'north'), (2, 'Bo', 'south'), (3, 'Cy', NULL), (NULL, 'Di', 'north') AS t(id, name, area);
CREATE TEMP VIEW pets AS VALUES (1, 'cat', 4), (1, 'dog', 9), (2, 'cat', NULL), (5, 'eel', 1), (NULL, 'hen', 2) AS t(id, kind, age);
SELECT name, (SELECT max(age) FROM pets), (SELECT age FROM pets WHERE false) FROM owners;
SELECT (SELECT age FROM pets);
SELECT (SELECT id, age FROM pets);
SELECT name, (SELECT count(*) FROM pets p WHERE p.id = o.id), (SELECT sum(age) FROM pets p WHERE p.id < o.id) FROM owners o;
SELECT name, (SELECT count(*) FROM pets p WHERE p.id = o.id GROUP BY p.id) AS n FROM owners o;
SELECT name, (SELECT count(*) FROM pets p WHERE p.id = o.id HAVING count(*) < 2) AS n FROM owners o;
SELECT name, (SELECT sum(10 div coalesce(id, 0)) FROM pets p WHERE p.id = o.id) AS n FROM owners o;
SELECT name, (SELECT collect_set(kind) FROM pets p WHERE p.id = o.id AND kind = 'cat') AS kinds FROM owners o;
SELECT name, (SELECT kind FROM pets p WHERE p.id = o.id ORDER BY kind DESC LIMIT 1) AS last FROM owners o;
SELECT name, (SELECT kind FROM pets p WHERE p.id = o.id) FROM owners o;
SELECT (SELECT id + id WHERE area = 'north' AND id > 0) FROM owners;
SELECT name, id IN (SELECT id FROM pets WHERE id > 0), id NOT IN (SELECT id FROM pets WHERE false) FROM owners WHERE id > 0;
SELECT name FROM owners WHERE id NOT IN (SELECT id FROM pets);
SELECT name FROM owners WHERE id NOT IN (SELECT id FROM pets WHERE id IS NOT NULL);
SELECT name FROM owners o WHERE 4 NOT IN (SELECT age FROM pets p WHERE p.id = o.id);
SELECT name FROM owners WHERE (id, 4) NOT IN (SELECT id, age FROM pets);
SELECT name FROM owners WHERE (id, 'cat') IN (SELECT id, kind FROM pets);
SELECT name FROM owners WHERE id IN (SELECT id, kind FROM pets);
SELECT name FROM owners o WHERE EXISTS (SELECT 1 FROM pets p WHERE p.id = o.id AND age > 5) OR area IS NULL;
SELECT name FROM owners o WHERE NOT EXISTS (SELECT 1 FROM pets p WHERE p.id <=> o.id);
SELECT name FROM owners o WHERE EXISTS (SELECT max(age) FROM pets p WHERE p.id = o.id);
SELECT name FROM owners o WHERE EXISTS (SELECT kind FROM pets p WHERE p.id = o.id EXCEPT SELECT 'cat');
SELECT area FROM owners o GROUP BY area HAVING EXISTS (SELECT 1 FROM pets p WHERE p.age = max(o.id));
SELECT name, kind FROM owners o LEFT JOIN pets p ON o.id = p.id AND age IN (SELECT id + 3 FROM owners);
SELECT (SELECT sum(col) FROM explode(xs)) AS total FROM VALUES (array(1, 2)), (array()), (NULL), (array(1, 2)) t(xs);
SELECT (SELECT string(x)) AS text FROM VALUES (0D), (-0D) t(x);
SELECT (SELECT map_keys(m)[0]) AS first FROM VALUES (map('a', 1, 'b', 2)), (map('b', 2, 'a', 1)) t(m);
-- Where the standard has NULL, IN and NOT IN are both false.
SELECT name, id IN (SELECT id FROM pets), id NOT IN (SELECT id FROM pets), (id IN (SELECT id FROM pets)) IS NULL FROM owners;
SELECT name, 4 IN (SELECT avg(age) FROM pets p WHERE p.id = o.id) AS found FROM owners o;
SELECT name, NOT (id IN (SELECT id FROM pets) OR area = 'south') AS neither, NOT id NOT IN (SELECT id FROM pets) AS twice FROM owners;
SELECT name FROM owners WHERE NOT (id IN (SELECT id FROM pets) OR id > 5) OR (id IN (SELECT id FROM pets)) = false;
SELECT name, kind FROM owners o LEFT JOIN pets ON (o.id IN (SELECT id FROM pets)) IS NULL AND age = 1;
SELECT (id, name) IN (SELECT 1, 'Ada'), (o.id + 1, 'Bo', NULL, 1.5, true) IN (SELECT 3, 'Bo', 1, 1.5, true) FROM owners o;
SELECT kind FROM owners LEFT JOIN pets ON (7 IN (SELECT id FROM pets)) IS NULL AND age = 1;
-- Without ANSI mode, a value that is plainly NULL gives NULL.
SET spark.sql.ansi.enabled=false;
SELECT NULL IN (SELECT 1 WHERE false), id + NULL NOT IN (SELECT 1), if(id > 0, NULL, NULL) IN (SELECT 1), id IN (SELECT 1) FROM owners;
SELECT max(id) + NULL IN (SELECT 1) AS found FROM owners;
SET spark.sql.ansi.enabled=true;
SELECT DISTINCT kind FROM pets ORDER BY (SELECT age);
SELECT DISTINCT kind FROM pets ORDER BY age IN (SELECT 1);
SELECT DISTINCT kind FROM pets ORDER BY rank() OVER (ORDER BY age);
SELECT (SELECT rand()) = (SELECT rand()) AS drawn_once, (SELECT rand(1)) = (SELECT rand(1)) AS seeded;

-- Subqueries that differ only in the sign of zero are not the same.
SELECT (SELECT 0.0D) AS plus, (SELECT -0.0D) AS minus;
