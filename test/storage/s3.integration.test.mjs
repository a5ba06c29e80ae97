import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { awsVariables } from '../support/aws.mjs';
import { KEYS, startMinio } from '../support/minio.mjs';
import { failure, newSession } from '../support/sessions.mjs';

const ODD_NAMES = ['a b+c.json', "é&<'(1)!.json", '100%25.json', 'q?x=#.json'];
let minio;

beforeAll(async () => {
  minio = await startMinio();
  for (let day = 0; day < 11; day++) {
    const numbers = Array.from({ length: 100 }, (_, i) => 100 * day + i);
    await Promise.all(
      numbers.map((n) =>
        Promise.all([
          minio.save(`flat/${n}.json`, `{"n":${n}}`),
          n % 10 || minio.save(`t/day=${day}/${n}.json`, `{"n":${n}}`),
        ]),
      ),
    );
  }
  for (const name of ODD_NAMES) await minio.save(`odd/${name}`, '{"n":1}');
  await minio.save('t/_SUCCESS', '');
  await minio.save('odd/empty.json', '');
  await minio.save('large.json', `{"n":1,"s":"${'x'.repeat(100)}"}\n`.repeat(100_000));
  await minio.save('encoded.json.gz', gzipSync('{"n":5}'), { 'content-encoding': 'gzip' });
  await minio.save('a.zip', readFileSync(new URL('../fixtures/archives/plain.zip', import.meta.url)));
}, 120_000);
afterAll(() => minio?.stop());
beforeEach(
  () => void awsVariables({ ...KEYS, ENDPOINT_URL: minio.origin, EC2_METADATA_SERVICE_ENDPOINT: minio.origin }),
);

test.each([
  ["'s3://data/flat'", 1100, 604450],
  ["'s3://data/flat/*.json'", 1100, 604450],
  ["'s3a://data/flat/10?.json'", 10, 1045],
  ["'s3://data/flat/{7,8}.json'", 2, 15],
  ["'s3://data/t/' WHERE day = 10", 10, 10450],
  ["'s3://data/t/*/*00.json'", 10, 5500],
  ["'s3://data/t/**/10*.json'", 12, 10560],
  ["'s3://data/odd'", 4, 4],
  ...ODD_NAMES.map((name) => [`"s3://data/odd/${name}"`, 1, 1]),
  ["'s3://data/large.json'", 100000, 100000],
  ["'s3://data/encoded.json.gz'", 1, 5],
  ["'s3://data/a.zip' WHERE day = 2", 1, 10],
  ["'s3://data/a.zip/export/day=1'", 100, 150],
])('%s has %i rows', async (source, count, sum) => {
  expect(await newSession().lines(`SELECT count(*), sum(n) FROM ${source}`)).toEqual([`${count}\t${sum}`]);
});

test.each([
  ["'s3://data/larg.json'", /no file or folder s3:\/\/data\/larg\.json/],
  ["'s3://data/flat/*.csv'", /No file matches/],
  ["'s3://nothing/a.json'", /no bucket `nothing`/],
  ["read_json('s3://data/t', accessKeyId => 'tester', secretAccessKey => 'hunter2')", /403 SignatureDoesNotMatch/],
])('%s is an error', async (source, message) => {
  const error = await failure(newSession().lines(`FROM ${source}`));
  expect(error.message).toMatch(message);
  expect(error.stack).not.toContain('hunter2');
});

test('without credentials, the error says how to give them', async () => {
  awsVariables({ ENDPOINT_URL: minio.origin, EC2_METADATA_SERVICE_ENDPOINT: minio.origin });
  expect((await failure(newSession().lines("FROM 's3://data/t'"))).message).toMatch(/403 AccessDenied[^]*AWS_PROFILE/);
});
