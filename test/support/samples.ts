/** Runs the samples of the manual. */
import { execFile, spawn } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import type { TestContext } from 'vitest';
import { CLI, folderWith, outcomeOf, type Outcome } from './command.js';
import { exchangesOf, ROOT, type Sample } from './manual.js';
import { Terminal } from './terminal.js';

/** The other pages have tests of their own, beside those of their subjects. */
export const PAGES = [
  'README.md',
  'examples/README.md',
  'docs/coming-from.md',
  'docs/command.md',
  'docs/csv.md',
  'docs/cookbook.md',
  'docs/function-rules.md',
  'docs/joins.md',
  'docs/memory.md',
  'docs/parquet.md',
  'docs/pipelines.md',
  'docs/reading-json.md',
];

/** Where a reader of the page is: in a built clone, with `jsql` on the path. */
interface Place {
  readonly context: TestContext;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

function newPlace(context: TestContext): Place {
  const cwd = folderWith(context, { 'bin/jsql': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(join(cwd, 'bin/jsql'), 0o755);
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/jsql'));
  symlinkSync(join(ROOT, 'dist'), join(cwd, 'dist'));
  return { context, cwd, env: { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH } };
}

function shell({ cwd, env }: Place, script: string): Promise<Outcome> {
  return outcomeOf(spawn('sh', ['-ec', script], { cwd, env }));
}

/** Types what follows each prompt, and expects the screen to be the transcript. */
async function replay({ context, cwd }: Place, command: string, transcript: string): Promise<void> {
  const terminal = new Terminal(context, cwd, command.trim().split(' ').slice(1));
  for (const { index, 1: prompt, 2: typed } of transcript.matchAll(/^(jsql>| {3}->) (.*)$/gm)) {
    await terminal.endsWith(transcript.slice(0, index) + prompt);
    terminal.type(`${typed}\r`);
  }
  await terminal.endsWith(`${transcript}jsql>`);
}

/** By the language of the block. */
const RUNNERS: Readonly<Record<string, (place: Place, code: string) => Promise<void>>> = {
  /** Commands and all that they print. One that is meant to fail says so with `|| echo`. */
  async console(place, code) {
    for (const { command, output } of exchangesOf(code)) {
      if (/^jsql> /m.test(output)) await replay(place, command, output);
      else {
        const { status, stdout } = await shell(place, `exec 2>&1\n${command}`);
        place.context.expect({ command, status, output: stdout }).toEqual({ command, status: 0, output });
      }
    }
  },

  /** Commands whose rows are not shown. `npm ci` has run already, and `npm test` is running. */
  async sh(place, code) {
    if (code === 'npm test\n') return;
    const outcome = await shell(place, code.replace(/^npm ci && /, ''));
    place.context.expect(outcome).toEqual({ status: 0, stdout: place.context.expect.stringMatching(/./), stderr: '' });
  },

  /** A comment that starts with `=>` gives the value of the line above it. */
  async js({ context, cwd }, code) {
    const checked = code.replace(/^(.*);\n\/\/ => (.*)$/gm, 'assert.deepStrictEqual($1, $2);');
    context.expect(checked).not.toContain('// =>');
    const args = ['--input-type=module', '-e', `import assert from 'node:assert';\n${checked}`];
    context.expect(await outcomeOf(spawn(process.execPath, args, { cwd }))).toMatchObject({ status: 0, stderr: '' });
  },

  /** Fills a new server, which later commands find at `$DATABASE_URL`. */
  async pgsql({ context, env }, code) {
    const server = await (await import('../../scripts/postgres.mjs')).startPostgres();
    context.onTestFinished(() => server.stop());
    await server.query(code);
    env.DATABASE_URL = server.url;
  },
};

/** The samples run in order, in one folder. */
export async function runSamples(samples: readonly Sample[], context: TestContext): Promise<void> {
  const place = newPlace(context);
  context.expect(samples).not.toEqual([]);
  for (const { language, code } of samples) {
    context.expect(Object.keys(RUNNERS)).toContain(language);
    await RUNNERS[language](place, code);
  }
}

/** What examples/events-in-database.mjs prints on either database, among other lines. */
export const EXAMPLE_LINES = [
  ' |    |-- version: long (nullable = true)',
  ' |    |    |-- gift: boolean (nullable = true)',
  '| Lyon|linux|\n|Osaka|  ios|',
  '| Lyon|2024-05-01| 1350|\n|Osaka|2024-05-02|  500|',
];

export async function runDatabaseExample(database: 'sqlite' | 'postgres'): Promise<string> {
  return (await promisify(execFile)(process.execPath, [join(ROOT, 'examples/events-in-database.mjs'), database]))
    .stdout;
}
