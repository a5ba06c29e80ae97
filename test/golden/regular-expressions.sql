SELECT p, regexp_replace('Aab é1 b.c-]', p, '<$0>') AS marked FROM VALUES
  (r'a*+a'), (r'[Aa]++b'), (r'(?>a|ab)b'), (r'(?i)a'), (r'(?i:a)a'), (r'(?i)É'), (r'(?iu)É'), (r'\p{Lu}'), (r'\p{Alpha}+'), (r'\p{IsAlphabetic}+'),
  (r'\P{L}'), (r'\p{Punct}'), (r'\p{IsLatin}+'), (r'\p{InLatin-1Supplement}'), (r'(?U)\w+'), (r'\w+'), (r'\Qb.c\E'), (r'[a-z&&[^ab]]'), (r'[^a-c[A ]]'),
  (r'[]-]'), (r'\A.'), (r'.\z'), (r'\h'), (r'\b'), (r'(?x) a b # comment'), (r'(?<=a)b'), (r'(?i)(a)\1'), (r'(?<x>a)b|\k<x>'), (r'\x41|\u00e9|\061'), (r'(x)?b\1'), ('') AS t(p);
SELECT p, translate(regexp_replace('a\r\nb\n', p, '<$0>'), '\r\n', 'RN') AS marked FROM VALUES
  ('$'), (r'\Z'), ('(?m)$'), ('(?m)^'), ('(?md)$'), ('.'), ('(?s).'), (r'\R'), (r'\v') AS t(p);
SELECT regexp_replace('ab', '(?<x>a)(b)', '$2$' || r'{x}$12\$\\') AS groups, regexp_replace('😀abc', '^.', '-', 2), regexp_replace('ab', '(x)?b', '[$1]');
SELECT regexp_replace('ab', 'b', '$1');
SELECT regexp_replace('ab', 'b', 'x', 0);
SELECT regexp_extract('k=v', '(.)=(.)', 2), regexp_extract('k', '(x)', 7), regexp_extract('aab', '(?>(a+))(b)', 2), regexp_extract_all('a1b', '([0-9])?');
SELECT regexp_extract('k', 'k');
SELECT regexp_count('aaa', 'a*'), regexp_instr('😀ab', 'b'), regexp_substr('ab', 'x*'), 'ab' RLIKE '^a', regexp_like(NULL, 'a');
SELECT split('a,b,,', ','), split('a.b', r'\.'), split('a1b22c', '[0-9]+', 2), split('a😀b', ''), split('abc', '', 2), split('aBc', '(?=[aB])'), split('', ',');
SELECT 'a' RLIKE '(a';
SELECT 'a' RLIKE '*a';
SELECT 'a' RLIKE 'a{x}';
SELECT 'a' RLIKE r'\p{Nothing}';
SELECT 'a' RLIKE '[b-a]';
SELECT regexp_replace('éÉ', '(?iU)(?-u)é', 'x'), regexp_replace('éÉ', '(?iu)(?-U)é', 'x'), regexp_replace('éÉ', '(?iU)é', 'x');
SELECT regexp_replace('a😀b c', r'(?<!\S)', '-'), regexp_replace('😀😀', '(?!😀)', '-'), 'a😀b' RLIKE r'(?<!\S)(?!\S)';
SELECT regexp_replace(s, r'\b', '|'), regexp_replace(s, r'\B', '|'), regexp_replace(s, r'(?U)\b', '|')
FROM VALUES ('I \u2764\ufe0fyou'), ('e\u0301\u0301x e\u0301 _\u0301a'), ('हिन्दी भाषा'), ('') t(s);
