-- The job in examples/rates. test/api/examples.test.mjs holds both of its forms to these answers.
CREATE TEMP VIEW rates USING json OPTIONS (path 'examples/rates/rates.json', multiLine 'true');
-- @schema
TABLE rates;
-- @show
SELECT base, quote.currency, quote.rate FROM (SELECT base, explode(array(response.*)) AS quote FROM rates);
-- @show
SELECT
  response.`0`.currency AS `0.currency`, response.`0`.rate AS `0.rate`,
  response.`1`.currency AS `1.currency`, response.`1`.rate AS `1.rate`,
  response.`2`.currency AS `2.currency`, response.`2`.rate AS `2.rate`
FROM rates;
