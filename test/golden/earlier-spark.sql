-- @extension
-- What Spark 4.2 runs and Spark 4.3 refuses, or reads as something else.
-- @local Spark 4.3 refuses it
SELECT ceil(x), floor(-x) FROM VALUES (1E300), (double('Infinity')) AS t(x);
CREATE TEMPORARY FUNCTION unnest(n INT) RETURNS TABLE (twice INT) RETURN SELECT 2 * n;
CREATE TEMPORARY FUNCTION json_table(n INT) RETURNS TABLE (thrice INT) RETURN SELECT 3 * n;
-- @local Spark 4.3 reads these names as its own syntax
SELECT * FROM unnest(2), json_table(2);
