CREATE TEMPORARY VIEW texts AS SELECT * FROM VALUES (1, 'plain Text'), (2, 'naïve 😀 Straße'), (3, ''), (4, NULL) AS t(id, s);
-- Positions and lengths count code points.
SELECT id, length(s), octet_length(s), bit_length(s), upper(s), lower(s), initcap(s), ascii(s) FROM texts;
SELECT id, substring(s, 7, 2), substr(s, -8), substring(s, -12, 4), substring(s FROM 0 FOR 2), left(s, 7), right(s, 8), right(s, -1) FROM texts;
SELECT id, instr(s, 'S'), locate('a', s, 4), position('t' IN s), locate('', s, 3), locate('a', s, 0), locate('a', s, NULL) FROM texts;
SELECT id, lpad(s, 12, '😀.'), rpad(s, 16, 'ab'), lpad(s, 3), rpad(s, 20, ''), lpad(s, -1, 'x') FROM texts;
SELECT id, overlay(s PLACING '#' FROM 7), overlay(s, '##', 2, 0), translate(s, 'a😀ea', '4*'), replace(s, 'a'), replace(s, '', 'x') FROM texts;
SELECT id, contains(s, '😀'), startswith(s, 'pl'), endswith(s, ''), s || '!' || id, concat_ws('-', s, array(s, NULL), id) FROM texts;
SELECT trim('  a\t '), ltrim('😀x', '😀x😁😀'), trim(TRAILING '😀' FROM '😀a😀'), trim('ab' FROM 'abcba'), btrim('..a.', '.');
SELECT substring_index('a::b:::c', '::', 2), substring_index('a::b:::c', '::', -2), substring_index('a', '', 1), substring_index('a.b', '.', 9);
SELECT split_part('a|b|c', '|', -1), split_part('a|b', '|', 3), split_part('a|b', '', 1), find_in_set('', 'a,,b'), find_in_set('a,', 'a,,b');
SELECT split_part('a|b', '|', 0);
SELECT ascii(chr(300)), chr(-5), space(-1), repeat('é', 2), quote("it's"), randstr(8, 11);
SELECT randstr(-2, 1);
-- Binary values count bytes.
SELECT hex(substring(X'00FF80', -2)), hex(left(X'C3A9', 1)), hex(lpad(X'FF', 3)), hex(rpad(X'FF', 4, X'8081')), hex(overlay(X'010203', X'FF', 2));
SELECT length(X'C3A9'), contains(X'C3A9', X'A9'), endswith(X'C3A9', X'C3'), hex(X'FF' || X'00'), X'41' || 'b';
SELECT overlay('abc', X'41', 1);
SELECT concat(array(1), array(2.5, NULL)), concat(array(array(1)), array(array(2), array())), concat(), concat(NULL, 'a');
SELECT concat(array(1), 2);
SELECT elt(2, 'a', 7, NULL), elt(NULL, 'a'), elt(1, X'41', X'42');
SELECT elt(3, 'a', 'b');
SELECT soundex('Pfister'), soundex('Ashcroft'), soundex('lee'), soundex('42'), levenshtein('😀ab', 'abc'), levenshtein('', 'ab'), levenshtein('flaw', 'lawn', 1);
SELECT luhn_check('18'), luhn_check('19'), luhn_check(''), mask('Zoë 42!'), mask('Zoë 42!', NULL, '-', digitChar => '#', otherChar => '_');
SELECT mask('a', 'too long');
SELECT sentences('It costs 3.50, doesn\'t it? Yes. a well-known fact... "Good." Bye'), sentences(''), sentences(NULL);
-- @schema
SELECT split('a', 'b'), concat_ws(',', NULL), elt(1, 'a'), concat(array(1), array(NULL)), hash(NULL), length('a'), format_string('%s', NULL);
SELECT hex(initcap('İZMİR')), initcap('ŉa ᾳb ᾈa ᾲ ᾷ Ǆa ẞa ᲐᲐ ΑΣ 𐐨𐐀');
SELECT overlay('abc', 'x', 2, 2147483647), overlay('abc', 'x', 2147483647), hex(overlay(X'010203', X'FF', 2, 2147483647));
SET spark.sql.ansi.enabled=false;
SELECT elt(3, 'a', 'b'), left('abc', 'x');
