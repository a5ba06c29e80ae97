// Damages Parquet files, and reads them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSession } from '../../src/api/index.js';
import { answers } from './run-sql.mjs';

const SAMPLES = 'test/fixtures/parquet';
const EDGE_BYTES = [0, 1, 2, 3, 0x0f, 0x15, 0x19, 0x1c, 0x7f, 0x80, 0xfe, 0xff];
const HUGE_VARINT = [0xfe, 0xff, 0xff, 0xff, 0x0f];
const QUERIES = ['SELECT * FROM t', 'SELECT * FROM t', 'SELECT * FROM t WHERE id > 1', 'SELECT id FROM t LIMIT 3'];

/** Each edit is an offset, the number of bytes that go, and the bytes that come. */
function editOf(random, bytes) {
  const footer = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  const isInFooter = random.oneIn(3);
  const at = isInFooter ? footer + random.below(bytes.length - 8 - footer) : random.below(footer);
  // A longer page would only shift all the others, which every reader notices at once.
  if (random.oneIn(8)) return [at, isInFooter ? 1 : HUGE_VARINT.length, HUGE_VARINT];
  return [at, 1, [random.pick([random.pick(EDGE_BYTES), random.below(256), bytes[at] ^ (1 << random.below(8))])]];
}

function applied(original, edits) {
  const bytes = [...original];
  for (const [at, count, others] of edits) bytes.splice(at, count, ...others);
  const file = Buffer.from(bytes);
  file.writeUInt32LE(original.readUInt32LE(original.length - 8) + file.length - original.length, file.length - 8);
  return file;
}

export function parquetTarget(_scripts, folder) {
  const samples = new Map(readdirSync(SAMPLES).map((name) => [name, readFileSync(join(SAMPLES, name))]));
  const path = join(folder, 'input.parquet');
  return {
    make(random) {
      const sample = random.pick([...samples.keys()]);
      const edits = random.some(1, 3, () => editOf(random, samples.get(sample)));
      return { sample, edits, query: random.pick(QUERIES), batchSize: random.pick(['7', '4096']) };
    },
    async run({ sample, edits, query, batchSize }) {
      writeFileSync(path, applied(samples.get(sample), edits));
      const session = createSession({ timeout: 2000, config: { 'jsql.batchSize': batchSize }, onWarning() {} });
      try {
        session.read.parquet(path).createOrReplaceTempView('t');
        return await answers(() => session.sql(query).render('jsonl'), Infinity);
      } finally {
        await session.close();
      }
    },
  };
}
