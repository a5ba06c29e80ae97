/** The analyzer: from a syntax tree to a logical plan in which every name is resolved and every cast explicit. */
import type { Query, QueryOf } from '../../parser/ast.js';
import { Ids, project } from '../build.js';
import type { AnalysisHost, AnalyzedQuery } from '../catalog.js';
import { Budget } from './budget.js';
import { analyzeWith } from './common-table.js';
import { at } from './expression.js';
import { finishQuery } from './finish.js';
import { limitFrame, orderFrame } from './order.js';
import { applyPipeStep } from './pipe.js';
import { analyzeRelation, NO_FROM } from './relation.js';
import { visibleColumns, type Analysis, type Environment, type Frame } from './scope.js';
import { analyzeBlock } from './select.js';
import { combine } from './set-operation.js';

/** The plan gives exactly the query's columns, under their names. */
export function analyze(query: Query, host: AnalysisHost): AnalyzedQuery {
  const ids = new Ids();
  const analysis: Analysis = {
    host,
    settings: host.context.settings,
    ids,
    budget: new Budget(host.context, ids),
    tables: [],
    pending: new Map(),
    definitions: [],
    inTests: new Set(),
    seeds: new Map(),
    inferred: { tables: new Set(), parts: new Set() },
    analyzeQuery,
  };
  const frame = analyzeQuery(query, { analysis, names: host.names, commonTables: [], expanding: [] });
  const items = visibleColumns(frame).map(({ name, expr }) => ids.assign(name, expr));
  return finishQuery(project(frame.plan, items), analysis);
}

/** In a loop, since a chain of unions may be thousands long. */
function analyzeSetOperations(last: QueryOf<'setOperation'>, env: Environment): Frame {
  const chain: QueryOf<'setOperation'>[] = [];
  let first: Query = last;
  for (; first.kind === 'setOperation'; first = first.left) chain.push(first);
  let frame = analyzeQuery(first, env);
  for (const operation of chain.reverse()) {
    const right = analyzeQuery(operation.right, env);
    frame = at(operation, () => combine(frame, right, operation, env));
  }
  return frame;
}

function analyzeQuery(query: Query, env: Environment): Frame {
  env.analysis.budget.addBlock();
  env.analysis.host.context.checkTime();
  switch (query.kind) {
    case 'select':
      return analyzeBlock(query, query.from ? analyzeRelation(query.from, env) : NO_FROM, env);
    case 'from':
      return analyzeRelation(query.relation, env);
    case 'setOperation':
      return analyzeSetOperations(query, env);
    case 'result': {
      // ORDER BY straight after a select list also sees the columns and aggregates that the list does not give.
      const { input } = query;
      const ordered =
        input.kind === 'select'
          ? analyzeBlock(input, input.from ? analyzeRelation(input.from, env) : NO_FROM, env, query)
          : orderFrame(analyzeQuery(input, env), query, env);
      return limitFrame(ordered, query, env);
    }
    case 'with':
      return analyzeWith(query, env, (inner) => analyzeQuery(query.body, inner));
    case 'pipe': {
      const input = analyzeQuery(query.input, env);
      env.analysis.budget.addRelation();
      return at(query.step, () => applyPipeStep(input, query.step, env));
    }
  }
}
