// Small changes to a large saved table, beside a rewrite of it: `npm run bench -- tables`, or `node bench/tables.mjs --size ROWS`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createSession } from '../dist/index.js';
import { median, printTable } from './measure.mjs';

const MERGED_ROWS = 1000;

function events(from, to, step = 1) {
  return `SELECT id, concat('user', pmod(hash(id), 100000)) AS name, pmod(hash(id, 1), 100000) / 100 AS amount,
    named_struct('os', element_at(array('linux', 'ios', 'android'), int(pmod(id, 3)) + 1), 'build', id % 400) AS device
    FROM range(${from}, ${to}, ${step})`;
}

function upsert(source) {
  return `MERGE INTO t USING (${source}) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *`;
}

/** The text of each statement, by its round. */
function statementsFor(size) {
  const half = MERGED_ROWS / 2;
  return {
    'rewrite every row': () => 'INSERT OVERWRITE t SELECT * FROM t',
    'merge the newest 500 rows and 500 new ones': (round) =>
      upsert(events(size + (round - 1) * half, size + (round + 1) * half)),
    'merge 1,000 neighbouring rows in the middle': () => upsert(events(size >> 1, (size >> 1) + MERGED_ROWS)),
    'merge 1,000 rows from all over': () => upsert(events(0, size, Math.ceil(size / MERGED_ROWS))),
    'update one row': () => `UPDATE t SET device.build = 0 WHERE id = ${size >> 1}`,
    'append one row': () => `INSERT INTO t ${events(-1, 0)}`,
    'append one row to a table of one': () => `INSERT INTO small ${events(-1, 0)}`,
  };
}

export async function benchTables({ size = 5_000_000, rounds }) {
  const folder = mkdtempSync(join(tmpdir(), 'jsql-bench-'));
  const session = createSession({ db: join(folder, 'tables.db') });
  const run = async (sql) => {
    const start = performance.now();
    await session.sql(sql).collect();
    return performance.now() - start;
  };
  try {
    await run(`CREATE TABLE t AS ${events(0, size)}`);
    await run(`CREATE TABLE small AS ${events(0, 1)}`);
    const results = [];
    for (const [statement, sqlOf] of Object.entries(statementsFor(size))) {
      const times = [];
      for (let round = 0; round < rounds; round++) times.push(await run(sqlOf(round)));
      results.push({ statement, time: median(times) });
    }
    const [{ n }] = await session.sql('SELECT count(*) AS n FROM t').collect();
    if (n !== size + rounds * (MERGED_ROWS / 2 + 1)) throw new Error(`The table ends with ${n} rows.`);
    console.log(`A saved table of ${size} rows:\n`);
    const share = (time) => (time / results[0].time).toFixed(4);
    printTable(results.map(({ statement, time }) => ({ statement, ms: time.toFixed(1), 'of a rewrite': share(time) })));
  } finally {
    await session.close();
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values } = parseArgs({ options: { size: { type: 'string', default: '5000000' } } });
  await benchTables({ size: Number(values.size), rounds: 3 });
}
