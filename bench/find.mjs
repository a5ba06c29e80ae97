// .find of a rare string, against DuckDB's nearest way and against a plain count.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { linesFile } from './data.mjs';
import { duckdbCommand } from './files.mjs';
import { agree, inTurn, jsqlCommand, printTable, rowsOf, timed, warm } from './measure.mjs';

/** The most that .find may take of the others' times. */
const TARGETS = { DuckDB: 0.6, count: 1.25 };

/** The session of a record near the end, so that the lines before it must be counted. */
async function rareText(path, megabytes) {
  const input = createReadStream(path, { start: Math.floor(megabytes * 0.9e6) });
  try {
    for await (const line of createInterface({ input })) if (line.startsWith('{"id"')) return JSON.parse(line).session;
  } finally {
    input.destroy();
  }
}

/** DuckDB too looks at the text before it parses. It gives no line, and an escape hides a match from it. */
const duckdbWay = (path, text) => `
  SELECT fullkey, count(*)
  FROM (SELECT json AS record FROM read_ndjson_objects('${path.replaceAll("'", "''")}') WHERE contains(json, '${text}')),
    json_tree(record)
  WHERE contains(key, '${text}') OR contains(atom, '${text}') GROUP BY fullkey`;

export async function benchFind({ megabytes, rounds }) {
  const path = linesFile('events', megabytes);
  const tables = [`t=${path}`];
  const text = await rareText(path, megabytes);
  await warm(path);
  const commands = [
    jsqlCommand(`.find ${text}`, tables),
    duckdbCommand(duckdbWay(path, text), tables),
    jsqlCommand('SELECT count(*) FROM t', tables),
  ];
  const [find, ...others] = inTurn(
    commands.map((command) => () => timed(command)),
    rounds,
  );
  const found = rowsOf(find.stdout).map(([, where, count]) => [where, count]);
  if (found.length === 0 || !agree(found, rowsOf(others[0].stdout)))
    throw new Error('jsql and DuckDB disagree on .find');
  console.log(`Seconds to find a rare string in ${megabytes} MB, as whole processes:\n`);
  printTable(
    Object.entries(TARGETS).map(([against, target], i) => ({
      against,
      '.find': find.seconds.toFixed(2),
      other: others[i].seconds.toFixed(2),
      ratio: (find.seconds / others[i].seconds).toFixed(2),
      target,
    })),
  );
}
