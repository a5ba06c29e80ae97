/** Checks the samples and the links of the manual. The samples of one page run in order, in one folder. */
import { spawn } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, test, type TestContext } from 'vitest';
import { CLI, folderWith, outcomeOf, type Outcome } from '../support/command.js';
import { anchorsOf, exchangesOf, linksOf, ROOT, samplesOf } from '../support/manual.js';
import { Terminal } from '../support/terminal.js';

/** The other pages have tests of their own, beside those of their subjects. */
const PAGES = [
  'README.md',
  'examples/README.md',
  'docs/command.md',
  'docs/cookbook.md',
  'docs/function-rules.md',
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

describe.concurrent('the manual', () => {
  test.for(PAGES)('the samples of %s do what it says', async (page, context) => {
    const place = newPlace(context);
    const samples = samplesOf(page);
    context.expect(samples).not.toEqual([]);
    for (const { language, code } of samples) {
      context.expect(Object.keys(RUNNERS)).toContain(language);
      await RUNNERS[language](place, code);
    }
  });
});

describe('links', () => {
  const docs = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);
  const pages = ['README.md', 'grammar.md', 'examples/README.md', 'test/golden/README.md', ...docs];

  function resolves(page: string, link: string): boolean {
    const [path, anchor] = link.split('#');
    const target = path === '' ? page : join(dirname(page), path);
    return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
  }

  test.for(pages)('of %s lead to a file and a heading', (page, { expect }) => {
    expect(linksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
  });

  test('of the README reach every page', ({ expect }) => {
    expect(linksOf('README.md')).toEqual(expect.arrayContaining(docs));
  });
});
