// Installs jsql outside the checkout, from a tarball and from a git URL, and uses it there as a stranger would:
// also on Node 24, without SQLite, and through a bundler.
import { deepStrictEqual, match } from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { newerNode } from './newer-node.mjs';
import { localHeaders, npm } from './npm.mjs';
import { TSC } from './types.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'jsql-package-'));
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });
const QUERY = 'SELECT a.k, count(*) AS n FROM t GROUP BY 1 ORDER BY 1';

/** better-sqlite3's install script takes the checkout's binary as it would a download, instead of compiling each time. */
function prebuiltSqlite() {
  const home = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  const { version } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  execFileSync('tar', ['-czf', name, '-C', home, 'build/Release/better_sqlite3.node'], { cwd: folder });
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}

function tarball() {
  npm(['pack', '--silent', '--pack-destination', folder], { cwd: root });
  const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return join(folder, `${name}-${version}.tgz`);
}

/** A repository of the working tree, so that changes count before they are committed. */
function gitUrl() {
  const copy = join(folder, 'repository');
  const files = git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  git(copy, 'init', '--quiet');
  git(copy, 'add', '--all');
  git(copy, '-c', 'user.name=check', '-c', 'user.email=', '-c', 'commit.gpgsign=false', 'commit', '-qm', 'Check');
  return `git+${pathToFileURL(copy)}`;
}

/** Says on standard error when a worker thread has finished a piece of a file. */
const WORKER_SPY = `process.on('worker', (worker) => {
  const emit = worker.emit.bind(worker);
  worker.emit = (event, ...args) => {
    if (event === 'message' && args[0]?.kind === 'end') require('node:fs').writeSync(2, 'a worker took part\\n');
    return emit(event, ...args);
  };
});`;

const LIBRARY_USE = `(async () => {
  const [db, file] = process.argv.slice(2).map((text) => text || undefined);
  const session = createSession({ db, threads: 2, config: { 'jsql.scan.pieceBytes': 2000 } });
  if (file) {
    session.read.json(file).createOrReplaceTempView('t');
    await session.sql(${JSON.stringify(`CREATE OR REPLACE TABLE saved AS ${QUERY}`)}).collect();
  }
  for (const row of await session.table('saved').orderBy(col('k')).collect()) console.log(JSON.stringify(row));
  await session.close();
})();`;

const PROGRAMS = {
  'spy.cjs': WORKER_SPY,
  'import.mjs': `import { createSession } from 'jsql'; import { col } from 'jsql/functions';\n${LIBRARY_USE}`,
  'require.cjs': `const { createSession } = require('jsql'); const { col } = require('jsql/functions');\n${LIBRARY_USE}`,
  'typed.mts': `import { createSession } from 'jsql'; import { col } from 'jsql/functions';
    export const count: number = await createSession().range(3).select(col('id')).count();`,
};

/**
 * The arguments of node that save the query over a file in a table and print it, or with no file only print it. Where
 * `db` is empty, the table is in memory.
 */
const USES = {
  command: (db, file) => [
    'node_modules/jsql/dist/cli.cjs',
    ...(db ? ['--db', db] : []),
    '--threads',
    '2',
    '--conf',
    'jsql.scan.pieceBytes=2000',
    ...(file ? [file, '-e', `CREATE OR REPLACE TABLE saved AS ${QUERY}`] : []),
    '-e',
    'SELECT * FROM saved ORDER BY k',
  ],
  import: (db, file) => ['import.mjs', db, ...(file ? [file] : [])],
  require: (db, file) => ['require.cjs', db, ...(file ? [file] : [])],
};

function writeRecords(cwd, records) {
  writeFileSync(join(cwd, 't.jsonl'), '{"a": {"k": 0}}\n{"a": {"k": 1}}\n'.repeat(records / 2));
}

/** Expects the counts of that many records, and no message. Gives whether a worker took part. */
function checkRun({ cwd, node }, args, records) {
  const options = { cwd, encoding: 'utf8', timeout: 300_000 };
  const { status, stdout, stderr } = spawnSync(node, ['--require', './spy.cjs', ...args], options);
  const expected = `{"k":0,"n":${records / 2}}\n{"k":1,"n":${records / 2}}\n`;
  const messages = stderr.replaceAll('a worker took part\n', '');
  deepStrictEqual({ status, stdout, messages }, { status: 0, stdout: expected, messages: '' });
  return stderr !== '';
}

function checkUse(project, use, db) {
  // The main thread may finish a file before a worker has started, so the file grows until one takes part.
  for (let records = 100_000; records < 10_000_000; records *= 4) {
    writeRecords(project.cwd, records);
    if (!checkRun(project, use(db, 't.jsonl'), records)) continue;
    if (db) checkRun(project, use(db), records);
    return;
  }
  throw new Error('No worker thread took part.');
}

/** Makes a project with the programs in it, and gives its folder. */
function install(name, args, env) {
  // The space and the accent catch a path that is taken for a URL, or the other way round.
  const cwd = join(folder, `é ${name}`);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, allowScripts: { 'better-sqlite3': true } }));
  for (const [file, text] of Object.entries(PROGRAMS)) writeFileSync(join(cwd, file), text);
  npm(['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', ...args], { cwd, env });
  return cwd;
}

function checkInstall(name, spec, env) {
  const cwd = install(name, [spec], env);
  deepStrictEqual(npm(['exec', '--no', '--', 'jsql', '-e', 'SELECT 1 AS n'], { cwd }), '{"n":1}\n');
  for (const [way, use] of Object.entries(USES)) checkUse({ cwd, node: process.execPath }, use, `${way}.db`);
  const tsc = [TSC, '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts'];
  execFileSync(process.execPath, tsc, { cwd, stdio: 'inherit' });
  console.log(`From ${name}: ${Object.keys(USES).join(', ')} and the types work, with workers and a database.`);
  return cwd;
}

/** npm leaves better-sqlite3 out where it cannot be built. */
function checkWithoutSqlite(project) {
  for (const use of Object.values(USES)) {
    checkUse(project, use, '');
    const { status, stderr } = spawnSync(project.node, use('a.db', 't.jsonl'), { cwd: project.cwd, encoding: 'utf8' });
    deepStrictEqual(status, 1);
    match(stderr, /npm install better-sqlite3/);
  }
  console.log('On Node 24 without SQLite: each way works with workers, and a database says what to install.');
}

function checkBundles(project) {
  const options = { absWorkingDir: project.cwd, entryPoints: ['import.mjs'], bundle: true, logLevel: 'error' };
  writeRecords(project.cwd, 10);
  for (const [format, outfile] of Object.entries({ esm: 'bundle.mjs', cjs: 'bundle.cjs' })) {
    buildSync({ ...options, platform: 'node', format, outfile });
    checkRun(project, [outfile, '', 't.jsonl'], 10);
  }
  // This fails if the package's exports lead a page to any of Node's modules.
  buildSync({ ...options, platform: 'browser', format: 'esm', write: false });
  console.log('Through esbuild: the bundles for Node run, and the one for browsers builds.');
}

try {
  if (readFileSync(join(root, 'package-lock.json'), 'utf8').includes('"resolved"')) {
    throw new Error('package-lock.json names a registry. Run npm install from the checkout, so that .npmrc applies.');
  }
  const env = { ...localHeaders(), ...prebuiltSqlite() };
  const node = newerNode();
  const packed = tarball();
  checkBundles({ cwd: checkInstall('a tarball', packed, env), node });
  checkWithoutSqlite({ cwd: install('no compiler', ['--omit=optional', '--ignore-scripts', packed]), node });
  checkInstall('a git URL', gitUrl(), env);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
