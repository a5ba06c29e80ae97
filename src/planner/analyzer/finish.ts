import { withDefinitions } from '../build.js';
import type { AnalyzedQuery } from '../catalog.js';
import type { Plan } from '../plan.js';
import type { Analysis } from './scope.js';
import { applySparkQuirks } from './spark-quirks.js';

/** Makes a query that can run by itself of a plan that the analyzer has built. */
export function finishQuery(plan: Plan, analysis: Analysis): AnalyzedQuery {
  const { definitions, tables, ids } = analysis;
  return { plan: applySparkQuirks(withDefinitions([...definitions], plan), analysis), tables, ids };
}
