// Reading a SQLite file that another program, another copy of SQLite or another user also uses.
import Database from 'better-sqlite3';
import { build } from 'esbuild';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CLI } from '../support/command.js';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const homeOf = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
const ADDON = 'build/Release/better_sqlite3.node';

describe('a database that the host has open through its own copy of SQLite', () => {
  function hostDatabase(mode) {
    const folder = newFolder();
    const [path, nativeBinding] = [join(folder, 'app.json'), join(folder, 'copy.node')];
    cpSync(join(homeOf('better-sqlite3'), ADDON), nativeBinding);
    const host = new Database(path, { nativeBinding }).exec(
      `PRAGMA journal_mode = ${mode}; CREATE TABLE t (n INTEGER)`,
    );
    onTestFinished(() => void host.close());
    const program = `const db = new (require('better-sqlite3'))(process.argv[1], { timeout: 0 }), sql = db.prepare(process.argv[2]);
      sql.reader ? console.log(sql.pluck().all().join()) : sql.run(); db.close()`;
    const elsewhere = (sql) => execFileSync(process.execPath, ['-e', program, path, sql], { stdio: 'pipe' }).toString();
    return { path, host, elsewhere };
  }

  const USES = {
    'is read': async (session, path) => expect(await session.read.jdbc(`jdbc:sqlite:${path}`, 't').count()).toBe(1),
    'is refused as an output': async (session, path) => {
      const written = session.range(1).write.mode('overwrite').file(path);
      expect((await failure(written)).message).toMatch(/is a database/);
    },
  };

  test('loses no rows when it is read', async () => {
    const { path, host, elsewhere } = hostDatabase('WAL');
    host.exec('INSERT INTO t VALUES (1)');
    await USES['is read'](newSession().session, path);
    elsewhere('SELECT n FROM t');
    host.exec('INSERT INTO t VALUES (2)');
    elsewhere('INSERT INTO t VALUES (3)');
    host.exec('INSERT INTO t VALUES (4)').close();
    expect(elsewhere('SELECT n FROM t')).toBe('1,2,3,4\n');
  });

  test.each(Object.keys(USES))("keeps the host's write lock when it %s", async (use) => {
    const { path, host, elsewhere } = hostDatabase('DELETE');
    host.exec('INSERT INTO t VALUES (1); BEGIN IMMEDIATE');
    await USES[use](newSession().session, path);
    expect(() => elsewhere('INSERT INTO t VALUES (2)')).toThrow(/database is locked/);
  });

  test('is unlocked as soon as a reader leaves its rows', async () => {
    const { path, host } = hostDatabase('DELETE');
    host.exec(
      'WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT 50000) INSERT INTO t SELECT n FROM s',
    );
    for await (const _ of newSession().session.read.jdbc(`jdbc:sqlite:${path}`, 't')) break;
    expect(host.exec('PRAGMA busy_timeout = 0').prepare('DELETE FROM t').run().changes).toBe(50_000);
  });
});

test('a command that is killed leaves no process that holds the file', async () => {
  const path = join(newFolder(), 'app.db');
  const writer = new Database(path, { timeout: 0 }).exec('CREATE TABLE t AS SELECT 1 AS n');
  onTestFinished(() => void writer.close());
  const query = 'WITH RECURSIVE s(n) AS (SELECT n FROM t UNION ALL SELECT n + 1 FROM s LIMIT 1e9) SELECT max(n) FROM s';
  const sql = `CREATE TEMP VIEW v USING jdbc OPTIONS (url 'jdbc:sqlite:${path}', query '${query}'); SELECT * FROM v`;
  const command = spawn(process.execPath, [CLI, '-e', sql], { stdio: 'ignore' });
  onTestFinished(() => void command.kill('SIGKILL'));
  const lock = () => writer.exec('BEGIN EXCLUSIVE; COMMIT');
  await vi.waitFor(() => expect(lock).toThrow(/locked/), { timeout: 20_000 });
  command.kill('SIGKILL');
  await vi.waitFor(lock, { timeout: 20_000 });
});

/** A folder that every user may read, with the packages that a program needs to read SQLite. */
function deployment() {
  const folder = newFolder();
  chmodSync(folder, 0o755);
  const copy = (name, part = '') =>
    cpSync(join(homeOf(name), part), join(folder, 'node_modules', name, part), { recursive: true });
  for (const part of ['package.json', 'lib', ADDON]) copy('better-sqlite3', part);
  for (const name of ['bindings', 'file-uri-to-path']) copy(name);
  return folder;
}

describe("a WAL database that is not the reader's to write", () => {
  // Only root can start a process as another user. Anyone else reads a file of their own that they may not write.
  const isRoot = process.getuid() === 0;
  const [OWNER, READER] = [65_533, 65_534];

  /** `program` runs with `frame`, the table, and `path`. */
  function foreignDatabase() {
    const folder = deployment();
    cpSync('dist/library.cjs', join(folder, 'library.cjs'));
    // Root's Node may lie in a folder that is closed to others.
    const node = join(folder, 'node');
    (isRoot ? cpSync : symlinkSync)(process.execPath, node, isRoot ? { dereference: true } : undefined);
    const data = join(folder, 'data');
    const path = join(data, 'app.db');
    mkdirSync(data);
    new Database(path)
      .exec('PRAGMA journal_mode = WAL; CREATE TABLE t (n INTEGER)')
      .exec('WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT 50000) INSERT INTO t SELECT n FROM s')
      .close();
    if (isRoot) chownSync(path, OWNER, OWNER);
    const run = (program, folderMode, fileMode = 0o444) => {
      chmodSync(path, fileMode);
      chmodSync(data, folderMode);
      const script = `const path = process.argv[1];
        const frame = require('./library.cjs').index.createSession().read.jdbc('jdbc:sqlite:' + path, 't');
        (async () => { ${program} })().then(String, (error) => error.message).then(console.log)`;
      const user = isRoot ? { uid: READER, gid: READER } : {};
      const { stdout, stderr } = spawnSync(node, ['-e', script, path], { ...user, cwd: folder, encoding: 'utf8' });
      chmodSync(data, 0o755);
      chmodSync(path, 0o644);
      return (stdout + stderr).trim();
    };
    return { data, path, run };
  }

  test('is read in any folder, and gets no files beside it', () => {
    const { data, run } = foreignDatabase();
    for (const folderMode of [0o777, 0o555]) {
      expect(run('return frame.count()', folderMode)).toBe('50000');
      expect(readdirSync(data)).toEqual(['app.db']);
    }
  });

  test('shows the rows in the log while its owner has it open', () => {
    const { path, run } = foreignDatabase();
    const owner = new Database(path).exec('INSERT INTO t VALUES (0)');
    onTestFinished(() => void owner.close());
    expect(run('return frame.count()', 0o555)).toBe('50001');
  });

  test('gives an error, and no mixture of versions, if it changes during a scan', () => {
    const program = `const rows = frame.stream(); await rows.next();
      require('fs').writeFileSync(path, require('fs').readFileSync(path).subarray(0, 16), { flag: 'r+' });
      while (!(await rows.next()).done);`;
    expect(foreignDatabase().run(program, 0o555, 0o666)).toMatch(/CONCURRENT_CHANGE.*app.db changed/);
  });

  test('is refused if it has a log that cannot be read without making a file', () => {
    const { data, path, run } = foreignDatabase();
    writeFileSync(`${path}-wal`, 'left by a crash');
    expect(run('return frame.count()', 0o777)).toMatch(/has no -shm file/);
    expect(readdirSync(data)).toEqual(['app.db', 'app.db-wal']);
  });
});

test.each(['cjs', 'esm'])('a program that is bundled as %s reads SQLite, and ends by itself', async (format) => {
  const folder = deployment();
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: format === 'esm' ? 'module' : 'commonjs' }));
  new Database(join(folder, 'app.db')).exec('CREATE TABLE t AS SELECT 7 AS n').close();
  const contents = `import { createSession } from './index.js';
    createSession().read.jdbc('jdbc:sqlite:app.db', 't').first().then(({ n }) => console.log(String(n)))`;
  const stdin = { contents, resolveDir: resolve('dist') };
  await build({
    stdin,
    outdir: folder,
    format,
    splitting: format === 'esm',
    bundle: true,
    platform: 'node',
    packages: 'external',
    logLevel: 'error',
  });
  const { stdout, stderr } = spawnSync(process.execPath, ['stdin.js'], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect({ stdout, stderr }).toEqual({ stdout: '7\n', stderr: '' });
});
