/** Makes the folders of partitions. */
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../../types/errors.js';
import { withoutControls } from '../../../types/quote.js';

/**
 * Gives a function that makes a folder such as `a=1/b=2` below the root. On a disk that ignores case or the form of
 * accents, two values may name one folder, and the rows of one would be read back with the other.
 */
export function folderMaker(root: string): (folder: string) => void {
  const listings = new Map<string, Set<string>>();
  return (folder) => {
    let parent = root;
    for (const name of folder.split('/').filter(Boolean)) {
      const [path, names] = [join(parent, name), listings.get(parent) ?? new Set(readdirSync(parent))];
      if (!names.has(name) && existsSync(path) && !readdirSync(parent).includes(name))
        fail(
          'TASK_WRITE_FAILED',
          `This disk cannot tell the folder ${withoutControls(name)} from that of another value.`,
          {
            hint: 'Partition by a column whose values differ by more than case.',
          },
        );
      mkdirSync(path, { recursive: true });
      listings.set(parent, names.add(name));
      parent = path;
    }
  };
}
