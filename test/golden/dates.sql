-- Text that a cast reads as a date or a timestamp, and text that it does not.
SELECT s, try_cast(s AS DATE), try_cast(s AS TIMESTAMP), try_cast(s AS TIMESTAMP_NTZ)
FROM VALUES ('2024'), ('2024-2'), (' 2024-2-29 '), ('2023-02-29'), ('24-02-03'), ('2024-02-03T04'), ('2024-02-03 4:5'),
  ('2024-02-03T04:05:06.7890129Z'), ('2024-02-03 04:05:06+05:30'), ('2024-02-03 04:05:06 Asia/Tokyo'),
  ('2024-02-03 04:05Z'), ('2024-02-03 24:00:00'), ('2024-02-03 04:05:06 Nowhere/City'), ('2024-02-03x'),
  ('2024-03-10 02:30:00'), ('2024-02-03 04:05:06-0330'), (''), (NULL) t(s);
SELECT CAST(CAST(s AS DATE) AS STRING), CAST(CAST(s AS TIMESTAMP) AS STRING), unix_micros(CAST(s AS TIMESTAMP))
FROM VALUES ('-0044-03-15'), ('1582-10-10'), ('1850-01-01 00:00:01'), ('+12024-07-01 10:00:00.5'), ('0000-02-29') t(s);
SELECT CAST(s AS DATE) FROM VALUES ('2024-01-01'), ('soon') t(s);
SELECT DATE '2024-13-01';
SELECT CAST('epoch' AS DATE), TIMESTAMP 'epoch', CAST('today' AS DATE) = current_date(), DATE 'tomorrow' > 'yesterday' AS later;
SELECT CAST(TIMESTAMP '1969-12-31 15:59:59.5' AS BIGINT), CAST(-0.5 AS TIMESTAMP), CAST(1.25D AS TIMESTAMP),
  CAST(TIMESTAMP '2024-01-01 00:00:00.125' AS DECIMAL(12, 2));
SELECT CAST(TIMESTAMP '2100-01-01' AS INT);

-- Fields
SELECT d, year(d), quarter(d), month(d), day(d), dayofyear(d), dayofweek(d), weekday(d), weekofyear(d),
  extract(YEAROFWEEK FROM d), date_part('dow_iso', d), monthname(d), dayname(d), last_day(d)
FROM VALUES (DATE '2021-01-03'), (DATE '2024-12-30'), (DATE '1900-02-10'), (DATE '2000-02-29'), (NULL) t(d);
SELECT hour(s), minute(s), second(s), extract(SECOND FROM s), datepart('min', s)
FROM VALUES ('1969-07-20T20:17:40.5Z'), ('2024-11-03T09:30:00Z') t(s);
SELECT extract(CENTURY FROM DATE '2024-01-01');
SELECT date_part(CAST(NULL AS STRING), DATE '2024-01-01');

-- Rounding down
SELECT u, date_trunc(u, TIMESTAMP '2024-11-03 13:14:15.678912'), trunc(DATE '2024-11-03', u)
FROM VALUES ('year'), ('QUARTER'), ('mon'), ('week'), ('dd'), ('hour'), ('minute'), ('second'), ('millisecond'),
  ('microsecond'), ('fortnight') t(u);
SELECT unix_seconds(date_trunc('hour', s)) FROM VALUES ('2024-11-03T08:30:00Z'), ('2024-11-03T09:30:00Z') t(s);
SELECT t, time_bucket(INTERVAL 7 HOURS, t), time_bucket(INTERVAL 36 HOURS, t),
  time_bucket(INTERVAL 2 MONTHS, t, TIMESTAMP '2024-01-31 02:30:00')
FROM VALUES (TIMESTAMP '2024-03-10 12:00:00'), (TIMESTAMP '2024-11-03 23:30:00'), (TIMESTAMP '1960-07-01 00:30:00') t(t);
SELECT time_bucket(INTERVAL -1 DAY, TIMESTAMP '2024-01-01');
SELECT window.start, window.end, count(*)
FROM VALUES ('2024-01-01 10:04:00'), ('2024-01-01 10:11:00'), ('2024-01-01 10:12:00'), (NULL) t(s)
GROUP BY window(s, '10 minutes', '10 minutes', '2 minutes') HAVING window.end > '2024' ORDER BY window.start DESC;
SELECT window(s, '1 hour'), count(*) FROM VALUES ('2024-01-01 10:04:00') t(s) GROUP BY window(s, '1 hour');
SELECT window(t, '1 day'), window_time(window(t, '1 day')) FROM VALUES (TIMESTAMP '1969-12-31 10:00:00') t(t);

-- Steps and distances
SELECT date_add(d, 30), date_sub(d, 1Y), add_months(d, -11), next_day(d, 'we'), datediff(d, '2024-01-01'), d + 1, d - 1,
  d - DATE '2024-01-01', months_between(d, '2023-11-30'), months_between(d, '2023-11-05 06:00:00', false)
FROM VALUES (DATE '2024-01-31'), (DATE '2024-03-13') t(d);
SELECT date_add(DATE '2024-01-01', 1L);
SELECT next_day(DATE '2024-01-01', 'someday');
SELECT timestampadd(HOUR, 24, t), timestampadd(DAY, 1, t), dateadd(QUARTER, -1, t), t + INTERVAL 24 HOURS,
  t + INTERVAL 23 HOURS, t + make_interval(0, 1, 0, 1, 1)
FROM VALUES (TIMESTAMP '2024-03-09 12:00:00'), (TIMESTAMP '2024-05-31 01:00:00') t(t);
SELECT timestampdiff(MONTH, a, b), timestampdiff(MONTH, b, a), datediff(WEEK, a, b), timestampdiff(HOUR, a, b), b - a
FROM VALUES (TIMESTAMP '2024-01-31 12:00:00', TIMESTAMP '2024-03-31 11:59:59'),
  (TIMESTAMP '2024-01-31 12:00:00', TIMESTAMP '2024-03-31 12:00:00') t(a, b);
SELECT timestampadd(YEAR, 500000, TIMESTAMP '2024-01-01');
SELECT add_months(DATE '2024-01-01', 2000000000);

-- Counts since 1970, and zones
SELECT unix_seconds(t), unix_millis(t), unix_micros(t), unix_timestamp(t), unix_date(DATE(t))
FROM VALUES (timestamp_micros(-1)), (timestamp_millis(1700000000123)), (timestamp_seconds(9999999999.000001)) t(t);
SELECT z, from_utc_timestamp('2024-03-31 01:30:00', z), to_utc_timestamp('2024-03-31 02:30:00', z),
  convert_timezone('UTC', z, '2524-07-01 00:00:00')
FROM VALUES ('Europe/Oslo'), ('Australia/Lord_Howe'), ('+5:45'), ('GMT-3'), ('JST'), ('EST'), ('Z') t(z);
SELECT from_utc_timestamp('2024-01-01', 'europe/oslo');
SELECT current_timezone(), now() = current_timestamp(), CAST(localtimestamp() AS DATE) = curdate();

-- From fields
SELECT make_date(2024, 2, 29), make_timestamp(2024, 12, 31, 23, 59, 60), make_timestamp(2024, 1, 2, 3, 4, 5.5, 'UTC'),
  make_timestamp_ntz(2024, 3, 10, 2, 30, 0), try_make_timestamp(2023, 2, 29, 0, 0, 0), make_timestamp(DATE '2024-01-02');
SELECT make_date(2023, 2, 29);
SELECT make_timestamp(999999999, 1, 1, 0, 0, 0);
SELECT make_timestamp(2024, 1, 1, 0, 0, 60.5);

SELECT a, b, timestampdiff(MONTH, a, b), timestampdiff(YEAR, a, b)
FROM VALUES ('2024-01-31 10:00', '2024-03-01 09:00'), ('2024-01-31 10:00', '2024-03-01 10:00'),
  ('2024-03-31 10:00', '2024-02-29 11:00'), ('2024-02-29 11:00', '2023-02-28 12:00') t(a, b);
SELECT to_timestamp_ntz(DATE '2024-01-01', 'yyyy'), to_timestamp_ntz(DATE '2024-01-01');
SET spark.sql.ansi.enabled=false;
SELECT make_date(2023, 2, 29), make_timestamp(2024, 1, 1, 25, 0, 0), next_day(DATE '2024-01-01', 'someday'),
  to_date('soon'), to_timestamp('soon', 'yyyy'), CAST(DATE '2024-01-01' AS INT), CAST(TIMESTAMP '2100-01-01' AS INT),
  date_add('2024-01-01', '2');
SELECT year(s), to_timestamp(s) FROM VALUES ('2024-01-01'), ('soon'), (NULL), ('2999-01-01') t(s);
SELECT date_add('2024-01-01', 'two');
SELECT DATE '2024-01-05' - '2024-01-01';
