import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const JOBS = readdirSync('examples', { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? entry.name : [],
);

const linesOf = (text) => text.split(/\r?\n/).filter(Boolean);

async function printed(...args) {
  return linesOf((await promisify(execFile)(process.execPath, args)).stdout);
}

test.each(JOBS)('%s prints what Spark prints, in SQL and with DataFrames', async (job) => {
  const recorded = linesOf(readFileSync(`test/golden/example-${job}.out`, 'utf8'));
  const expected = recorded.filter((line) => line.startsWith('| ')).map((line) => line.slice(2));
  const tables = expected.slice(expected.findIndex((line) => line.startsWith('+')));
  const [program, script] = await Promise.all([
    printed(`examples/${job}/job.mjs`),
    printed('dist/cli.js', '--format', 'show', '-f', `examples/${job}/job.sql`),
  ]);
  expect(program).toEqual(expected);
  expect(script).toEqual(tables);
});
