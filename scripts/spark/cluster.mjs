// Starts real Spark with Spark Connect on loopback, and stops it again.
import { spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sparkEnvironment, sparkPython } from './environment.mjs';

const HOST = '127.0.0.1';
const START_SECONDS = 300;
/** Queries are tiny, so compiling them, and Java itself, well would cost more than it saves. */
const JAVA_OPTIONS = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m';

/** The `stop` of each server. No server outlives this process. */
const running = new Set();
process.once('exit', () => running.forEach((stop) => stop()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(2));

/** Below the ports that systems hand out, one of which another socket could get while Spark starts. */
async function freePort() {
  for (;;) {
    const port = randomInt(20_000, 32_000);
    const server = createServer().listen(port, HOST);
    try {
      await once(server, 'listening');
      await once(server.close(), 'close');
      return port;
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
    }
  }
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => resolve(true));
    socket.on('error', () => resolve(false)).on('connect', () => socket.destroy());
  });
}

function sparkHome(python) {
  const code = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
  const { status, stdout } = spawnSync(python, ['-c', code], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${python} has no pyspark.`);
  return stdout.trim();
}

function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

function clusterConfig(executors, port, folder) {
  return {
    'spark.connect.grpc.binding.address': HOST,
    'spark.connect.grpc.binding.port': port,
    'spark.driver.host': HOST,
    'spark.driver.bindAddress': HOST,
    'spark.driver.memory': '2g',
    'spark.scheduler.minRegisteredResourcesRatio': 1,
    'spark.scheduler.maxRegisteredResourcesWaitingTime': `${START_SECONDS}s`,
    'spark.cores.max': executors,
    'spark.task.maxFailures': 1,
    'spark.locality.wait': 0,
    'spark.ui.enabled': false,
    'spark.master.rest.enabled': false,
    'spark.log.level': 'WARN',
    'spark.sql.catalogImplementation': 'in-memory',
    'spark.sql.warehouse.dir': join(folder, 'warehouse'),
    'spark.sql.shuffle.partitions': 2,
    'spark.sql.codegen.wholeStage': false,
    'spark.sql.artifact.isolation.enabled': false,
  };
}

/** A cluster whose executors are processes of their own. Its paths are relative to this process's folder. */
export function startCluster(executors) {
  return startConnect(`local-cluster[${executors},1,1024]`, executors, {});
}

/** Spark in one process, which starts sooner. */
export function startLocal(settings) {
  return startConnect('local[1]', 1, settings);
}

function startConnect(master, executors, settings) {
  return startServer((port, folder) => [
    'spark-submit',
    '--master',
    master,
    ...Object.entries({ ...clusterConfig(executors, port, folder), ...settings }).flatMap(([key, value]) => [
      '--conf',
      `${key}=${value}`,
    ]),
    '--class',
    'org.apache.spark.sql.connect.service.SparkConnectServer',
    'spark-internal',
  ]);
}

/** Puts Spark's commands on the path, and keeps its ports on loopback and its files in the folder. */
function serverEnvironment(folder) {
  const python = sparkPython();
  const home = sparkHome(python);
  return {
    ...sparkEnvironment(python),
    PATH: join(home, 'bin') + delimiter + process.env.PATH,
    JAVA_TOOL_OPTIONS: `${process.env.JAVA_TOOL_OPTIONS ?? ''} ${JAVA_OPTIONS} "-Djava.io.tmpdir=${folder}"`,
    SPARK_HOME: home,
    SPARK_LOCAL_HOSTNAME: HOST,
    SPARK_SCALA_VERSION: '2.13',
  };
}

/** Runs `commandFor(port, folder)` until it listens. Gives `{ url, stop, log }`: `stop` kills it, and `log` gives its last words. */
export async function startServer(commandFor) {
  const folder = mkdtempSync(join(tmpdir(), 'jsql-cluster-'));
  const port = await freePort();
  const [program, ...args] = commandFor(port, folder);
  const file = openSync(join(folder, 'log'), 'w');
  // A group of its own, so that one signal reaches the executors too.
  const child = spawn(program, args, { detached: true, stdio: ['ignore', file, file], env: serverEnvironment(folder) });
  closeSync(file);
  let ending;
  child.on('exit', (code, signal) => (ending = signal ?? `status ${code}`));
  child.on('error', ({ message }) => (ending = message));
  const log = () =>
    readFileSync(join(folder, 'log'), 'utf8').slice(-3000) + (ending ? `\nSpark has ended, with ${ending}.` : '');
  const stop = () => {
    if (!running.delete(stop)) return;
    if (child.pid) killGroup(child.pid);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  running.add(stop);
  for (const deadline = Date.now() + START_SECONDS * 1000; !(await accepts(port)); await sleep(500)) {
    if (!ending && Date.now() < deadline) continue;
    const message = `Spark did not start. It needs Java 17 or later.\n${log()}`;
    stop();
    throw new Error(message);
  }
  return { url: `sc://${HOST}:${port}`, stop, log };
}
