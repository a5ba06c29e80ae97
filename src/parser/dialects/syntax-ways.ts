/** Spark's way for the syntax of other dialects. Like the words, the list is built only for a failing query. */

/**
 * `pattern` is tried on the tokens around the fault, parted by spaces, with `§` before the one at fault. Words are in
 * lower case, a string is `'`, a number `0`, a quoted name `name`, and closed brackets before the fault are empty.
 */
export type SyntaxWay = readonly [pattern: RegExp, sql: string, note?: string];

/** For `DISTINCT ON (s)`, which often parses, as a call of `on`. */
export const FIRST_OF_EACH = 'SELECT * FROM t QUALIFY row_number() OVER (PARTITION BY s ORDER BY x) = 1';

export function syntaxWays(): SyntaxWay[] {
  return [
    [/distinct on \( \) (\S+ ){0,2}§/, FIRST_OF_EACH],
    [/\* (§ exclude|exclude §)/, 'SELECT * EXCEPT (x, y) FROM t'],
    [/\* (§ rename|rename §)/, 'SELECT * EXCEPT (x), x AS renamed FROM t'],
    [/§ # -/, "json_remove(json, '$.a.b')"],
    [/§ # >/, "get_json_object(json, '$.a.b')", 'json:a.b is its short form.'],
    [/§ @ >|< § @/, 'forall(array(1, 2), e -> array_contains(arr, e))', "For JSON, compare a path: json:a.b = '1'."],
    [/& § &/, 'arrays_overlap(arr, array(1, 9))', 'For conditions, write AND.'],
    [/§ \? (\| |& )?('|array)/, "array_contains(json_object_keys(json), 'a')"],
    [
      /(string_agg|listagg|group_concat) \( (\( \)|[^()])*§ (order|separator)/,
      "listagg(s, ';') WITHIN GROUP (ORDER BY x)",
    ],
    [/(first|last|any_value) \( (\( \)|[^()])*§ order by/, 'min_by(s, x)', 'max_by gives the last.'],
    [
      /(agg|list|collect_set) \( (\( \)|[^()])*§ order by/,
      'transform(array_sort(collect_list(struct(y, x))), e -> e.x)',
      'That orders the values of x by y. array_sort(collect_list(x)) orders them by themselves.',
    ],
    [
      /§ with (ordinality|offset)|with § (ordinality|offset)/,
      'SELECT pos, item FROM t, LATERAL posexplode(arr) AS e(pos, item)',
      'Positions start at 0.',
    ],
    [/(cross|outer) (§ )?apply/, 'SELECT item FROM t, LATERAL explode(arr) AS e(item)'],
    [/\[ (\S+ )?(§ :|: §)/, 'slice(arr, 2, 2)', 'It takes a start, from 1, and a length.'],
    [/(as|::) \w+ (§ \[|\[ §) \]/, 'CAST(arr AS ARRAY<BIGINT>)'],
    [/§ \[|array \[ [^[]*§/, 'array(1, 2, 3)', 'transform and filter do the work of a list comprehension.'],
    [/§ \{/, "named_struct('a', 1, 'b', 'text')"],
    [/(as|::) struct \( §/, 'CAST(obj AS STRUCT<a: BIGINT, b: STRING>)'],
    [/double (§ precision|precision §)/, 'CAST(x AS DOUBLE)'],
    [/timestamp (§ with|with §) time/, 'CAST(d AS TIMESTAMP)'],
    [/(§ at|at §) time zone/, "convert_timezone('Asia/Tokyo', ts)"],
    [
      /(= |<> |!= )(any|all) \( (\S+ ){0,3}§|(= |<> |!= )(any|all) § \(/,
      'x IN (SELECT y FROM t)',
      'For an array, write array_contains(arr, x).',
    ],
    [/§ (! )?~|! § ~|(§ similar|similar §) to/, "s RLIKE '^a'", 'Start the pattern with (?i) to ignore case.'],
    [/\/ § \//, 'x DIV y'],
    [/§ \*\*/, 'power(x, y)'],
    [/select top § 0|(§ fetch|fetch §) (first|next)/, 'SELECT x FROM t ORDER BY x LIMIT 1'],
    [/limit 0 § ,/, 'SELECT x FROM t ORDER BY x LIMIT 1 OFFSET 1'],
    [/(§ using|using §) sample/, 'SELECT x FROM t TABLESAMPLE (1 ROWS)'],
    [/§ lambda|lambda § \w+ :/, 'transform(arr, e -> e + 1)'],
  ];
}
