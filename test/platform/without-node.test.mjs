/** The engine, bundled for no platform in particular, runs in a context that has only the web's globals. */
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { kernelDefinition } from '../../scripts/kernel.mjs';

const PROGRAM = `
  import { parseStatement } from './src/parser/index.ts';
  import { Engine } from './src/session/engine.ts';
  import { LocalBackend } from './src/session/local-backend.ts';
  import { toRows } from './src/vectors/read.ts';
  import { memoryPlatform } from './test/support/memory-platform.ts';

  globalThis.run = async (files, limits, ...statements) => {
    const engine = new Engine({ platform: memoryPlatform(files), limits, onWarning() {} }, (own) => new LocalBackend(own));
    let rows;
    for (const sql of statements) {
      rows = [];
      for await (const batch of (await engine.run(await engine.submit(parseStatement(sql)))).batches) rows.push(...toRows(batch));
    }
    return JSON.stringify(rows);
  };`;

/** The database drivers need Node, and load only when a query names a database. Any other such import fails the build. */
const withoutDrivers = {
  name: 'without drivers',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/(postgres|sqlite)\/table\.js$/ }, ({ path }) => ({ path, external: true })),
};

const FILES = {
  'logs/day=1/a.json': '{"user":{"name":"Ada"},"ms":5}\n'.repeat(2000),
  'logs/day=2/b.json': '[{"user":{"name":"Bo"},"ms":7.5}]',
  'notes.txt': 'first\nsecond\n',
};

let run;

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: PROGRAM, resolveDir: process.cwd() },
    bundle: true,
    platform: 'browser',
    define: await kernelDefinition(),
    plugins: [withoutDrivers],
    external: ['cli-table3'],
    write: false,
    logLevel: 'error',
  });
  const globals = { TextEncoder, TextDecoder, atob, setTimeout, clearTimeout, performance, structuredClone, URL };
  runInNewContext(outputFiles[0].text, globals);
  run = async (limits, ...statements) => JSON.parse(await globals.run(FILES, limits, ...statements));
});

test('folders, globs, formats and tables work over an object store in memory', async () => {
  expect(await run({}, "SELECT user.name, day, sum(ms) FROM 'logs' GROUP BY ALL ORDER BY day")).toEqual([
    ['Ada', 1, 10_000],
    ['Bo', 2, 7.5],
  ]);
  expect(await run({}, "SELECT DISTINCT input_file_name() FROM 'logs/*/b.*'")).toEqual([['memory:/logs/day=2/b.json']]);
  expect(await run({}, 'CREATE TABLE t AS SELECT * FROM text.`notes.txt`', 'SELECT max(value) FROM t')).toEqual([
    ['second'],
  ]);
});

test('what the platform lacks is refused by name', async () => {
  await expect(run({}, 'SELECT * FROM stdin')).rejects.toThrow(/Standard input, on this platform/);
  await expect(run({}, "INSERT OVERWRITE DIRECTORY 'x' USING json SELECT 1")).rejects.toThrow(
    /Writing files, on this platform/,
  );
  await expect(run({ memory: 100_000 }, 'SELECT * FROM range(50000) ORDER BY -id')).rejects.toThrow(
    /more than its limit/,
  );
});
