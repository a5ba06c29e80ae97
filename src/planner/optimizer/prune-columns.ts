/** Drops the columns, and the nested fields, that nothing reads. Needs flow down the plan, and narrower types back up. */
import type { ColumnRef } from '../../functions/expr.js';
import { builtIn } from '../../functions/lookup.js';
import { structType, type StructType } from '../../types/data-type.js';
import { keepColumns, project } from '../build.js';
import { outputOf, type Apply, type Filter, type Generate, type Plan, type With } from '../plan.js';
import { exprsOf, inputsOf, mapArguments, mapExprs, mapInputs, nodesOf } from '../traverse.js';
import { addNeeds, elementOf, OUTLINE, pruneType, retyper, usageOf, type Needs, type Usage } from './usage.js';

export function pruneColumns(plan: Plan): Plan {
  return exactly(plan, outputOf(plan));
}

/** The plan with just these columns, whole and in this order. */
function exactly(plan: Plan, columns: readonly ColumnRef[]): Plan {
  return keepColumns(prune(plan, new Map(columns.map(({ id }) => [id, 'all']))), columns);
}

function narrowed(columns: readonly ColumnRef[], needs: Needs): ColumnRef[] {
  return columns.flatMap((column) => {
    const usage = needs.get(column.id);
    return usage ? [{ ...column, type: pruneType(column.type, usage) }] : [];
  });
}

/** The result has at least what is needed. */
function prune(plan: Plan, needs: Needs): Plan {
  const isNeeded = ({ column }: { column: ColumnRef }): boolean => needs.has(column.id);
  const inNeededPlaces = <T>(items: readonly T[]): T[] => items.filter((_, i) => needs.has(outputOf(plan)[i].id));
  switch (plan.kind) {
    case 'scan':
      return {
        ...plan,
        // A source finds the columns of a narrowed scan by their names.
        columns:
          new Set(plan.columns.map(({ name }) => name)).size < plan.columns.length
            ? plan.columns
            : narrowed(plan.columns, needs),
        hidden: plan.hidden?.filter(({ id }) => needs.has(id)),
      };
    case 'range':
    case 'values':
      return plan;
    case 'workTable':
      return { ...plan, columns: inNeededPlaces(plan.columns), sources: inNeededPlaces(plan.sources) };
    case 'sharedScan':
      return { ...plan, columns: narrowed(plan.columns, needs), sources: inNeededPlaces(plan.sources) };
    case 'with':
      return pruneWith(plan, needs);
    case 'project': {
      const items = plan.items.filter(isNeeded);
      const below: Needs = new Map();
      for (const { column, expr } of items) addNeeds(below, expr, needs.get(column.id));
      const input = prune(plan.input, below);
      const retype = retyper(outputOf(input));
      const fitted = items.map(({ column, expr }) => ({ column, expr: retype(expr), before: expr }));
      return project(
        input,
        fitted.map(({ column, expr, before }) => ({
          column: expr === before ? column : { ...column, type: expr.type },
          expr,
        })),
      );
    }
    case 'generate':
      return pruneGenerate(plan, needs);
    case 'aggregate':
      return pruneInputs({ ...plan, aggregates: plan.aggregates.filter(isNeeded) }, new Map());
    case 'expand':
      return pruneInputs(
        { ...plan, columns: inNeededPlaces(plan.columns), projections: plan.projections.map(inNeededPlaces) },
        new Map(),
      );
    case 'window': {
      const calls = plan.calls.filter(isNeeded);
      return calls.length === 0 ? prune(plan.input, needs) : pruneInputs({ ...plan, calls }, needs);
    }
    case 'union':
      return {
        ...plan,
        columns: inNeededPlaces(plan.columns),
        inputs: plan.inputs.map((input) => exactly(input, inNeededPlaces(outputOf(input)))),
      };
    case 'recursion':
      return mapInputs(plan, pruneColumns);
    case 'apply':
      return pruneApply(plan, needs);
    case 'filter': {
      // The rows that pass are copied, and what only the condition reads need not be.
      const pruned = pruneInputs(plan, needs) as Filter;
      return { ...pruned, kept: narrowed(outputOf(pruned.input), needs) };
    }
    case 'sort':
    case 'limit':
    case 'join':
    case 'rankLimit':
      return pruneInputs(plan, needs);
  }
}

/** For a node that needs of its inputs what its expressions read, and what is needed above. */
function pruneInputs(plan: Plan, above: Needs): Plan {
  const needs = new Map(above);
  for (const expr of exprsOf(plan)) addNeeds(needs, expr);
  const holdsRows = plan.kind === 'sort' || plan.kind === 'join' || plan.kind === 'window';
  const pruned = mapInputs(plan, (input) => {
    const result = prune(input, needs);
    return holdsRows ? onlyNeeded(result, needs) : result;
  });
  return mapExprs(pruned, retyper(inputsOf(pruned).flatMap(outputOf)));
}

function onlyNeeded(plan: Plan, needs: Needs): Plan {
  return keepColumns(
    plan,
    outputOf(plan).filter(({ id }) => needs.has(id)),
  );
}

/** A definition gives what any of its mentions reads. */
function pruneWith(plan: With, needs: Needs): Plan {
  const read = new Map<number, Needs>(plan.definitions.map(({ id }) => [id, new Map()]));
  const noteMentions = (reader: Plan): Plan => {
    for (const node of nodesOf(reader)) {
      const wanted = node.kind === 'sharedScan' && read.get(node.id);
      if (wanted)
        node.columns.forEach((column, i) => addNeeds(wanted, { ...column, id: node.sources[i] }, usageOf(column.type)));
    }
    return reader;
  };
  const body = noteMentions(prune(plan.body, needs));
  const definitions = plan.definitions.toReversed().map(({ id, plan: definition }) => {
    const wanted = read.get(id) as Needs;
    return { id, plan: noteMentions(onlyNeeded(prune(definition, wanted), wanted)) };
  });
  return { ...plan, body, definitions: definitions.reverse() };
}

function pruneGenerate(plan: Generate, needs: Needs): Plan {
  const definition = builtIn(plan.call);
  const [list] = plan.call.args;
  const walks = definition?.kind === 'generator' && list?.type.kind === 'array' ? definition.walks : undefined;
  const own =
    walks === 'fields'
      ? plan.columns.slice(-(elementOf(list.type) as StructType).fields.length)
      : plan.columns.slice(-1);
  const usage: Usage =
    walks === 'elements' ? (needs.get(own[0].id) ?? OUTLINE) : walks === 'fields' ? fieldUsage(own, needs) : 'all';
  const below = new Map(needs);
  for (const arg of plan.call.args) addNeeds(below, arg, usage);
  const input = prune(plan.input, below);
  const call = mapArguments(plan.call, retyper(outputOf(input)));
  const kept = narrowed(outputOf(input), needs);
  if (!walks || call.args[0] === list) return { ...plan, input, call, kept };
  const element = elementOf(call.args[0].type);
  const fields = walks === 'fields' ? (element as StructType).fields : [{ name: own[0].name, type: element }];
  const isWhole = fields.length === own.length;
  const remaining = fields.map(({ name, type }, i) => ({
    ...(isWhole ? own[i] : (own.find((column) => column.name === name) as ColumnRef)),
    type,
  }));
  const columns = [...plan.columns.filter((column) => !own.includes(column)), ...remaining];
  return {
    ...plan,
    input,
    kept,
    columns,
    call: { ...call, type: structType(columns.map(({ name, type, nullable }) => ({ name, type, nullable }))) },
  };
}

function fieldUsage(columns: readonly ColumnRef[], needs: Needs): Usage {
  return new Map(columns.flatMap(({ id, name }) => (needs.has(id) ? [[name, needs.get(id) as Usage] as const] : [])));
}

/** What the body reads of the input's rows is kept whole. */
function pruneApply(plan: Apply, needs: Needs): Plan {
  const body = prune(plan.body, needs);
  const read = nodesOf(body).flatMap((node) =>
    node.kind === 'workTable' && node.id === plan.rowsId ? node.sources : [],
  );
  const below: Needs = new Map(read.map((id) => [id, 'all']));
  for (const { expr } of plan.params) addNeeds(below, expr);
  const input = prune(plan.input, below);
  return mapExprs({ ...plan, input, body }, retyper(outputOf(input)));
}
