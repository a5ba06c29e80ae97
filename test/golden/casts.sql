-- @show
SELECT X'6869' b, array(NULL, 'a') a, map(1, struct(2.0, NULL)) m, INTERVAL 2 HOUR i;
-- Strings to numbers and booleans
SELECT s, try_cast(s AS TINYINT) t, try_cast(s AS BIGINT) b, try_cast(s AS DOUBLE) d, try_cast(s AS FLOAT) f, try_cast(s AS DECIMAL(5,2)) m, try_cast(s AS BOOLEAN) o
FROM VALUES ('1'), (' +12 '), ('-0'), ('128'), ('1.005'), ('.5'), ('5.'), ('1e2'), ('1d'), ('0x1p3'), ('-Inf'), ('nan'), ('+nan'), (''), ('-'), ('Yes'), ('1 2'), ('1e-999999'), ('9223372036854775807'), ('9223372036854775808'), (NULL) t(s);
SELECT CAST('2.5' AS INT);
SELECT CAST('maybe' AS BOOLEAN);
SELECT CAST('1000' AS DECIMAL(3,1));
SELECT CAST('1e50' AS DECIMAL(3,1));
SELECT CAST('0.' || repeat('6', 3000) AS DECIMAL(4,3)) AS long_fraction, try_cast(repeat('6', 3000) AS DECIMAL(4,3)) AS long_whole;
-- Numbers to numbers
SELECT try_cast(d AS INT) i, try_cast(d AS BIGINT) b, try_cast(d AS DECIMAL(12,2)) m, CAST(d AS FLOAT) f, CAST(d AS BOOLEAN) o
FROM VALUES (-0.9D), (2.675D), (2147483647.9D), (2147483648D), (9.223372036854775807E18), (1E19), (double('NaN')), (NULL) t(d);
SELECT CAST(300 AS TINYINT);
SELECT CAST(99.95 AS DECIMAL(3,1));
SELECT CAST(-2.99 AS INT), CAST(true AS DECIMAL(2,1)), CAST(0.1F AS DOUBLE), CAST(0.1F AS DECIMAL(20,15)), CAST(9007199254740993 AS DOUBLE);
-- To strings
SELECT string(d), string(float(d)) FROM VALUES (0.001D), (0.0001D), (9999999D), (1E7), (-0D), (4.9E-324), (123456789012D), (2147483648D), (3614810.25D), (1152921504606846976D) t(d);
SELECT string(array(1.50, NULL)), string(map('k', array('v'))), string(struct(1, NULL, X'6869')), string(0.00000001);
-- Nested types
SELECT CAST(array('1', NULL) AS ARRAY<INT>) a, CAST(map(1, '2') AS MAP<STRING, DOUBLE>) m, CAST(struct(1, '2') AS STRUCT<x: STRING, y: INT>) s;
SELECT try_cast(array('1', 'x') AS ARRAY<INT>) a, try_cast(struct(1, 'x') AS STRUCT<x: INT, y: INT>) s;
SELECT CAST(array(1) AS ARRAY<STRING>);
SELECT CAST(array('1', 'x') AS ARRAY<INT>);
SELECT CAST(struct(1, 2) AS STRUCT<x: INT>);
SELECT CAST('[1]' AS ARRAY<INT>);
SELECT CAST(DATE '2024-01-01' AS INT);
SELECT CAST(1 AS BINARY);
SELECT int('4'), bigint(4.5), decimal(4.5), boolean(0), binary('x'), date('2024-02-29'), smallint(true);
-- @schema
SELECT CAST(1 AS BIGINT) a, CAST('1' AS INT) b, CAST(1.5 AS INT) c, try_cast(1 AS BIGINT) d, try_cast(1L AS INT) e, CAST(1 AS DECIMAL(10,0)) f;

-- The nearest FLOAT, where the nearest DOUBLE is halfway between two
SELECT CAST(CAST(n AS FLOAT) AS DOUBLE) AS f FROM VALUES (9007199791611905), (9007199791611904), (-9007199791611905), (9007200865353727) t(n);
SELECT CAST(CAST(n AS FLOAT) AS DOUBLE) AS f FROM VALUES (1.00000005960464477539062500001), (1.000000059604644775390625), (-1.00000017881393432617187499999), (0.1), (0) t(n);

-- DEL is blank only around an integer or a boolean
SELECT try_cast(s AS DOUBLE) AS a, try_cast(s AS DECIMAL) AS b, try_cast(s AS INT) AS c, try_cast(s AS BOOLEAN) AS d FROM VALUES ('1\u007f'), ('\u001f1') t(s);

-- A hexadecimal number whose power of two alone is out of range
SELECT CAST('0x0.01p1030' AS DOUBLE) AS a, CAST('0x100p-1076' AS DOUBLE) = CAST('0x1p-1068' AS DOUBLE) AS b, CAST('0x1p99999' AS DOUBLE) AS c;

SET spark.sql.ansi.enabled=false;
SELECT s, CAST(s AS INT) i, CAST(s AS DOUBLE) d, CAST(s AS DECIMAL(3,1)) m FROM VALUES ('2.9'), ('-.5'), ('.'), ('1e2'), ('x'), ('3000000000'), ('7') t(s);
SELECT CAST(300 AS TINYINT), CAST(5000000000 AS INT), CAST(1E20 AS INT), CAST(1E20 AS SMALLINT), CAST(-1E30 AS BIGINT), CAST(double('NaN') AS INT);
SELECT hex(CAST(-2S AS BINARY)), string(0.00000001), CAST(123456789012345678901234.5 AS BIGINT);

-- Text is rounded to FLOAT once: the nearest double lies halfway between two floats, and the text does not.
SELECT float('1.00000005960464477539062500001') AS above, float(' 1.000000059604644775390625f ') AS tie, 1.00000017881393432617187499f AS below,
  from_json('{"a":1.00000005960464477539062500001}', 'a FLOAT').a AS json, from_csv('-1.00000005960464477539062500001', 'a FLOAT').a AS csv, float('7.038531e-26') AS short;
