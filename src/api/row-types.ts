/**
 * How the type of the rows follows the steps of a DataFrame. Every such type is also a `Row`, so a column that the
 * compiler does not know of can still be read, as `unknown`.
 */
import type { Row } from './actions.js';

/** These values are not rows with their own properties as columns. */
type NoRecord = Iterable<unknown> | Date | Record<'toJSON', () => unknown>;

/** A row of which this much is known. Where the type that it comes from is `any`, it is `any` too. */
type Known<From, Columns> = (0 extends 1 & From ? From : Columns) & Row;

/** The row that a value becomes. */
export type RowOf<Value> = Known<
  Value,
  [Value] extends [NoRecord] ? unknown : [Value] extends [object] ? Value : unknown
>;

/** The row that each item of a list or a stream becomes. */
export type RowIn<Items> = Known<
  Items,
  Items extends Iterable<infer Item> | AsyncIterable<infer Item> ? RowOf<Item> : unknown
>;

/** Any name. An editor suggests those of the columns of `T`. */
export type NameIn<T> = (keyof { [Key in keyof T as string extends Key ? never : Key]: 0 } & string) | (string & {});

/** The rows with only these columns. */
export type Picked<T, Name> = Known<
  Name,
  string extends Name ? unknown : { [Key in keyof T as Extract<Key, Name>]: T[Key] }
>;

/** The rows without these columns. */
export type Dropped<T, Name> = { [Key in keyof T as Exclude<Key, Name>]: T[Key] } & Row;

/** The rows with these columns added or replaced. Rows of which nothing is known stay so. */
export type Extended<T, Name extends string> = Row extends T ? Row : Dropped<T, Name> & Record<Name, unknown>;
