/** What each operator declares about itself. Exchanges, the memory budget and the scheduler go by this alone. */
import type { Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { exprsOf } from '../traverse.js';
import type { HashJoin, PhysicalPlan } from './plan.js';

export interface Traits {
  /** Which rows of the first input must meet in one thread: none, those with equal keys, or all. */
  readonly partitioning: 'any' | 'single' | { readonly keys: readonly Expr[] };
  /** Whether its rows come in the order of the first input's. */
  readonly keepsOrder: boolean;
  /** Whether it gives its rows only when its first input has ended. */
  readonly isBlocking: boolean;
  /** Whether it takes a share of the memory budget. */
  readonly holdsRows: boolean;
}

const STREAMING: Traits = { partitioning: 'any', keepsOrder: true, isBlocking: false, holdsRows: false };
const SERIAL: Traits = { ...STREAMING, partitioning: 'single' };
const BLOCKING: Traits = { partitioning: 'single', keepsOrder: false, isBlocking: true, holdsRows: true };

export function traitsOf(operator: PhysicalPlan): Traits {
  const traits = traitsOfKind(operator);
  return isVolatileOperator(operator) ? { ...traits, partitioning: 'single' } : traits;
}

/** A random number depends on the rows before it, and users' functions live on the calling thread. */
export function isVolatileOperator(operator: PhysicalPlan): boolean {
  return 'node' in operator && exprsOf(operator.node).some(isVolatile);
}

export function holdsRows(operator: PhysicalPlan): boolean {
  return traitsOfKind(operator).holdsRows;
}

function traitsOfKind(operator: PhysicalPlan): Traits {
  switch (operator.kind) {
    case 'scan':
    case 'project':
    case 'filter':
    case 'generate':
    case 'expand':
    case 'encode':
    case 'encodeBlocks':
      return STREAMING;
    case 'values':
    case 'range':
    case 'workTable':
    case 'sharedScan':
    case 'limit':
    case 'union':
    case 'gather':
    case 'broadcast':
      return SERIAL;
    case 'recursion':
      return { ...SERIAL, keepsOrder: false };
    case 'apply':
    case 'with':
      return { ...SERIAL, holdsRows: true };
    case 'hashJoin':
      return { ...(keepsBuildRows(operator.node) ? SERIAL : STREAMING), holdsRows: true };
    case 'aggregate': {
      const { keys, aggregates } = operator.node;
      const holds = keys.length > 0 || aggregates.some(({ distinct }) => distinct);
      const partitioning = operator.phase === 'partial' ? 'any' : byKeys(keys.map(({ expr }) => expr));
      return { ...BLOCKING, partitioning, holdsRows: holds && operator.phase !== 'partial' };
    }
    case 'window':
      return { ...BLOCKING, partitioning: byKeys(operator.node.partitionBy) };
    case 'rankLimit':
      return { ...BLOCKING, partitioning: byKeys(operator.node.partitionBy), keepsOrder: true };
    case 'sort':
    case 'top':
    case 'merge':
    case 'repartition':
      return BLOCKING;
  }
}

function byKeys(keys: readonly Expr[]): Traits['partitioning'] {
  return keys.length === 0 ? 'single' : { keys };
}

/** Which rows of the build side found no match is known only to one who has seen every probe row. */
function keepsBuildRows({ type, build }: HashJoin): boolean {
  return type === build || type === 'full';
}
