/** Chooses how a join runs: which side is indexed, and how the index is searched. */
import { isRuleOn } from '../../types/optimizer-rules.js';
import type { Settings } from '../../types/settings.js';
import { outputOf, type Join } from '../plan.js';
import { idsOf, isVolatilePlan, readsOuterRows } from '../traverse.js';
import { findSearch } from './join-search.js';
import { sidesOf, type HashJoin, type Side } from './plan.js';

const CLEARLY_SMALLER = 1.5;
/** A larger side may not fit in memory, and is better read again than spilled again. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024;

/** `isRepeated` says that the join is in the step of a recursion. */
export function chooseJoinMethod(node: Join, isRepeated: boolean, settings: Settings): HashJoin {
  const invariant = isRepeated && isRuleOn('keepBuildSides', settings) ? invariantSide(node) : undefined;
  const join = { ...node, build: invariant ?? smallerSide(node, settings), isInvariant: invariant !== undefined };
  if (!join.condition || !isRuleOn('searchJoins', settings)) return join;
  const { build, probe } = sidesOf(join);
  const columns = { build: idsOf(outputOf(join[build])), probe: idsOf(outputOf(join[probe])) };
  return { ...join, search: findSearch(join.condition, columns) };
}

/** The right side, unless the left is clearly smaller. */
function smallerSide({ type, estimatedBytes }: Join, { smallBytes }: Settings): Side {
  if (!estimatedBytes || !['inner', 'left', 'right', 'full'].includes(type)) return 'right';
  const { left, right } = estimatedBytes;
  // For a small right side it makes no difference, and rows may as well keep the order of the left side.
  return right > smallBytes && CLEARLY_SMALLER * left < right ? 'left' : 'right';
}

/** A side whose index can serve every round. That of an outer side cannot, as it notes which rows have matched. */
function invariantSide(join: Join): Side | undefined {
  const canBuild = {
    right: join.type !== 'right' && join.type !== 'full',
    left: join.type === 'inner' || join.type === 'right',
  };
  return (['right', 'left'] as const).find(
    (side) =>
      canBuild[side] &&
      (join.estimatedBytes?.[side] ?? 0) <= MAX_KEPT_BYTES &&
      !readsOuterRows(join[side]) &&
      !isVolatilePlan(join[side]),
  );
}
