-- @extension
SELECT 1 AS a, 'x' AS b UNION ALL BY NAME SELECT 'y' AS B, 2.5 AS c;
SELECT 1 AS a, NULL AS b UNION BY NAME SELECT 1 AS a UNION DISTINCT BY NAME SELECT 2L AS a, true AS b;
SELECT 2 AS a UNION ALL BY NAME SELECT 1 AS b, 1 AS a ORDER BY a;
SELECT 1 AS a |> UNION ALL BY NAME (SELECT 2 AS b) |> WHERE a IS NULL;

-- Nested fields are matched by name too, and a NULL struct stays NULL.
SELECT named_struct('p', 1, 'q', 'x') AS s
UNION ALL BY NAME SELECT named_struct('r', array(1), 'p', 2) AS s
UNION ALL BY NAME SELECT CAST(NULL AS STRUCT<z: INT>) AS s;
SELECT array(named_struct('p', 1), NULL) AS l UNION ALL BY NAME SELECT array(named_struct('q', 2)) AS l;
SELECT map('k', named_struct('p', 1)) AS m UNION ALL BY NAME SELECT map('k', named_struct('q', 2)) AS m;

SELECT 1 AS a UNION ALL BY NAME SELECT array(1) AS a;
SELECT 1 AS a, 2 AS a UNION ALL BY NAME SELECT 3 AS a;
SELECT 1 AS a EXCEPT BY NAME SELECT 1 AS a;
