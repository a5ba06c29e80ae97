// A server on loopback that lives as long as the test.
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** `answer` also gets the number of the request, from 1. */
export async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => answer(request, response, requests.push(request)));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Answers as a file server does: with an ETag, ranges and conditions. */
export function sendFile(request, response, bytes, etag = '"1"') {
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range) ?? [];
  if ((request.headers['if-match'] ?? etag) !== etag) return response.writeHead(412).end();
  const part = first ? bytes.subarray(Number(first), Number(last) + 1) : bytes;
  const headers = { etag, 'accept-ranges': 'bytes', 'content-length': part.length };
  if (first) headers['content-range'] = `bytes ${first}-${Number(first) + part.length - 1}/${bytes.length}`;
  return response.writeHead(first ? 206 : 200, headers).end(part);
}
