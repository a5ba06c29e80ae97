/** The rules for common tables whose mentions share one run. */
import type { Expr } from '../../functions/expr.js';
import { allOf, anyOf, conjunctsOf, filter, project, withDefinitions } from '../build.js';
import { outputOf, type Assignment, type Definition, type Plan, type SharedScan } from '../plan.js';
import { inputsOf, nodesOf, transformUp } from '../traverse.js';
import { cannotFail } from './conditions.js';
import { inliner } from './paths.js';
import { pushFilters } from './push-filters.js';

/** The columns of a mention, each as the column of the definition that it reads. */
function sourcesOf({ columns, sources }: SharedScan, definition: Plan): Assignment[] {
  const byId = new Map(outputOf(definition).map((column) => [column.id, column]));
  return columns.map((column, i) => ({ column, expr: byId.get(sources[i]) as Expr }));
}

/** Puts a definition that has one mention in its place, and drops one that has none. */
export function inlineSingleMentions(plan: Plan): Plan {
  if (plan.kind !== 'with') return plan;
  const mentions = new Map<number, number>();
  const count = (reader: Plan): void => {
    for (const node of nodesOf(reader))
      if (node.kind === 'sharedScan') mentions.set(node.id, (mentions.get(node.id) ?? 0) + 1);
  };
  count(plan.body);
  for (const definition of plan.definitions.toReversed()) if (mentions.has(definition.id)) count(definition.plan);
  const single = new Map<number, Plan>();
  const inline = (reader: Plan): Plan =>
    transformUp(reader, (node) => {
      const definition = node.kind === 'sharedScan' && single.get(node.id);
      return definition ? project(definition, sourcesOf(node, definition)) : node;
    });
  const kept: Definition[] = [];
  for (const { id, plan: definition } of plan.definitions) {
    if (mentions.get(id) === 1) single.set(id, inline(definition));
    else if (mentions.has(id)) kept.push({ id, plan: inline(definition) });
  }
  return withDefinitions(kept, inline(plan.body));
}

/** Where each mention has a filter, the definition gives only the rows that pass one of them. */
export function filterSharedTables(plan: Plan): Plan {
  if (plan.kind !== 'with') return plan;
  const mentions = new Map<number, { scan: SharedScan; condition: Expr | undefined }[]>();
  const collect = (node: Plan, parent?: Plan): void => {
    for (const input of inputsOf(node)) collect(input, node);
    if (node.kind !== 'sharedScan') return;
    const condition = parent?.kind === 'filter' ? allOf(conjunctsOf(parent.condition).filter(cannotFail)) : undefined;
    mentions.set(node.id, [...(mentions.get(node.id) ?? []), { scan: node, condition }]);
  };
  collect(plan.body);
  const filtered = plan.definitions.toReversed().map(({ id, plan: before }) => {
    const own = mentions.get(id) ?? [];
    const conditions = own.flatMap(({ scan, condition }) =>
      condition ? [inliner(sourcesOf(scan, before))(condition)] : [],
    );
    const either = conditions.length === own.length ? anyOf(conditions) : undefined;
    const after = either ? pushFilters(filter(before, [either])) : before;
    collect(after);
    return { id, plan: after };
  });
  return { ...plan, definitions: filtered.reverse() };
}
