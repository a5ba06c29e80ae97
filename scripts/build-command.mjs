// Builds the command and the worker thread: a bundle with V8's code cache, and the chunks that few runs need. See src/cli/launch.ts.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { commandChunks } from './command-chunks.mjs';

/** What runs here is compiled ahead of time. Anything else is compiled when it first runs. */
const WARM_UP = `
  SELECT t.a.b AS b, count(*), sum(n), avg(x), min(s), max(n), count(DISTINCT s) FROM t WHERE s LIKE '%a%' AND n > 1 OR x IS NULL GROUP BY 1 ORDER BY 2 DESC LIMIT 5;
  SELECT * FROM (SELECT n, explode(l) AS e, row_number() OVER (PARTITION BY s ORDER BY n) AS r FROM t) WHERE r <= 2;
  SELECT CASE WHEN t.n = 1 THEN get_json_object(u.s, '$.a') ELSE CAST(t.x * 2 AS STRING) END, u.a.* FROM t JOIN t u ON t.n = u.n;
  SELECT 1, 'a';
  SELECT * FROM t LIMIT 3`;

const ENTRIES = {
  command: 'src/cli/main.ts',
  worker: 'src/platform/node/worker.ts',
  queries: 'src/platform/node/query-worker.ts',
};

/** `shared` are the options of esbuild that the library is built with too. */
export async function buildCommand(shared) {
  const root = shared.absWorkingDir;
  const dist = (name) => join(root, 'dist', name);
  const { chunks, inputs } = await commandChunks(shared, ENTRIES);
  await build({ ...shared, entryPoints: ['src/cli/launch.ts'], format: 'cjs', outfile: dist('launch.cjs') });
  writeEntries(dist);
  writeChunks(dist, chunks, []);
  const used = JSON.parse(warmUp(dist, 'JSON.stringify([...loaded.keys()])'));
  writeChunks(dist, chunks, [...used, 'worker.js']);
  writeFileSync(dist('command.cache'), warmUp(dist, 'script.createCachedData()'));
  writeLicenses(root, inputs, dist('THIRD_PARTY_LICENSES'));
}

/** The package's command is cli.cjs, since Node takes several milliseconds to set up its loader of ES modules. */
function writeEntries(dist) {
  const writeProgram = (name, text) => writeFileSync(dist(name), `#!/usr/bin/env node\n${text}\n`, { mode: 0o755 });
  writeProgram('cli.cjs', "require('./launch.cjs').launch('command');");
  writeProgram(
    'cli.js',
    "import { createRequire } from 'node:module';\n\ncreateRequire(import.meta.url)('./launch.cjs').launch('command');",
  );
  writeFileSync(dist('worker.cjs'), "require('./launch.cjs').launch('worker');\n");
  writeFileSync(dist('query-worker.cjs'), "require('./launch.cjs').launch('queries');\n");
}

/** The chunks named in `bundled` go into command.cjs, and the others into the folder command. */
function writeChunks(dist, chunks, bundled) {
  const functionOf = (name) => `(function (module, require, __filename, bundleUrl) {"use strict";${chunks.get(name)}})`;
  const members = bundled.map((name) => `${JSON.stringify(name)}: ${functionOf(name)}`);
  writeFileSync(dist('command.cjs'), `({${members.join(',\n')}})`);
  rmSync(dist('command'), { recursive: true, force: true });
  mkdirSync(dist('command'));
  for (const name of chunks.keys())
    if (!bundled.includes(name)) writeFileSync(dist(`command/${name}`), functionOf(name));
}

/** Runs the warm-up queries. Gives the bytes of `result`, an expression over what `launch` returns. */
function warmUp(dist, result) {
  const [program, data, output] = ['cjs', 'jsonl', 'out'].map((ending) => dist(`warm-up.${ending}`));
  const record = (n) => JSON.stringify({ n, x: n / 7, s: `a${n % 9}`, a: { b: n % 2 === 0 }, l: [n, null] });
  writeFileSync(data, Array.from({ length: 600 }, (_, n) => record(n)).join('\n'));
  writeFileSync(
    program,
    // V8 refuses a cache that was made under other flags, and the command sets one once it has run for a while.
    `require('node:v8').setFlagsFromString = () => {};
    const { script, loaded } = require('./launch.cjs').launch('command');
    process.on('exit', () => require('node:fs').writeFileSync(__dirname + '/warm-up.out', ${result}));`,
  );
  const settings = ['--threads', '2', '--conf', 'jsql.scan.pieceBytes=2000', '--conf', 'jsql.scan.guessBytes=100'];
  execFileSync(process.execPath, [program, ...settings, '-t', `t=${data}`, '-e', WARM_UP], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const bytes = readFileSync(output);
  for (const file of [program, data, output]) rmSync(file);
  return bytes;
}

export function writeLicenses(root, inputs, target) {
  const names = new Set(inputs.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const texts = [...names].sort().map((name) => {
    const file = ['LICENSE', 'LICENSE.txt', 'LICENSE.md']
      .map((each) => join(root, 'node_modules', name, each))
      .find(existsSync);
    // Some packages only name their licence.
    const { license } = JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8'));
    return `== ${name} ==\n\n${file ? readFileSync(file, 'utf8') : `Licence: ${license}\n`}`;
  });
  writeFileSync(target, texts.join('\n\n'));
}
