/** The rules of the planner that `jsql.optimizer.excludedRules` can switch off. None of them changes an answer. */
import type { Settings } from './settings.js';

export const OPTIONAL_RULES = [
  'shareCommonTables',
  'filterSharedTables',
  'joinSubqueries',
  'runningAggregates',
  'factorDisjunctions',
  'semiJoins',
  'inferFilters',
  'skipNullFields',
  'reorderJoins',
  'reduceBuildSides',
  'passJoinKeys',
  'chooseBuildSides',
  'searchJoins',
  'keepBuildSides',
] as const;

export type OptionalRule = (typeof OPTIONAL_RULES)[number];

export function isRuleOn(rule: OptionalRule, { optimize, excludedRules }: Settings): boolean {
  return optimize && !excludedRules.includes(rule);
}
