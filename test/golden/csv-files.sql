-- Spark's reader of CSV files.
SELECT * FROM csv.`test/golden/data/csv/shop.csv`;
CREATE TEMP VIEW v1 USING csv OPTIONS (path 'test/golden/data/csv/shop.csv', header true);
SELECT * FROM v1;
CREATE TEMP VIEW v2 USING csv OPTIONS (path 'test/golden/data/csv/shop.csv', header true, inferSchema true);
SELECT * FROM v2;
CREATE TEMP VIEW v3 USING csv OPTIONS (path 'test/golden/data/csv/shop.csv', header true, escape '"', nullValue 'x', emptyValue 'none');
SELECT * FROM v3;
CREATE TEMP VIEW v4 USING csv OPTIONS (path 'test/golden/data/csv/shop.csv', header true, mode 'DROPMALFORMED');
SELECT * FROM v4;
CREATE TEMP VIEW v6 (id INT, a STRING, b STRING, c STRING, price DECIMAL(5, 2), _corrupt_record STRING) USING csv OPTIONS (path 'test/golden/data/csv/shop.csv', header true);
SELECT * FROM v6;
-- Types.
CREATE TEMP VIEW v9 USING csv OPTIONS (path 'test/golden/data/csv/types.csv', header true, inferSchema true);
SELECT * EXCEPT (clock), typeof(clock), hour(clock) FROM v9;
CREATE TEMP VIEW v10 USING csv OPTIONS (path 'test/golden/data/csv/types.csv', header true, inferSchema true, preferDate false, ignoreLeadingWhiteSpace true, ignoreTrailingWhiteSpace true);
SELECT * EXCEPT (clock), typeof(clock), hour(clock) FROM v10;
CREATE TEMP VIEW v11 (i TINYINT, l INT, big FLOAT, d DOUBLE, b BOOLEAN, day TIMESTAMP, at TIMESTAMP_NTZ) USING csv OPTIONS (path 'test/golden/data/csv/types.csv', header true);
SELECT * FROM v11;
-- Line breaks in quotes.
CREATE TEMP VIEW v13 USING csv OPTIONS (path 'test/golden/data/csv/breaks.csv', header true);
SELECT to_json(struct(*)) AS row FROM v13;
CREATE TEMP VIEW v14 USING csv OPTIONS (path 'test/golden/data/csv/breaks.csv', header true, multiLine true);
SELECT to_json(struct(*)) AS row FROM v14;
CREATE TEMP VIEW v15 USING csv OPTIONS (path 'test/golden/data/csv/breaks.csv', header true, multiLine true, escape '"');
SELECT to_json(struct(*)) AS row FROM v15;
-- Other dialects.
CREATE TEMP VIEW v16 USING csv OPTIONS (path 'test/golden/data/csv/piped.csv', header true, sep '|', quote "'", comment '~', nullValue '--', inferSchema true);
SELECT * FROM v16;
CREATE TEMP VIEW v17 (day DATE, n INT, who STRING) USING csv OPTIONS (path 'test/golden/data/csv/piped.csv', header true, sep '|', quote '', comment '~', dateFormat 'dd/MM/yyyy');
SELECT * FROM v17;
CREATE TEMP VIEW v18 USING csv OPTIONS (path 'test/golden/data/csv/piped.csv', sep '|', lineSep '~');
SELECT to_json(struct(*)) AS row FROM v18;
CREATE TEMP VIEW v19 USING csv OPTIONS (path 'test/golden/data/csv/latin1.csv', header true);
SELECT * FROM v19;
CREATE TEMP VIEW v20 USING csv OPTIONS (path 'test/golden/data/csv/latin1.csv', header true, encoding 'ISO-8859-1');
SELECT * FROM v20;
-- Several files go by position, under the header of the largest.
CREATE TEMP VIEW v21 USING csv OPTIONS (path 'test/golden/data/csv/parts', header true);
SELECT * FROM v21;
CREATE TEMP VIEW v22 (x INT, y DOUBLE) USING csv OPTIONS (path 'test/golden/data/csv/parts', header true);
SELECT * FROM v22;
CREATE TEMP VIEW v23 (a INT) USING csv OPTIONS (path 'test/golden/data/csv/empty.csv', header true);
SELECT * FROM v23;
