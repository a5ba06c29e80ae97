/** UNION, INTERSECT and EXCEPT. */
import { castTo, commonType } from '../../functions/coercion.js';
import type { ColumnRef } from '../../functions/expr.js';
import type { SetOperator } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { containsType, field, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { distinct, join, numberRows, project } from '../build.js';
import { outputOf, type JoinKey, type Plan } from '../plan.js';
import { alignByName } from './by-name.js';
import { frameOf, visibleColumns, type Analysis, type Environment, type Frame, type NamedColumn } from './scope.js';
import { analyzeBlock } from './select.js';

export function checkComparable(columns: readonly ColumnRef[], operation: string): void {
  for (const kind of ['map', 'variant']) {
    const column = columns.find(({ type }) => containsType(type, (part) => part.kind === kind));
    if (!column) continue;
    const reason = `${operation} cannot compare the column \`${column.name}\`, of type ${briefType(column.type)}.`;
    fail(`UNSUPPORTED_FEATURE.SET_OPERATION_ON_${kind.toUpperCase()}_TYPE`, reason, {
      hint: 'Turn it into text first, with to_json.',
    });
  }
}

export function checkWidths(left: readonly NamedColumn[], right: readonly NamedColumn[], operation: string): void {
  if (left.length === right.length) return;
  fail(
    'NUM_COLUMNS_MISMATCH',
    `${operation} needs as many columns on each side, but has ${left.length} and ${right.length}.`,
  );
}

/** The frame's visible columns, and no others, as these types. */
export function projectAs(frame: Frame, types: readonly DataType[], { ids, settings }: Analysis): Plan {
  return project(
    frame.plan,
    visibleColumns(frame).map(({ name, expr }, i) => ids.assign(name, castTo(expr, types[i], settings))),
  );
}

/** The two sides of `UNION BY NAME`, with their columns and nested fields lined up. */
function alignFrames(frames: readonly Frame[], operation: SetOperator, env: Environment): Frame[] {
  const { settings, host } = env.analysis;
  const [left, right] = frames.map((frame) =>
    visibleColumns(frame).map(({ name, expr }) => field(name, expr.type, expr.nullable)),
  );
  const lists = alignByName(left, right, { settings, allowMissing: true });
  host.observer?.unionByName(operation, lists);
  return frames.map((frame, i) => analyzeBlock({ distinct: false, items: lists[i] }, frame, env));
}

export function combine(left: Frame, right: Frame, operation: SetOperator, env: Environment): Frame {
  const [ours, theirs] = operation.byName ? alignFrames([left, right], operation, env) : [left, right];
  return combineByPosition(ours, theirs, operation, env.analysis);
}

function combineByPosition(
  leftFrame: Frame,
  rightFrame: Frame,
  { operator, all }: SetOperator,
  analysis: Analysis,
): Frame {
  const { ids, settings } = analysis;
  const operation = operator.toUpperCase();
  const [ours, theirs] = [visibleColumns(leftFrame), visibleColumns(rightFrame)];
  checkWidths(ours, theirs, operation);
  const types = ours.map(({ name, expr: { type } }, i) => {
    const other = theirs[i].expr.type;
    const reason = (): string =>
      `${operation} cannot mix ${briefType(type)} and ${briefType(other)} in column ${i + 1}, \`${name}\`.`;
    return (
      commonType([type, other], settings) ??
      commonType([type, withNamesOf(other, type)], settings) ??
      fail('INCOMPATIBLE_COLUMN_TYPE', reason())
    );
  });
  const [left, right] = [projectAs(leftFrame, types, analysis), projectAs(rightFrame, types, analysis)];
  const [leftColumns, rightColumns] = [outputOf(left), outputOf(right)];
  if (operator !== 'union' || !all) checkComparable(leftColumns, operation);
  if (operator === 'union') {
    const columns = leftColumns.map(({ name, nullable }, i) =>
      ids.column(name, types[i], nullable || rightColumns[i].nullable),
    );
    const plan: Plan = { kind: 'union', inputs: [...branchesOf(left, all), right], columns };
    return requalify(frameOf(all ? plan : distinct(plan, columns), columns), ours);
  }
  // With ALL, equal rows are numbered on each side, so that each row matches at most one other.
  const [first, second] = all
    ? [numberRows(left, leftColumns, ids)[0], numberRows(right, rightColumns, ids)[0]]
    : [left, right];
  const keys = outputOf(first).map((column, i): JoinKey => ({
    left: column,
    right: outputOf(second)[i],
    nulls: 'match',
  }));
  const joined = join(operator === 'intersect' ? 'semi' : 'anti', first, second, { keys });
  return requalify(frameOf(all ? joined : distinct(joined, leftColumns), leftColumns), ours);
}

/** The inputs of a union that this projection only renames, so that a chain of unions is one node. */
function branchesOf(plan: Plan, keepsRepeats: boolean): readonly Plan[] {
  if (plan.kind !== 'project') return [plan];
  const { input, items } = plan;
  const isDistinct = input.kind === 'aggregate' && input.aggregates.length === 0 && input.keys.length === items.length;
  const union = isDistinct && !keepsRepeats ? input.input : input;
  if (union.kind !== 'union' || union.columns.length !== items.length) return [plan];
  const isPlain = items.every(({ expr }, i) => expr.kind === 'column' && expr.id === union.columns[i].id);
  return isPlain ? union.inputs : [plan];
}

function requalify(frame: Frame, like: readonly NamedColumn[]): Frame {
  return { ...frame, columns: frame.columns.map(({ expr }, i) => ({ ...like[i], expr })) };
}

/** Structs are matched by position, and take the left side's field names. */
function withNamesOf(type: DataType, model: DataType): DataType {
  if (type.kind === 'array' && model.kind === 'array')
    return { ...type, element: withNamesOf(type.element, model.element) };
  if (type.kind === 'map' && model.kind === 'map')
    return { ...type, key: withNamesOf(type.key, model.key), value: withNamesOf(type.value, model.value) };
  if (type.kind !== 'struct' || model.kind !== 'struct' || type.fields.length !== model.fields.length) return type;
  return {
    ...type,
    fields: type.fields.map((each, i) => ({
      ...each,
      name: model.fields[i].name,
      type: withNamesOf(each.type, model.fields[i].type),
    })),
  };
}
