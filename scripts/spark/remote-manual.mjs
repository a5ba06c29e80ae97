// Runs the samples of docs/cluster.md on the server that the page starts. Then tries its token, and kills it in mid-result.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { createSession } from '../../dist/index.js';
import { startServer } from './cluster.mjs';

const PAGE_PORT = '15002';
const TOKEN = randomUUID();

function blocks(language) {
  const page = readFileSync('docs/cluster.md', 'utf8').replaceAll('\r\n', '\n');
  const found = page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'));
  return Array.from(found, ([, block]) => block);
}

/** Standard output and standard error of a command in which `jsql` is the built command. */
function shell(command, input) {
  const script = `exec 2>&1\njsql() { "${process.execPath}" dist/cli.js "$@"; }\n${command}`;
  const env = { ...process.env, SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN };
  return spawnSync('sh', ['-c', script], { input, env, encoding: 'utf8', timeout: 300_000 }).stdout;
}

/** Each checks what its sample prints: the lines after a command, or the comment that ends a program. */
function sampleChecks(onPort) {
  const commands = blocks('console').flatMap((block) => block.split(/^\$ /m).slice(1));
  assert.ok(commands.length > 0 && blocks('js').length > 0, 'The page has lost its samples.');
  return [
    ...commands.map((sample) => () => {
      const [command] = /^(?:.*[\\|]\n)*.*\n/.exec(sample);
      assert.equal(command + shell(onPort(command)), sample);
    }),
    ...blocks('js').map((sample) => () => {
      const [, printed] = /^\/\/ (.*\n)$/m.exec(sample);
      assert.equal(shell(`"${process.execPath}" --input-type=module`, onPort(sample)), printed);
    }),
  ];
}

async function checkWrongToken(url) {
  const wrong = randomUUID();
  const session = createSession({ remote: `${url}/;token=${wrong}` });
  const error = await session
    .sql('SELECT 1')
    .collect()
    .catch((reason) => reason);
  await session.close();
  assert.equal(error.condition, 'CLUSTER_ACCESS_DENIED');
  const printed = shell(`jsql --debug --remote '${url}/;token=${wrong}' -e 'SELECT 1'`);
  assert.match(printed, /CLUSTER_ACCESS_DENIED/);
  assert.ok(!(inspect(error, { depth: 9 }) + printed).includes(wrong), 'The token is printed.');
}

async function checkDeath(server) {
  const session = createSession({ remote: `${server.url}/;token=${TOKEN};retry_seconds=1` });
  // The first partition gives its row at once, and the second would take an hour.
  const rows = session.sql(`SELECT reflect('java.lang.Thread', 'sleep', id * 3600000) FROM range(0, 2, 1, 2)`);
  try {
    await assert.rejects(
      async () => {
        for await (const _ of rows.stream({ signal: AbortSignal.timeout(120_000) })) server.stop();
      },
      { condition: 'CLUSTER_UNAVAILABLE', message: /was lost/ },
    );
  } finally {
    await session.close();
  }
}

export async function checkManual(report) {
  const start = blocks('sh').find((block) => block.includes('spark-submit'));
  const onPort = (text, port) => text.replaceAll(PAGE_PORT, port);
  const server = await startServer((port) => [
    'env',
    `SPARK_CONNECT_AUTHENTICATE_TOKEN=${TOKEN}`,
    'sh',
    '-c',
    onPort(start, port),
  ]);
  const checks = [
    ...sampleChecks((text) => onPort(text, new URL(server.url).port)),
    () => checkWrongToken(server.url),
    () => checkDeath(server),
  ];
  const found = [];
  for (const check of checks) {
    try {
      await check();
    } catch (error) {
      found.push(error.message);
    }
  }
  server.stop();
  report('manual', found, `${checks.length} checks`);
}
