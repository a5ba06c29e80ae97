/** Joins: ON, USING, NATURAL and LATERAL. */
import { columnsOf, type Expr } from '../../functions/expr.js';
import type { JoinStep, Relation } from '../../parser/ast.js';
import type { Condition } from '../../types/conditions.js';
import { fail, JsqlError, unsupported, type Span } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import { allOf, extend, filter, join } from '../build.js';
import { outputOf, type Assignment, type Join, type Plan } from '../plan.js';
import { idsOf } from '../traverse.js';
import { dependentJoin } from './decorrelate.js';
import { analyzeCondition } from './expression.js';
import { lower } from './lower.js';
import { named, sameName } from './names.js';
import { findPending, pendingInputs, type Placed } from './pending.js';
import { aliasFrame, analyzeRelation } from './relation.js';
import { callFunction } from './resolve-call.js';
import {
  refsOf,
  scopeOver,
  visibleColumns,
  type Analysis,
  type Environment,
  type Frame,
  type NamedColumn,
  type Scope,
} from './scope.js';
import { correlate } from './subquery.js';
import { generate, isGenerator, nameColumns } from './table-function.js';
import { asTableGenerator, generateTable } from './table-generators.js';

export function analyzeJoin(left: Frame, step: JoinStep, env: Environment): Frame {
  const { analysis } = env;
  const type = step.type === 'cross' ? 'inner' : step.type;
  const generated = step.lateral ? lateralGenerator(left, step, env) : undefined;
  if (generated) return generated;
  const { frame: right, params } = step.lateral
    ? correlate(scopeOver(left, env, 'FROM'), (inner) => analyzeRelation(step.right, inner))
    : { frame: analyzeWithoutLeft(step.right, left, env), params: [] };
  const both = { plan: join('inner', left.plan, right.plan), columns: [...left.columns, ...right.columns] };
  const scope = scopeOver(both, env, 'JOIN');
  const pairs = sharedColumns(left, right, step, analysis);
  const condition = step.on
    ? analyzeCondition(step.on, scope)
    : allOf(pairs.map((pair) => callFunction('=', refsOf(pair), scope)));
  const plan = buildJoin(type, left.plan, right.plan, condition, params, analysis);
  const leftColumns = type === 'right' || type === 'full' ? optional(left.columns) : left.columns;
  const rightColumns =
    type === 'semi' || type === 'anti'
      ? []
      : type === 'left' || type === 'full'
        ? optional(right.columns)
        : right.columns;
  return mergeShared({ plan, columns: [...leftColumns, ...rightColumns] }, pairs, type, scope);
}

/** Without LATERAL, the right side cannot read the left. Where it tries to, the error says so. */
function analyzeWithoutLeft(right: Relation, left: Frame, env: Environment): Frame {
  try {
    return analyzeRelation(right, env);
  } catch (error) {
    if (!(error instanceof JsqlError) || !error.condition.startsWith('UNRESOLVED_COLUMN')) throw error;
    if (!isNameOn(left, error.at, env)) throw error;
    return fail(error.condition as Condition, error.reason, { at: error.at, hint: LATERAL_HINT });
  }
}

const LATERAL_HINT =
  'To read the columns of the tables to its left, a function or a subquery in FROM needs LATERAL before it, ' +
  'as in: FROM t, LATERAL explode(items) AS i(item)';

function isNameOn({ columns }: Frame, at: Span | undefined, { analysis }: Environment): boolean {
  if (!at) return false;
  const parts = at.text.slice(at.start, at.end).match(/`(?:[^`]|``)*`|[^.\s]+/g) ?? [];
  const [first, second] = parts.map((part) => part.replace(/^`|`$/g, '').replaceAll('``', '`'));
  const is = (name: string | undefined, written: string | undefined): boolean =>
    name !== undefined && written !== undefined && sameName(name, written, analysis.settings);
  return columns.some(({ name, qualifier }) => is(name, first) || (is(qualifier.at(-1), first) && is(name, second)));
}

function optional(columns: readonly NamedColumn[]): NamedColumn[] {
  return columns.map((column) => ({ ...column, expr: { ...column.expr, nullable: true } }));
}

/** `, LATERAL explode(x)` is a LATERAL VIEW, and needs no join. */
function lateralGenerator(left: Frame, { right, type, on }: JoinStep, env: Environment): Frame | undefined {
  const [relation, alias] =
    right.kind === 'step' && right.step.kind === 'as'
      ? [right.input, right.step.alias]
      : ([right, undefined] as [Relation, undefined]);
  const isUnconditional = !on || (on.kind === 'literal' && on.value === true);
  if (!isUnconditional) return undefined;
  const table = asTableGenerator(relation, env);
  let generated: Frame;
  if (table) {
    generated = generateTable(left, table, type === 'left', env);
    if (alias) generated = aliasFrame(generated, alias);
  } else if (relation.kind === 'function' && isGenerator(relation.call)) {
    generated = nameColumns(generate(left, relation.call, type === 'left', env), alias);
  } else return undefined;
  return { ...left, plan: generated.plan, columns: [...left.columns, ...generated.columns] };
}

type Pair = readonly [NamedColumn, NamedColumn];

function sharedColumns(left: Frame, right: Frame, { natural, using }: JoinStep, { settings }: Analysis): Pair[] {
  const [ours, theirs] = [visibleColumns(left), visibleColumns(right)];
  const common = natural
    ? ours.map(({ name }) => name).filter((name) => theirs.some((other) => sameName(name, other.name, settings)))
    : [];
  const find = (name: string, columns: readonly NamedColumn[], side: string): NamedColumn => {
    const hint = didYouMean(
      name,
      columns.map((column) => column.name),
    );
    return (
      named(columns, name, settings)[0] ??
      fail('UNRESOLVED_USING_COLUMN_FOR_JOIN', `The ${side} side of the join has no column \`${name}\`.`, { hint })
    );
  };
  return [...new Set(using ?? common)].map((name) => [find(name, ours, 'left'), find(name, theirs, 'right')]);
}

/** Each USING column appears once, first. The two that it came from stay within reach of a qualified name. */
function mergeShared(frame: Frame, pairs: readonly Pair[], type: Join['type'], scope: Scope): Frame {
  if (pairs.length === 0) return frame;
  const added: Assignment[] = [];
  const shared = pairs.map(([left, right]): NamedColumn => {
    if (type !== 'full') return type === 'right' ? right : left;
    added.push(
      scope.env.analysis.ids.assign(left.name, callFunction('coalesce', refsOf(optional([left, right])), scope)),
    );
    return { name: left.name, qualifier: [], expr: added[added.length - 1].column };
  });
  const [paired, shown] = [idsOf(refsOf(pairs.flat())), idsOf(refsOf(shared))];
  const others = frame.columns
    .filter(({ expr }) => !shown.has(expr.id))
    .map((column) => (paired.has(column.expr.id) ? { ...column, hidden: true } : column));
  return { plan: extend(frame.plan, added), columns: [...shared, ...others] };
}

function buildJoin(
  type: Join['type'],
  leftInput: Plan,
  rightInput: Plan,
  condition: Expr | undefined,
  params: readonly Assignment[],
  analysis: Analysis,
): Plan {
  let [left, right] = [leftInput, rightInput];
  let needsBoth = false;
  // A subquery in the condition is computed on the side that it reads.
  for (const subquery of condition ? findPending([condition], 'subquery', analysis) : []) {
    if (!readsSide(subquery, right)) left = lower(left, [subquery.column], analysis);
    else if (!readsSide(subquery, left)) right = lower(right, [subquery.column], analysis);
    else needsBoth = true;
  }
  const joinOn = (on: Expr | undefined): Plan =>
    dependentJoin({ type, left, right, columns: outputOf(right), params, more: { condition: on } }, analysis);
  if (!condition || !needsBoth) return joinOn(condition);
  if (type !== 'inner')
    unsupported('A subquery that reads both sides of an outer, semi or anti join, in its condition,');
  return filter(lower(joinOn(undefined), [condition], analysis), [condition]);
}

function readsSide({ pending }: Placed<'subquery'>, side: Plan): boolean {
  const read = columnsOf(pendingInputs(pending));
  return outputOf(side).some(({ id }) => read.has(id));
}
