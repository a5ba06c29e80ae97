/**
 * The physical plan: how a logical plan is run, as plain data. An operator takes its columns and expressions from the
 * logical node that it computes.
 */
import type { RowEncoding } from '../../json/write.js';
import type { StructType } from '../../types/data-type.js';
import type { JoinSearch } from './join-search.js';
import type * as Logical from '../plan.js';
import type { ColumnRef, Expr } from '../../functions/expr.js';

export type Side = 'left' | 'right';

/** A join, with the side that is indexed in memory. The other is the probe side. */
export interface HashJoin extends Logical.Join {
  readonly build: Side;
  /** How to find the build rows that may pass the condition, without testing all that have equal keys. */
  readonly search?: JoinSearch;
  /** The build side is the same in each round of a recursion, so its index is kept. */
  readonly isInvariant?: boolean;
}

/** What each kind of operator holds besides its inputs. */
interface Operators {
  scan: { node: Logical.Scan };
  values: { node: Logical.Values };
  range: { node: Logical.Range };
  workTable: { node: Logical.WorkTable };
  sharedScan: { node: Logical.SharedScan };
  /** Its inputs are the body and then the definitions. */
  with: { node: Logical.With };
  project: { node: Logical.Project };
  filter: { node: Logical.Filter };
  generate: { node: Logical.Generate };
  expand: { node: Logical.Expand };
  /** A `partial` one gives states instead of results, and may give a group more than once. A `final` one merges them. */
  aggregate: { node: Logical.Aggregate; phase: 'whole' | 'partial' | 'final' };
  /** With `isPartitioned`, an exchange has already split the rows by the window's partitions. */
  window: { node: Logical.Window; isPartitioned?: boolean };
  rankLimit: { node: Logical.RankLimit };
  sort: { node: Logical.Sort };
  top: { node: Logical.Sort; limit: number };
  limit: { node: Logical.Limit };
  /** Its inputs are the probe side and then the build side. */
  hashJoin: { node: HashJoin };
  apply: { node: Logical.Apply };
  union: { node: Logical.Union };
  recursion: { node: Logical.Recursion };
  /** Gives one row for each batch: the bytes of those rows as JSON Lines. */
  encode: { encoding: RowEncoding; schema: StructType };
  /** Gives the blocks of a file, such as the row groups of Parquet. See `FormatWriter.encodeBlocks`. */
  encodeBlocks: { blocks: BlockFormat; schema: StructType };
  /** An exchange. Its input is a fragment, which threads run over the morsels of its source. Rows keep their order. */
  gather: object;
  /** An exchange. Its input is a build side, which is read once and shared by all threads. */
  broadcast: object;
  /** An exchange between two fragments. Rows with equal keys meet in one morsel of the fragment above. */
  repartition: {
    keys: readonly Expr[];
    /** The columns that the keys read. States follow them. */
    columns: readonly ColumnRef[];
    carries: 'rows' | 'states';
    /** Whether it adds a last column that numbers the rows in their order. */
    isNumbered: boolean;
  };
  /** An exchange between two fragments. It sorts: the morsels of the fragment above are ranges of the order. */
  merge: { node: Logical.Sort };
}

export type OperatorKind = keyof Operators;

export type Operator<Kind extends OperatorKind> = Readonly<Operators[Kind]> & {
  readonly kind: Kind;
  readonly inputs: readonly PhysicalPlan[];
};

export type PhysicalPlan = { [Kind in OperatorKind]: Operator<Kind> }[OperatorKind];

/** An exchange that holds all its rows before any is read. */
export type Shuffle = Operator<'repartition'> | Operator<'merge'>;

export function isShuffle(operator: PhysicalPlan): operator is Shuffle {
  return operator.kind === 'repartition' || operator.kind === 'merge';
}

/** Each operator before its inputs. */
export function operatorsOf(plan: PhysicalPlan, found: PhysicalPlan[] = []): PhysicalPlan[] {
  found.push(plan);
  for (const input of plan.inputs) operatorsOf(input, found);
  return found;
}

/** The operators of a fragment, from its top down to the source of its morsels. Rows flow through first inputs. */
export function pipelineOf(fragment: PhysicalPlan): PhysicalPlan[] {
  return fragment.inputs.length === 0 || isShuffle(fragment)
    ? [fragment]
    : [fragment, ...pipelineOf(fragment.inputs[0])];
}

export function sidesOf({ build }: HashJoin): { build: Side; probe: Side } {
  return { build, probe: build === 'left' ? 'right' : 'left' };
}

/** A file format whose files are made of independent blocks. */
export interface BlockFormat {
  readonly format: string;
  readonly compression: string;
}
