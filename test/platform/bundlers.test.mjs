/** In another program's bundle, the library runs long queries on large files, and says once if it has no threads. */
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { newFolder } from '../support/sessions.mjs';

const program = (library) => `
  import { createSession } from ${JSON.stringify(library)};
  const config = { 'jsql.scan.pieceBytes': 2000 };
  const session = createSession({ threads: 3, memoryLimit: '2MB', config, onWarning: ({ condition }) => console.log(condition) });
  (async () => {
    for (const _ of [1, 2]) console.log((await session.sql("SELECT sum(n) AS n FROM 'a.json'").first()).n);
    // This one spills, and lasts until the heap has been measured.
    console.log(await session.sql('SELECT DISTINCT string(id) FROM range(600000)').count());
  })();`;

const WITHOUT_THREADS = 'THREADS_UNAVAILABLE\n40000\n40000\n600000\n';
const NATIVE = ['better-sqlite3', 'pg-native'];

function project(library = resolve('dist/index.js')) {
  const folder = newFolder();
  writeFileSync(join(folder, 'a.json'), '{"n":2}\n'.repeat(20_000));
  writeFileSync(join(folder, 'main.mjs'), program(library));
  return folder;
}

function outputOf(folder, script) {
  const { stdout, stderr } = spawnSync(process.execPath, [script], { cwd: folder, encoding: 'utf8' });
  return stdout + stderr;
}

test.each(['esm', 'cjs'])('esbuild, as %s', async (format) => {
  const folder = project();
  const outfile = join(folder, format === 'esm' ? 'out.mjs' : 'out.cjs');
  await build({
    entryPoints: [join(folder, 'main.mjs')],
    bundle: true,
    platform: 'node',
    format,
    outfile,
    external: NATIVE,
    logLevel: 'error',
  });
  expect(outputOf(folder, outfile)).toBe(WITHOUT_THREADS);
});

test('webpack', async () => {
  const folder = project();
  const output = { path: folder, filename: 'out.cjs', chunkFilename: '[id].cjs' };
  // The packages that jsql loads on first use have no part in this, and would take most of the time.
  const externals = ({ request }, done) => (/^[a-z@]/.test(request) ? done(null, `commonjs ${request}`) : done());
  const stats = await promisify(webpack)({
    mode: 'none',
    target: 'node20',
    entry: join(folder, 'main.mjs'),
    output,
    externals,
  });
  expect(stats.compilation.errors).toEqual([]);
  expect(outputOf(folder, 'out.cjs').replace(/^THREADS_UNAVAILABLE\n/, '')).toBe('40000\n40000\n600000\n');
});

test.each(['worker.cjs', 'launch.cjs'])('a package without its %s says so once', (missing) => {
  const folder = project('./dist/index.js');
  for (const part of ['dist', 'package.json']) cpSync(part, join(folder, part), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  rmSync(join(folder, 'dist', missing));
  expect(outputOf(folder, 'main.mjs')).toBe(WITHOUT_THREADS);
});
