// Shapes of query whose memory easily outgrows their input, each at one and ten times its size, with the answers checked.
import { rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { cachedFile, DATA, linesFile } from './data.mjs';
import { agree, jsqlCommand, printTable, rowsOf, timedWithPeak } from './measure.mjs';

const LIMITED = ['--memory-limit', '256MB'];
const TARGET = 512;

const triangle = (n) => (n * (n - 1)) / 2;
const table = (name, count, line) => {
  const fill = (put) => {
    for (let id = 0; id < count; id++) put(`${JSON.stringify(line(id))}\n`);
  };
  return [`t=${cachedFile(`${name}-${count}.jsonl`, fill)}`];
};
const oneArray = (n) => table(`array-${n}`, 1, () => ({ a: Array.from({ length: n }, (_, i) => i) }));
const nestedKeys = (n) =>
  table('nested-keys', n, (id) => ({ id, [`a${id % 250}`]: { [`b${Math.floor(id / 250) % 200}`]: id } }));
const flatKeys = (n) => table('flat-keys', n, (id) => ({ s: { [`k${(id * 7) % 3000}`]: id } }));
const AS_STRUCT = ['--option', 'maxStructKeys=5000'];

async function countLines(path, test) {
  let count = 0;
  for await (const line of (await open(path)).readLines()) count += Number(test(line));
  return count;
}

/** The name, the smaller size, and a function from a size to the query and its one row, or a test of its output. */
const SHAPES = [
  [
    'explode beside its array',
    20_000,
    (n) => ({
      sql: 'SELECT sum(x / size(a)), sum(a[x]) FROM t LATERAL VIEW explode(a) AS x',
      tables: oneArray(n),
      row: [(n - 1) / 2, triangle(n)],
    }),
  ],
  [
    'explode of long sequences',
    4000,
    (n) => ({
      sql: `SELECT sum(x) FROM range(${n}) LATERAL VIEW explode(sequence(id, id + 20000)) AS x`,
      row: [20_001 * triangle(n) + n * triangle(20_001)],
    }),
  ],
  [
    'long strings',
    800,
    (n) => ({
      sql: `SELECT sum(length(reverse(repeat(string(id % 10), 200000)))) FROM range(${n})`,
      row: [200_000 * n],
    }),
  ],
  [
    'elements of a running collect_list',
    20_000_000,
    (elements) => {
      const n = Math.round(Math.sqrt(2 * elements));
      return {
        sql: `SELECT sum(size(ids)) FROM (SELECT collect_list(id) OVER (ORDER BY id) ids FROM range(${n}))`,
        row: [triangle(n + 1)],
      };
    },
  ],
  [
    'a running percentile',
    30_000,
    (n) => ({
      sql: `SELECT sum(p) FROM (SELECT percentile(id, 0.5) OVER (ORDER BY id) p FROM range(${n}))`,
      row: [triangle(n) / 2],
    }),
  ],
  [
    'the last row of 50,000 sparse paths',
    50_000,
    (n) => ({
      sql: 'SELECT * FROM t ORDER BY id DESC LIMIT 1',
      tables: nestedKeys(n),
      isRight: ([row]) => row.at(-1) === n - 1 && row.filter((value) => value?.b199 === n - 1).length === 1,
    }),
  ],
  [
    'explode of 3,000 sparse fields',
    100_000,
    (n) => ({
      sql: 'SELECT count(DISTINCT key), sum(value) FROM t LATERAL VIEW explode(s) AS key, value WHERE value IS NOT NULL',
      tables: flatKeys(n),
      flags: AS_STRUCT,
      row: [3000, triangle(n)],
    }),
  ],
  [
    'megabytes grouped on 16 threads',
    100,
    (n) => {
      const [sql, tables] = ['SELECT type, count(*) FROM t GROUP BY 1', [`t=${linesFile('events', n)}`]];
      const alone = () => rowsOf(timedWithPeak(jsqlCommand(sql, tables, ['--threads', '1'])).stdout);
      return { sql, tables, flags: ['--threads', '16'], isRight: (rows) => agree(alone(), rows) };
    },
  ],
  [
    'megabytes as a table of all rows',
    25,
    (n) => {
      const [file, output] = [linesFile('events', n), join(DATA, 'table.out')];
      const isRight = async () => {
        const shown = await countLines(output, (line) => /│ +\d+ │/.test(line));
        rmSync(output);
        return shown === (await countLines(file, Boolean));
      };
      return {
        sql: 'SELECT * FROM t',
        tables: [`t=${file}`],
        flags: ['--format', 'table', '--max-rows', 'all'],
        output,
        isRight,
      };
    },
  ],
];

async function measure(name, { sql, tables = [], flags = [], output, row, isRight = (rows) => agree([row], rows) }) {
  const run = timedWithPeak(jsqlCommand(sql, tables, [...LIMITED, ...flags]), { output });
  if (!(await isRight(rowsOf(run.stdout ?? '')))) throw new Error(`The answer is wrong: ${name}`);
  return run;
}

export async function benchMemoryShapes({ only }) {
  const rows = [];
  for (const [shape, size, caseOf] of SHAPES.filter(([name]) => name.includes(only))) {
    const [once, tenfold] = [await measure(shape, caseOf(size)), await measure(shape, caseOf(10 * size))];
    rows.push({
      shape,
      size,
      '1× seconds': once.seconds.toFixed(2),
      '10× seconds': tenfold.seconds.toFixed(2),
      '1× MB': once.megabytes,
      '10× MB': tenfold.megabytes,
      target: `${Math.max(once.megabytes, tenfold.megabytes) < TARGET ? 'under' : 'MISSES'} ${TARGET}`,
    });
    console.error(Object.values(rows.at(-1)).join('  '));
  }
  console.log('Time and peak resident memory of the whole process, with a limit of 256 MB:\n');
  printTable(rows);
}
