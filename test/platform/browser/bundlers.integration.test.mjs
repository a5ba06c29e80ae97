/** A program that imports the package by name works in Chromium through each bundler, with its worker and a codec. */
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { serveFolder } from '../../../scripts/chromium.mjs';
import { STRICT_POLICY, useChromium } from '../../support/browser.mjs';
import { newFolder, newSession } from '../../support/sessions.mjs';

const DATA = 'test/fixtures/compressed/command.json.zst';
const PAGE = '<!doctype html><input type="file"><output></output><script type="module" src="/main.js"></script>';
const PROGRAM = `
  import { createSession } from 'jsql';
  import { count } from 'jsql/functions';
  document.querySelector('input').onchange = async ({ target }) => {
    const answer = (worker) => createSession({ worker }).read.json(target.files[0]).select(count('*').as('n')).first();
    const answers = await Promise.all([false, true].map((worker) => answer(worker).then(({ n }) => n, String)));
    document.querySelector('output').textContent = answers.join();
  };`;

const openPage = useChromium();

function project() {
  const root = newFolder();
  for (const part of ['package.json', 'dist/browser'])
    cpSync(part, join(root, 'node_modules/jsql', part), { recursive: true });
  mkdirSync(join(root, 'dist'));
  for (const page of ['index.html', 'dist/index.html']) writeFileSync(join(root, page), PAGE);
  writeFileSync(join(root, 'main.js'), PROGRAM);
  return root;
}

async function served(root) {
  const site = await serveFolder(join(root, 'dist'), { headers: { 'content-security-policy': STRICT_POLICY } });
  onTestFinished(site.stop);
  return site.origin;
}

async function outputAt(url) {
  const { page } = await openPage(url);
  await page.setInputFiles('input', DATA);
  return page.textContent('output:not(:empty)');
}

async function withEsbuild(entryPoints) {
  const root = project();
  await esbuild.build({
    absWorkingDir: root,
    entryPoints,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
  });
  return served(root);
}

/** Each gives the address of the page. */
const BUNDLERS = {
  esbuild: () => withEsbuild({ main: './main.js', 'jsql-worker': 'jsql/worker' }),
  async webpack() {
    const root = project();
    const config = { context: root, mode: 'production', entry: './main.js', output: { path: join(root, 'dist') } };
    const { compilation } = await promisify(webpack)({
      ...config,
      performance: false,
      optimization: { minimize: false },
    });
    expect([...compilation.errors, ...compilation.warnings]).toEqual([]);
    return served(root);
  },
  async 'vite build'() {
    const root = project();
    await vite.build({ root, logLevel: 'error', worker: { format: 'es' } });
    return served(root);
  },
  async 'vite dev'() {
    const server = await vite.createServer({ root: project(), logLevel: 'error', server: { host: '127.0.0.1' } });
    onTestFinished(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
};

test.each(Object.keys(BUNDLERS))('%s', { timeout: 180_000 }, async (name) => {
  const rows = await newSession().session.read.json(DATA).count();
  expect(await outputAt(await BUNDLERS[name]())).toBe(`${rows},${rows}`);
});

test("a bundle without the worker's script says what to add", async () => {
  expect(await outputAt(await withEsbuild(['./main.js']))).toMatch(/^\d+,JsqlError.*bundle jsql\/worker/);
});
