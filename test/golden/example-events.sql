-- The job in examples/events. test/api/examples.test.mjs holds both of its forms to these answers.
CREATE TEMP VIEW events USING json OPTIONS (path 'examples/events/events.json');
-- @schema
TABLE events;
-- @show
SELECT count(*) FROM events;
-- @show
SELECT event, properties.`$os`, properties.`$current_url`, properties.elements.`attr__aria-label` FROM events;
