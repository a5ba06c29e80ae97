-- The steps of a cumulative counter.
CREATE TEMP VIEW readings AS SELECT t, n, timestamp_seconds(s) AS since FROM VALUES (1, 10, 0), (2, 15, 0), (3, NULL, 9), (4, 15, 0), (5, 3, 0), (6, 8, 5), (7, 9, NULL), (8, 20, 7), (9, 22, 7) AS r(t, n, s);
SELECT t, counter_diff(n) OVER (ORDER BY t), counter_diff(n, since) OVER (ORDER BY t) FROM readings;
SELECT t, counter_diff(n * 1.5) OVER w a, counter_diff(n / 3) OVER w b, counter_diff(tinyint(n)) OVER w c, counter_diff(float(n / 3)) OVER w d, counter_diff(CAST(n AS DECIMAL(38, 20))) OVER w e, counter_diff(bigint(n) + 9007199254740993) OVER w f FROM readings WINDOW w AS (PARTITION BY t % 2 ORDER BY t);
SELECT t, counter_diff(string(n)) OVER (ORDER BY t) a FROM readings;
SELECT t, counter_diff(value => n, start_time => CAST(since AS TIMESTAMP_NTZ)) OVER (ORDER BY t) a FROM readings;
SELECT t, counter_diff(n, date(since)) OVER (ORDER BY t) a FROM readings;
SELECT t, counter_diff(double(x)) OVER (ORDER BY t) a FROM VALUES (1, '1'), (2, 'NaN'), (3, '2'), (4, 'Infinity'), (5, 'Infinity') AS r(t, x);
SELECT counter_diff(-n) OVER (ORDER BY t) FROM readings;
SELECT counter_diff(n, since) OVER (ORDER BY t DESC) FROM readings;
SELECT counter_diff(n, t) OVER (ORDER BY t) FROM readings;
SELECT counter_diff(n) OVER () FROM readings;
SELECT counter_diff(n) OVER (ORDER BY t ROWS 1 PRECEDING) FROM readings;
SELECT counter_diff(n) FROM readings;
