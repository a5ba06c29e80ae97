/** The syntax tree of statements. */
import type { DataType, Field } from '../types/data-type.js';
import type { Expression, Inspection, Located, Name, Query, Relation, WithClause } from './ast.js';

/** The pairs of an `OPTIONS (…)` clause, in order. */
export type OptionList = readonly (readonly [key: string, value: string])[];

/** What to do when the name is taken: fail, `OR REPLACE`, or `IF NOT EXISTS`. */
export type OnConflict = 'error' | 'replace' | 'ignore';

export interface FunctionParameter {
  readonly name: string;
  readonly type: DataType;
  readonly default?: Expression;
}

export interface ChangeTarget {
  readonly table: Name;
  readonly alias?: string;
}

/** `target = value`, where the target is a column or a nested field. */
export interface FieldAssignment extends Located {
  readonly target: Name;
  readonly value: Expression;
}

export interface MergeClause {
  readonly condition?: Expression;
  readonly action: 'update' | 'delete' | 'insert';
  /** `UPDATE SET *` and `INSERT *` have none. DELETE has an empty list. */
  readonly assignments?: readonly FieldAssignment[];
}

export type RowChange = Located &
  ChangeTarget & { readonly with?: WithClause } & (
    | { readonly kind: 'update'; readonly assignments: readonly FieldAssignment[]; readonly where?: Expression }
    | { readonly kind: 'delete'; readonly where?: Expression }
    | {
        readonly kind: 'merge';
        /** `WITH SCHEMA EVOLUTION` */
        readonly evolves: boolean;
        readonly source: Relation;
        readonly on: Expression;
        readonly matched: readonly MergeClause[];
        readonly notMatched: readonly MergeClause[];
        readonly notMatchedBySource: readonly MergeClause[];
      }
  );

export type ColumnPosition = 'first' | { readonly after: string };

/** What ALTER TABLE does to a column or a nested field. */
export type ColumnChange = { readonly path: Name } & (
  | { readonly action: 'add'; readonly type: DataType; readonly nullable: boolean; readonly position?: ColumnPosition }
  | {
      readonly action: 'alter';
      readonly type?: DataType;
      readonly nullable?: boolean;
      readonly position?: ColumnPosition;
    }
  | { readonly action: 'drop'; readonly ifExists: boolean }
  | { readonly action: 'rename'; readonly name: string }
);

export type Statement = Located &
  (
    | { readonly kind: 'query'; readonly query: Query }
    | { readonly kind: 'explain'; readonly mode: 'simple' | 'extended' | 'analyze'; readonly statement: Statement }
    | Inspection
    | {
        readonly kind: 'createView';
        readonly name: Name;
        readonly temporary: boolean;
        readonly global: boolean;
        readonly onConflict: OnConflict;
        readonly columns?: readonly string[];
        readonly query: Query;
      }
    /** `CREATE TABLE`, and `CREATE TEMP VIEW … USING`, which is `temporary`. `LOCATION` arrives as the option `path`. */
    | {
        readonly kind: 'createTable';
        readonly name: Name;
        readonly temporary: boolean;
        readonly onConflict: OnConflict;
        readonly columns?: readonly Field[];
        readonly format?: string;
        readonly options: OptionList;
        readonly partitionBy: readonly string[];
        readonly query?: Query;
      }
    | { readonly kind: 'createDatabase'; readonly name: string; readonly onConflict: OnConflict }
    | {
        readonly kind: 'createFunction';
        readonly name: Name;
        readonly temporary: boolean;
        readonly onConflict: OnConflict;
        readonly parameters: readonly FunctionParameter[];
        readonly returns?: DataType;
        readonly returnsTable?: readonly Field[];
        readonly body: { readonly expression: Expression } | { readonly query: Query };
      }
    /** A leading `WITH` is moved onto the query. The name `default` in a VALUES row stays a name. */
    | {
        readonly kind: 'insert';
        readonly table: Name;
        readonly overwrite: boolean;
        readonly columns?: readonly string[];
        readonly byName: boolean;
        /** `WITH SCHEMA EVOLUTION` */
        readonly evolves?: boolean;
        readonly partition: readonly { readonly name: string; readonly value?: Expression }[];
        readonly query: Query;
      }
    | {
        readonly kind: 'insertDirectory';
        readonly path?: string;
        readonly format: string;
        readonly options: OptionList;
        readonly query: Query;
      }
    | {
        readonly kind: 'drop';
        readonly object: 'table' | 'view' | 'database' | 'function';
        readonly name: Name;
        readonly ifExists: boolean;
        readonly cascade: boolean;
        /** `DROP TEMPORARY FUNCTION` */
        readonly temporary?: boolean;
      }
    | RowChange
    /** The changes all have the same action. */
    | { readonly kind: 'alterTable'; readonly table: Name; readonly changes: readonly ColumnChange[] }
    | { readonly kind: 'renameTable'; readonly table: Name; readonly to: Name }
    | {
        readonly kind: 'copyInto';
        readonly table: Name;
        readonly path: string;
        readonly format?: string;
        readonly options: OptionList;
      }
    | { readonly kind: 'truncate'; readonly table: Name }
    | { readonly kind: 'use'; readonly database: Name }
    /** `SET`, `SET key` and `SET key=value`. */
    | { readonly kind: 'set'; readonly key?: string; readonly value?: string }
    /** `LOCAL` has no zone. */
    | { readonly kind: 'setTimeZone'; readonly zone?: Expression }
    | { readonly kind: 'reset'; readonly key?: string }
    | { readonly kind: 'cache'; readonly table: Name; readonly lazy: boolean; readonly query?: Query }
    /** `CLEAR CACHE` has no table. */
    | { readonly kind: 'uncache'; readonly table?: Name; readonly ifExists: boolean }
    | { readonly kind: 'refresh'; readonly table: Name }
  );

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
