// Sets up real Spark for the scripts that compare jsql with it. Spark itself needs Java 17 or later.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VENV = fileURLToPath(new URL('../../.cache/spark-4.3', import.meta.url));
/** In order of preference: the target release, the nearest later one, the nearest earlier one. */
const RELEASES = ['==4.3.*', '==4.4.*', '==4.2.*', '==4.*'];

/** The path of a Python that has pyspark: `JSQL_SPARK_PYTHON`, or one that is installed under .cache/ on first use. */
export function sparkPython() {
  if (process.env.JSQL_SPARK_PYTHON) return process.env.JSQL_SPARK_PYTHON;
  const windows = process.platform === 'win32';
  const python = join(VENV, windows ? 'Scripts/python.exe' : 'bin/python');
  const installed = join(VENV, 'installed');
  if (existsSync(installed)) return python;

  console.error(`Installing pyspark into ${VENV}`);
  if (!succeeds(windows ? 'python' : 'python3', ['-m', 'venv', VENV])) {
    throw new Error('Could not make a virtual environment. Install Python 3.10 or later, or set JSQL_SPARK_PYTHON.');
  }
  const release = RELEASES.find((each) => succeeds(python, ['-m', 'pip', 'install', '-q', `pyspark[connect]${each}`]));
  if (!release) throw new Error('Could not install pyspark 4.x. Set JSQL_SPARK_PYTHON to a Python that has it.');
  writeFileSync(installed, `${release}\n`);
  return python;
}

/** The environment for a process that starts Spark: its workers use the same Python, and it listens on loopback. */
export function sparkEnvironment(python) {
  return { ...process.env, PYSPARK_PYTHON: python, SPARK_LOCAL_IP: '127.0.0.1' };
}

function succeeds(command, args) {
  return spawnSync(command, args, { stdio: ['ignore', 'inherit', 'inherit'] }).status === 0;
}
