/** Analyzes `call OVER (…)`. */
import { explicitCast } from '../../functions/cast/index.js';
import { typeMismatch } from '../../functions/checks.js';
import { coerce } from '../../functions/coercion.js';
import type { FunctionDefinition, SortKey } from '../../functions/definition.js';
import type { CallExpr, Expr } from '../../functions/expr.js';
import type { Call, FrameBound, WindowSpec } from '../../parser/ast.js';
import { briefType } from '../../types/brief.js';
import { isIntegral, isNumeric, sameType, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { displayExpr, displaySortKey } from '../display.js';
import { exprKey } from '../expr-key.js';
import type { WindowFrame } from '../plan.js';
import { aggregateParts, applyDefinition, checkAllowed } from './call.js';
import { analyzeExpression } from './expression.js';
import { checkGroupable } from './grouping-sets.js';
import { sameName } from './names.js';
import { analyzeSortItem } from './order.js';
import { checkNoGeneratorCall } from './generators.js';
import { placeholder } from './pending.js';
import { callFunction, constantValue } from './resolve-call.js';
import type { Scope } from './scope.js';

type WrittenFrame = NonNullable<WindowSpec['frame']>;

const WHOLE: WrittenFrame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'unboundedFollowing' },
};
const ROWS_TO_CURRENT: WrittenFrame = { ...WHOLE, end: { kind: 'currentRow' } };
const RANGE_TO_CURRENT: WrittenFrame = { ...ROWS_TO_CURRENT, unit: 'range' };
const BOUND_WORDS = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  currentRow: 'CURRENT ROW',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

function findWindow(over: WindowSpec | string, scope: Scope, depth = 0): WindowSpec {
  if (typeof over !== 'string') return over;
  const found = scope.windows.find(({ name }) => sameName(name, over, scope.env.analysis.settings));
  if (!found || depth > scope.windows.length)
    fail('MISSING_WINDOW_SPECIFICATION', `No WINDOW clause defines \`${over}\`.`);
  return findWindow(found.spec, scope, depth + 1);
}

export function notOverWindow({ name }: Call): never {
  return fail('UNSUPPORTED_EXPR_FOR_WINDOW', `\`${name.join('.')}\` is neither a window function nor an aggregate.`);
}

export function analyzeWindowCall(node: Call, definition: FunctionDefinition, scope: Scope): Expr {
  const { settings } = scope.env.analysis;
  if (definition.kind !== 'window' && definition.kind !== 'aggregate') notOverWindow(node);
  const spec = findWindow(node.over as WindowSpec | string, scope);
  checkAllowed('window', scope);
  const partitionBy = spec.partitionBy.map((each) => analyzeExpression(each, scope));
  for (const expr of partitionBy) checkGroupable(expr, settings);
  const orderBy = spec.orderBy.map((item) => analyzeSortItem(item, scope));
  for (const expr of [...partitionBy, ...orderBy.map((key) => key.expr)])
    checkNoGeneratorCall(expr, scope.env.analysis);
  const call = applyDefinition(node, definition, scope, { windowOrder: orderBy }) as CallExpr;
  if (node.distinct) fail('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'DISTINCT cannot be used with OVER.');
  const written = chooseFrame(spec, definition, call);
  const frame = analyzeFrame(written, orderBy, scope);
  if (
    call.options?.wholePartitionOnly &&
    (orderBy.length > 0 || frame.start !== undefined || frame.end !== undefined)
  ) {
    fail('INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC', `\`${call.name}\` takes no ORDER BY and no frame in its window.`);
  }
  const { item, display, key } = aggregateParts(node, call, scope);
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((expr) => displayExpr(expr, settings)).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map((each) => displaySortKey(each, settings)).join(', ')}`,
    definition.kind === 'window' && definition.frame === 'offset'
      ? displayOffsetFrame(call)
      : displayFrame(written, orderBy, scope),
  ].filter(Boolean);
  const result = { type: call.type, nullable: call.nullable, display: `${display} OVER (${clauses.join(' ')})` };
  const windowKey = `${key} ${specKey(partitionBy, orderBy)} ${displayFrame(written, orderBy, scope)}`;
  return placeholder(scope, { kind: 'window', ...item, partitionBy, orderBy, frame }, windowKey, result);
}

export function specKey(partitionBy: readonly Expr[], orderBy: readonly SortKey[]): string {
  return `${partitionBy.map(exprKey).join()} / ${orderBy.map((key) => `${exprKey(key.expr)} ${key.descending} ${key.nullsFirst}`).join()}`;
}

function chooseFrame(spec: WindowSpec, definition: FunctionDefinition, call: CallExpr): WrittenFrame {
  const usual = spec.frame ?? (spec.orderBy.length > 0 ? RANGE_TO_CURRENT : WHOLE);
  if (definition.kind !== 'window') return usual;
  if (spec.orderBy.length === 0)
    fail('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `\`${call.name}\` needs an ORDER BY in its window.`);
  if (definition.frame === 'given') return usual;
  const fixed = definition.frame === 'rangeToCurrent' ? RANGE_TO_CURRENT : ROWS_TO_CURRENT;
  const { frame } = spec;
  if (
    frame &&
    (definition.frame === 'offset' ||
      frame.unit !== fixed.unit ||
      frame.start.kind !== fixed.start.kind ||
      frame.end.kind !== fixed.end.kind)
  ) {
    fail('WINDOW_FUNCTION_AND_FRAME_MISMATCH', `\`${call.name}\` takes no frame.`);
  }
  return fixed;
}

function displayFrame({ unit, start, end }: WrittenFrame, orderBy: readonly SortKey[], scope: Scope): string {
  const show = (bound: FrameBound): string => {
    if (!('offset' in bound)) return BOUND_WORDS[bound.kind];
    const offset = analyzeExpression(bound.offset, scope);
    const text = displayExpr(offset, scope.env.analysis.settings);
    const keyType = orderBy[0]?.expr.type;
    const isCast = unit === 'range' && isNumeric(keyType) && !sameType(offset.type, keyType);
    // Spark negates the offset first, and no longer sees that under a cast.
    return isCast && bound.kind === 'preceding' ? `(- ${text}) FOLLOWING` : `${text} ${bound.kind.toUpperCase()}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${show(start)} AND ${show(end)}`;
}

function displayOffsetFrame({ options }: CallExpr): string {
  const bound = `${options?.offset as number} FOLLOWING`;
  return `ROWS BETWEEN ${bound} AND ${bound}`;
}

/** A bound's distance from the current row, negative before it. */
function signedOffset(bound: FrameBound, scope: Scope): Expr | undefined {
  if (!('offset' in bound)) return undefined;
  const offset = analyzeExpression(bound.offset, scope);
  const value = constantValue(offset, scope.env.analysis);
  if (value === undefined || value === null)
    fail('INVALID_SQL_SYNTAX.INVALID_WINDOW_FRAME', 'The bound of a frame must be a constant, and not NULL.');
  return bound.kind === 'preceding' ? callFunction('negative', [offset], scope) : offset;
}

function analyzeFrame({ unit, start, end }: WrittenFrame, orderBy: readonly SortKey[], scope: Scope): WindowFrame {
  const { analysis } = scope.env;
  if (start.kind === 'unboundedFollowing' || end.kind === 'unboundedPreceding') {
    typeMismatch('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'The frame ends before it starts.');
  }
  const [from, to] = [signedOffset(start, scope), signedOffset(end, scope)];
  if (from && to && constantValue(callFunction('>', [from, to], scope), analysis) === true) {
    typeMismatch('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'The frame ends before it starts.');
  }
  const fixed = (bound: FrameBound): 0 | undefined => (bound.kind === 'currentRow' ? 0 : undefined);
  if (unit === 'rows') {
    const rows = (offset: Expr): number => {
      const count = isIntegral(offset.type) ? Number(constantValue(offset, analysis)) : NaN;
      return Math.abs(count) < 2 ** 31
        ? count
        : typeMismatch('SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE', 'The bounds of a ROWS frame must be INT.');
    };
    return { unit, start: from ? rows(from) : fixed(start), end: to ? rows(to) : fixed(end) };
  }
  if (orderBy.length === 0 && [start, end].some((bound) => !bound.kind.startsWith('unbounded'))) {
    typeMismatch('RANGE_FRAME_WITHOUT_ORDER', 'A RANGE frame needs an ORDER BY.');
  }
  return {
    unit,
    start: from ? rangeBoundary(from, orderBy, scope) : fixed(start),
    end: to ? rangeBoundary(to, orderBy, scope) : fixed(end),
  };
}

function acceptsOffset(key: DataType, offset: DataType): boolean {
  if (key.kind === 'date') {
    return offset.kind === 'day_time' ? offset.end === 'day' : offset.kind === 'int' || offset.kind === 'year_month';
  }
  if (key.kind.startsWith('timestamp')) return ['calendar_interval', 'year_month', 'day_time'].includes(offset.kind);
  return (key.kind === 'year_month' || key.kind === 'day_time') && key.kind === offset.kind;
}

function rangeBoundary(offset: Expr, orderBy: readonly SortKey[], scope: Scope): Expr {
  const { settings } = scope.env.analysis;
  if (orderBy.length > 1)
    typeMismatch('RANGE_FRAME_MULTI_ORDER', 'A RANGE frame with an offset needs exactly one sort key.');
  const [{ expr: key, descending }] = orderBy;
  const mode = settings.ansi ? 'ansi' : 'legacy';
  const step = isNumeric(key.type)
    ? coerce(offset, key.type, settings)
    : acceptsOffset(key.type, offset.type)
      ? offset
      : undefined;
  if (!step)
    typeMismatch(
      'RANGE_FRAME_INVALID_TYPE',
      `A RANGE frame over ${briefType(key.type)} takes no offset of type ${briefType(offset.type)}.`,
    );
  const boundary = callFunction(descending ? '-' : '+', [key, step], scope);
  return isHeldAlike(boundary.type, key.type) ? boundary : explicitCast(boundary, key.type, mode);
}

/** Whether values of the two types compare as they are held. A boundary may be wider than its key. */
function isHeldAlike(a: DataType, b: DataType): boolean {
  return a.kind === 'decimal' && b.kind === 'decimal' ? a.scale === b.scale : a.kind === b.kind;
}
