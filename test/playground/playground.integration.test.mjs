/** The built playground in Chromium, used as a person would use it. It needs `npm ci --prefix playground`. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveFolder } from '../../scripts/chromium.mjs';
import { npm } from '../../scripts/npm.mjs';
import { useChromium } from '../support/browser.mjs';
import { serve } from '../support/http-server.mjs';

const openPage = useChromium();
const folder = mkdtempSync(join(tmpdir(), 'jsql-playground-'));
let site;

beforeAll(async () => {
  npm(['run', 'build', '--', '--logLevel', 'error', '--emptyOutDir', '--outDir', join(folder, 'below')], {
    cwd: 'playground',
  });
  site = await serveFolder(folder);
});
afterAll(() => (site?.stop(), rmSync(folder, { recursive: true })));

const settled = (page) => page.waitForSelector('#status:not(:empty):not(:has-text("…"))');
const sqlOf = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');
const fieldsOf = (page) => page.locator('#tree .name').allTextContents();

async function open(options) {
  const opened = await openPage(`${site.origin}/below/`, options);
  await settled(opened.page);
  return opened;
}

async function cellsOf(page) {
  await page.getByRole('cell').first().waitFor();
  return page.getByRole('cell').allTextContents();
}

const type = (page, sql) => page.getByRole('textbox', { name: 'SQL' }).fill(sql);

async function run(page, sql) {
  await type(page, sql);
  await page.keyboard.press('Control+Enter');
  await settled(page);
}

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], fileName));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
  await settled(page);
}

test('samples give a bar chart, a line chart or only a table, and nothing but code is fetched', async () => {
  const { page, requests } = await open();
  const chart = () => page.locator('#chart svg').evaluateAll((found) => found.map((each) => each.ariaLabel));
  expect([await chart(), await page.locator('#chart rect').count()]).toEqual([['Bar chart of revenue by product'], 8]);
  for (const [index, expected] of [
    [3, ['Line chart of low, high by day']],
    [2, []],
  ]) {
    await page.selectOption('#samples', { index });
    await settled(page);
    expect(await chart()).toEqual(expected);
  }
  expect(requests.filter((url) => !url.startsWith(site.origin) || !/(\/|\.js|\.css|\.svg)$/.test(url))).toEqual([]);
});

test('dropped and chosen files become views, by their formats', async () => {
  const { page } = await open();
  await drop(page, '2024 Sales.csv.gz', gzipSync('city,n\nTurin,9007199254740993\n'));
  expect(await sqlOf(page)).toContain('FROM `2024_sales`');
  expect(await cellsOf(page)).toEqual(['Turin', '9007199254740993']);
  await page.setInputFiles('#files', 'test/fixtures/parquet/people.parquet');
  await settled(page);
  expect(await page.textContent('#status')).toMatch(/^2 rows/);
  await drop(page, 'broken.parquet', 'no Parquet');
  expect(await page.textContent('#error')).toContain('broken.parquet');
});

test('SQL may define a view and repeat a name, and reaches no server', async () => {
  const [{ page }, { origin, requests }] = [await open(), await serve((_, response) => response.end('{}'))];
  await run(page, "CREATE TEMP VIEW v AS SELECT 'x' AS b, 1 AS `2024`;");
  expect(await page.textContent('#status')).toMatch(/^Done/);
  await run(page, "SELECT *, 'y' AS b, 'z' AS B FROM v");
  expect(await cellsOf(page)).toEqual(['x', '1', 'y', 'z']);
  await run(page, `FROM '${origin}/a.json'`);
  await page.locator('.cm-lintRange-error').first().waitFor();
  expect([await page.textContent('#error'), requests]).toEqual([expect.stringContaining('NOT_ALLOWED'), []]);
});

test('data is only ever text, and nested values open', async () => {
  const { page } = await open();
  const markup = '<img src=x onerror=alert(1)>';
  await drop(page, '<b>.json', JSON.stringify({ [markup]: { list: [markup, { deep: null }] } }));
  await page.click('[role=cell] summary');
  await page.click('.entry summary');
  await page.locator('.entry .entry').first().waitFor();
  expect(await page.locator('.entry .entry').first().textContent()).toBe(`0${markup}`);
  expect(await fieldsOf(page)).toContain(markup);
  await run(page, `SELECT concat('${markup}', id) AS \`${markup}\`, id AS \`<b>\` FROM range(3)`);
  expect(await page.locator('#chart rect').count()).toBe(3);
  expect(await page.locator('main img:not(.cm-widgetBuffer), aside img, b').count()).toBe(0);
});

test('the tree folds, searches and inserts, by mouse and by keyboard', async () => {
  const { page } = await open();
  await page.click('[title=customer] .fold');
  expect(await fieldsOf(page)).not.toContain('city');
  await page.fill('#search', 'CITY');
  expect(await fieldsOf(page)).toEqual(['orders', 'customer', 'address', 'city']);
  await type(page, 'SELECT');
  await page.click('[title="customer.address.city"]');
  await page.keyboard.type(' FROM');
  await page.focus('#search');
  for (const key of ['Tab', 'End', 'ArrowUp', 'Home', 'Enter']) await page.keyboard.press(key);
  expect(await sqlOf(page)).toBe('SELECT customer.address.city FROM orders');
});

test('the editor completes nested fields, underlines an error, and lets Tab leave', async () => {
  const { page } = await open();
  await type(page, 'SELECT 1 FROM orders WHERE customer.address');
  await page.keyboard.type('.ci');
  await expect.poll(() => page.locator('.cm-completionLabel').allTextContents(), { timeout: 20_000 }).toEqual(['city']);
  await page.click('.cm-completionLabel');
  expect(await sqlOf(page)).toMatch(/customer\.address\.city$/);
  await type(page, 'SELECT nothing FROM orders ');
  await expect
    .poll(() => page.locator('.cm-lintRange-error').allTextContents(), { timeout: 20_000 })
    .toEqual(['nothing']);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await settled(page);
  expect(await page.textContent('#error')).toContain('UNRESOLVED_COLUMN');
});

test('a long result draws only the rows in sight, and downloads whole', async () => {
  const { page } = await open();
  await run(page, 'SELECT id FROM range(100005)');
  expect(await page.textContent('#status')).toMatch(/^The first 100,000 rows/);
  await page.locator('#result').press('End');
  await page.getByRole('cell', { name: '99999' }).waitFor();
  expect((await cellsOf(page)).length).toBeLessThan(300);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  const lines = readFileSync(await download.path(), 'utf8')
    .trimEnd()
    .split('\n');
  expect([download.suggestedFilename(), lines.length, lines[0], lines.at(-1)]).toEqual([
    'result.csv',
    100_006,
    'id',
    '100004',
  ]);
});

test('Stop ends a query, and the views stay', async () => {
  const { page } = await open();
  await type(page, 'SELECT sum(id % 7) FROM range(10000000000000)');
  await page.click('#run');
  expect(await page.isVisible('#progress')).toBe(true);
  await page.click('#stop');
  await settled(page);
  expect(await page.textContent('#status')).toBe('Stopped');
  await run(page, 'SELECT count(*) FROM orders');
  expect(await cellsOf(page)).toEqual(['5000']);
});

test('it follows the colour scheme, and fits a narrow screen', async () => {
  const { page } = await open({ colorScheme: 'dark', viewport: { width: 360, height: 700 } });
  const look = () =>
    page.evaluate(() => [getComputedStyle(document.body).backgroundColor, document.documentElement.scrollWidth]);
  expect(await look()).toEqual(['rgb(20, 24, 28)', 360]);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.selectOption('#samples', { index: 2 });
  await settled(page);
  expect(await look()).toEqual(['rgb(255, 255, 255)', 360]);
});
