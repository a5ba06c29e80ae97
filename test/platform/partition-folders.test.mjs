import { expect, test, vi } from 'vitest';
import { folderMaker } from '../../src/platform/node/write/partition-folders.js';

// A disk that keeps the case of a name but ignores it, as those of macOS and Windows do.
vi.mock('node:fs', async () => {
  const { basename, dirname } = await import('node:path');
  const paths = [];
  const existsSync = (path) => paths.some((each) => each.toLowerCase() === path.toLowerCase());
  return {
    existsSync,
    mkdirSync: (path) => existsSync(path) || paths.push(path),
    readdirSync: (folder) => paths.filter((path) => dirname(path) === folder).map((path) => basename(path)),
  };
});

test('two values that a disk takes for one folder are an error, within a write and across writes', () => {
  const make = folderMaker('out');
  for (const folder of ['a=X/b=1/', 'a=X/b=2/', 'a=X/b=1/']) make(folder);
  expect(() => make('a=x/b=3/')).toThrow('cannot tell the folder a=x');
  expect(() => folderMaker('out')('a=X/B=1/')).toThrow('cannot tell the folder B=1');
});
