/** Analyzes GROUP BY into its keys and, for ROLLUP, CUBE and GROUPING SETS, the sets of them. */
import type { Expr } from '../../functions/expr.js';
import { childrenOf } from '../../functions/expr.js';
import type { Expression, GroupBy, GroupingItem } from '../../parser/ast.js';
import { briefText, briefType } from '../../types/brief.js';
import { containsType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { displayExpr } from '../display.js';
import { exprKey } from '../expr-key.js';
import { idsOf } from '../traverse.js';
import { analyzeExpression, at } from './expression.js';
import { isAll, ordinalOf } from './order.js';
import { hasPending, pendingInputs, type Pending } from './pending.js';
import { refsOf, type Analysis, type Binding, type Scope } from './scope.js';

export interface Grouping {
  readonly keys: readonly Expr[];
  /** Each set lists places in `keys`. */
  readonly sets?: readonly (readonly number[])[];
}

const MAX_SETS = 4096;

export function checkGroupable(expr: Expr, settings: Settings): void {
  if (!containsType(expr.type, ({ kind }) => kind === 'variant')) return;
  fail(
    'GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE',
    `Rows cannot be grouped by ${briefText(displayExpr(expr, settings))}, of type ${briefType(expr.type)}.`,
    {
      hint: 'Cast it, as in v:name::string.',
    },
  );
}

/** The input columns that the expression reads outside of any aggregate and any of the keys. */
export function ungroupedColumns(
  expr: Expr,
  keys: ReadonlySet<string>,
  input: ReadonlySet<number>,
  analysis: Analysis,
  seen = new Set<Pending>(),
): Expr[] {
  if (keys.has(exprKey(expr))) return [];
  const pending = expr.kind === 'column' ? analysis.pending.get(expr.id) : undefined;
  if (pending && seen.size === seen.add(pending).size) return [];
  if (pending?.kind === 'aggregate' || pending?.kind === 'grouping') return [];
  if (expr.kind === 'column' && input.has(expr.id) && !pending) return [expr];
  return (pending ? pendingInputs(pending) : childrenOf(expr)).flatMap((child) =>
    ungroupedColumns(child, keys, input, analysis, seen),
  );
}

/** `outputs` are the select items; `aliases` are those of them that have a name. */
export function analyzeGroupBy(
  groupBy: GroupBy,
  outputs: readonly Expr[],
  aliases: readonly Binding[],
  hasStar: boolean,
  input: Scope,
): Grouping {
  const { analysis } = input.env;
  const scope: Scope = { ...input, layers: [...input.layers, aliases], clause: 'GROUP BY', allowed: ['aggregate'] };
  const [first] = groupBy.items;
  if (groupBy.items.length === 1 && first.kind === 'expression' && isAll(first.expression, scope))
    return groupByAll(outputs, scope);
  const keys: Expr[] = [];
  const placeOf = (node: Expression): number =>
    at(node, () => {
      const position = ordinalOf(node);
      const expr = position === undefined ? analyzeExpression(node, scope) : outputAt(position, outputs, hasStar);
      if (hasPending(expr, 'aggregate', analysis)) {
        fail(
          position === undefined ? 'GROUP_BY_AGGREGATE' : 'GROUP_BY_POS_AGGREGATE',
          'Rows cannot be grouped by an aggregate.',
        );
      }
      checkGroupable(expr, analysis.settings);
      const known = keys.findIndex((key) => exprKey(key) === exprKey(expr));
      return known >= 0 ? known : keys.push(expr) - 1;
    });
  groupBy.declared?.forEach(placeOf);
  let sets: number[][] = [[]];
  for (const item of groupBy.items) {
    const own = setsOf(item, placeOf);
    if (sets.length * own.length > MAX_SETS) tooManySets();
    sets = sets.flatMap((set) => own.map((more) => [...set, ...more]));
  }
  return groupBy.items.every((item) => item.kind === 'expression') ? { keys } : { keys, sets };
}

function tooManySets(): never {
  return fail('RESOURCE_LIMIT_EXCEEDED', `GROUP BY has more than ${MAX_SETS} grouping sets.`);
}

function outputAt(position: number, outputs: readonly Expr[], hasStar: boolean): Expr {
  if (hasStar) fail('STAR_GROUP_BY_POS', 'GROUP BY cannot count positions in a select list that has `*`.');
  return (
    outputs[position - 1] ??
    fail('GROUP_BY_POS_OUT_OF_RANGE', `GROUP BY ${position} is not among the columns 1 to ${outputs.length}.`)
  );
}

function setsOf(item: GroupingItem, placeOf: (node: Expression) => number): number[][] {
  if (item.kind === 'expression') return [[placeOf(item.expression)]];
  if (item.kind === 'sets')
    return item.sets.flatMap((set) => ('kind' in set ? setsOf(set, placeOf) : [set.map(placeOf)]));
  const groups = item.groups.map((group) => group.map(placeOf));
  if (item.kind === 'rollup') return [...groups.map((_, i) => groups.slice(0, groups.length - i).flat()), []];
  if (2 ** groups.length > MAX_SETS) tooManySets();
  return groups.reduceRight<number[][]>((sets, group) => [...sets.map((set) => [...group, ...set]), ...sets], [[]]);
}

function groupByAll(outputs: readonly Expr[], { env: { analysis }, input }: Scope): Grouping {
  const keys = outputs.filter((expr) => !hasPending(expr, 'aggregate', analysis));
  for (const key of keys) checkGroupable(key, analysis.settings);
  const ids = idsOf(refsOf(input.columns));
  if (keys.length === 0 && outputs.some((expr) => ungroupedColumns(expr, new Set(), ids, analysis).length > 0)) {
    fail(
      'UNRESOLVED_ALL_IN_GROUP_BY',
      'GROUP BY ALL finds no keys here, as every column holds an aggregate. Name the keys.',
    );
  }
  return { keys: [...new Map(keys.map((key) => [exprKey(key), key])).values()] };
}
