import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { randomSource } from '../../bench/data.mjs';
import { newFile, program } from '../support/saved-files.mjs';
import { failure, newFolder, newSession } from '../support/sessions.mjs';

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

describe.each(['in memory', 'saved'])('COPY INTO a table %s', (where) => {
  function open() {
    const folder = newFolder();
    const opened = newSession(where === 'saved' ? { db: newFile() } : {});
    const copy = (files, rest = '') => (write(folder, files), opened.lines(`COPY INTO t FROM '${folder}' ${rest}`));
    return { ...opened, folder, copy };
  }

  test('loads each file once, and widens the table', async () => {
    const { lines, copy } = open();
    expect(await copy({ 'day=1/a.json': '' })).toEqual(['0\t0']);
    expect(await copy({ 'day=1/a.json': '{"n":1,"l":[],"u":{"a":1},"x":null}\n{"n":2}' })).toEqual(['1\t2']);
    await lines('DELETE FROM t WHERE n = 2');
    expect(await copy({ 'day=2/a.json': '{"n":0.5,"l":[{"p":1}],"u":{"b":"q"},"x":{"k":1}}' })).toEqual(['1\t1']);
    expect(await copy({ 'day=3/a.json': '{"N":3,"l":[],"u":null,"x":""}' })).toEqual(['1\t1']);
    expect(await copy({})).toEqual(['0\t0']);
    expect(await lines('TABLE t')).toEqual([
      '[]\t1.0\t{"a":1,"b":null}\tNULL\t1',
      '[{"p":1}]\t0.5\t{"a":null,"b":"q"}\t{"k":1}\t2',
      '[]\t3.0\tNULL\tNULL\t3',
    ]);
  });

  test('warns of a file that changed, and forgets its files with its rows', async () => {
    const { lines, copy, folder, warnings } = open();
    await copy({ 'a.json': '{"n":1}\n' });
    appendFileSync(join(folder, 'a.json'), '{"n":2}\n');
    expect(await copy({})).toEqual(['0\t0']);
    expect(warnings).toEqual([{ condition: 'LOADED_FILE_CHANGED', message: expect.stringContaining('a.json') }]);
    await lines('TRUNCATE TABLE t');
    expect(await copy({})).toEqual(['1\t2']);
  });

  test.each([
    ['1', '"text"'],
    ['"text"', '{"deeper":1}'],
    ['[1]', '1'],
    ['9007199254740993', '0.5'],
    ['0.5', '9007199254740993'],
    ['0.5', '123456789012345678901'],
  ])('refuses to put %s and %s into one column', async (first, second) => {
    const { lines, copy } = open();
    await copy({ 'a.json': `{"u":{"v":${first}}}` });
    const before = await lines('TABLE t');
    const error = await failure(copy({ 'b.json': '{"fine":1}', 'c.json': `{"u":{"v":${second}}}` }));
    expect(error.message).toMatch(/c\.json.*column u\.v/);
    expect(await lines('TABLE t')).toEqual(before);
    expect(await copy({ 'c.json': '{}' })).toEqual(['2\t2']);
  });

  test('takes a format, options and declared types', async () => {
    const { lines, copy } = open();
    await lines('CREATE TABLE t (day DATE, zip STRING)');
    await copy(
      { 'a.txt': '{day:"2024-05-01",zip:10115}' },
      'FILEFORMAT = JSON FORMAT_OPTIONS (allowUnquotedFieldNames true)',
    );
    expect(await lines('SELECT day + 1, concat(zip, typeof(zip)) FROM t')).toEqual(['2024-05-02\t10115string']);
    expect((await failure(copy({ 'b.json': '{"day":"soon"}' }))).message).toMatch(/CAST_INVALID_INPUT.*b\.json/);
  });
});

describe('a writer that is killed', { timeout: 60_000 }, () => {
  const [DAYS, FILES, ROWS] = [12, 4, 1500];

  /** Kills the process at a random moment after its first line of output. */
  async function killed(db, body, { below }) {
    const writer = spawn(process.execPath, program(db, body), { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(writer, 'close');
    await once(writer.stdout, 'data');
    await setTimeout(below(120));
    writer.kill('SIGKILL');
    await closed;
  }

  test('leaves a MERGE whole or undone', async () => {
    const db = newFile();
    const { lines } = newSession({ db });
    await lines('CREATE TABLE t AS SELECT id, 0 AS version FROM range(10000)');
    // Version v has the ids from 100 v on, so each merge updates, inserts and deletes.
    const merge = `MERGE INTO t USING (SELECT id + 100 AS id, version + 1 AS version FROM t) s ON t.id = s.id
      WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT * WHEN NOT MATCHED BY SOURCE THEN DELETE`;
    const random = randomSource(1);
    for (let round = 1; round <= 4; round++) {
      await killed(db, `for (;;) console.log(await sql(${JSON.stringify(merge)}));`, random);
      const summary = `SELECT count(*), count(DISTINCT id), count(DISTINCT version), min(id) - 100 * min(version),
        min(version) >= ${round} FROM t`;
      expect(await lines(summary)).toEqual(['10000\t10000\t1\t0\ttrue']);
    }
  });

  test('leaves COPY INTO whole or undone, and two more writers finish it with no row twice', async () => {
    const [db, folder] = [newFile(), newFolder()];
    for (let file = 0; file < DAYS * FILES; file++) {
      const day = Math.floor(file / FILES);
      const records = Array.from({ length: ROWS }, (_, row) => `{"id":${file * ROWS + row},"u":{"k${day}":1}}\n`);
      write(folder, { [`${day}/${file}.json`]: records.join('') });
    }
    const body = `for (let day = 0; day < ${DAYS}; day++) {
      const [{ files }] = await sql(\`COPY INTO t FROM '${folder}/\${day}'\`);
      if (files > 0 || day === ${DAYS - 1}) console.log(day);
    }`;
    const { lines } = newSession({ db });
    const random = randomSource(2);
    for (let round = 0; round < 3; round++) {
      await killed(db, body, random);
      const summary = `SELECT count(*) % ${FILES * ROWS}, count(*) - count(DISTINCT id), max(id) + 1 - count(*) FROM t`;
      expect(await lines(summary)).toEqual(['0\t0\t0']);
    }
    const writers = [0, 1].map(() => spawn(process.execPath, program(db, body), { stdio: 'ignore' }));
    expect(await Promise.all(writers.map(async (writer) => (await once(writer, 'close'))[0]))).toEqual([0, 0]);
    const total = DAYS * FILES * ROWS;
    expect(await lines('SELECT count(*), count(DISTINCT id) FROM t')).toEqual([`${total}\t${total}`]);
  });
});
