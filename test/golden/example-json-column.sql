-- The job in examples/json-column. test/api/examples.test.mjs holds both of its forms to these answers.
CREATE TEMP VIEW readings USING json OPTIONS (path 'examples/json-column/readings.json');
-- @schema
TABLE readings;
-- @show
SELECT id, get_json_object(payload, '$.device.name') AS name, get_json_object(payload, '$.device.battery') AS battery
FROM readings;
-- @show
SELECT id, json_tuple(payload, 'celsius', 'alerts') AS (celsius, alerts) FROM readings;
-- @show
SELECT DISTINCT key FROM readings LATERAL VIEW explode(json_object_keys(payload)) AS key ORDER BY key;
