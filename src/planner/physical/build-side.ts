/** A join builds its hash table of its right side, unless the left is clearly smaller. */
import type { Join, Plan } from '../plan.js';
import { inputsOf } from '../traverse.js';
import type { Side } from './plan.js';

/** Below this size it makes no difference, and rows may as well keep the order of the left side. */
const SMALL_BYTES = 1 << 20;
const BYTES_PER_ROW = 64;

export function chooseBuildSide(join: Join): Side {
  if (!['inner', 'left', 'right', 'full'].includes(join.type)) return 'right';
  const right = estimatedBytes(join.right);
  return right > SMALL_BYTES && 2 * estimatedBytes(join.left) < right ? 'left' : 'right';
}

function estimatedBytes(plan: Plan): number {
  const inputs = inputsOf(plan).reduce((sum, input) => sum + estimatedBytes(input), 0);
  switch (plan.kind) {
    case 'scan':
      return plan.estimatedBytes ?? SMALL_BYTES;
    case 'values':
      return plan.rows.length * BYTES_PER_ROW;
    case 'range':
      return Math.max(Number((plan.end - plan.start) / plan.step), 0) * BYTES_PER_ROW;
    case 'aggregate':
      return plan.keys.length === 0 ? BYTES_PER_ROW : inputs / 4;
    case 'limit':
      return Math.min(inputs, (plan.limit ?? Infinity) * BYTES_PER_ROW);
    default:
      return inputs;
  }
}
