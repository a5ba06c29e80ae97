/**
 * The rules that go by estimates. They follow the optimizer's, and change neither the answer nor what the scans read. So
 * two plans that were the same before them still compute the same, though their statistics differ.
 */
import { isRuleOn, type OptionalRule } from '../../types/optimizer-rules.js';
import type { RuleContext } from '../optimizer/index.js';
import { mergeProjects } from '../optimizer/merge-projects.js';
import { pruneColumns } from '../optimizer/prune-columns.js';
import type { Plan } from '../plan.js';
import { transformUp } from '../traverse.js';
import { Estimator, type Statistics } from './estimate.js';
import { reduceBuildSides } from './reduce-build-sides.js';
import { reorderJoins } from './reorder-joins.js';

export function planJoins(optimized: Plan, statistics: Statistics, { ids, context }: RuleContext): Plan {
  const isOn = (rule: OptionalRule): boolean => isRuleOn(rule, context.settings);
  const estimator = (plan: Plan): Estimator => new Estimator(plan, statistics);
  const reorder = (plan: Plan): Plan => (isOn('reorderJoins') ? reorderJoins(plan, estimator(plan)) : plan);
  const ordered = reorder(optimized);
  context.checkTime();
  // A sandbox cannot spill the rows that a reduction reads twice.
  const reduced =
    isOn('reduceBuildSides') && !context.sandboxed ? reduceBuildSides(ordered, estimator(ordered), ids) : ordered;
  const plan = mergeProjects(pruneColumns(reduced === ordered ? ordered : reorder(reduced)));
  return isOn('chooseBuildSides') ? withSizes(plan, estimator(plan)) : plan;
}

function withSizes(plan: Plan, estimator: Estimator): Plan {
  return transformUp(plan, (node) =>
    node.kind === 'join'
      ? { ...node, estimatedBytes: { left: estimator.bytes(node.left), right: estimator.bytes(node.right) } }
      : node,
  );
}
