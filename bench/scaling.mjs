// Start-up, threads, growth with size, and cached tables.
import { createSession } from '../dist/index.js';
import { cachedFile, eachRecord, linesFile } from './data.mjs';
import { duckdbCommand, tablesOf } from './files.mjs';
import { agree, inTurn, jsqlCommand, median, printTable, rowsOf, timed, warm } from './measure.mjs';
import { QUERIES } from './queries.mjs';

const [GROUP_BY] = QUERIES;

function pair(measure, [first, second], rounds, sameAnswer = true) {
  const [a, b] = inTurn([() => timed(first), () => timed(second)], rounds);
  if (sameAnswer && !agree(rowsOf(a.stdout), rowsOf(b.stdout))) throw new Error(`The answers differ: ${measure}`);
  return row(measure, a.seconds, b.seconds);
}

const row = (measure, first, second) => ({
  measure,
  first: first.toFixed(3),
  second: second.toFixed(3),
  ratio: (first / second).toFixed(2),
});

async function cachedTable(megabytes, rounds) {
  const session = createSession();
  session.read.json(linesFile(GROUP_BY.shape, megabytes)).createOrReplaceTempView('t');
  const repeat = async () => {
    const times = [];
    for (let round = 0; round <= rounds; round++) {
      const start = performance.now();
      await session.sql(GROUP_BY.sql).collect();
      times.push((performance.now() - start) / 1000);
    }
    return median(times.slice(1));
  };
  const onFile = await repeat();
  await session.sql('CACHE TABLE t').collect();
  const cached = await repeat();
  await session.close();
  return row('a repeated group-by: file / cached table', onFile, cached);
}

export async function benchScaling({ megabytes, rounds }) {
  const tiny = [
    `t=${cachedFile('three.jsonl', (put) => eachRecord(GROUP_BY.shape, (text, id) => (put(`${text}\n`), id < 2)))}`,
  ];
  const groupBy = (size, ...flags) => jsqlCommand(GROUP_BY.sql, tablesOf(GROUP_BY, size), flags);
  for (const size of [megabytes, megabytes / 10]) await warm(linesFile(GROUP_BY.shape, size));
  const threads = pair(
    'one thread / two threads',
    [groupBy(megabytes, '--threads', '1'), groupBy(megabytes, '--threads', '2')],
    rounds,
  );
  const growth = pair(
    `${megabytes} MB / ${megabytes / 10} MB`,
    [groupBy(megabytes), groupBy(megabytes / 10)],
    rounds,
    false,
  );
  console.log('Seconds:\n');
  printTable([
    pair('three rows: jsql / DuckDB', [jsqlCommand(GROUP_BY.sql, tiny), duckdbCommand(GROUP_BY.sql, tiny)], 3 * rounds),
    threads,
    growth,
    await cachedTable(megabytes, rounds),
  ]);
  // By Amdahl's law, two threads take serial + (1 - serial) / 2 of the time of one.
  const serial = 2 * threads.second - threads.first;
  console.log(
    `Serial: ${serial.toFixed(3)} s, start-up included; ${((100 * serial) / threads.first).toFixed(0)}% of the time on one thread.\n`,
  );
}
