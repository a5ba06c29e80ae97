/** What the browser build weighs. It fails to build if anything in it needs Node. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { buildBrowser } from '../../../scripts/build-browser.mjs';
import { bundleOptions } from '../../../scripts/bundle.mjs';
import { newFolder } from '../../support/sessions.mjs';

test('the first load, with the JSON reader, is under 600 KB compressed, and imports no package', async () => {
  const { outputs } = await buildBrowser(await bundleOptions(), newFolder());
  const files = Object.keys(outputs);
  const loaded = new Set(
    files.filter((file) => /^src\/(api\/(index|functions)|formats\/json\/reader)\.ts$/.test(outputs[file].entryPoint)),
  );
  expect(loaded.size).toBe(3);
  for (const file of loaded)
    for (const { kind, path } of outputs[file].imports) if (kind === 'import-statement') loaded.add(path);
  expect([...loaded].reduce((bytes, file) => bytes + gzipSync(readFileSync(file)).length, 0)).toBeLessThan(600_000);
  expect(files.flatMap((file) => outputs[file].imports.filter(({ external }) => external))).toEqual([]);
});
