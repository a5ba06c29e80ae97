/** The optimizer: an ordered list of rules, each of which keeps the plan's answer and its columns. */
import type { EvalContext } from '../../functions/definition.js';
import { sameType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { isRuleOn, type OptionalRule } from '../../types/optimizer-rules.js';
import type { Ids } from '../build.js';
import { outputOf, type Plan } from '../plan.js';
import { nodesOf } from '../traverse.js';
import { factorDisjunctions } from './factor-disjunctions.js';
import { foldConstants } from './fold-constants.js';
import { groupDistinctValues } from './group-distinct-values.js';
import { inferFilters } from './infer-filters.js';
import { limitRanks } from './limit-ranks.js';
import { mergeProjects } from './merge-projects.js';
import { avoidCrossProducts } from './avoid-cross-products.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushIntoScans } from './push-into-scans.js';
import { pushLimits } from './push-limits.js';
import { semiJoins } from './semi-joins.js';
import { filterSharedTables, inlineSingleMentions } from './shared-tables.js';
import { skipEmptyInputs } from './skip-empty-inputs.js';
import { skipNullFields } from './skip-null-fields.js';
import { streamExplodes } from './stream-explodes.js';

export interface RuleContext {
  readonly ids: Ids;
  readonly context: EvalContext;
}

type Rule = (plan: Plan, tools: RuleContext & { readonly hasJoin: boolean }) => Plan;

function optional(name: OptionalRule, rule: Rule): Rule {
  return (plan, tools) => (isRuleOn(name, tools.context.settings) ? rule(plan, tools) : plan);
}

/** A query without a join is spared the walk. */
function forJoins(name: OptionalRule, rule: Rule): Rule {
  return (plan, tools) => (tools.hasJoin && isRuleOn(name, tools.context.settings) ? rule(plan, tools) : plan);
}

const RULES: readonly Rule[] = [
  inlineSingleMentions,
  foldConstants,
  forJoins('factorDisjunctions', factorDisjunctions),
  (plan, { hasJoin }) => (hasJoin ? avoidCrossProducts(plan) : plan),
  pushFilters,
  forJoins('semiJoins', semiJoins),
  forJoins('inferFilters', inferFilters),
  optional('filterSharedTables', filterSharedTables),
  skipEmptyInputs,
  optional('skipNullFields', skipNullFields),
  limitRanks,
  groupDistinctValues,
  mergeProjects,
  pushLimits,
  pushIntoScans,
  pruneColumns,
  mergeProjects,
  streamExplodes,
];

export function optimize(analyzed: Plan, { ids, context }: RuleContext): Plan {
  const tools = { ids, context, hasJoin: nodesOf(analyzed).some(({ kind }) => kind === 'join') };
  const wanted = outputOf(analyzed);
  return RULES.reduce((before, rule) => {
    tools.context.checkTime();
    const after = rule(before, tools);
    const given = outputOf(after);
    const isSame =
      given.length === wanted.length &&
      given.every(({ id, type }, i) => id === wanted[i].id && sameType(type, wanted[i].type));
    return isSame ? after : fail('INTERNAL_ERROR', `The rule ${rule.name} changed the columns of the query.`);
  }, analyzed);
}
