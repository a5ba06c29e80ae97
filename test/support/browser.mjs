// One Chromium for the tests of a file, and pages that last as long as a test.
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.mjs';

/** No `eval`, no inline script, and no `data:` or `blob:` address. Only the tests' own servers can be reached. */
export const STRICT_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src http://127.0.0.1:*";

/** Gives a function that opens a page. An uncaught error, or a breach of the page's policy, fails the test. */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async (url, options) => {
    const page = await browser.newPage(options);
    const [problems, requests] = [[], []];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (line) => /Content.Security.Policy/.test(line.text()) && problems.push(line.text()));
    page.context().on('request', (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return { page, requests, problems };
  };
}
