/** The functions that the parser or the analyzer works out itself. They are here only to be listed and described. */
import type { FunctionText } from './definition.js';

const ROLLUP = "VALUES ('a', 1) t(k, n) GROUP BY ROLLUP (k, n) ORDER BY 1";

export const SPECIAL_FORMS: readonly FunctionText[] = [
  {
    names: ['case'],
    signature: '[operand] WHEN test THEN result … [ELSE result] END',
    summary: 'The result of the first test that is true, or that equals the operand.',
    example: { sql: "CASE 2 WHEN 1 THEN 'one' ELSE 'many' END", result: 'many' },
  },
  {
    names: ['cast'],
    signature: 'expr AS type',
    summary: 'The value as another type. `try_cast` gives NULL where it does not fit.',
    example: { sql: "CAST('07' AS INT)", result: '7' },
  },
  {
    names: ['||'],
    signature: 'expr1, expr2',
    summary: 'Joins strings, binaries or arrays, as `concat` does.',
    example: { sql: "'v' || 2", result: 'v2' },
  },
  {
    names: ['grouping'],
    signature: 'column',
    summary: 'Under GROUPING SETS, ROLLUP or CUBE: 1 in the rows that sum over the column, and otherwise 0.',
    example: { sql: 'grouping(n)', from: ROLLUP, result: '0\n1\n1' },
  },
  {
    names: ['grouping_id'],
    signature: '[column, …]',
    summary: 'The `grouping` of every grouping column, as the bits of one number. The last column is the lowest bit.',
    example: { sql: 'grouping_id()', from: ROLLUP, result: '0\n1\n3' },
  },
  {
    names: ['input_file_name'],
    signature: '',
    summary: 'The file that the row was read from, or the empty string if it is from no file.',
    example: { sql: 'length(input_file_name())', result: '0' },
  },
  {
    names: ['json_table'],
    signature: 'json, path COLUMNS (column, …)',
    summary: 'In FROM: a row for the value at the path, or for each element if it ends in `[*]`, with typed columns.',
    example: {
      sql: '*',
      from: `JSON_TABLE('[{"geo": {"lat": 59.9}}]', '$[*]' COLUMNS (n FOR ORDINALITY, lat DOUBLE PATH '$.geo.lat'))`,
      result: '1\t59.9',
    },
  },
  {
    names: ['range'],
    signature: '[start, ]end[, step]',
    summary: 'In FROM: the column `id`, with whole numbers from `start` (0 by default) up to but not including `end`.',
    example: { sql: 'id', from: 'range(10, 30, 10)', result: '10\n20' },
  },
  {
    names: ['read_csv'],
    extension: true,
    signature: 'path[, …][, option => value, …]',
    summary:
      'In FROM: the rows of CSV files. It detects the separator, the header and the types, unless options give them.',
    example: { sql: 'name', from: "read_csv('test/golden/data/csv/latin1.csv', encoding => 'latin1')", result: 'café' },
  },
  {
    names: ['read_json'],
    extension: true,
    signature: 'path[, …][, option => value, …]',
    summary: 'In FROM: the records of files, folders or globs, read with these options.',
    example: { sql: 'name', from: "read_json('package.json', mode => 'FAILFAST')" },
  },
  {
    names: ['read_parquet'],
    extension: true,
    signature: 'path[, …][, option => value, …]',
    summary: 'In FROM: the rows of Parquet files, folders or globs.',
    example: { sql: 'name', from: "read_parquet('test/fixtures/parquet/people.parquet') LIMIT 1", result: 'Ada' },
  },
  {
    names: ['read_files'],
    extension: true,
    signature: 'path[, …][, format => name][, option => value, …]',
    summary: 'In FROM: the rows of files, folders or globs in any format. By default their names pick the format.',
    example: { sql: 'value', from: "read_files('package.json', format => 'text') LIMIT 1", result: '{' },
  },
  {
    names: ['read_text'],
    extension: true,
    signature: 'path[, …][, option => value, …]',
    summary: 'In FROM: a row for each line of files, folders or globs, in the column `value`.',
    example: { sql: 'value', from: "read_text('package.json') LIMIT 1", result: '{' },
  },
  {
    names: ['sql_keywords'],
    signature: '',
    summary: 'In FROM: each `keyword` of the grammar, and whether it is `reserved`, which none is.',
    example: { sql: '*', from: "sql_keywords() WHERE keyword = 'QUALIFY'", result: 'QUALIFY\tfalse' },
  },
  {
    names: ['unnest'],
    signature: 'array, …',
    summary:
      'In FROM: a row for each index, with a column for each array. `WITH ORDINALITY` adds the position, from 1.',
    example: { sql: '*', from: "UNNEST(array('north', 'south')) WITH ORDINALITY", result: 'north\t1\nsouth\t2' },
  },
];
