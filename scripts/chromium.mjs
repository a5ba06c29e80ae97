// Starts Chromium, and serves it pages on loopback, for tests and benchmarks.
import { createReadStream, existsSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join, posix } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The program that JSQL_CHROMIUM names, or the first on the path. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return process.env.JSQL_CHROMIUM ?? NAMES.flatMap((name) => folders.map((each) => join(each, name))).find(existsSync);
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Install Chromium, or name its program in JSQL_CHROMIUM.');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Serves the files below `folder`, and the texts of `pages` by their paths. */
export async function serveFolder(folder, { pages = {}, headers = {} } = {}) {
  const server = createServer((request, response) => {
    const path = posix.normalize(decodeURIComponent(request.url.split('?')[0])).replace(/\/$/, '/index.html');
    const file = join(folder, path);
    const isPage = Object.hasOwn(pages, path);
    if (!isPage && !statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers });
    return isPage ? response.end(pages[path]) : createReadStream(file).pipe(response);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return { origin: `http://127.0.0.1:${server.address().port}`, stop: () => void server.close().closeAllConnections() };
}
