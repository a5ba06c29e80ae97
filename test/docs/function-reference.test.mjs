import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { REFERENCE_FILE, referencePage } from '../../scripts/reference-page.mjs';

test('docs/functions.md is what `npm run reference` writes', () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8').split(/\r?\n/)).toEqual(referencePage().split('\n'));
});
