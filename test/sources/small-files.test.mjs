/** Many small files are read in runs. Each must still read as it does alone. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

const nameOf = (i) => `${String(i).padStart(4, '0')}.json`;

function folderOf(count, contentOf, pathOf = nameOf) {
  const folder = newFolder();
  for (let i = 0; i < count; i++) {
    mkdirSync(dirname(join(folder, pathOf(i))), { recursive: true });
    writeFileSync(join(folder, pathOf(i)), contentOf(i));
  }
  return folder;
}

const record = (i) => `{"id":${i},"s":"text ${i}"}`;
const LAYOUTS = [
  record,
  (i) => `${record(i)}\n\n${record(-i)}\n`,
  (i) => `[${record(i)},\n${record(-i)}]`,
  (i) => `{"id":${i},"s":`,
  (i) => `"ends the file before"}\n${record(i)}`,
  (i) => `[${record(i)},`,
  (i) => `\ufeff${record(i)}`,
  (i) => Buffer.from(`\ufeff${record(i)}`, 'utf16le'),
  (i) => gzipSync(record(i)),
  (i) => gzipSync(`${record(i)}\n`.repeat(9)).subarray(0, -12),
  (i) => `window.data = {id: ${i}};`,
  (i) => `{\n  "id": ${i},\n  "k${i % 7}": [1.5]\n}`,
  () => ' \n',
  () => '',
  () => '7',
];

/** With morsels this small, no file is small enough to be joined. */
const APART = { threads: 1, config: { 'jsql.scan.pieceBytes': 16 } };

describe.each([1, 2])('on %i thread(s)', (threads) => {
  const options = {
    threads,
    config: { 'jsql.scan.pieceBytes': threads > 1 ? 1000 : 9000, 'jsql.scan.guessBytes': 100 },
  };

  test('the rows and warnings are those of separate files', async () => {
    const folder = folderOf(450, (i) => LAYOUTS[i % 3 ? 0 : (i / 3) % LAYOUTS.length](i));
    const [joined, apart] = [newSession(options), newSession(APART)];
    const from = `FROM json.\`${folder}\``;
    for (const sql of [
      `SELECT * ${from}`,
      `SELECT id, _line, _raw ${from}`,
      `SELECT id, _metadata.file_name, input_file_name() ${from}`,
      `SELECT _raw ${from} WHERE s = 'text 241'`,
    ])
      expect(await joined.lines(sql)).toEqual(await apart.lines(sql));
    expect(joined.warnings).toEqual(apart.warnings);
    expect(joined.warnings.map(({ message }) => message).join()).toContain('0009.json:1:');
    const plan = await joined.session.sql(`SELECT sum(id) ${from}`).explainString('analyze');
    expect(plan.includes('Exchange')).toBe(threads > 1);
  });

  test('an error names the file and the line', async () => {
    const folder = folderOf(350, (i) => (i === 333 ? `${record(i)}\n{"id":}` : record(i)));
    const frame = newSession(options).session.read.option('mode', 'FAILFAST').json(folder);
    expect((await failure(frame.collect())).message).toContain('0333.json:2:7');
  });

  test('each row has the values of its own partition folders', async () => {
    const folder = folderOf(120, record, (i) => `a=${Math.floor(i / 40)}/b=${i % 2}/${nameOf(i)}`);
    const { lines } = newSession(options);
    const from = `FROM json.\`${folder}\``;
    expect(await lines(`SELECT count(*) ${from} WHERE a = id DIV 40 AND b = id % 2`)).toEqual(['120']);
    expect(await lines(`SELECT min(id), max(id), count(*) ${from} WHERE a = 1`)).toEqual(['40\t79\t40']);
  });
});

test('a change to one file of a run reaches the schema', async () => {
  const folder = folderOf(100, record);
  const { session } = newSession();
  const keys = async () => Object.keys((await session.read.json(folder).collect())[0]);
  expect(await keys()).toEqual(['id', 's']);
  writeFileSync(join(folder, nameOf(50)), '{"late":true}');
  expect(await keys()).toEqual(['id', 'late', 's']);
});

test('an array in each file is still a list of records', async () => {
  const folder = folderOf(100, (i) => `[${i}, 1]`);
  expect(await newSession().lines(`SELECT count(*), sum(value) FROM json.\`${folder}\``)).toEqual(['200\t5050']);
});
