// CSV through the engine and the command: threads, guessed schemas, several files, and what jsql wrote itself.
import { join } from 'node:path';
import { describe, test, type TestContext } from 'vitest';
import { createSession } from '../../dist/index.js';
import { folderWith, jsql, type Files } from '../support/command.js';

/** A file of some KB then has many morsels, and a schema that is a guess. */
const SMALL_MORSELS = { 'jsql.scan.pieceBytes': '700', 'jsql.scan.guessBytes': '300' };

/** Runs SQL in which `$` stands for a folder with these files. */
function sessionOver(context: TestContext, files: Files, config = {}) {
  const folder = folderWith(context, files);
  const warnings: string[] = [];
  const session = createSession({ config, threads: 3, onWarning: ({ message }) => warnings.push(message) });
  context.onTestFinished(() => session.close());
  const rows = async (sql: string) => (await session.sql(sql.replaceAll('$', folder)).collect()).map(Object.values);
  return { session, folder, rows, warnings };
}

const ids = Array.from({ length: 1500 }, (_, id) => id);

describe('on threads', () => {
  test('quoted lines that look like rows do not start a morsel', async (context) => {
    const note = (id: number) => (id % 3 ? `n${id}` : '7,a\n8,b\r\n9,c\n'.repeat(id % 100 === 0 ? 200 : 2));
    const content = `id,note\n${ids.map((id) => `${id},"${note(id)}."\n`).join('')}`;
    const { rows, warnings } = sessionOver(context, { 'a.csv': content }, SMALL_MORSELS);
    context.expect(await rows("FROM '$/a.csv'")).toEqual(ids.map((id) => [id, `${note(id)}.`]));
    context.expect(await rows("SELECT count(*), sum(id) FROM '$/a.csv'")).toEqual([[1500, 1124250]]);
    context.expect(warnings).toEqual([]);
  });

  test.for([
    ['1', '2.5', "read_csv('$/a.csv')", 'double', '1.0'],
    ['1', '007', "read_csv('$/a.csv')", 'string', '1'],
    ['', '5', "read_csv('$/a.csv')", 'bigint', null],
    ['1.234', '0,5', "read_csv('$/a.csv', sep => '|')", 'double', '1234.0'],
    [
      '1',
      '3000000000',
      "read_csv('$/a.csv', detect => false, sep => '|', header => true, inferSchema => true)",
      'bigint',
      '1',
    ],
  ])('the last row decides the type after %j: %j', async ([usual, last, table, type, first], context) => {
    const content = `id|v\n${ids.map((id) => `${id}|${usual}\n`).join('')}1500|${last}\n`;
    const { rows } = sessionOver(context, { 'a.csv': content }, SMALL_MORSELS);
    const sql = `SELECT typeof(max(v)), string(min_by(v, id)), count(*) FROM ${table}`;
    context.expect(await rows(sql)).toEqual([[type, first, 1501]]);
  });

  test('a late bad row is counted once, and located', async (context) => {
    const content = `id,v\r\n${ids.map((id) => (id === 1400 ? `${id},x,y\r\n` : `${id},"a\nb"\r\n`)).join('')}`;
    const { rows, warnings } = sessionOver(context, { 'a.csv': content }, SMALL_MORSELS);
    context.expect(await rows("SELECT * FROM '$/a.csv' WHERE id = 1400")).toEqual([[1400, 'x', '1400,x,y']]);
    context.expect(warnings).toEqual([context.expect.stringMatching(/Found 1 bad row\. The row at .*a\.csv:2802 /)]);
    context.expect(await rows("SELECT _line, _raw FROM '$/a.csv' WHERE id = 1401")).toEqual([[2803, '1401,"a\nb"']]);
  });
});

test('detected files are matched by name, under partition folders too', async (context) => {
  const files = { 'd/k=1/a.csv': 'id,name\n1,x\n', 'd/k=2/b.csv': 'Name;price;id\ny;2,5;2\n' };
  const { rows, session, folder } = sessionOver(context, files);
  context.expect(await rows("FROM '$/d'")).toEqual([
    [1, 'x', null, 1],
    [2, 'y', 2.5, 2],
  ]);
  const declared = session.read.schema('id INT, k INT, name STRING').option('header', true);
  context.expect(await declared.csv(join(folder, 'd')).where('k = 1').collect()).toEqual([{ id: 1, name: 'x', k: 1 }]);
  const checked = declared.option('enforceSchema', false).csv(join(folder, 'd'));
  await context.expect(checked.collect()).rejects.toThrow(/The header of .*b\.csv/);
});

test("by Spark's rules, only a query that reads every column counts the cells", async (context) => {
  const { rows } = sessionOver(context, { 'a.csv': '1,a\n2\n3,c,x\n' });
  await rows("CREATE TEMP VIEW t USING csv OPTIONS (path '$/a.csv', mode 'DROPMALFORMED')");
  context.expect(await rows('SELECT * FROM t')).toEqual([['1', 'a']]);
  context.expect(await rows('SELECT _c0 FROM t')).toEqual([['1'], ['2'], ['3']]);
});

describe.concurrent('the command', () => {
  const VALUES = String.raw`FROM VALUES
    (9007199254740993, 0.1D + 0.2D, true, DATE '2024-02-29', TIMESTAMP '2024-02-29 10:00:00.123456', 'a,"b";\tc\r\n\\', '007'),
    (NULL, 1e300D, NULL, NULL, NULL, ' é ', NULL) t(id, x, ok, day, at, text, code)`;

  test.for(['csv', 'tsv'])('reads back the %s that it wrote', async (format, context) => {
    const folder = folderWith(context);
    const [direct] = await Promise.all([jsql(['-e', VALUES]), jsql(['-e', VALUES, '-o', `t.${format}`], folder)]);
    context.expect(direct.status).toBe(0);
    context.expect(await jsql(['-e', 'FROM t', `t.${format}`], folder)).toEqual(direct);
  });

  test('tells of an --option that only another format has', async (context) => {
    const { stderr } = await jsql(['--option', 'sep=;', '-e', 'FROM stdin'], undefined, '{"a":1}');
    context.expect(stderr).toContain('no file was read whose format has `sep`');
  });

  test('gives --input-format to what has no telling name, and --option to the formats that have it', async (context) => {
    const folder = folderWith(context, { 'a.txt': 'n:m\n1:2\n', 'b.jsonl': '{"k":3} // note\n' });
    const flags = ['--input-format', 'csv', '--option', 'sep=:', '--option', 'allowComments=true'];
    const { stdout, stderr } = await jsql(
      [...flags, 'a.txt', 'b.jsonl', '-e', 'FROM a, b, stdin'],
      folder,
      'x:y\n4:5\n',
    );
    context.expect([stdout, stderr]).toEqual(['{"n":1,"m":2,"k":3,"x":4,"y":5}\n', '']);
  });
});
