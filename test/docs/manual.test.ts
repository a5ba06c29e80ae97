/** Checks the links of the manual, and the samples that need only Node. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'vitest';
import { anchorsOf, linksOf, ROOT, samplesOf } from '../support/manual.js';
import { PAGES, runSamples } from '../support/samples.js';

describe.concurrent('the manual', () => {
  test.for(PAGES)('the samples of %s do what it says', async (page, context) => {
    const samples = samplesOf(page).filter(({ needsServer }) => !needsServer);
    await runSamples(samples, context);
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
