/** A join indexes its right side, unless the left is clearly smaller. */
import type { Settings } from '../../types/settings.js';
import type { Join } from '../plan.js';
import type { Side } from './plan.js';

const CLEARLY_SMALLER = 1.5;

export function canBuildLeft({ type }: Join): boolean {
  return type === 'inner' || type === 'left' || type === 'right' || type === 'full';
}

export function chooseBuildSide(join: Join, { smallBytes }: Settings): Side {
  if (!join.estimatedBytes || !canBuildLeft(join)) return 'right';
  const { left, right } = join.estimatedBytes;
  // For a small right side it makes no difference, and rows may as well keep the order of the left side.
  return right > smallBytes && CLEARLY_SMALLER * left < right ? 'left' : 'right';
}
