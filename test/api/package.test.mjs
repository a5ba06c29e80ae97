import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { emitTypes, TSC } from '../../scripts/types.mjs';

const project = mkdtempSync(join(tmpdir(), 'jsql-consumer-'));
const installed = join(project, 'node_modules/jsql');

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  return `${status} ${stdout}${stderr}`.trim();
}

beforeAll(() => {
  for (const part of ['package.json', 'dist']) cpSync(part, join(installed, part), { recursive: true });
  emitTypes(join(installed, 'dist/types'));
});
afterAll(() => rmSync(project, { recursive: true }));

test('require works, also on threads and beside import', () => {
  writeFileSync(join(project, 'a.json'), '{"a":2}\n'.repeat(2000));
  const program = `const { createSession, JsqlError } = require('jsql');
    const { sum } = require('jsql/functions');
    (async () => {
      const [other, { col }] = [await import('jsql'), await import('jsql/functions')];
      const frame = createSession({ threads: 2, config: { 'jsql.scan.pieceBytes': 1000 } }).read.json('a.json');
      const error = await frame.select('b').collect().catch((thrown) => thrown);
      console.log(await frame.agg(sum(col('a')).as('s')).first(), error instanceof JsqlError, error instanceof other.JsqlError);
    })();`;
  writeFileSync(join(project, 'program.cjs'), program);
  const asEarlierNode = process.features.require_module ? ['--no-experimental-require-module'] : [];
  expect(run(...asEarlierNode, 'program.cjs')).toBe('0 { s: 4000 } true true');
});

const CONSUMER = `import { createSession, JsqlError, query, type DataFrame } from 'jsql';
import { col, lit, transform } from 'jsql/functions';
interface User { name: string }
export async function names(users: User[]): Promise<string[]> {
  const frame: DataFrame<User> = createSession().createDataFrame<User>(users).filter((user) => user.name !== '');
  frame.select(transform('tags', (tag) => tag.plus(lit(1))), col('name').isin('a', 'b'));
  // @ts-expect-error A Column has no such method.
  col('name').explode();
  // @ts-expect-error The inside of a frame is not public.
  frame.frame;
  const rows = await query<User>('TABLE users', { tables: { users } }).catch((error) => (error instanceof JsqlError ? [] : users));
  return rows.map((user) => user.name);
}
`;

test.each([
  ['node16', 'node16'],
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
])('the types resolve without those of Node, for module %s', (module, moduleResolution) => {
  const files = moduleResolution === 'bundler' ? ['use.ts'] : ['use.mts', 'use.cts'];
  for (const file of files) writeFileSync(join(project, file), CONSUMER);
  const compilerOptions = { module, moduleResolution, target: 'es2022', strict: true, noEmit: true, types: [] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  expect(run(TSC, '-p', '.')).toBe('0');
});

test("rows keep their types, released programs compile, and so do the manual's samples", () => {
  cpSync('test/fixtures/types', project, { recursive: true });
  const files = readdirSync('test/fixtures/types');
  for (const page of ['README.md', ...readdirSync('docs').map((name) => join('docs', name))]) {
    const samples = page.endsWith('.md') ? [...readFileSync(page, 'utf8').matchAll(/^```js\r?\n([^]*?)^```/gm)] : [];
    files.push(`${basename(page)}.mts`);
    writeFileSync(join(project, files.at(-1)), samples.map(([, sample]) => sample).join('\n'));
  }
  const compilerOptions = { module: 'nodenext', target: 'esnext', strict: true, noEmit: true, types: [] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  expect(run(TSC, '-p', '.')).toBe('0');
});

test('every public class, function and method has a doc comment', () => {
  const folder = join(installed, 'dist/types/api');
  const lines = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.d.ts'))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').split(/\r?\n/));
  const isDeclaration = (line) => /^export (declare|interface|type \w)|^ {4}(get |readonly )?\w+[(<]/.test(line);
  expect(lines.filter((line, i) => isDeclaration(line) && !lines[i - 1].endsWith('*/'))).toEqual([]);
});

test('jsql exports only what is meant to stay', async () => {
  const exported = Object.keys(await import('../../dist/index.js')).sort();
  expect(exported).toEqual(['Column', 'DataFrame', 'JsqlError', 'Window', 'createSession', 'query', 'types']);
});
