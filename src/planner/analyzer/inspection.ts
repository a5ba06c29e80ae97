/** SUMMARIZE, DESCRIBE and SHOW in FROM. */
import { literal } from '../../functions/expr.js';
import type { Inspection } from '../../parser/ast.js';
import { project } from '../build.js';
import { inspectedQuery, listColumns, type Listing } from '../listing.js';
import { finishQuery } from './finish.js';
import { scanTable } from './scan.js';
import { frameOf, visibleColumns, type Analysis, type Environment, type Frame } from './scope.js';

export function analyzeInspection(statement: Inspection, env: Environment): Frame {
  const { analysis } = env;
  const { host, ids } = analysis;
  host.dependsOnRun();
  if (statement.kind === 'show' || statement.kind === 'describeFunction')
    return frameOfListing(env.names.list(statement), analysis);
  // The query sees the common tables around it, but no outer column: it runs once, on its own.
  const frame = analysis.analyzeQuery(inspectedQuery(statement), { ...env, outer: undefined });
  const items = visibleColumns(frame).map(({ name, expr }) => ids.assign(name, expr));
  if (statement.kind === 'summarize')
    return scanTable(host.summarize(finishQuery(project(frame.plan, items), analysis)), [], env);
  return frameOfListing(
    listColumns(
      statement.kind,
      items.map(({ column }) => column),
    ),
    analysis,
  );
}

function frameOfListing({ fields, rows }: Listing, { ids }: Analysis): Frame {
  const columns = fields.map(({ name, type, nullable }) => ids.column(name, type, nullable));
  const literals = rows.map((row) => row.map((value, i) => literal(value, fields[i].type)));
  return frameOf({ kind: 'values', columns, rows: literals }, columns);
}
