SELECT a, b, a = b, a != b, a < b, a <= b, a > b, a >= b, a <=> b
FROM VALUES (1D, 2D), (0D, -0D), (double('NaN'), double('NaN')), (double('NaN'), double('Inf')), (1D, double('NaN')), (NULL, 1D), (NULL, NULL) t(a, b);
SELECT a, b, a = b, a < b, a >= b, equal_null(a, b), a IN ('é', '', NULL), a NOT IN ('ab', b)
FROM VALUES ('ab', 'abc'), ('é', 'z'), ('😀', 'Ａ'), ('', ''), (NULL, 'a') t(a, b);
SELECT n, n > 1.5, n >= 1.5, 1.5 > n, n <= -0.5, n = 2.0, n IN (1, 9007199254740993), n < 9007199254740993 FROM VALUES (-1L), (1L), (2L), (9007199254740992L), (9007199254740993L), (NULL) t(n);
SELECT array(1, NULL) = array(1, NULL), array(1) < array(1, 0), array(NULL, 2) < array(1, 1), struct(1, 'b') > struct(1L, 'a'), named_struct('a', 1) = named_struct('b', 1);
SELECT X'00FF' < X'01', false < true, 1.10 = 1.1, 1 == 1, DATE '2024-01-02' > '2024-01-01', (1, 2) IN ((1, 3), (1, 2));
SELECT map(1, 1) = map(1, 1);
SELECT array(1) = array(1.5);
SELECT 1 IN (true);
SELECT 2 IN (1, 2, 'x') AS found, 2 IN (1, NULL) AS unknown, 2 NOT IN (1, 3, 4) AS absent;
SELECT x, x BETWEEN 1 AND 3, x + 1 BETWEEN 2 AND 3, abs(x) BETWEEN 2 AND NULL, x NOT BETWEEN 0.5 AND 1.5 FROM VALUES (0), (1), (3), (NULL) t(x);
SELECT count(*) FROM range(0, 200, 1, 1) WHERE rand(3) BETWEEN 0.25 AND 0.5;
SELECT a, b, a AND b, a OR b, NOT a, a IS NULL, isnotnull(b) FROM VALUES (true), (false), (NULL) l(a), VALUES (true), (false), (NULL) r(b);
SELECT isnan(NULL), isnan('NaN'), isnan(1), 'true' AND true, !false;
SELECT 1 AND true;

-- A column against a constant, over enough rows for the loops that take four at a time.
SELECT x, x < 2D, x <= 2D, x > 2D, x >= 2D, 2D < x, x < double('NaN'), double('NaN') <= x
FROM VALUES (1D), (double('NaN')), (2D), (NULL), (3D), (double('-Infinity')), (double('NaN')) t(x);
