-- The Jaro-Winkler similarity.
SELECT a, b, jaro_winkler_similarity(a, b) FROM VALUES ('MARTHA', 'MARHTA'), ('kitten', 'sitting'), ('', ''), ('', 'a'), ('a', 'a'), ('ab', 'ba'), ('abcdxxxxxxxxxx', 'abcdyyyyyyyyyy'), ('😀é😀x', '😀éx'), ('DIXON', 'DICKSONX'), ('abcdef', 'abcefd'), ('abcxyz', 'bcaxyz'), ('prefixed', 'prefixes'), ('a', 'A'), ('abcdxxxxxxxxxxxx', 'abcdyyyyyyyyyyyy'), ('abxxxx', 'abyyyy'), (NULL, 'a') AS t(a, b);
SELECT jaro_winkler_similarity(123, 124);
