import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseStatement } from '../../src/parser/index.js';
import { maskSecrets, redactSecrets } from '../../src/types/redact.js';

test.each([
  ["OPTIONS (url 'postgres://me:§@host/db', user 'a@b')", ['s3cret', 'p@ss:w/rd', "it''s", 'two words']],
  ["OPTIONS (url 'jdbc:postgresql://host/db?user=me&password=§&ssl=true')", ['s3cret', 'two words']],
  ["OPTIONS (password '§', user 'me')", ['s3cret', "it''s", "it\\'s", 'a"b', 'two\nlines']],
  ["OPTIONS ('PASSWORD' = '§', user 'me')", ['s3cret']],
  ["OPTIONS ('password' '§', user 'me')", ['s3cret']],
  ["OPTIONS (password'§', user 'me')", ['s3cret']],
  ['OPTIONS (`password`="§", user "me")', ["a'b"]],
  ["OPTIONS (password '§", ['never closed, user']],
  ['OPTIONS (user me, password §)', ['12345', 's3cret']],
  ['OPTIONS (password = §, user me)', ['12345']],
  ['SET pg.password = §;', ['two words']],
  ["dblink('host=h password=§ user=me')", ['s3cret']],
])('%s', (template, secrets) => {
  for (const secret of secrets) {
    const text = template.replace('§', secret);
    expect(redactSecrets(text)).toBe(template.replace('§', '***'));
    expect(maskSecrets(text)).toBe(template.replace('§', secret.replace(/./g, '*')));
  }
});

test.each([
  "SELECT password, 'password', length(password) FROM t WHERE password IS NULL AND kind IN ('password', 'pin')",
  "SELECT id, password FROM users WHERE name = 'me'",
  "SELECT get_json_object(j, '$.password'), 'x' FROM t",
  "SELECT 'https://example.org:8080/a', 'me@example.org'",
])('%s stays as it is', (text) => expect(redactSecrets(text)).toBe(text));

test.each(["url 'x' 'postgres://me:s3cret@host/db'", "user 'me' password 's3cret'", "password 's3cret"])(
  'a syntax error in %s shows no password',
  (options) => {
    const attempt = (): unknown => {
      try {
        return parseStatement(`CREATE TEMP VIEW v USING jdbc OPTIONS (dbtable 't', 1 ${options})`);
      } catch (error) {
        return error;
      }
    };
    expect(inspect(attempt())).toMatch(/PARSE_SYNTAX_ERROR/);
    expect(inspect(attempt())).not.toContain('s3cret');
  },
);

test('long text takes no long time', () => {
  for (const piece of ['://a:', 'password ', "password '", 'a']) {
    const text = `password '${piece.repeat(20_000)}`;
    expect(maskSecrets(text)).toHaveLength(text.length);
  }
});
