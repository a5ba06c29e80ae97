// Builds the command and the worker thread: one bundle, with V8's code cache for it. See src/cli/launch.ts.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { asCommonJs } from './bundle.mjs';

/** What runs here is compiled ahead of time. Anything else is compiled when it first runs. */
const WARM_UP = `
  SELECT t.a.b AS b, count(*), sum(n), avg(x), min(s), max(n), count(DISTINCT s) FROM t WHERE s LIKE '%a%' AND n > 1 OR x IS NULL GROUP BY 1 ORDER BY 2 DESC LIMIT 5;
  SELECT * FROM (SELECT n, explode(l) AS e, row_number() OVER (PARTITION BY s ORDER BY n) AS r FROM t) WHERE r <= 2;
  SELECT CASE WHEN t.n = 1 THEN get_json_object(u.s, '$.a') ELSE CAST(t.x * 2 AS STRING) END, u.a.* FROM t JOIN t u ON t.n = u.n`;

/** `shared` are the options of esbuild that the library is built with too. */
export async function buildCommand(shared) {
  const root = shared.absWorkingDir;
  const dist = (name) => join(root, 'dist', name);
  const { metafile, outputFiles } = await build({
    ...asCommonJs(shared),
    entryPoints: ['src/cli/entries.ts'],
    write: false,
    metafile: true,
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
  });
  // It is read as Latin-1, which is quickest. What esbuild leaves unescaped is in regular expressions and comments.
  const ascii = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(dist('command.cjs'), ascii);
  await build({ ...shared, entryPoints: ['src/cli/launch.ts'], format: 'cjs', outfile: dist('launch.cjs') });
  const cli =
    "import { createRequire } from 'node:module';\n\ncreateRequire(import.meta.url)('./launch.cjs').launch('command');\n";
  writeFileSync(dist('cli.js'), `#!/usr/bin/env node\n${cli}`, { mode: 0o755 });
  writeFileSync(dist('worker.cjs'), "require('./launch.cjs').launch('worker');\n");
  writeFileSync(dist('query-worker.cjs'), "require('./launch.cjs').launch('queries');\n");
  writeCodeCache(dist);
  writeLicenses(root, Object.keys(metafile.inputs), dist('THIRD_PARTY_LICENSES'));
}

function writeCodeCache(dist) {
  const [program, data] = [dist('warm-up.cjs'), dist('warm-up.jsonl')];
  const record = (n) => JSON.stringify({ n, x: n / 7, s: `a${n % 9}`, a: { b: n % 2 === 0 }, l: [n, null] });
  writeFileSync(data, Array.from({ length: 600 }, (_, n) => record(n)).join('\n'));
  writeFileSync(
    program,
    // V8 refuses a cache that was made under other flags, and the command sets one once it has run for a while.
    `require('node:v8').setFlagsFromString = () => {};
    const script = require('./launch.cjs').launch('command');
    process.on('exit', () => require('node:fs').writeFileSync(__dirname + '/command.cache', script.createCachedData()));`,
  );
  const settings = ['--threads', '2', '--conf', 'jsql.scan.pieceBytes=2000', '--conf', 'jsql.scan.guessBytes=100'];
  execFileSync(process.execPath, [program, ...settings, '-t', `t=${data}`, '-e', WARM_UP], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  for (const file of [program, data]) rmSync(file);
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
