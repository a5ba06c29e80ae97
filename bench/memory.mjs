// The peak resident memory of whole processes, with their answers checked.
import { createReadStream, createWriteStream, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { cachedFile, DATA, linesFile } from './data.mjs';
import { duckdbCommand } from './files.mjs';
import { agree, jsqlCommand, printTable, rowsOf, sampleOf, timed, timedWithPeak } from './measure.mjs';

const LIMITED = ['--memory-limit', '256MB'];
const GROUPS_PER_MEGABYTE = 30_000;
const KEYS_PER_MEGABYTE = 1000;

const aggregate = (from) =>
  `SELECT e.user.location.country, count(*) AS n, sum(e.metrics.likes) AS likes FROM ${from} GROUP BY 1`;
const duckdbRows = (sql, file) => rowsOf(timed(duckdbCommand(sql, [`t=${file}`])).stdout);

/** The events in another layout. */
async function converted(megabytes, ending, convert) {
  const path = join(DATA, `events-${megabytes}.${ending}`);
  if (existsSync(path)) return path;
  await pipeline(createReadStream(linesFile('events', megabytes)), convert, createWriteStream(`${path}.part`));
  renameSync(`${path}.part`, path);
  return path;
}

/** The lines as the elements of an array, all on one line. */
function between(before, after) {
  return async function* (chunks) {
    let last = Buffer.from(before);
    for await (const chunk of chunks) {
      yield last;
      for (let at = 0; (at = chunk.indexOf('\n', at)) >= 0;) chunk.write(',', at);
      last = chunk;
    }
    yield* [last.subarray(0, -1), after];
  };
}

function aggregateCase(name, megabytes, target, from, tables, input) {
  return {
    name: `aggregate, ${megabytes} MB ${name}`,
    target,
    prepare: async () => ({ sql: aggregate(from), tables: await tables(), input: input?.() }),
    isRight: (rows) => agree(duckdbRows(aggregate('t e'), linesFile('events', megabytes)), rows),
  };
}

function layoutCases(megabytes) {
  const lines = (size) => aggregateCase('of JSON Lines', size, 250, 't e', () => [`t=${linesFile('events', size)}`]);
  const table = (ending, convert) => async () => [`t=${await converted(megabytes, ending, convert())}`];
  const wrapper = () => between('{"source":"events","data":[', '],"complete":true}');
  return [
    lines(megabytes / 10),
    lines(megabytes),
    aggregateCase(
      'as one array',
      megabytes,
      250,
      't e',
      table('array.json', () => between('[', ']')),
    ),
    aggregateCase(
      'as gzip',
      megabytes,
      250,
      't e',
      table('jsonl.gz', () => createGzip({ level: 1 })),
    ),
    aggregateCase(
      'on standard input',
      megabytes,
      250,
      'stdin e',
      () => [],
      () => linesFile('events', megabytes),
    ),
    aggregateCase(
      'in a wrapper object',
      megabytes,
      300,
      't LATERAL VIEW explode(data) AS e',
      table('wrapper.json', wrapper),
    ),
  ];
}

/** Every record has a key of its own in the same object. */
function keysCase(count) {
  const fill = (put) => {
    for (let id = 0; id < count; id++) put(`{"id":${id},"scores":{"player_${id}":${id % 100}}}\n`);
  };
  return {
    name: `${count.toLocaleString('en')} distinct object keys`,
    prepare: () => ({
      sql: 'SELECT count(*), max(length(key)), count_if(value = id % 100) FROM t LATERAL VIEW explode(scores) AS key, value',
      tables: [`t=${cachedFile(`keys-${count}.jsonl`, fill)}`],
    }),
    isRight: (rows) => agree([[count, `player_${count - 1}`.length, count]], rows),
  };
}

/** Each key comes once, and a tenth of them come again at the end. */
function groupsCase(count) {
  const again = count / 10;
  const fill = (put) => {
    for (let row = 0; row < count + again; row++)
      put(`{"key":"k${((row % count) * 7919) % count}","n":${row < count ? 1 : 5}}\n`);
  };
  return {
    name: `${count.toLocaleString('en')} groups, limit 256 MB`,
    target: 512,
    prepare: () => ({
      sql: `SELECT count(*), count_if(times = 2 AND total = 6), count_if(times = 1 AND total = 1), sum(CAST(substr(key, 2) AS BIGINT))
        FROM (SELECT key, count(*) AS times, sum(n) AS total FROM t GROUP BY key)`,
      tables: [`t=${cachedFile(`groups-${count}.jsonl`, fill)}`],
      flags: LIMITED,
    }),
    isRight: (rows) => agree([[count, again, count - again, (count * (count - 1)) / 2]], rows),
  };
}

async function isSortedBySession(path) {
  let last = '';
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const [, session] = /"session":"(\w+)"/.exec(line);
    if (session < last) return false;
    last = session;
  }
  return true;
}

function writingCase(megabytes, isSorted) {
  const output = join(DATA, 'sorted.out');
  const columns = 'id, created_at, device, geo, lang, metrics, reply_to, session, tags, text, type, user';
  const plain = (rows) => rows.map((row) => row.filter((value) => value !== undefined && typeof value !== 'object'));
  const ordered = (row) => columns.split(', ').map((name) => row[name]);
  return {
    name: isSorted ? `sort of ${megabytes} MB written out, limit 256 MB` : `every row of ${megabytes} MB written out`,
    target: isSorted ? 512 : undefined,
    prepare: () => ({
      sql: `SELECT ${columns} FROM t ${isSorted ? 'ORDER BY session' : ''}`,
      tables: [`t=${linesFile('events', megabytes)}`],
      flags: isSorted ? LIMITED : [],
      output,
    }),
    async isRight() {
      const [expected, actual] = [await sampleOf(linesFile('events', megabytes), ordered), await sampleOf(output)];
      const isRight = agree(plain(expected), plain(actual)) && (!isSorted || (await isSortedBySession(output)));
      rmSync(output);
      return isRight;
    },
  };
}

async function measure({ name, target, prepare, isRight }) {
  const { sql, tables, flags, input, output } = await prepare();
  const { seconds, stdout, megabytes: peak } = timedWithPeak(jsqlCommand(sql, tables, flags), { input, output });
  if (!(await isRight(rowsOf(stdout ?? '')))) throw new Error(`The answer is wrong: ${name}`);
  const row = {
    query: name,
    seconds: seconds.toFixed(2),
    'peak MB': peak,
    target: target && `${peak < target ? 'under' : 'MISSES'} ${target}`,
  };
  console.error(Object.values(row).join('  '));
  return row;
}

export async function benchMemory({ megabytes, only }) {
  const keys = megabytes * KEYS_PER_MEGABYTE;
  const cases = [
    ...layoutCases(megabytes),
    keysCase(keys),
    keysCase(2 * keys),
    groupsCase(megabytes * GROUPS_PER_MEGABYTE),
    writingCase(megabytes, true),
    writingCase(megabytes, false),
  ];
  const rows = [];
  for (const each of cases.filter(({ name }) => name.includes(only))) rows.push(await measure(each));
  console.log('Peak resident memory of the whole process:\n');
  printTable(rows);
}
