// Each fixture was written by the first jsql of its format version, which for version 1 is commit fbb06f9.
// They hold the same tables and views. Never write them again: they stand for the files that users have.
import Database from 'better-sqlite3';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFile, program } from '../support/saved-files.mjs';
import { failure, newSession } from '../support/sessions.mjs';

function fixture(version) {
  const db = newFile();
  copyFileSync(`test/fixtures/saved-version-${version}.db`, db);
  return db;
}

function versionOf(db) {
  const connection = new Database(db);
  const version = connection.pragma('user_version', { simple: true });
  connection.close();
  return version;
}

async function expectWhole(db) {
  const { session, lines } = newSession({ db });
  expect(await session.table('shop.every_type').render('jsonl')).toBe(
    readFileSync('test/fixtures/saved-every-type.jsonl', 'utf8'),
  );
  expect(await lines('SHOW DATABASES')).toEqual(['default', 'shop', 'vacant']);
  expect(await lines('SHOW TABLES IN shop')).toHaveLength(5);
  expect(await lines('SELECT n FROM shop.ids')).toEqual(['0', '1', '2', '3']);
  expect(await lines('TABLE shop.steps')).toEqual(
    Array.from(
      { length: 701 },
      (_, n) => `${n}\t${n % 7 ? `k${n % 3}` : 'NULL'}\t${(n * n) % 1000}\t${n % 100 ? n / 100 : `${n / 100}.0`}`,
    ),
  );
  expect(await lines('SELECT n FROM shop.steps WHERE n > 699')).toEqual(['700']);
  expect((await failure(lines('INSERT INTO strict VALUES (NULL)'))).condition).toBe('NOT_NULL_ASSERT_VIOLATION');
  expect((await failure(lines('TABLE shop.outside'))).message).toMatch(/PATH_NOT_FOUND.*absent\.json/);
  expect((await failure(lines('TABLE shop.linked'))).message).toMatch(/absent\.db/);
  await session.close();
}

test.each([1, 2])('a file of version %i opens whole, and only a change changes it', async (version) => {
  const db = fixture(version);
  const before = readFileSync(db);
  await expectWhole(db);
  const { session, lines } = newSession({ db });
  await lines('CREATE TABLE IF NOT EXISTS strict (other INT)');
  await session.close();
  expect(readFileSync(db).equals(before)).toBe(true);
  expect(readdirSync(join(db, '..'))).toEqual(['saved.db']);
  expect(versionOf(db)).toBe(version);
});

test('the first change migrates version 1, under a query that is running and a session that is open', async () => {
  const db = fixture(1);
  const [reader, writer] = [newSession({ db }), newSession({ db })];
  let count = 0;
  for await (const _ of reader.session.sql('TABLE shop.steps UNION ALL TABLE shop.steps'))
    if (count++ === 0) await writer.lines('INSERT INTO strict SELECT max(n) FROM shop.steps');
  expect(count).toBe(1402);
  expect(await reader.lines('TABLE strict')).toEqual(['700']);
  expect(versionOf(db)).toBe(2);
  await expectWhole(db);
});

test('a migration that is killed early, midway or just before its commit leaves version 1', async () => {
  const db = fixture(1);
  const killedAtWrite = (count) => `
    const { default: Database } = await import('better-sqlite3');
    const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
    let left = ${count};
    for (const [owner, method] of [[statement, 'run'], [Database.prototype, 'exec']]) {
      const original = owner[method];
      owner[method] = function (...values) {
        if (values[0] === 'COMMIT' || left-- === 0) process.kill(process.pid, 'SIGKILL');
        // A small cache makes SQLite write to the log before the commit.
        if (values[0] === 'BEGIN IMMEDIATE') this.pragma('cache_size = 1');
        return original.apply(this, values);
      };
    }
    await sql('DROP TABLE shop.steps');`;
  for (const count of [3, 40, Infinity]) {
    expect(spawnSync(process.execPath, program(db, killedAtWrite(count))).signal).toBe('SIGKILL');
    expect(versionOf(db)).toBe(1);
    await expectWhole(db);
  }
  await newSession({ db }).lines('CREATE TABLE t (a INT)');
  expect(versionOf(db)).toBe(2);
  await expectWhole(db);
});

test('a damaged file of version 1 is not migrated', async () => {
  const db = fixture(1);
  new Database(db).exec('UPDATE streams SET data = substr(data, 1, 6) WHERE chunk = 1').close();
  const before = readFileSync(db);
  const { session, lines } = newSession({ db });
  for (const sql of ['TABLE shop.steps', 'CREATE TABLE t (a INT)'])
    expect((await failure(lines(sql))).message).toContain(`${db} is damaged`);
  await session.close();
  expect(readFileSync(db).equals(before)).toBe(true);
});

test.each([
  ['a newer version', 'PRAGMA application_id = 0x6a73716c; PRAGMA user_version = 3', /format version 3[^]*newer jsql/],
  ["another program's database", 'CREATE TABLE objects (a)', /jsql did not make/],
  ['a file that is no database', undefined, /not a database file/],
])('%s is refused, and left as it is', async (_, setup, message) => {
  const db = newFile();
  if (setup) new Database(db).exec(setup).close();
  else writeFileSync(db, '{"this is": "JSON"}');
  const before = readFileSync(db);
  const { lines } = newSession({ db });
  for (const sql of ['SHOW TABLES', 'CREATE TABLE t (a INT)'])
    expect((await failure(lines(sql))).message).toMatch(message);
  expect(readFileSync(db).equals(before)).toBe(true);
  expect(readdirSync(join(db, '..'))).toEqual(['saved.db']);
});
