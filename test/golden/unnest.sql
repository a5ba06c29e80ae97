-- UNNEST in FROM.
SELECT * FROM UNNEST(array(1, NULL, 3));
SELECT * FROM UNNEST(array(1, 2), array('a')) WITH ORDINALITY;
SELECT t.x, n FROM UNNEST(array('p', 'q')) WITH ORDINALITY AS t(x, n);
SELECT * FROM UNNEST(array(named_struct('a', 1, 'b', 2)));
SELECT * FROM UNNEST(CAST(NULL AS ARRAY<INT>), array(5));
SELECT id, x FROM range(3), LATERAL UNNEST(array_repeat(id, int(id))) t(x);
SELECT id, x FROM range(3) LEFT JOIN LATERAL UNNEST(array_repeat(id, int(id))) t(x) ON true;
SELECT id, x FROM range(3), UNNEST(array(id)) t(x);
-- @schema
SELECT * FROM UNNEST(array(1)) WITH ORDINALITY;
-- @schema
SELECT * FROM UNNEST(array(1), array(2));
SELECT * FROM UNNEST(map('a', 1));
SELECT * FROM UNNEST(NULL);
SELECT * FROM UNNEST(array(1)) t(a, b);
SELECT unnest(array(1));
WITH unnest AS (SELECT 1 AS a) SELECT * FROM unnest;
