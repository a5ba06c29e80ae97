// Which requests are sent, against a mock. s3.integration.test.mjs has a real server check them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { awsVariables } from '../support/aws.mjs';
import { sendFile, serve } from '../support/http-server.mjs';
import { failure, newSession } from '../support/sessions.mjs';

function listing(objects, prefix) {
  const entry = ([key, text]) =>
    `<Contents><Key>${key}</Key><Size>${text.length}</Size><ETag>&#34;1&quot;</ETag></Contents>`;
  const entries = Object.entries(objects).filter(([key]) => key.startsWith(prefix));
  return `<ListBucketResult>${entries.map(entry).join('')}</ListBucketResult>`;
}

/** The bucket `b`, which is also the metadata service, so that no test can reach a real one. */
async function bucket(objects, { variables, intercept } = {}) {
  const fetched = [];
  const server = await serve(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, server.origin);
    const key = decodeURIComponent(pathname.slice('/b/'.length));
    if (await intercept?.(request, response, key)) return undefined;
    if (key === '') return response.end(listing(objects, searchParams.get('prefix')));
    if (request.method === 'GET') fetched.push(key);
    return key in objects ? sendFile(request, response, Buffer.from(objects[key])) : response.writeHead(404).end();
  });
  const folder = awsVariables({
    ENDPOINT_URL: server.origin,
    EC2_METADATA_SERVICE_ENDPOINT: server.origin,
    ...variables,
  });
  return { ...server, fetched, folder };
}

const ONE = { 'a.json': '{"n":1}' };
const read = (options) => newSession().lines(`FROM read_json('s3://b/a.json'${options ? `, ${options}` : ''})`);

describe('a filter on a partition column', () => {
  const DAYS = { 't/d=1/a': '{"n":1}', 't/d=2/a': '{"n":2}', 't/d=3/a': '{"n":4,"late":1}' };

  test.each([
    ["SELECT sum(n) FROM 's3://b/t' WHERE d = 2", '2', '2'],
    ["SELECT sum(n) FROM 's3://b/t' x WHERE 1 < x.D AND n > 0", '6', '23'],
    ["SELECT sum(n) FROM read_json('s3a://b/t/') WHERE d IN ('1', '03')", '5', '13'],
    ['FROM json.`s3://b/t` |> WHERE d BETWEEN 1 AND 2 |> AGGREGATE sum(n)', '3', '12'],
    ["SELECT count(n) FROM 's3://b/t' WHERE d = 9", '0', '1'],
    ["SELECT sum(n) FROM 's3://b/t' WHERE d = 1 OR n = 4", '5', '123'],
    ["SELECT sum(n) FROM 's3://b/t' WHERE d < 1.5", '1', '123'],
    ["SELECT sum(n) + (SELECT sum(n) FROM 's3://b/t') FROM 's3://b/t' WHERE d = 1", '8', '123'],
    ["SELECT count(late) FROM 's3://b/t' WHERE d = 1", '0', '123'],
    ["SELECT sum(n) FROM read_json('s3://b/t', inferAllPartitions => true) WHERE d = 1", '1', '123'],
    ["SELECT sum(n) FROM read_json('s3://b/t', schema => 'n INT') WHERE d = 1 + 1", '2', '2'],
  ])('%s gives %s, and fetches the days %s once', async (sql, answer, days) => {
    const { fetched } = await bucket(DAYS);
    expect(await newSession().lines(sql)).toEqual([answer]);
    expect(
      fetched
        .map((key) => key[4])
        .sort()
        .join(''),
    ).toBe(days);
  });

  test.each([
    ["SELECT * FROM 's3://b/t' WHERE d = 1", 1],
    ["SELECT * FROM 's3://b/t' WHERE d > 0", 0],
    ["SELECT late FROM 's3://b/t' WHERE d = 1", 0],
    ["SELECT * FROM read_json('s3://b/t', inferAllPartitions => false) WHERE d = 1", 0],
    ["SELECT * FROM read_json('s3://b/t', schema => 'n INT') WHERE d = 1", 0],
  ])('%s, run twice, warns %i times of a schema from some partitions', async (sql, times) => {
    await bucket(DAYS);
    const { lines, warnings } = newSession();
    await lines(sql);
    await lines(sql);
    expect(warnings.map(({ message }) => message)).toEqual(
      Array(times).fill(expect.stringContaining('`inferAllPartitions`')),
    );
  });

  test.each(["IDENTIFIER('v' || '')", '(TABLE v)', 'v TABLESAMPLE (100 PERCENT)', 'f()'])(
    'leaves every row to another reader, such as %s',
    async (relation) => {
      await bucket(DAYS);
      const { lines } = newSession();
      await lines("CREATE TEMP VIEW v USING json OPTIONS (path 's3://b/t')");
      await lines('CREATE TEMP FUNCTION f() RETURNS TABLE RETURN SELECT * FROM v');
      expect(await lines(`SELECT (SELECT sum(n) FROM ${relation}) FROM v WHERE d = 1`)).toEqual(['7']);
    },
  );

  test('of a DataFrame narrows it, but not its other uses', async () => {
    const { fetched } = await bucket(DAYS);
    const all = newSession().session.read.json('s3://b/t');
    expect([await all.where('d = 2').collect(), fetched]).toEqual([[{ n: 2, d: 2 }], ['t/d=2/a']]);
    expect(await all.where('d = 2').union(all).count()).toBe(4);
  });
});

test('many requests are in flight', async () => {
  // No object is given until eight have been asked for.
  let [asked, release] = [0];
  const enough = new Promise((resolve) => (release = resolve));
  const intercept = (_request, _response, key) => key.endsWith('.json') && (++asked === 8 && release(), enough);
  await bucket(Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`t/${n}.json`, `{"n":${n}}`])), { intercept });
  expect(await newSession().lines("SELECT sum(n) FROM 's3://b/t'")).toEqual(['780']);
});

test('an object that changes after the listing is an error', async () => {
  const intercept = (request, response, key) =>
    request.method === 'GET' && key && sendFile(request, response, Buffer.from('{"n":2}'), '"2"');
  await bucket(ONE, { intercept });
  expect((await failure(read())).message).toMatch(/changed while the query read it/);
});

test.each([
  ['<ListBucketResult><Contents><Key>t/a</Key>', /no S3 listing/],
  ['<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>', /no S3 listing/],
  [
    '<ListBucketResult><IsTruncated>true</IsTruncated><NextContinuationToken>a</NextContinuationToken></ListBucketResult>',
    /does not end/,
  ],
])('the listing %s is an error', async (xml, message) => {
  await bucket({}, { intercept: (_, response) => response.end(xml) });
  expect((await failure(newSession().lines("FROM 's3://b/t/'"))).message).toMatch(message);
});

describe('credentials', () => {
  const signer = ({ requests }) =>
    /Credential=(\w+)\/\d+\/([\w-]+)/.exec(requests.at(-1).headers.authorization)?.slice(1).join(' ');

  test('come from options, then variables, then profiles', async () => {
    const server = await bucket(ONE, { variables: { ACCESS_KEY_ID: 'VARIABLE', SECRET_ACCESS_KEY: 's' } });
    writeFileSync(
      join(server.folder, 'config'),
      '[profile work]\r\nregion = eu-west-1\r\ns3 =\r\n  region = no\r\n[profile sso]\nsso_session = a',
    );
    writeFileSync(
      join(server.folder, 'credentials'),
      '# mine\n[work]\naws_access_key_id=PROFILE\naws_secret_access_key = s\n',
    );
    const signerWith = async (options) => (await read(options), signer(server));
    expect(await signerWith()).toBe('VARIABLE us-east-1');
    expect(await signerWith("profile => 'work'")).toBe('PROFILE eu-west-1');
    expect(await signerWith("accessKeyId => 'OPTION', `fs.s3a.secret.key` => 's', region => 'x'")).toBe('OPTION x');
    expect((await failure(read("profile => 'sso'"))).message).toMatch(/sso_session of the AWS profile/);
    expect((await failure(read("profile => 'play'"))).message).toMatch(/no AWS profile `play`/);
  });

  test('of the instance role are looked up only on request', async () => {
    const answers = {
      'PUT /latest/api/token undefined': 'T',
      'GET /latest/meta-data/iam/security-credentials/ T': 'reader\n',
      'GET /latest/meta-data/iam/security-credentials/reader T':
        '{"AccessKeyId":"ROLE","SecretAccessKey":"s","Token":"t"}',
    };
    const intercept = ({ method, url, headers }, response) =>
      url.startsWith('/latest') && response.end(answers[`${method} ${url} ${headers['x-aws-ec2-metadata-token']}`]);
    const server = await bucket(ONE, { intercept });
    await read();
    expect([signer(server), server.requests.map(({ url }) => url)]).toEqual([undefined, ['/b/a.json', '/b/a.json']]);
    await read('instanceRole => true');
    expect([signer(server), server.requests.at(-1).headers['x-amz-security-token']]).toEqual(['ROLE us-east-1', 't']);
  });

  test('follow a bucket to its region, but do not follow a redirect to another origin', async () => {
    const other = await serve((request, response) => sendFile(request, response, Buffer.from('{"n":7}')));
    const intercept = ({ headers }, response) =>
      headers.authorization.includes('/eu-north-1/')
        ? response.writeHead(307, { location: other.origin }).end()
        : response.writeHead(301, { 'x-amz-bucket-region': 'eu-north-1' }).end();
    await bucket(ONE, { intercept, variables: { ACCESS_KEY_ID: 'A', SECRET_ACCESS_KEY: 's', SESSION_TOKEN: 't' } });
    expect(await read()).toEqual(['7']);
    expect(other.requests.flatMap(({ headers }) => Object.keys(headers)).join()).not.toMatch(/authorization|x-amz/);
  });
});

test('COPY INTO loads each object once', async () => {
  const objects = { 't/a.json': '{"n":1}' };
  await bucket(objects);
  const { lines } = newSession();
  expect(await lines("COPY INTO t FROM 's3://b/t'")).toEqual(['1\t1']);
  objects['t/b.json'] = '{"n":2}';
  expect([await lines("COPY INTO t FROM 's3://b/t'"), await lines('SELECT sum(n) FROM t')]).toEqual([['1\t1'], ['3']]);
});
