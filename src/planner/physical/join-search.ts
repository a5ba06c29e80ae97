/** Finds in a join's condition a way to look up the build rows that may match, where equal keys leave too many. */
import type { CallExpr, Expr } from '../../functions/expr.js';
import { isUserCall, isVolatile } from '../../functions/lookup.js';
import { isNested, sameType, type DataType } from '../../types/data-type.js';
import { compare, conjunctsOf, disjunctsOf } from '../build.js';
import { exprKey } from '../expr-key.js';
import { comparisonOf, isOfSide, type Inequality } from '../join-keys.js';

/** A value of the build side, and one of the probe side. */
export interface Operands {
  readonly build: Expr;
  readonly probe: Expr;
}

/** `build operator probe` */
export interface Bound extends Operands {
  readonly operator: Inequality;
}

/** Every matching pair passes the search. Others may too, so the join still tests its whole condition. */
export type JoinSearch =
  | ({ readonly kind: 'equal'; readonly matchesNull: boolean } & Operands)
  /** One side has an array, and the other has one of its elements. */
  | ({ readonly kind: 'element'; readonly arrayOn: keyof Operands } & Operands)
  /** One side has the start of the other's string, or a LIKE pattern that begins with it. */
  | ({ readonly kind: 'prefix'; readonly prefixOn: keyof Operands; readonly isPattern: boolean } & Operands)
  /** `sorted` are bounds on one build value. `other` is a bound on another, such as the end of an interval. */
  | { readonly kind: 'range'; readonly sorted: readonly Bound[]; readonly other?: Bound }
  | { readonly kind: 'any'; readonly searches: readonly JoinSearch[] };

type Columns = Record<keyof Operands, ReadonlySet<number>>;

export function findSearch(condition: Expr, columns: Columns): JoinSearch | undefined {
  if (isVolatile(condition)) return undefined;
  const terms = conjunctsOf(condition);
  return terms.map((term) => lookup(term, columns)).find(Boolean) ?? range(terms, columns);
}

export function operandsOf(search: JoinSearch): Operands[] {
  if (search.kind === 'any') return search.searches.flatMap(operandsOf);
  return search.kind === 'range' ? [...search.sorted, ...(search.other ? [search.other] : [])] : [search];
}

function isSimple(type: DataType): boolean {
  return !isNested(type) && type.kind !== 'variant';
}

function lookup(term: Expr, columns: Columns): JoinSearch | undefined {
  if (term.kind === 'or') return anyOf(disjunctsOf(term), columns);
  if (term.kind !== 'call' || isUserCall(term)) return undefined;
  const [subject, ...others] = term.args;
  if (term.name === 'in')
    return anyOf(
      others.map((other) => compare('=', subject, other)),
      columns,
    );
  const found = comparisonOf(term, columns.build, columns.probe);
  if (found?.operator !== '=' && found?.operator !== '<=>') return containment(term, columns);
  const matchesNull = found.operator === '<=>';
  return isSimple(found.left.type) ? { kind: 'equal', build: found.left, probe: found.right, matchesNull } : undefined;
}

function anyOf(branches: readonly Expr[], columns: Columns): JoinSearch | undefined {
  const searches = branches.map((branch) => findSearch(branch, columns));
  return searches.every((search) => search !== undefined) ? { kind: 'any', searches } : undefined;
}

/** A call that asks whether its second argument is a part of its first. */
function containment({ name, args }: CallExpr, columns: Columns): JoinSearch | undefined {
  if (args.length !== 2) return undefined;
  const [whole, part] = args;
  const wholeOn = isOfSide(whole, columns.build) ? 'build' : 'probe';
  const partOn = wholeOn === 'build' ? 'probe' : 'build';
  if (!isOfSide(whole, columns[wholeOn]) || !isOfSide(part, columns[partOn])) return undefined;
  const operands = wholeOn === 'build' ? { build: whole, probe: part } : { build: part, probe: whole };
  if (
    name === 'array_contains' &&
    whole.type.kind === 'array' &&
    sameType(whole.type.element, part.type) &&
    isSimple(part.type)
  )
    return { kind: 'element', arrayOn: wholeOn, ...operands };
  if ((name === 'like' || name === 'startswith') && args.every(({ type }) => type.kind === 'string'))
    return { kind: 'prefix', prefixOn: partOn, isPattern: name === 'like', ...operands };
  return undefined;
}

function range(terms: readonly Expr[], columns: Columns): JoinSearch | undefined {
  const bounds = terms.flatMap((term): Bound[] => {
    const found = comparisonOf(term, columns.build, columns.probe);
    if (!found || found.operator === '=' || found.operator === '<=>' || !isSimple(found.left.type)) return [];
    return [{ build: found.left, operator: found.operator, probe: found.right }];
  });
  if (bounds.length === 0) return undefined;
  const sorted = bounds
    .map(({ build }) => bounds.filter((bound) => exprKey(bound.build) === exprKey(build)))
    .reduce((most, same) => (same.length > most.length ? same : most));
  return { kind: 'range', sorted, other: bounds.find((bound) => !sorted.includes(bound)) };
}
