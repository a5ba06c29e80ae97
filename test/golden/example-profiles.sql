-- The job in examples/profiles. test/api/examples.test.mjs holds both of its forms to these answers.
CREATE TEMP VIEW sample USING json OPTIONS (path 'examples/profiles/sample.json');
-- @schema
TABLE sample;
-- @show
SELECT profile.* FROM sample;
