// Real Spark reads the partitioned Parquet that examples/daily-load.mjs writes.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { startLocal } from '../../scripts/spark/cluster.mjs';
import { newFolder, newSession } from '../support/sessions.mjs';

test('Spark reads the report of the daily load', { timeout: 600_000 }, async () => {
  const folder = newFolder();
  await promisify(execFile)(process.execPath, ['examples/daily-load.mjs', folder]);
  const server = await startLocal({});
  onTestFinished(() => server.stop());
  const { lines } = newSession({ remote: server.url });
  expect(await lines(`SELECT * FROM parquet.\`${join(folder, 'report')}\` ORDER BY id`)).toEqual([
    '1\tshipped\t12.5\t{"name":"Ada","tier":"gold"}\tNULL\tLyon',
    '2\tplaced\t30.0\t{"name":"Bo","tier":null}\tNULL\tOsaka',
    '4\tplaced\t18.0\t{"name":"Di","tier":null}\t{"percent":10}\tOsaka',
  ]);
});
