-- @extension
-- The plan that each rule of the optimizer leaves. The rules are on here, whatever the session started with.
SET jsql.optimizer.enabled=true;
CREATE TEMP VIEW trips AS SELECT * FROM 'test/golden/data/trips.jsonl';
-- fold-constants
EXPLAIN SELECT id + 2 * 3, if(id > 9, 1 / 0, 0) FROM range(5) WHERE id > 1 AND 1 < 2;
-- order-joins
EXPLAIN SELECT a.id FROM range(2) a, range(3) b, range(4) c WHERE a.id = c.id AND b.id = c.id;
-- push-filters
EXPLAIN SELECT * FROM range(2) a LEFT JOIN range(3) b ON a.id = b.id AND b.id > 0 WHERE a.id < 9 AND b.id IS NULL;
-- skip-empty-inputs
EXPLAIN SELECT count(*) FROM trips a JOIN trips b ON 1 = 2;
-- limit-ranks
EXPLAIN SELECT id FROM range(9) QUALIFY row_number() OVER (PARTITION BY id % 2 ORDER BY id) <= 2;
-- group-distinct-values
EXPLAIN SELECT count(DISTINCT id % 3) FROM range(9);
-- merge-projects
EXPLAIN SELECT b + 1 FROM (SELECT a * 2 AS b FROM (SELECT id AS a FROM range(9)));
-- push-limits
EXPLAIN SELECT id FROM range(9) ORDER BY id DESC LIMIT 2 OFFSET 1;
-- push-into-scans and prune-columns
EXPLAIN SELECT rider.home.city FROM trips WHERE id > 1;
-- stream-explodes
EXPLAIN SELECT id, leg.km FROM trips LATERAL VIEW explode(legs) AS leg;
-- costs: the smaller side is the build side.
EXPLAIN SELECT * FROM range(2) small JOIN range(1000000) large USING (id);
-- A correlated subquery runs as joins.
EXPLAIN SELECT id FROM range(9) a WHERE EXISTS (SELECT 1 FROM range(3) b WHERE b.id = a.id);
