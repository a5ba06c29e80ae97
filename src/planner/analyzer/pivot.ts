/** PIVOT and UNPIVOT. */
import { canCast, explicitCast } from '../../functions/cast/index.js';
import { castTo, commonType } from '../../functions/coercion.js';
import { and, caseWhen } from '../../functions/control.js';
import { columnsOf, literal, substitute, type CallExpr, type Expr } from '../../functions/expr.js';
import type { Expression, PivotStep, UnpivotStep } from '../../parser/ast.js';
import { briefList, briefType } from '../../types/brief.js';
import { INT, isNumeric, isOrderable, STRING } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { textWriter } from '../../types/value-text.js';
import { compare, filter, project } from '../build.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import type { AggregateCall, Plan } from '../plan.js';
import { buildAggregation } from './aggregate.js';
import { analyzeExpression, at } from './expression.js';
import { lower } from './lower.js';
import { findPending, pendingInputs, placeholder } from './pending.js';
import { callFunction, constantValue } from './resolve-call.js';
import { frameOf, refsOf, scopeOver, visibleColumns, type Environment, type Frame, type Scope } from './scope.js';
import { columnName } from './select-list.js';

function aliasOf(node: Expression): string | undefined {
  return node.kind === 'alias' ? node.names[0] : undefined;
}

export function analyzePivot(input: Frame, step: PivotStep, env: Environment): Frame {
  const { analysis } = env;
  const scope = scopeOver(input, env, 'PIVOT', ['aggregate']);
  const parts = step.columns.map((node) => analyzeExpression(node, scope));
  const pivot = parts.length === 1 ? parts[0] : callFunction('struct', parts, scope);
  if (!isOrderable(pivot.type))
    fail(
      'INCOMPARABLE_PIVOT_COLUMN',
      `Values of type ${briefType(pivot.type)} cannot be compared, so they cannot be pivoted on.`,
    );
  const aggregates = step.aggregates.map((node) => analyzeExpression(node, scope));
  if (aggregates.some((expr) => visibleColumns(input).some((column) => columnsOf([expr]).has(column.expr.id)))) {
    fail('INVALID_PIVOT_AGGREGATE', 'Each column in an expression of PIVOT must be inside an aggregate.');
  }
  for (const id of columnsOf(aggregates).keys()) {
    const pending = analysis.pending.get(id);
    if (pending?.kind === 'subquery' && pendingInputs(pending).length > 0)
      unsupported('In PIVOT, a subquery that reads the row and is not inside an aggregate');
  }
  const used = columnsOf([
    pivot,
    ...findPending(aggregates, 'aggregate', analysis).flatMap(({ pending }) => pendingInputs(pending)),
  ]);
  const keys = visibleColumns(input).filter(({ expr }) => !used.has(expr.id));
  // Where every result is a number or a boolean, Spark gives NULL for a cell without rows, also for a count.
  const emptyIsNull = aggregates.every(({ type }) => isNumeric(type) || type.kind === 'boolean');
  const cells = step.values.flatMap((node) => {
    const { name, matches } = at(node, () => pivotValue(node, pivot, scope));
    return aggregates.map((expr, i) => ({
      name:
        aggregates.length === 1
          ? name
          : `${name}_${aliasOf(step.aggregates[i]) ?? displayExpr(expr, analysis.settings)}`,
      expr: analysis.budget.addExpression(pivotCell(expr, matches, emptyIsNull, scope)),
    }));
  });
  const { plan, lift } = buildAggregation(
    input.plan,
    { keys: keys.map((key) => key.expr) },
    cells.map((cell) => cell.expr),
    scope,
  );
  const items = [...keys, ...cells].map(({ name, expr }) => analysis.ids.assign(name, lift(expr)));
  return frameOf(
    project(
      lower(
        plan,
        items.map((item) => item.expr),
        analysis,
      ),
      items,
    ),
    items.map((item) => item.column),
  );
}

function pivotValue(node: Expression, pivot: Expr, scope: Scope): { name: string; matches: Expr } {
  const { analysis } = scope.env;
  const expr = analyzeExpression(node, scope);
  const value = constantValue(expr, analysis);
  if (value === undefined) fail('NON_LITERAL_PIVOT_VALUES', 'The values of PIVOT must be constants.');
  if (!canCast(expr.type, pivot.type, 'legacy')) {
    fail(
      'PIVOT_VALUE_DATA_TYPE_MISMATCH',
      `A value of type ${briefType(expr.type)} cannot match a column of type ${briefType(pivot.type)}.`,
    );
  }
  const name = aliasOf(node) ?? (value === null ? 'null' : textWriter(expr.type, 'cast', analysis.settings)(value));
  const mode = analysis.settings.ansi && canCast(expr.type, pivot.type, 'ansi') ? 'ansi' : 'legacy';
  return { name, matches: compare('<=>', pivot, explicitCast(expr, pivot.type, mode)) };
}

/** The expression, with each of its aggregates narrowed to the rows that match. */
function pivotCell(expr: Expr, matches: Expr, emptyIsNull: boolean, scope: Scope): Expr {
  const narrow = ({ call, distinct, filter: own }: Omit<AggregateCall, 'column'>): Expr => {
    const condition = own ? and(matches, own) : matches;
    const key = `${exprKey(call)} ${distinct} ${exprKey(condition)}`;
    return placeholder(scope, { kind: 'aggregate', call, distinct, filter: condition }, key, {
      type: call.type,
      nullable: true,
      display: call.name,
    });
  };
  const cell = substitute(expr, (part) => {
    const pending = part.kind === 'column' ? scope.env.analysis.pending.get(part.id) : undefined;
    return pending?.kind === 'aggregate' ? narrow(pending) : undefined;
  });
  if (!emptyIsNull) return cell;
  const rows = narrow({ call: callFunction('count', [literal(1, INT)], scope) as CallExpr, distinct: false });
  return caseWhen([[compare('>', rows, literal(0, rows.type)), cell]]);
}

export function analyzeUnpivot(
  input: Frame,
  { groups, valueColumns, nameColumn, includeNulls }: UnpivotStep,
  env: Environment,
): Frame {
  const { ids, settings } = env.analysis;
  const scope = scopeOver(input, env, 'UNPIVOT');
  if (groups.some((group) => group.columns.length !== valueColumns.length)) {
    fail('UNPIVOT_VALUE_SIZE_MISMATCH', `Each group of UNPIVOT must have ${valueColumns.length} column(s).`);
  }
  const sources = groups.map((group) => group.columns.map((node) => analyzeExpression(node, scope)));
  const values = valueColumns.map((name, i) => {
    const types = sources.map((group) => group[i].type);
    const reason = `The columns that become \`${name}\` have no common type: ${briefList(types.map(briefType))}.`;
    return ids.column(
      name,
      commonType(types, settings, { strings: false }) ?? fail('UNPIVOT_VALUE_DATA_TYPE_MISMATCH', reason),
    );
  });
  const used = columnsOf(sources.flat());
  const kept = visibleColumns(input).filter(({ expr }) => !used.has(expr.id));
  const projections = groups.map(({ columns, alias }, g) => [
    ...refsOf(kept),
    literal(alias ?? columns.map((node, i) => columnName(node, sources[g][i], scope)).join('_'), STRING),
    ...sources[g].map((expr, i) => castTo(expr, values[i].type, settings)),
  ]);
  const added = [ids.column(nameColumn, STRING, false), ...values];
  const plan: Plan = { kind: 'expand', input: input.plan, projections, columns: [...refsOf(kept), ...added] };
  const present = values
    .map((value) => callFunction('isnotnull', [value], scope))
    .reduce((a, b) => callFunction('or', [a, b], scope));
  return { plan: includeNulls ? plan : filter(plan, [present]), columns: [...kept, ...frameOf(plan, added).columns] };
}
