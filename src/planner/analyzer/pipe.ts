/** The steps of pipe syntax. */
import type { Expression, GroupBy, GroupingItem, PipeStep } from '../../parser/ast.js';
import { fail } from '../../types/errors.js';
import { extend } from '../build.js';
import { dataKey } from '../../types/compare.js';
import { analyzeExpression } from './expression.js';
import { lower } from './lower.js';
import { named, unresolvedColumn } from './names.js';
import { limitFrame, orderFrame, ordinalOf } from './order.js';
import { hasPending } from './pending.js';
import { applyStep } from './relation.js';
import {
  scopeOver,
  visibleColumns,
  type Binding,
  type Environment,
  type Frame,
  type NamedColumn,
  type Scope,
} from './scope.js';
import { analyzeSelectList } from './select-list.js';
import { analyzeBlock, filterFrame } from './select.js';
import { combine } from './set-operation.js';
import { without } from './star.js';

export function applyPipeStep(input: Frame, step: PipeStep, env: Environment): Frame {
  const scope = (clause: string): Scope => scopeOver(input, env, `|> ${clause}`, ['window', 'generator']);
  switch (step.kind) {
    case 'select':
      return analyzeBlock(step, input, env);
    case 'extend':
      if (step.internalTo) {
        const added = analyzeSelectList(step.items, scopeOver(input, env, step.internalTo));
        return withColumns(input, [...visibleColumns(input), ...added.map((each) => ({ ...each, hidden: true }))], env);
      }
      if (step.items.some((item) => item.kind === 'star'))
        fail('INVALID_USAGE_OF_STAR_OR_REGEX', '`*` cannot be used in |> EXTEND.');
      return withColumns(input, [...visibleColumns(input), ...analyzeSelectList(step.items, scope('EXTEND'))], env);
    case 'set':
      return step.assignments.reduce((frame, { name, value }) => setColumn(frame, name, value, env), input);
    case 'drop':
      return withColumns(input, without(visibleColumns(input), step.columns, scope('DROP')), env);
    case 'where':
      return filterFrame(input, step.condition, env);
    case 'aggregate':
      return aggregateFrame(input, step.items, step.groupBy, env);
    case 'setOperation':
      return combine(input, env.analysis.analyzeQuery(step.right, env), step, env);
    case 'result':
      return limitFrame(orderFrame(input, step, env), step, env);
    default:
      return applyStep(input, step, env);
  }
}

/** A frame of these columns, and of those that the input had hidden. */
export function withColumns(input: Frame, bindings: readonly Binding[], { analysis }: Environment): Frame {
  const isKept = (binding: Binding): binding is NamedColumn => (input.columns as readonly Binding[]).includes(binding);
  const added = new Map(
    bindings.filter((each) => !isKept(each)).map((each) => [each, analysis.ids.assign(each.name, each.expr)]),
  );
  const plan = extend(
    lower(
      input.plan,
      [...added.keys()].map((each) => each.expr),
      analysis,
    ),
    [...added.values()],
  );
  const columns = bindings.map((each) =>
    isKept(each) ? each : { name: each.name, qualifier: [], expr: added.get(each)!.column, hidden: each.hidden },
  );
  return {
    ...input,
    plan,
    columns: [...columns, ...input.columns.filter((column) => column.hidden)],
  };
}

function setColumn(input: Frame, name: string, value: Expression, env: Environment): Frame {
  const columns = visibleColumns(input);
  const found = named(columns, name, env.analysis.settings);
  if (found.length === 0) unresolvedColumn([name], columns);
  if (found.length > 1) fail('AMBIGUOUS_REFERENCE', `More than one column is named \`${name}\`.`);
  const expr = analyzeExpression(value, scopeOver(input, env, '|> SET', ['window']));
  return withColumns(
    input,
    columns.map((column) => (column === found[0] ? { name, qualifier: [], expr } : column)),
    env,
  );
}

function groupingExpressions(item: GroupingItem): Expression[] {
  if (item.kind === 'expression') return [item.expression];
  return item.kind === 'sets'
    ? item.sets.flatMap((set) => ('kind' in set ? groupingExpressions(set) : set))
    : item.groups.flat();
}

/** The keys come first in the result. An ordinal counts the input's columns. */
function aggregateFrame(
  input: Frame,
  items: readonly Expression[],
  written: GroupBy | undefined,
  env: Environment,
): Frame {
  const scope = scopeOver(input, env, 'SELECT', ['aggregate', 'window', 'generator']);
  const aggregates = ({ expr }: Binding): boolean =>
    hasPending(expr, 'aggregate', env.analysis) || hasPending(expr, 'grouping', env.analysis);
  if (!analyzeSelectList(items, scope).every(aggregates)) {
    fail(
      'PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION',
      'Each expression of |> AGGREGATE needs an aggregate. Keys go in its GROUP BY.',
    );
  }
  const byOrdinal = (node: Expression): Expression => {
    const position = ordinalOf(node);
    if (position === undefined) return node;
    const column =
      visibleColumns(input)[position - 1] ??
      fail('GROUP_BY_POS_OUT_OF_RANGE', `GROUP BY ${position} is not among the input's columns.`);
    return { kind: 'name', parts: [...column.qualifier, column.name] };
  };
  const groupBy = written && {
    ...written,
    items: written.items.map((item) =>
      item.kind === 'expression' ? { ...item, expression: byOrdinal(item.expression) } : item,
    ),
  };
  const all = groupBy?.items.flatMap(groupingExpressions) ?? [];
  const keys = groupBy?.items.every((item) => item.kind === 'expression')
    ? all
    : [...new Map(all.map((node) => [dataKey(node), node])).values()];
  return analyzeBlock({ distinct: false, items: [...keys, ...items], groupBy }, input, env);
}
