/** The syntax tree of expressions and queries. SQL text and DataFrame calls both build it, and it prints back as SQL. */
import type { DataType } from '../types/data-type.js';
import type { Span } from '../types/errors.js';
import type { Value } from '../types/value.js';

export interface Located {
  readonly at?: Span;
}

/** The parts of a dotted name, without their quotes. */
export type Name = readonly string[];

export type BinaryOperator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | 'div'
  | '||'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>'
  | '>>>'
  | '='
  | '!='
  | '<=>'
  | '<'
  | '<='
  | '>'
  | '>='
  | 'and'
  | 'or';

export type IntervalUnit =
  'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'microsecond';

export type IntervalSpelling =
  /** `INTERVAL 1 DAY '-2' HOURS`; each amount is its text, with its sign. */
  | { readonly form: 'units'; readonly parts: readonly { readonly amount: string; readonly unit: IntervalUnit }[] }
  /** `INTERVAL -'1 02' DAY TO HOUR` */
  | {
      readonly form: 'range';
      readonly text: string;
      readonly negated: boolean;
      readonly from: IntervalUnit;
      readonly to: IntervalUnit;
    }
  /** `INTERVAL '1 day'` */
  | { readonly form: 'text'; readonly text: string };

export interface Star extends Located {
  readonly kind: 'star';
  /** A table or a struct; empty for a bare `*`. */
  readonly target: Name;
  readonly except: readonly Name[];
  readonly replace?: readonly Replacement[];
  /** `**`: every leaf below. */
  readonly deep: boolean;
}

/** In `* REPLACE`: the new value of a column or a nested field. */
export interface Replacement {
  readonly value: Expression;
  readonly target: Name;
}

/**
 * A function call. Calls with a syntax of their own arrive in their plain form: `extract('YEAR', d)`,
 * `substring(s, from, for)`, `locate(part, s)`, `overlay(s, part, from, for)`, `trim|ltrim|rtrim(chars, s)`,
 * `timestampadd|timestampdiff('unit', a, b)`. A bare `current_date` is a name, as a column may hide it.
 */
export interface Call extends Located {
  readonly kind: 'call';
  readonly name: Name;
  readonly args: readonly Expression[];
  /** `name => value` arguments, which follow the others. */
  readonly named?: readonly NamedArgument[];
  readonly distinct?: boolean;
  readonly filter?: Expression;
  readonly nulls?: 'ignore' | 'respect';
  readonly withinGroup?: readonly SortItem[];
  /** A window, or the name of one. */
  readonly over?: WindowSpec | string;
}

export interface NamedArgument {
  readonly name: string;
  readonly value: Expression;
}

/** A key, an index, or `null` for `[*]`. */
export type PathStep = string | number | null;

export type Expression =
  | Star
  | Call
  | (Located &
      (
        | { readonly kind: 'literal'; readonly value: Value; readonly type: DataType }
        /** `DATE '2020-01-01'`. Its value depends on the time zone, so the analyzer works it out. */
        | {
            readonly kind: 'typedLiteral';
            readonly type: 'date' | 'timestamp' | 'timestamp_ltz' | 'timestamp_ntz';
            readonly text: string;
          }
        | { readonly kind: 'interval'; readonly spelling: IntervalSpelling }
        /** `:name`, or the `?` with this position, counted from 0. */
        | { readonly kind: 'parameter'; readonly key: string | number }
        /** `a.b.c`: the analyzer tells the table from the column and its fields. */
        | { readonly kind: 'name'; readonly parts: Name }
        /** `.name` after something that is not a name. */
        | { readonly kind: 'field'; readonly base: Expression; readonly name: string }
        | { readonly kind: 'subscript'; readonly base: Expression; readonly index: Expression }
        /** `base:a.b[0]`; a step is a key or an index. */
        | { readonly kind: 'path'; readonly base: Expression; readonly steps: readonly PathStep[] }
        /** `base -> key`, or `base ->> key` when `asText`. */
        | { readonly kind: 'arrow'; readonly base: Expression; readonly key: Expression; readonly asText: boolean }
        | { readonly kind: 'unary'; readonly operator: '+' | '-' | '~' | 'not'; readonly operand: Expression }
        | {
            readonly kind: 'binary';
            readonly operator: BinaryOperator;
            readonly left: Expression;
            readonly right: Expression;
          }
        | {
            readonly kind: 'is';
            readonly operand: Expression;
            readonly test: 'null' | 'true' | 'false' | 'unknown';
            readonly negated: boolean;
          }
        /** `IS [NOT] DISTINCT FROM` */
        | {
            readonly kind: 'distinctFrom';
            readonly left: Expression;
            readonly right: Expression;
            readonly negated: boolean;
          }
        | {
            readonly kind: 'between';
            readonly operand: Expression;
            readonly low: Expression;
            readonly high: Expression;
            readonly negated: boolean;
          }
        /** Without a quantifier there is one pattern. */
        | {
            readonly kind: 'like';
            readonly operator: 'like' | 'ilike' | 'rlike';
            readonly operand: Expression;
            readonly patterns: readonly Expression[];
            readonly quantifier?: 'any' | 'all';
            readonly escape?: string;
            readonly negated: boolean;
          }
        | {
            readonly kind: 'inList';
            readonly operand: Expression;
            readonly list: readonly Expression[];
            readonly negated: boolean;
          }
        | { readonly kind: 'inQuery'; readonly operand: Expression; readonly query: Query; readonly negated: boolean }
        | { readonly kind: 'exists'; readonly query: Query }
        | { readonly kind: 'subquery'; readonly query: Query }
        | {
            readonly kind: 'case';
            readonly operand?: Expression;
            readonly branches: readonly { readonly when: Expression; readonly result: Expression }[];
            readonly otherwise?: Expression;
          }
        | { readonly kind: 'cast'; readonly operand: Expression; readonly type: DataType; readonly isTry: boolean }
        /** `(a, b)` */
        | { readonly kind: 'row'; readonly items: readonly Expression[] }
        /** Also how `col -> 'a'` arrives as an argument: the analyzer knows which functions take lambdas. */
        | { readonly kind: 'lambda'; readonly params: readonly string[]; readonly body: Expression }
        /** `x AS a` in a select list, a row or `struct(…)`; `AS (a, b)` for a generator. */
        | { readonly kind: 'alias'; readonly operand: Expression; readonly names: readonly string[] }
      ));

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** `ORDER BY ALL` is the name `all`, and `GROUP BY ALL` likewise: a column of that name wins. */
export interface SortItem {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nulls?: 'first' | 'last';
}

export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression };

export interface WindowSpec {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortItem[];
  readonly frame?: { readonly unit: 'rows' | 'range'; readonly start: FrameBound; readonly end: FrameBound };
}

export interface NamedWindow {
  readonly name: string;
  readonly spec: WindowSpec | string;
}

/** `GROUP BY a, b WITH ROLLUP` arrives as `ROLLUP(a, b)`. Each inner list is one parenthesised group. */
export type GroupingItem =
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'rollup' | 'cube'; readonly groups: readonly (readonly Expression[])[] }
  | { readonly kind: 'sets'; readonly sets: readonly (readonly Expression[] | GroupingItem)[] };

export interface GroupBy {
  readonly items: readonly GroupingItem[];
  /** The `a, b` of `GROUP BY a, b GROUPING SETS (…)`, in which case `items` holds just the sets. */
  readonly declared?: readonly Expression[];
}

export interface Select extends Located {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly Expression[];
  /** A list with commas arrives as cross joins. */
  readonly from?: Relation;
  readonly where?: Expression;
  readonly groupBy?: GroupBy;
  readonly having?: Expression;
  readonly windows?: readonly NamedWindow[];
  readonly qualify?: Expression;
}

/** The clauses that may follow any query. `CLUSTER BY` fills `distributeBy` and `sortBy`; `LIMIT ALL` sets `limitAll`. */
export interface ResultClauses {
  readonly orderBy?: readonly SortItem[];
  readonly sortBy?: readonly SortItem[];
  readonly distributeBy?: readonly Expression[];
  readonly windows?: readonly NamedWindow[];
  readonly limit?: Expression;
  readonly limitAll?: boolean;
  readonly offset?: Expression;
}

export interface CommonTable extends Located {
  readonly name: string;
  readonly columns?: readonly string[];
  readonly maxRecursionLevel?: number;
  readonly query: Query;
}

export interface SetOperator {
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  /** `UNION BY NAME` */
  readonly byName?: boolean;
}

export interface WithClause {
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
}

export type Query =
  | Select
  | (Located &
      /** `TABLE t`, `FROM t` and `VALUES …` */
      (
        | { readonly kind: 'from'; readonly relation: Relation }
        | ({ readonly kind: 'setOperation'; readonly left: Query; readonly right: Query } & SetOperator)
        | ({ readonly kind: 'result'; readonly input: Query } & ResultClauses)
        | ({ readonly kind: 'with'; readonly body: Query } & WithClause)
        | { readonly kind: 'pipe'; readonly input: Query; readonly step: PipeStep }
      ));

export type QueryOf<Kind extends Query['kind']> = Extract<Query, { kind: Kind }>;

export interface TableAlias {
  readonly name: string;
  readonly columns?: readonly string[];
}

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';

export interface JoinStep extends Located {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly right: Relation;
  readonly lateral: boolean;
  readonly natural: boolean;
  readonly on?: Expression;
  readonly using?: readonly string[];
}

export interface PivotStep extends Located {
  readonly kind: 'pivot';
  readonly aggregates: readonly Expression[];
  readonly columns: readonly Expression[];
  /** Each may be an `alias`; with several columns, each is a `row`. */
  readonly values: readonly Expression[];
}

export interface UnpivotStep extends Located {
  readonly kind: 'unpivot';
  readonly includeNulls: boolean;
  readonly valueColumns: readonly string[];
  readonly nameColumn: string;
  readonly groups: readonly { readonly columns: readonly Expression[]; readonly alias?: string }[];
}

export interface SampleStep extends Located {
  readonly kind: 'sample';
  /** `BUCKET x OUT OF y` arrives as a fraction. */
  readonly size: { readonly fraction: number } | { readonly rows: Expression };
  readonly seed?: number;
}

export interface LateralViewStep extends Located {
  readonly kind: 'lateralView';
  readonly outer: boolean;
  readonly call: Call;
  readonly table?: string;
  readonly columns: readonly string[];
}

/** What can be applied to a relation, in a FROM clause and after `|>` alike. */
export type RelationStep =
  | JoinStep
  | PivotStep
  | UnpivotStep
  | SampleStep
  | LateralViewStep
  | (Located & { readonly kind: 'as'; readonly alias: TableAlias });

/** The statements that only describe, and so may also stand in FROM. */
export type Inspection =
  | { readonly kind: 'summarize'; readonly query: Query }
  | {
      readonly kind: 'show';
      readonly objects: 'tables' | 'views' | 'databases' | 'functions';
      readonly database?: Name;
      readonly pattern?: string;
      readonly origin?: 'user' | 'system';
    }
  | { readonly kind: 'showColumns'; readonly table: Name }
  /** `DESCRIBE t` arrives as the query `TABLE t`. */
  | { readonly kind: 'describe'; readonly query: Query }
  | { readonly kind: 'describeFunction'; readonly name: Name; readonly extended: boolean };

export type Relation = Located &
  /** A view, a table or a CTE; also `stdin`, and json.`path`. */
  (
    | { readonly kind: 'table'; readonly name: Name }
    /** `FROM 'path'` */
    | { readonly kind: 'file'; readonly path: string }
    | { readonly kind: 'query'; readonly query: Query }
    | { readonly kind: 'inspection'; readonly statement: Inspection }
    /** What a DataFrame holds and no SQL text names. The catalog knows what it is. */
    | { readonly kind: 'source'; readonly source: object }
    /** Each row is a `row`, a `struct(…)` call or a single value. */
    | { readonly kind: 'values'; readonly rows: readonly Expression[] }
    /** Only UNNEST can have `WITH ORDINALITY`. */
    | { readonly kind: 'function'; readonly call: Call; readonly withOrdinality?: boolean }
    | {
        readonly kind: 'jsonTable';
        readonly json: Expression;
        readonly path: string;
        readonly columns: readonly JsonTableColumn[];
        readonly errorOnError: boolean;
      }
    | { readonly kind: 'step'; readonly input: Relation; readonly step: RelationStep }
  );

export interface JsonTableColumn {
  readonly name: string;
  readonly role: 'value' | 'exists' | 'ordinality';
  readonly type: DataType;
  /** Without one, the column reads the key of its name. */
  readonly path?: string;
}

export type RelationOf<Kind extends Relation['kind']> = Extract<Relation, { kind: Kind }>;

export type PipeStep =
  | RelationStep
  | (Located &
      (
        | {
            readonly kind: 'select';
            readonly distinct: boolean;
            readonly items: readonly Expression[];
            readonly groupBy?: GroupBy;
            readonly windows?: readonly NamedWindow[];
          }
        /** `internalTo` names the statement that adds these columns for its own use. `*` leaves them out. */
        | { readonly kind: 'extend'; readonly items: readonly Expression[]; readonly internalTo?: string }
        | { readonly kind: 'set'; readonly assignments: readonly NamedArgument[] }
        | { readonly kind: 'drop'; readonly columns: readonly Name[] }
        | { readonly kind: 'where'; readonly condition: Expression }
        /** A grouping expression here may be an `alias`. */
        | { readonly kind: 'aggregate'; readonly items: readonly Expression[]; readonly groupBy?: GroupBy }
        | ({ readonly kind: 'setOperation'; readonly right: Query } & SetOperator)
        | ({ readonly kind: 'result' } & ResultClauses)
      ));
