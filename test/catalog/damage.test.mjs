import Database from 'better-sqlite3';
import fc from 'fast-check';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { newFile } from '../support/saved-files.mjs';
import { failure, newSession } from '../support/sessions.mjs';

const PAGE = 8192;
const FLIPS = 150;
const rows = (from, to) =>
  `SELECT id, 'k' || id % 5 AS kind, array(named_struct('x', hash(id))) AS items FROM range(${from}, ${to})`;
const QUERIES = [
  'SELECT count(*), sum(id), sum(hash(id, kind, items)) FROM t',
  'SELECT count(*) FROM t WHERE id >= 9000',
  'TABLE shop.doubled',
  'SHOW TABLES IN shop',
];

async function run(db, statements) {
  const { session, lines } = newSession({ db });
  const outcomes = [];
  for (const sql of statements) outcomes.push(await lines(sql).catch((error) => error));
  await session.close();
  return outcomes;
}

/** A file, its bytes before and after its last changes, and a check of a damaged copy that tells if it was noticed. */
async function savedFile() {
  const db = newFile();
  await run(db, [
    `CREATE TABLE t AS ${rows(0, 9000)}`,
    'CREATE DATABASE shop',
    'CREATE TABLE shop.small AS SELECT 1 AS a',
    'CREATE VIEW shop.doubled AS SELECT a * 1 FROM shop.small',
  ]);
  const older = readFileSync(db);
  await run(db, [
    `INSERT INTO t ${rows(9000, 9100)}`,
    'INSERT OVERWRITE shop.small VALUES (21)',
    'CREATE OR REPLACE VIEW shop.doubled AS SELECT a * 2 FROM shop.small',
    'CREATE TABLE shop.later (a INT)',
  ]);
  const expected = await run(db, QUERIES);
  expect(expected.slice(1, 3)).toEqual([['100'], ['42']]);
  const whole = readFileSync(db);
  const isNoticed = async (damage) => {
    const [copy, bytes] = [newFile(), Buffer.from(whole)];
    writeFileSync(copy, damage(bytes) ?? bytes);
    const outcomes = await run(copy, QUERIES);
    outcomes.forEach((outcome, i) =>
      outcome instanceof Error ? expect(outcome.message).toContain(copy) : expect(outcome).toEqual(expected[i]),
    );
    return outcomes.some((outcome) => outcome instanceof Error);
  };
  return { older, whole, isNoticed };
}

describe('a damaged file gives the right answer, or an error that names it', () => {
  test('when a bit is flipped', async () => {
    const { whole, isNoticed } = await savedFile();
    // Most bytes that are 0 are unused. The edges of a page hold SQLite's own structures and the small blocks.
    const used = [...whole.keys()].filter((at) => whole[at] !== 0 || at < 100);
    const edges = used.filter((at) => (at + 600) % PAGE < 700);
    const place = fc.oneof(...[used, edges].map((places) => fc.nat(places.length - 1).map((i) => places[i])));
    let noticed = 0;
    for (const [at, bit] of fc.sample(fc.noBias(fc.tuple(place, fc.nat(7))), { seed: 14, numRuns: FLIPS }))
      noticed += await isNoticed((bytes) => void (bytes[at] ^= 1 << bit));
    expect(noticed).toBeGreaterThan(FLIPS / 2);
  });

  test.each([
    ['zeroed', (bytes, at) => void bytes.fill(0, at, at + PAGE)],
    ['half zeroed', (bytes, at) => void bytes.fill(0, at + PAGE / 2, at + PAGE)],
    ['left as it was before', (bytes, at, older) => void older.subarray(at, at + PAGE).copy(bytes, at)],
    ['overwritten by the next', (bytes, at) => void bytes.copyWithin(at, at + PAGE, at + 2 * PAGE)],
    ['the last that is left', (bytes, at) => bytes.subarray(0, at + PAGE)],
  ])('when any page is %s', async (_, damage) => {
    const { older, whole, isNoticed } = await savedFile();
    let noticed = 0;
    for (let at = 0; at < whole.length; at += PAGE) noticed += await isNoticed((bytes) => damage(bytes, at, older));
    expect(noticed).toBeGreaterThan(1);
  });
});

describe('with one stream gone', () => {
  /** The first block of the first table is the first column of its first chunk. */
  async function damaged(query) {
    const db = newFile();
    await run(db, [`CREATE TABLE t AS ${query}`]);
    new Database(db).exec('DELETE FROM blocks WHERE id = (1 << 36) + 1').close();
    return { db, ...newSession({ db }) };
  }

  test('a scan that does not need its column or its chunk still works', async () => {
    const { db, lines } = await damaged(rows(0, 9000));
    expect(await lines('SELECT count(kind), count(items[0].x) FROM t')).toEqual(['9000\t9000']);
    for (const condition of ['id > 8997', 'id IN (8998, 8999)'])
      expect(await lines(`SELECT id FROM t WHERE ${condition}`)).toEqual(['8998', '8999']);
    for (const condition of ['id IS NULL', "kind > 'k4'", 'id < 0'])
      expect(await lines(`SELECT id FROM t WHERE ${condition}`)).toEqual([]);
    expect((await failure(lines('SELECT id FROM t WHERE id = 7'))).message).toContain(`${db} is damaged`);
  });

  test('the table can be dropped, which frees its space', async () => {
    const { db, session, lines } = await damaged(rows(0, 50000));
    await lines('DROP TABLE t');
    await session.close();
    expect(statSync(db).size).toBeLessThanOrEqual(4 * PAGE);
  });
});
