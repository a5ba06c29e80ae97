/** The syntax tree of statements. */
import type { DataType, Field } from '../types/data-type.js';
import type { Expression, Inspection, Located, Name, Query } from './ast.js';

/** The pairs of an `OPTIONS (…)` clause, in order. */
export type OptionList = readonly (readonly [key: string, value: string])[];

/** What to do when the name is taken: fail, `OR REPLACE`, or `IF NOT EXISTS`. */
export type OnConflict = 'error' | 'replace' | 'ignore';

export interface FunctionParameter {
  readonly name: string;
  readonly type: DataType;
  readonly default?: Expression;
}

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
