/** What a session frees. Each case runs in a process of its own, which can collect its garbage on demand. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, newSession } from '../support/sessions.mjs';

const PRELUDE = `
  import { readdirSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { createSession } from '${new URL('../../dist/index.js', import.meta.url)}';
  const settle = async () => { for (let i = 0; i < 3; i++) await sleep(30), gc(); };
  const session = createSession({ threads: 2, config: { 'jsql.scan.pieceBytes': 100000 } });`;

function resultOf(program, cwd) {
  const args = ['--expose-gc', '--input-type=module', '-e', PRELUDE + program];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return stderr || JSON.parse(stdout);
}

test.each([
  ['objects', 'session.createDataFrame(rows)', ''],
  ['a chain of frames', "session.createDataFrame(rows).where('n > 0').select('n')", ''],
  [
    'a frame that needs its schema',
    "session.createDataFrame(rows).withColumnRenamed('n', 'm').drop('x')",
    "await session.sql('TABLE t').count();",
  ],
  ['SQL over another view', "(session.createDataFrame(rows).createOrReplaceTempView('u'), session.sql('TABLE u'))", ''],
])('a replaced view of %s is freed', (_, frame, use) => {
  const program = `
    const references = [];
    for (let i = 0; i < 30; i++) {
      const rows = [{ n: i }];
      references.push(new WeakRef(rows[0]));
      ${frame}.createOrReplaceTempView('t');
      ${use}
    }
    await settle();
    console.log(JSON.stringify([references.filter((each) => each.deref()).length, await session.sql('TABLE t').count()]));`;
  const [alive, count] = resultOf(program);
  expect([alive <= 2, count]).toEqual([true, 1]);
});

test('a view keeps the views that it reads, also in a subquery', async () => {
  const { session, lines } = newSession();
  session.range(3).createOrReplaceTempView('t');
  session.range(9).where('id > (SELECT max(id) FROM t)').createOrReplaceTempView('t');
  session.table('t').where('id < 5').createOrReplaceTempView('t');
  expect(await lines('TABLE t')).toEqual(['3', '4']);
});

const DROP = 'const rows = frame.stream(); await rows.next();';

test.runIf(process.platform === 'linux').each([
  ['left with break', 'for await (const _ of frame) break;', ''],
  ['dropped', DROP, ''],
  ['kept until the session closes', `${DROP} kept.push(rows);`, 'await session.close();'],
])('iterators that are %s hold no files, and start no more threads than the limit', (_, read, end) => {
  const folder = newFolder();
  writeFileSync(join(folder, 'a.json'), `{"text":"${'x'.repeat(1000)}"}\n`.repeat(30_000));
  const program = `
    const count = (name) => readdirSync('/proc/self/' + name).length;
    const [frame, kept] = [session.read.schema('text STRING').json('a.json'), []];
    await frame.count();
    await sleep(200);
    const before = [count('fd'), count('task')];
    for (let i = 0; i < 10; i++) await (async () => { ${read} })();
    ${end}
    for (let i = 0; i < 20 && count('fd') > before[0]; i++) await settle();
    console.log(JSON.stringify([count('fd') - before[0], count('task') - before[1]]));`;
  expect(Math.max(...resultOf(program, folder))).toBeLessThanOrEqual(0);
});

test('an iterator fails once its session is closed, and never ends short', async () => {
  const { session } = newSession();
  const rows = session.range(100_000).stream();
  await rows.next();
  await session.close();
  await expect(
    (async () => {
      for await (const _ of rows);
    })(),
  ).rejects.toThrow(/SESSION_CLOSED/);
});
