-- Every mention of a common table sees the same rows, also where they are random.
WITH c AS (SELECT uuid() u FROM range(1000)) SELECT count(*) FROM c a JOIN c b USING (u);
WITH c AS (SELECT rand() r FROM range(1000)) SELECT count(*) FROM c a JOIN c b USING (r);
WITH c AS (SELECT uuid() u FROM range(100)) SELECT count(*), count(DISTINCT u) FROM (SELECT * FROM c UNION ALL SELECT * FROM c);
WITH c AS (SELECT uuid() u FROM range(100)) SELECT count(*) FROM c WHERE u IN (SELECT u FROM c);
WITH c AS (SELECT uuid() u FROM range(100)) SELECT count(*) FROM c a WHERE EXISTS (SELECT 1 FROM c b WHERE b.u = a.u);
WITH c AS (SELECT uuid() u) SELECT (SELECT u FROM c) = (SELECT max(u) FROM c) AS same;
WITH c AS (SELECT id, uuid() u FROM range(100)) SELECT count(*) FROM c a JOIN c b USING (u) WHERE a.id > 49;
WITH c AS (SELECT id, uuid() u FROM range(100)) SELECT count(*) FROM (SELECT * FROM c WHERE id < 60) a JOIN (SELECT * FROM c WHERE id >= 40) b USING (u);
WITH c AS (SELECT id FROM range(1000) ORDER BY rand() LIMIT 10) SELECT count(*) FROM c a JOIN c b USING (id);
WITH c AS (SELECT shuffle(sequence(1, 20)) s FROM range(10)) SELECT count(*) FROM c a JOIN c b USING (s);

-- By way of another common table.
WITH c AS (SELECT uuid() u FROM range(100)), d AS (SELECT u FROM c) SELECT count(*) FROM d a JOIN d b USING (u);
WITH c AS (SELECT uuid() u FROM range(100)), d AS (SELECT u FROM c) SELECT count(*) FROM c JOIN d USING (u);
WITH d AS (WITH c AS (SELECT uuid() u FROM range(100)) SELECT a.u FROM c a JOIN c b USING (u)) SELECT count(*) FROM d a JOIN d b USING (u);
SELECT (WITH c AS (SELECT uuid() u FROM range(100)) SELECT count(*) FROM c a JOIN c b USING (u)) AS n;
CREATE TEMP VIEW pairs AS WITH c AS (SELECT uuid() u FROM range(100)) SELECT a.u FROM c a JOIN c b USING (u);
SELECT count(*) FROM pairs;

-- A view is no common table: each mention draws its own values.
CREATE TEMP VIEW drawn AS SELECT uuid() u FROM range(100);
SELECT count(*) FROM drawn a JOIN drawn b USING (u);
WITH c AS (SELECT * FROM drawn) SELECT count(*) FROM c a JOIN c b USING (u);

-- In a recursion.
WITH RECURSIVE r(n, u) AS (SELECT 1, uuid() UNION ALL SELECT n + 1, u FROM r WHERE n < 5) SELECT count(*) FROM r a JOIN r b USING (u);

-- Mentions that read different columns and fields.
WITH c AS (SELECT id % 3 k, max(named_struct('a', id, 'b', -id)) s, count(*) n FROM range(9) GROUP BY 1) SELECT x.s.a, y.s.b, y.n FROM c x JOIN c y ON x.k = y.k + 1;
WITH c AS (SELECT id % 3 k, sum(id) total FROM range(9) GROUP BY 1) SELECT k FROM c WHERE total = (SELECT max(total) FROM c);
WITH c AS (SELECT id % 3 k, sum(id) total FROM range(9) GROUP BY 1) SELECT k, (SELECT count(*) FROM c b WHERE b.total < a.total) AS below FROM c a;

-- One that reads the enclosing query.
SELECT id, (WITH c AS (SELECT sum(x.id) s FROM range(5) x WHERE x.id < o.id) SELECT max(a.s + b.s) FROM c a, c b) AS n FROM range(4) o;
