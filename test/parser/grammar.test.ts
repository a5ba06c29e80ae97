import { describe, expect, test } from 'vitest';
import { withProductions } from '../../scripts/productions.mjs';
import { parseExpression, parseName, parseQuery, parseSchema, parseStatement } from '../../src/parser/index.js';
import { printExpression, printStatement } from '../../src/parser/print.js';
import { splitStatements } from '../../src/parser/split.js';
import { keywords, tokenize } from '../../src/parser/tokens.js';
import { typeName } from '../../src/types/data-type.js';
import { bare, GRAMMAR_PAGE } from './trees.js';

test('Chevrotain accepts the grammar, and grammar.md has its productions (npm run grammar)', () => {
  expect(withProductions(GRAMMAR_PAGE)).toBe(GRAMMAR_PAGE);
});

describe('expressions', () => {
  test.each([
    ['a + b * c - d', '(a + (b * c)) - d'],
    ['a | b ^ c & d << 1 + 2', 'a | (b ^ (c & (d << (1 + 2))))'],
    ['NOT a = b OR c AND d', '(NOT (a = b)) OR (c AND d)'],
    ['a AND b AND c AND d', '(a AND b) AND (c AND d)'],
    ['a = b IS NULL', '(a = b) IS NULL'],
    ['-a::INT', '-(CAST(a AS INT))'],
    ['-1::STRING', 'CAST(-1 AS STRING)'],
    ['a::ARRAY<ARRAY<INT>> >> 1', 'CAST(a AS ARRAY<ARRAY<INT>>) >> 1'],
    ['r.0.rate + p.$os + .5', 'r.`0`.rate + p.`$os` + 0.5'],
    ['r.1e3.2d', 'r.`1e3`.`2d`'],
    ["a -> 'b' ->> 0 = 'x'", "((a -> 'b') ->> 0) = 'x'"],
    ["IDENTIFIER('a.' || '`b c`').d", 'a.`b c`.d'],
    ['a /* x /* y */ z */ + /*+ hint */ 1 -- end', 'a + 1'],
  ])('%s means %s', (text, meaning) => {
    expect(bare(parseExpression(text))).toEqual(bare(parseExpression(meaning)));
  });

  test.each([
    ['-2147483648', 'int', -2147483648],
    ['2147483648', 'bigint', 2147483648],
    ['-9223372036854775808', 'bigint', -(2n ** 63n)],
    ['9223372036854775808', 'decimal(19,0)', 2n ** 63n],
    ['-0', 'int', 0],
    ['-128Y', 'tinyint', -128],
    ['00.10', 'decimal(2,2)', 10n],
    ['1.', 'decimal(1,0)', 1n],
    ['1e2BD', 'decimal(3,0)', 100n],
    ['1e2', 'double', 100],
    ['0.1F', 'float', Math.fround(0.1)],
    [String.raw`'a''b' "\101\u0042\U0001F600\q\%" r'\n'`, 'string', "a'bAB😀q\\%\\n"],
    ["X'abc'", 'binary', Uint8Array.of(0x0a, 0xbc)],
  ])('%s is a %s', (text, type, value) => {
    const node = parseExpression(text);
    expect(node.kind === 'literal' && [typeName(node.type), node.value]).toEqual([type, value]);
  });

  test('an arrow is a lambda only as a whole argument', () => {
    expect(parseExpression("f(x -> 'a', (x -> 'a'), 1 + x -> 'a')")).toMatchObject({
      args: [{ kind: 'lambda' }, { kind: 'arrow' }, { right: { kind: 'arrow' } }],
    });
  });

  test('a node knows its place', () => {
    expect(parseExpression('1 + f(a).b')).toMatchObject({
      at: { start: 0, end: 10 },
      right: { at: { start: 4, end: 10 }, base: { at: { start: 4, end: 8 } } },
    });
  });
});

describe('keywords as names', () => {
  const words = keywords().filter(
    (word) => !['NULL', 'TRUE', 'FALSE', 'AND', 'OR', 'NOT', 'AS', 'CASE'].includes(word),
  );

  test.each([
    'SELECT #, t.#, max(#), # AS # FROM t',
    'SELECT # FROM t WHERE # = 1 AND # IS NULL GROUP BY a, # ORDER BY #, 1',
    'SELECT a #, b FROM db.# AS # JOIN u ON #.a = 1',
    'SELECT * FROM #',
  ])('%s', (template) => {
    for (const word of words) {
      const quoted = parseQuery(template.replaceAll('#', `\`${word}\``));
      expect(bare(parseQuery(template.replaceAll('#', word))), word).toEqual(bare(quoted));
    }
  });
});

test('CASE without WHEN is a name', () => {
  expect(bare(parseQuery('SELECT case + 1 FROM t ORDER BY case DESC'))).toEqual(
    bare(parseQuery('SELECT `case` + 1 FROM t ORDER BY `case` DESC')),
  );
});

describe('queries and statements', () => {
  test.each([
    ['TABLE a UNION TABLE b INTERSECT TABLE c', 'TABLE a UNION (TABLE b INTERSECT TABLE c)'],
    ['TABLE a UNION TABLE b |> LIMIT 1', '(TABLE a UNION TABLE b) |> LIMIT 1'],
    ['FROM a, b JOIN c ON p', 'FROM (a CROSS JOIN b) JOIN c ON p'],
    ['FROM t SELECT a WHERE b', 'SELECT a FROM t WHERE b'],
    ['SELECT * EXCEPT (SELECT 1)', '(SELECT *) EXCEPT SELECT 1'],
    ['SELECT 1 GROUP BY a, b WITH ROLLUP', 'SELECT 1 GROUP BY ROLLUP (a, b)'],
    ['TABLE t CLUSTER BY a', 'TABLE t DISTRIBUTE BY a SORT BY a'],
    ['SELECT * FROM values v', 'SELECT * FROM `values` AS v'],
    ['WITH a AS (TABLE b) INSERT INTO t TABLE a', 'INSERT INTO t WITH a AS (TABLE b) TABLE a'],
    ["CREATE TABLE t USING json LOCATION 'p'", "CREATE TABLE t USING json OPTIONS (path 'p')"],
  ])('%s means %s', (text, meaning) => {
    expect(bare(parseStatement(text))).toEqual(bare(parseStatement(meaning)));
  });

  test('SET takes its value as written', () => {
    expect(parseStatement('SET a.b = x=1, y/2 ;')).toMatchObject({ key: 'a.b', value: 'x=1, y/2' });
  });

  test('IDENTIFIER makes a name of a parameter, and nothing more', () => {
    const sql = 'TABLE IDENTIFIER(:t)';
    expect(printStatement(parseStatement(sql, { t: 'db.`a b`' }))).toBe('TABLE db.`a b`');
    expect(() => parseStatement(sql, { t: 'a UNION TABLE b' })).toThrow('[PARSE_SYNTAX_ERROR]');
    expect(() => parseStatement(sql)).toThrow('[UNBOUND_SQL_PARAMETER]');
  });

  test('names and schemas', () => {
    expect(parseName('a.`b``c`.0')).toEqual(['a', 'b`c', '0']);
    const json = '{"type":"struct","fields":[{"name":"a","type":{"type":"array","elementType":"long"}}]}';
    for (const text of ['a ARRAY<BIGINT>', 'struct<a: array<long>>', json]) {
      expect(typeName(parseSchema(text))).toBe('struct<a:array<bigint>>');
    }
    expect(typeName(parseSchema('date DATE, s VARCHAR(3)'))).toBe('struct<date:date,s:string>');
    expect(() => parseSchema('a WHOLE')).toThrow('[PARSE_SYNTAX_ERROR] There is no type WHOLE.');
  });
});

describe('errors', () => {
  test('a syntax error says what was expected, and where', () => {
    expect(() => parseStatement('SELECT 1,\n  (2 + ) AS b')).toThrow(
      "[PARSE_SYNTAX_ERROR] Syntax error at ')': expected an expression.\nline 2:   (2 + ) AS b\n               ^",
    );
  });

  test.each([
    ['', 'PARSE_EMPTY_STATEMENT'],
    ["SELECT 'open", 'PARSE_SYNTAX_ERROR'],
    ['SELECT 1; SELECT 2', 'PARSE_SYNTAX_ERROR'],
    ['SELECT 1 /* a /* b */', 'UNCLOSED_BRACKETED_COMMENT'],
    ['SELECT a, FROM t', 'TRAILING_COMMA_IN_SELECT'],
    ['SELECT * FROM my-table', 'INVALID_IDENTIFIER'],
    ['SELECT größe', 'INVALID_IDENTIFIER'],
    ['SELECT 200Y', 'INVALID_NUMERIC_LITERAL_RANGE'],
    ['SELECT 1e999', 'INVALID_NUMERIC_LITERAL_RANGE'],
    ['SELECT 1e999999999BD', 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION'],
    ["SELECT X'zz'", 'INVALID_TYPED_LITERAL'],
    ["SELECT a 'b'", 'UNSUPPORTED_TYPED_LITERAL'],
    ['SELECT a::TEXT', 'UNSUPPORTED_DATATYPE'],
    ['SELECT a::VARCHAR', 'DATATYPE_MISSING_SIZE'],
    ['SELECT a::ARRAY', 'INCOMPLETE_TYPE_DEFINITION.ARRAY'],
    ['SELECT a IN ()', 'INVALID_SQL_SYNTAX.EMPTY_IN_PREDICATE'],
    ['WITH a AS (TABLE t), A AS (TABLE t) TABLE a', 'DUPLICATED_CTE_NAMES'],
    ['FROM a RIGHT JOIN LATERAL (SELECT 1)', 'INVALID_LATERAL_JOIN_TYPE'],
    ['ALTER VIEW v RENAME TO w', 'UNSUPPORTED_FEATURE'],
    ['DECLARE x INT', 'UNSUPPORTED_FEATURE'],
    ['SELECT a COLLATE UNICODE_CI', 'UNSUPPORTED_FEATURE'],
    ["SELECT TIME '10:00'", 'UNSUPPORTED_FEATURE'],
  ])('%s: %s', (sql, condition) => {
    expect(() => parseStatement(sql)).toThrow(`[${condition}]`);
  });
});

describe('size', () => {
  const nested = (open: string, close: string, depth: number): string =>
    `SELECT ${open.repeat(depth)}1${close.repeat(depth)}`;

  test.each([
    ['(', ')'],
    ['f(', ')'],
    ['(SELECT ', ')'],
    ['CASE WHEN a THEN ', ' END'],
    ['substring(', ' FROM 1)'],
  ])('nesting of %s', (open, close) => {
    expect(parseStatement(nested(open, close, 100)).kind).toBe('query');
    expect(() => parseStatement(nested(open, close, 20_000))).toThrow('[RESOURCE_LIMIT_EXCEEDED]');
  });

  test('long lists and chains are not nesting', () => {
    const rows = Array.from({ length: 5000 }, (_, i) => `(${i}, 'row ${i}')`);
    expect(parseQuery(`VALUES ${rows.join(', ')}`)).toHaveProperty('relation.rows.length', 5000);
    const chain = parseExpression(Array.from({ length: 5000 }, (_, i) => `a = ${i}`).join(' OR '));
    expect(printExpression(chain)).toContain('a = 4999');
    expect(parseExpression(`'${'\\n'.repeat(500_000)}'`)).toHaveProperty('value.length', 500_000);
  });

  test('text beyond the limit is refused', () => {
    expect(() => parseStatement('SELECT 1'.padEnd(2 ** 24 + 1))).toThrow('[RESOURCE_LIMIT_EXCEEDED]');
  });
});

describe('unfinished text', () => {
  test('splits at semicolons outside quotes and comments', () => {
    const text = "a ';' `;` /* ; */ b; -- ;\n; c; d 'open;";
    const { statements, rest } = splitStatements(text);
    expect(statements.map(({ start, end }) => text.slice(start, end))).toEqual(["a ';' `;` /* ; */ b", 'c']);
    expect(text.slice(rest)).toBe("d 'open;");
    expect(splitStatements('a; -- b').rest).toBe(7);
  });

  test('has tokens for highlighting', () => {
    const kinds = tokenize("select t.end, 1 /* c */ # 'open").map(({ kind }) => kind);
    expect(kinds.join(' ')).toBe('keyword name symbol name symbol number comment invalid string');
  });
});
