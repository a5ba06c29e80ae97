/** The samples and the example that need a PostgreSQL server. */
import { expect, test } from 'vitest';
import { samplesOf } from '../support/manual.js';
import { EXAMPLE_LINES, PAGES, runDatabaseExample, runSamples } from '../support/samples.js';

const pages = PAGES.filter((page) => samplesOf(page).some(({ needsServer }) => needsServer));

// A page runs from its start, as its earlier samples make the files that the later ones read.
test.for(pages)('the samples of %s do what it says', (page, context) => runSamples(samplesOf(page), context));

test('the example infers a nested schema and joins a file, on PostgreSQL', async () => {
  const output = await runDatabaseExample('postgres');
  for (const line of EXAMPLE_LINES) expect(output).toContain(line);
});
