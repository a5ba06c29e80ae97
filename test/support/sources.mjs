// The tables of a round of random queries, in each kind of source. Each gives the `view` that names them in a session.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { createSession } from '../../dist/index.js';
import { viewFiles } from '../../scripts/differential/rounds.mjs';

/** `save(table, path)` stores one table, and gives a function that reads it in a session. */
function source(save, optionsIn = () => ({})) {
  return async (round, folder) => {
    const options = optionsIn(folder);
    const writer = createSession({ ...options, config: round.config, threads: 1 });
    const readers = new Map();
    await viewFiles(writer, round, folder);
    for (const [name, records] of Object.entries(round.tables)) {
      const frame = writer.table(name);
      const types = await frame.dtypes();
      readers.set(name, await save({ name, records, frame, types }, join(folder, name)));
    }
    await writer.close();
    const view = async (session) => {
      for (const [name, read] of readers) await read(session).createOrReplaceTempView(name);
    };
    return { options, view };
  };
}

/** Four records to a file. */
function inFiles(records) {
  const count = Math.ceil(records.length / 4);
  return Array.from({ length: count }, (_, i) => [`${i}.json`, records.slice(4 * i, 4 * i + 4).join('\n')]);
}

const isNested = (type) => type.includes('<');

/** Nested values are cells of JSON. NULL has a text of its own, which tells it from the empty string. */
async function csv({ frame, types }, path) {
  const cells = types.map(
    ([name, type]) => `nvl(${isNested(type) ? 'to_json' : 'string'}(${name}), 'none') AS ${name}`,
  );
  await frame
    .selectExpr(...cells)
    .write.option('escapeFormulas', false)
    .csv(path);
  const schema = types.map(([name, type]) => `${name} ${isNested(type) ? 'string' : type}`).join();
  const parsed = types.map(([name, type]) => (isNested(type) ? `from_json(${name}, '${type}') AS ${name}` : name));
  return ({ read }) =>
    read
      .options({ nullValue: 'none', escape: '"' })
      .schema(schema)
      .csv(path)
      .selectExpr(...parsed);
}

/** Each append makes a file or a chunk, which a thread can take. */
function* appends({ frame, records }) {
  for (let id = 0; id < records.length; id += 4)
    yield frame.where(`id BETWEEN ${id + 1} AND ${id + 4}`).write.mode('append');
}

function text({ records, types }, path) {
  writeFileSync(path, records.join('\n'));
  const parsed = `from_json(value, '${types.map((column) => column.join(' ')).join()}') AS record`;
  return ({ read }) => read.text(path).selectExpr(parsed).select('record.*');
}

export const SOURCES = {
  'JSON Lines': source((_, path) => (session) => session.read.json(`${path}.json`)),
  'a JSON array': source(({ records }, path) => {
    writeFileSync(path, `[\n${records.join(',\n')}\n]`);
    return ({ read }) => read.json(path);
  }),
  CSV: source(csv),
  text: source(text),
  Parquet: source(async (table, path) => {
    for (const writer of appends(table)) await writer.parquet(path);
    return ({ read }) => read.parquet(path);
  }),
  'gzip files': source(({ records }, path) => {
    for (const [file, lines] of inFiles(records)) writeFileSync(`${path}-${file}.gz`, gzipSync(lines));
    return ({ read }) => read.json(`${path}-*.gz`);
  }),
  'a zip archive': source(({ records }, path) => {
    const entries = inFiles(records).map(([file, lines]) => [file, strToU8(lines)]);
    writeFileSync(`${path}.zip`, zipSync(Object.fromEntries(entries)));
    return ({ read }) => read.json(`${path}.zip`);
  }),
  'saved tables': source(
    async (table) => {
      const name = `saved_${table.name}`;
      for (const writer of appends(table)) await writer.saveAsTable(name);
      return (session) => session.table(name);
    },
    // The size of a saved table is judged by its rows, of which these have few.
    (folder) => ({ db: join(folder, 'saved.db'), config: { 'jsql.scan.pieceBytes': 10 } }),
  ),
};
