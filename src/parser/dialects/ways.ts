/**
 * Spark's way for the words of DuckDB, PostgreSQL, BigQuery, Snowflake and MySQL. The lists are inside functions, so
 * that only a failing query builds them. The tests run every way over a table `t` with the columns that are used here.
 */
import { FIRST_OF_EACH } from './syntax-ways.js';

/** The other dialects' words, parted by spaces; SQL that does the job in Spark; and what differs, if that matters. */
export type Way = readonly [words: string, sql: string, note?: string];

const PATTERNS = "The pattern letters are Java's, not %Y or YYYY.";

export function jsonWays(): Way[] {
  return [
    [
      'json_extract json_extract_string json_extract_scalar json_extract_path json_extract_path_text jsonb_extract_path jsonb_extract_path_text json_value json_query json_unquote jsonb_path_query_first get_path',
      "get_json_object(json, '$.a.b')",
      'It gives text, without quotes. json:a.b is its short form.',
    ],
    [
      'json_extract_array json_query_array json_value_array json_extract_string_array jsonb_path_query_array',
      "from_json(get_json_object(json, '$.items'), 'ARRAY<STRING>')",
    ],
    [
      'json_array_elements jsonb_array_elements json_array_elements_text jsonb_array_elements_text jsonb_path_query',
      "explode(from_json(get_json_object(json, '$.items'), 'ARRAY<STRING>'))",
    ],
    ['json_each jsonb_each json_each_text jsonb_each_text', "explode(from_json(json, 'MAP<STRING, STRING>'))"],
    [
      'json_to_recordset jsonb_to_recordset json_populate_recordset jsonb_populate_recordset',
      `inline(from_json('[{"id": 1}, {"id": 2}]', 'ARRAY<STRUCT<id: INT>>'))`,
    ],
    [
      'json_to_record jsonb_to_record json_populate_record jsonb_populate_record json_transform json_transform_strict from_json_strict',
      "from_json(json, 'a STRUCT<b: INT>')",
    ],
    ['json_keys jsonb_object_keys object_keys', 'json_object_keys(json)'],
    ['json_length jsonb_array_length', "json_array_length(get_json_object(json, '$.items'))"],
    ['json_valid is_json check_json', 'try_parse_json(json) IS NOT NULL'],
    [
      'json_exists jsonb_exists json_contains_path jsonb_path_exists',
      "variant_get(parse_json(json), '$.a.b') IS NOT NULL",
    ],
    ['json_contains jsonb_contains', "array_contains(from_json(get_json_object(json, '$.items'), 'ARRAY<INT>'), 2)"],
    ['json_type json_typeof jsonb_typeof', 'schema_of_variant(parse_json(json))', 'It gives a SQL type.'],
    ['json_structure json_group_structure', 'schema_of_variant_agg(parse_json(json))'],
    [
      'json_object json_build_object jsonb_build_object object_construct object_construct_keep_null',
      "to_json(named_struct('a', x, 'b', s))",
      "It leaves out NULL fields, unless map('ignoreNullFields', 'false') follows.",
    ],
    ['json_array json_build_array jsonb_build_array', 'to_json(array(x, y))'],
    ['json_agg jsonb_agg json_arrayagg json_group_array', 'to_json(collect_list(x))', 'It leaves out NULL values.'],
    [
      'json_object_agg jsonb_object_agg json_objectagg json_group_object object_agg',
      'to_json(map_from_entries(collect_list(struct(s, x))))',
    ],
    [
      'to_json_string to_jsonb row_to_json array_to_json json_serialize json_strip_nulls jsonb_strip_nulls',
      'to_json(obj)',
    ],
    ['jsonb_set jsonb_set_lax json_modify', "json_set(json, '$.a.b', 2)", 'json_replace sets only a path that exists.'],
    [
      'json_insert jsonb_insert',
      "to_json(variant_insert(parse_json(json), '$.c', 2))",
      'json_set keeps the text around the value as it was, and also replaces.',
    ],
    ['json_array_insert', "to_json(variant_insert(parse_json(json), '$.items[0]', 9))"],
    ['json_array_append', "to_json(variant_array_append(parse_json(json), '$.items', 9))"],
    ['jsonb_replace', "json_replace(json, '$.a.b', 2)"],
    ['jsonb_remove json_delete jsonb_delete jsonb_delete_path', "json_remove(json, '$.a.b')"],
    [
      'json_merge json_merge_patch json_merge_preserve json_patch jsonb_patch jsonb_concat',
      "json_set(json, '$.a.b', 2, '$.c', s)",
      'It takes a path and a value for each change. json_remove takes keys out.',
    ],
    ['jsonb_tree json_search', 'json_tree(json)', 'It gives a row for each node, with its path.'],
    ['json_pretty jsonb_pretty', "to_json(obj, map('pretty', 'true'))"],
    ['json jsonb json_parse', 'parse_json(json)'],
    ['to_variant', 'CAST(x AS VARIANT)'],
    ['is_null_value', "is_variant_null(variant_get(parse_json(json), '$.a'))"],
    ['struct_pack row', "named_struct('a', x, 'b', s)"],
    ['struct_extract', 'obj.a'],
    ['struct_insert struct_update object_insert', "with_field(obj, 'c', x)"],
    ['object_delete', "drop_fields(obj, 'a')"],
    ['map_extract map_extract_value', "try_element_at(m, 'a')"],
    ['map_contains', "map_contains_key(m, 'a')"],
    ['map_cat', "map_concat(m, map('b', 2))"],
    ['map_size', 'size(m)'],
  ];
}

export function arrayWays(): Way[] {
  return [
    ['unnest', 'explode(arr)', 'inline also spreads the fields of structs.'],
    ['generate_subscripts', 'posexplode(arr)', 'Positions start at 0.'],
    ['generate_series generate_array', 'sequence(1, 5)', 'explode makes rows of the array.'],
    ['array_generate_range', 'sequence(1, 4)', 'The end is included.'],
    ['list_value list_pack array_construct array_value', 'array(x, y)'],
    ['list arrayagg', 'collect_list(x)', 'It leaves out NULL values.'],
    ['array_unique_agg', 'collect_set(x)'],
    ['array_concat_agg', 'flatten(collect_list(arr))'],
    ['array_length list_length', 'size(arr)'],
    ['list_contains list_has array_has', 'array_contains(arr, x)'],
    ['list_has_any array_has_any json_overlaps', 'arrays_overlap(arr, array(1, 9))'],
    ['list_has_all array_has_all', 'forall(array(1, 2), e -> array_contains(arr, e))'],
    ['list_extract list_element array_extract', 'try_element_at(arr, 1)', 'It counts from 1, and arr[0] from 0.'],
    ['array_first list_first', 'try_element_at(arr, 1)'],
    ['array_last list_last', 'try_element_at(arr, -1)'],
    ['list_position list_indexof array_indexof', 'array_position(arr, x)', 'It gives 0 for a value that is absent.'],
    ['list_slice array_slice', 'slice(arr, 2, 2)', 'It takes a start, from 1, and a length.'],
    ['list_concat list_cat array_concat array_cat', 'concat(arr, array(4))'],
    ['list_append array_push_back', 'array_append(arr, x)'],
    ['list_prepend array_push_front', 'array_prepend(arr, x)'],
    ['list_transform list_apply array_transform array_apply apply', 'transform(arr, e -> e + 1)'],
    ['list_filter array_filter', 'filter(arr, e -> e > 1)'],
    [
      'list_reduce array_reduce list_aggregate array_aggregate list_sum array_sum',
      'aggregate(arr, 0L, (total, e) -> total + e)',
      'That sums integers. The start value must have the type of the result.',
    ],
    ['list_min', 'array_min(arr)'],
    ['list_max', 'array_max(arr)'],
    ['list_sort', 'array_sort(arr)'],
    ['list_reverse_sort array_reverse_sort', 'sort_array(arr, false)'],
    ['list_reverse array_reverse', 'reverse(arr)'],
    ['list_distinct', 'array_distinct(array_compact(arr))'],
    ['list_unique array_unique', 'size(array_distinct(array_compact(arr)))'],
    ['list_intersect array_intersection', 'array_intersect(arr, array(1, 9))'],
    ['list_zip array_zip', 'arrays_zip(arr, arr)'],
    ['array_flatten', 'flatten(array(arr, arr))'],
    ['array_fill', 'array_repeat(x, 3)'],
    ['array_replace', 'transform(arr, e -> if(e = 1, 9, e))'],
    ['array_construct_compact', 'array_compact(array(x, NULL))'],
    ['array_to_string list_string_agg', "array_join(arr, ',')"],
    [
      'string_to_array string_split str_split string_split_regex regexp_split_to_array strtok_to_array',
      "split(s, ',')",
      'The separator is a regular expression.',
    ],
    ['regexp_split_to_table string_to_table split_to_table', "explode(split(s, ','))"],
  ];
}

export function dateWays(): Way[] {
  return [
    [
      'strftime format_date format_timestamp format_datetime time_format',
      "date_format(ts, 'yyyy-MM-dd HH:mm:ss')",
      PATTERNS,
    ],
    [
      'strptime str_to_date parse_timestamp parse_datetime',
      "to_timestamp('31/01/2026 09:30', 'dd/MM/yyyy HH:mm')",
      PATTERNS,
    ],
    ['try_strptime', "try_to_timestamp('31/01/2026 09:30', 'dd/MM/yyyy HH:mm')", PATTERNS],
    ['parse_date', "to_date('31/01/2026', 'dd/MM/yyyy')", PATTERNS],
    ['epoch', 'unix_seconds(ts)', 'It drops the fraction, which CAST(ts AS DOUBLE) keeps.'],
    ['epoch_ms', 'unix_millis(ts)', 'timestamp_millis goes the other way.'],
    ['epoch_us', 'unix_micros(ts)'],
    ['timestamp_trunc datetime_trunc', "date_trunc('MONTH', ts)", 'The unit comes first, in quotes.'],
    ['date_bin time_slice timestamp_bucket', 'time_bucket(INTERVAL 15 MINUTES, ts)'],
    ['timestamp_add datetime_add timeadd addtime adddate', 'ts + INTERVAL 2 DAYS'],
    ['timestamp_sub datetime_sub subtime subdate', 'ts - INTERVAL 2 DAYS'],
    ['timestamp_diff datetime_diff datesub', 'timestampdiff(HOUR, d, ts)', 'The earlier time comes first.'],
    ['age', 'ts - timestamp(d)', 'timestampdiff(YEAR, d, ts) counts whole units.'],
    [
      'getdate sysdate systimestamp clock_timestamp statement_timestamp transaction_timestamp get_current_timestamp',
      'current_timestamp()',
    ],
    ['current_datetime', 'localtimestamp()'],
    ['today', 'current_date()'],
    ['utc_timestamp', "convert_timezone('UTC', localtimestamp())"],
    ['convert_tz', "convert_timezone('UTC', 'Asia/Tokyo', to_timestamp_ntz('2026-01-31 09:30:00'))"],
    ['timezone', "convert_timezone('Asia/Tokyo', ts)"],
    ['date_from_parts datefromparts', 'make_date(2026, 1, 31)'],
    ['timestamp_from_parts make_timestamptz datetime', 'make_timestamp(2026, 1, 31, 9, 30, 0)'],
    ['generate_date_array generate_timestamp_array', 'sequence(d, d + 2, INTERVAL 1 DAY)'],
    ['week weekiso isoweek', 'weekofyear(d)', "Weeks are ISO 8601's."],
    ['isodow dayofweekiso', 'weekday(d) + 1'],
    ['isoyear yearofweek yearofweekiso', 'extract(YEAROFWEEK FROM d)'],
    ['yearweek', 'extract(YEAROFWEEK FROM d) * 100 + weekofyear(d)'],
    ['to_days', 'make_dt_interval(x)', 'It gives an interval. unix_date counts the days since 1970.'],
    ['to_hours', 'make_dt_interval(0, x)'],
    ['to_minutes', 'make_dt_interval(0, 0, x)'],
    ['to_months', 'make_ym_interval(0, x)'],
  ];
}

export function otherWays(): Way[] {
  return [
    ['on', FIRST_OF_EACH],
    ['group_concat', "listagg(s, ';') WITHIN GROUP (ORDER BY x)"],
    ['arg_max argmax', 'max_by(s, x)'],
    ['arg_min argmin', 'min_by(s, x)'],
    ['countif', 'count_if(x > 1)'],
    ['logical_and booland_agg', 'bool_and(x > 1)'],
    ['logical_or boolor_agg', 'bool_or(x > 1)'],
    ['quantile_cont', 'percentile(x, 0.5)'],
    ['quantile quantile_disc', 'percentile_disc(0.5) WITHIN GROUP (ORDER BY x)'],
    ['approx_quantile approx_quantiles', 'percentile_approx(x, 0.5)'],
    ['safe_cast', 'try_cast(x AS STRING)'],
    ['safe_divide', 'try_divide(x, y)'],
    ['div0', 'if(y = 0, 0, x / y)'],
    ['iff iif', "if(x > 1, 'yes', 'no')"],
    ['strpos', "instr(s, 'b')"],
    ['charindex', "locate('b', s)"],
    ['starts_with prefix', "startswith(s, 'a')"],
    ['ends_with suffix', "endswith(s, 'a')"],
    ['regexp_matches regexp_contains', "regexp_like(s, '[a-z]+')", 'regexp_extract_all gives the matches.'],
    ['regexp_match', "regexp_extract(s, '([a-z]+)', 1)"],
    ['regexp_full_match', "regexp_like(s, '^(?:[a-z,]+)$')"],
    ['format', "format_string('%s is %d', s, x)", 'format_number groups digits.'],
    ['to_hex hex_encode', 'hex(s)'],
    ['from_hex', "unhex('6162')"],
    ['to_base64 base64_encode', 'base64(s)'],
    ['from_base64 base64_decode_string', "string(unbase64('YWI='))"],
    ['sha256', 'sha2(s, 256)'],
    ['gen_random_uuid generate_uuid uuid_string', 'uuid()'],
    ['editdistance edit_distance', "levenshtein(s, 'a,c')"],
    ['pg_typeof', 'typeof(x)'],
  ];
}

/** For a call that stands in FROM. */
export function tableWays(): Way[] {
  return [
    [
      'flatten table',
      'SELECT item FROM t, LATERAL explode(arr) AS e(item)',
      'posexplode adds the position, and inline spreads the fields of structs.',
    ],
    ['generate_series generator', 'SELECT id FROM range(1, 4)', 'The end is left out.'],
    ['read_json_auto read_ndjson read_ndjson_auto read_json_objects', "SELECT * FROM read_json('data.jsonl')"],
  ];
}

export function typeWays(): Way[] {
  return [
    ['text nvarchar nchar bpchar citext name clob tinytext mediumtext longtext uuid enum inet', 'CAST(x AS STRING)'],
    [
      'json jsonb object',
      'parse_json(json)',
      'It gives a VARIANT. JSON text in a STRING needs no cast: json:a.b reads it.',
    ],
    ['int2', 'CAST(x AS SMALLINT)'],
    ['int4 int32 mediumint serial', 'CAST(x AS INT)'],
    ['int8 int64 bigserial signed uinteger', 'CAST(x AS BIGINT)'],
    ['hugeint ubigint unsigned number', 'CAST(x AS DECIMAL(38, 0))'],
    ['bignumeric bigdecimal money', 'CAST(x AS DECIMAL(38, 9))'],
    ['float4', 'CAST(x AS FLOAT)'],
    ['float8 float64', 'CAST(x AS DOUBLE)'],
    ['bool', 'CAST(x AS BOOLEAN)'],
    ['bytea blob bytes varbinary', 'CAST(s AS BINARY)'],
    ['timestamptz timestamp_tz', 'CAST(d AS TIMESTAMP)'],
    ['datetime', 'CAST(d AS TIMESTAMP_NTZ)'],
    ['list', 'CAST(arr AS ARRAY<BIGINT>)'],
    ['record row', 'CAST(obj AS STRUCT<a: BIGINT, b: STRING>)'],
    ['hstore', 'CAST(m AS MAP<STRING, STRING>)'],
  ];
}
