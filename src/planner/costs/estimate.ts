/** Estimates how many rows each part of a plan gives, from what is known of its tables. */
import { columnsOf, substitute, type Expr } from '../../functions/expr.js';
import { isNested } from '../../types/data-type.js';
import { conjunctsOf } from '../build.js';
import { isCheap } from '../optimizer/paths.js';
import {
  outputOf,
  rangeRows,
  type Aggregate,
  type Join,
  type JoinKey,
  type Plan,
  type Range,
  type Scan,
} from '../plan.js';
import { inputsOf, nodesOf } from '../traverse.js';
import { guessSelectivity } from './selectivity.js';

/** The expressions read the scan's columns. A function gives `undefined` where it cannot tell. */
export interface ScanStatistics {
  readonly rows: number;
  /** The share of the rows that pass every condition. */
  selectivity(conditions: readonly Expr[]): number | undefined;
  distinctValues(expr: Expr): number | undefined;
}

export type Statistics = (scan: Scan) => ScanStatistics;

/** The values of an expression in its table, before any filter. */
interface Domain {
  readonly distinct: number;
  readonly tableRows: number;
}

/** What the rows of one round of a recursion, or of one run of a subquery, are taken for. */
const WORK_TABLE_ROWS = 1000;
const ELEMENTS_PER_ARRAY = 4;
/** The share of rows that an anti join is taken to keep at least. */
const LEAST_UNMATCHED = 0.2;
const BYTES = { row: 32, number: 8, text: 32, nested: 128 };

export class Estimator {
  private readonly known = new Map<Plan, number>();
  /** For a column that only passes a value on: that value. */
  private readonly copies = new Map<number, Expr>();
  private readonly sources = new Map<number, Scan | Range>();
  private readonly definitions = new Map<number, Plan>();

  /** It also estimates plans that are rearrangements of `root`. */
  constructor(
    root: Plan,
    private readonly statistics: Statistics,
  ) {
    for (const node of nodesOf(root)) this.note(node);
  }

  rows(plan: Plan): number {
    let rows = this.known.get(plan);
    if (rows === undefined) this.known.set(plan, (rows = Math.min(Math.max(this.countRows(plan), 1), 1e30)));
    return rows;
  }

  /** The memory that the rows take in a hash table. */
  bytes(plan: Plan): number {
    const widths = outputOf(plan).map(({ type }) =>
      isNested(type) ? BYTES.nested : type.kind === 'string' ? BYTES.text : BYTES.number,
    );
    return this.rows(plan) * widths.reduce((sum, width) => sum + width, BYTES.row);
  }

  /** The rows of an inner join of sides of these sizes. */
  joinedRows(left: number, right: number, keys: readonly JoinKey[], conditions: readonly Expr[]): number {
    const pairs = (left * right) / this.keyValues(keys, Math.min(left, right));
    return Math.max(pairs * guessSelectivity(conditions), 1);
  }

  /** The share of one side's rows that find a match among so many rows of the other. */
  matchedShare(otherRows: number, keys: readonly JoinKey[]): number {
    return Math.min(otherRows / this.keyValues(keys, 2 * otherRows), 1);
  }

  /** The share of its left rows that a semi or an anti join keeps. */
  keptShare({ type, right, keys, condition }: Join): number {
    const matched = this.matchedShare(this.rows(right), keys) * (condition ? 0.5 : 1);
    return type === 'semi' ? matched : Math.max(1 - matched, LEAST_UNMATCHED);
  }

  /** How many combinations of these values there are among so many rows. */
  groups(exprs: readonly Expr[], rows: number): number {
    return Math.min(
      exprs.reduce((product, expr) => product * (this.domain(expr)?.distinct ?? rows / 4), 1),
      rows,
    );
  }

  private note(node: Plan): void {
    const copy = (id: number, expr: Expr): void => {
      if (isCheap(expr) && !(expr.kind === 'column' && expr.id === id)) this.copies.set(id, expr);
    };
    if (node.kind === 'scan' || node.kind === 'range') for (const { id } of outputOf(node)) this.sources.set(id, node);
    if (node.kind === 'project') for (const { column, expr } of node.items) copy(column.id, expr);
    if (node.kind === 'aggregate') for (const { column, expr } of node.keys) copy(column.id, expr);
    if (node.kind === 'union') node.columns.forEach(({ id }, i) => copy(id, outputOf(node.inputs[0])[i]));
    if (node.kind === 'sharedScan')
      node.columns.forEach((column, i) => copy(column.id, { ...column, id: node.sources[i] }));
    if (node.kind === 'with') for (const { id, plan } of node.definitions) this.definitions.set(id, plan);
  }

  private countRows(plan: Plan): number {
    const [first = 0, ...others] = inputsOf(plan).map((input) => this.rows(input));
    switch (plan.kind) {
      case 'scan':
        return Math.min(this.statistics(plan).rows, plan.limit ?? Infinity);
      case 'values':
        return plan.rows.length;
      case 'range':
        return rangeRows(plan);
      case 'workTable':
        return WORK_TABLE_ROWS;
      case 'sharedScan':
        return this.rows(this.definitions.get(plan.id) as Plan);
      case 'filter':
        return first * this.selectivity(conjunctsOf(plan.condition));
      case 'generate':
        return first * ELEMENTS_PER_ARRAY;
      case 'expand':
        return first * plan.projections.length;
      case 'aggregate':
        return this.aggregateRows(plan, first);
      case 'sort':
      case 'limit':
        return Math.min(first, plan.limit ?? Infinity);
      case 'join':
        return this.joinRows(plan, first, others[0]);
      case 'union':
      case 'recursion':
        return others.reduce((sum, rows) => sum + rows, first);
      case 'project':
      case 'window':
      case 'rankLimit':
      case 'apply':
      case 'with':
        return first;
    }
  }

  private aggregateRows({ keys }: Aggregate, input: number): number {
    return this.groups(
      keys.map(({ expr }) => expr),
      input,
    );
  }

  private joinRows(join: Join, left: number, right: number): number {
    const { type, keys, condition } = join;
    if (type === 'single' || type === 'mark') return left;
    if (type === 'semi' || type === 'anti') return left * this.keptShare(join);
    const kept = { inner: 0, left, right, full: Math.max(left, right) }[type];
    return Math.max(this.joinedRows(left, right, keys, conjunctsOf(condition)), kept);
  }

  private selectivity(conditions: readonly Expr[]): number {
    const traced = conditions.map((condition) => this.trace(condition));
    const scan = traced.find(({ source }) => source?.kind === 'scan')?.source;
    const sampled = traced.filter(({ source }) => source === scan).map(({ expr }) => expr);
    const measured = scan?.kind === 'scan' ? this.statistics(scan).selectivity(sampled) : undefined;
    if (measured === undefined) return guessSelectivity(conditions);
    return measured * guessSelectivity(conditions.filter((_, i) => traced[i].source !== scan));
  }

  /** How many values the keys range over. Keys of which nothing is known are taken for `unknown` values. */
  private keyValues(keys: readonly JoinKey[], unknown: number): number {
    if (keys.length === 0) return 1;
    const fallback = { distinct: unknown, tableRows: unknown };
    const [left, right] = (['left', 'right'] as const).map((side) =>
      keys.map((key) => this.domain(key[side]) ?? fallback),
    );
    const counts = keys.map((_, i) => Math.max(left[i].distinct, right[i].distinct));
    // Several keys are rarely independent: together they tend to be the primary key of the smaller table.
    const smaller = Math.min(...[left, right].map((domains) => Math.max(...domains.map(({ tableRows }) => tableRows))));
    return Math.max(
      Math.min(
        counts.reduce((product, count) => product * count),
        smaller,
      ),
      ...counts,
      1,
    );
  }

  private domain(value: Expr): Domain | undefined {
    const { expr, source } = this.trace(value);
    if (!source) return undefined;
    if (source.kind === 'range')
      return isCheap(expr) ? { distinct: rangeRows(source), tableRows: rangeRows(source) } : undefined;
    const statistics = this.statistics(source);
    const distinct = statistics.distinctValues(expr);
    return distinct === undefined ? undefined : { distinct, tableRows: statistics.rows };
  }

  /** The expression over the columns that it comes from, and their source if they have but one. */
  private trace(value: Expr): { expr: Expr; source?: Scan | Range } {
    // A union may give a column under the id that it has further down, which makes a ring.
    const resolve = (expr: Expr, passed: readonly Expr[] = []): Expr =>
      substitute(expr, (part) => {
        const copied = part.kind === 'column' ? this.copies.get(part.id) : undefined;
        return copied && !passed.includes(copied) ? resolve(copied, [...passed, copied]) : undefined;
      });
    const expr = resolve(value);
    const sources = new Set([...columnsOf([expr]).keys()].map((id) => this.sources.get(id)));
    return { expr, source: sources.size === 1 ? [...sources][0] : undefined };
  }
}
