import { expect, test } from 'vitest';
import { findFaults } from '../../scripts/check-imports.mjs';

const faultsOf = (files) => findFaults(Object.entries(files));

test('Node stays in its folders', () => {
  const text = "import { readSync } from 'node:fs';";
  expect(faultsOf({ 'platform/node/a.ts': text, 'cli/a.ts': text, 'sources/sqlite/a.ts': text })).toEqual([]);
  expect(faultsOf({ 'session/a.ts': text })).toEqual([expect.stringContaining('src/session/a.ts imports node:fs')]);
  expect(faultsOf({ 'storage/a.ts': "await import('zlib');" })).toHaveLength(1);
  expect(faultsOf({ 'formats/a.ts': 'Buffer.from(text);' })).toEqual([expect.stringContaining("Node's Buffer")]);
});

test('imports run one way, and in no ring but the listed ones', () => {
  const ring = (folder) => ({
    [`${folder}/a.ts`]: "import './b.js';",
    [`${folder}/b.ts`]: "import type { A } from './a.js';",
  });
  expect(faultsOf({ 'storage/a.ts': "import '../formats/b.js';" })).toEqual([expect.stringContaining('lies below')]);
  expect(faultsOf(ring('session'))).toEqual([expect.stringContaining('ring: session/a.ts, session/b.ts')]);
  expect(faultsOf(ring('planner/analyzer'))).toEqual([]);
});
