import type { Expression, SetOperator } from '../parser/ast.js';
import { parseExpression } from '../parser/index.js';
import { randomSeed } from '../planner/analyzer/resolve-call.js';
import type { StructType } from '../types/data-type.js';
import { Actions, type Row } from './actions.js';
import { filterRows, flatMapRows } from './callbacks.js';
import {
  badArgument,
  checkCount,
  checkEntries,
  checkFraction,
  checkFunction,
  checkText,
  checkTexts,
  typeOf,
} from './checks.js';
import { Column, itemOf, sortItemOf, type ColumnOrName } from './column.js';
import { patternNode } from './column-pattern.js';
import { join, joinType, setOperation, unionByName } from './combine.js';
import type { Frame } from './frame.js';
import { GroupedData, type Aggregates } from './grouped-data.js';
import { dropDuplicates, summary, type Grouping } from './grouping.js';
import { ownedBy } from './lineage.js';
import { DataFrameNaFunctions } from './missing.js';
import { alias, drop, flatten, renameColumns, select, toDF, withColumns } from './projection.js';
import { randomSplit, unpivot } from './reshape.js';
import type { Dropped, Extended, NameIn, Picked, RowIn, RowOf } from './row-types.js';
import { cut, distinct, filter, orderBy } from './rows.js';
import { DataFrameStatFunctions } from './statistics.js';
import { aliasNode, callNode, columnNode, STAR, valueNode } from './syntax.js';
import { registerView } from './view.js';
import { DataFrameWriter } from './writer.js';

/** Columns or their names, one by one or in arrays. */
export type Columns = (ColumnOrName | readonly ColumnOrName[])[];

/** The types of join, in Spark's spellings. */
export type JoinType =
  | 'inner'
  | 'cross'
  | 'outer'
  | 'full'
  | 'fullouter'
  | 'full_outer'
  | 'left'
  | 'leftouter'
  | 'left_outer'
  | 'right'
  | 'rightouter'
  | 'right_outer'
  | 'semi'
  | 'leftsemi'
  | 'left_semi'
  | 'anti'
  | 'leftanti'
  | 'left_anti';

function wrap<T = Row>(frame: Frame): DataFrame<T> {
  return new DataFrame<T>(frame);
}

/** A class that names itself in its body is renamed by the bundler, and would print as `_DataFrame`. */
function isDataFrame(value: unknown): boolean {
  return value instanceof DataFrame;
}

/** @internal */
export function frameOf(other: DataFrame<unknown>): Frame {
  return isDataFrame(other) ? other.frame : badArgument('The other side', 'a DataFrame', other);
}

function newColumn(column: Column): Expression {
  return column instanceof Column
    ? itemOf(column)
    : badArgument('A new column', 'a Column, such as col(…) or lit(…)', column);
}

/**
 * A query, built step by step. It never changes, and runs only when an action asks. `T` is the type of its rows.
 * The `R` of a step is the type of the new rows: what is known of them, or else what the variable that takes the
 * result has, so that `df = df.drop('a')` compiles.
 */
export class DataFrame<T = Row> extends Actions<T> {
  /** This frame's column, which can be told from one of the same name on the other side of a join. */
  col(name: string): Column {
    return new Column(ownedBy(columnNode(checkText(name, 'The name of a column')), this.frame));
  }

  /** The columns whose whole names match a Java regular expression between backticks, for `select` and `drop`. */
  colRegex(pattern: string): Column {
    const source = /^`(.+)`$/s.exec(checkText(pattern, 'A pattern'))?.[1];
    return source === undefined ? this.col(pattern) : new Column(patternNode(source));
  }

  /** Computes these columns. A name may be a dotted path, and may end in `*` or `**`. */
  select<Name extends NameIn<T>, R = Picked<T, Name>>(...names: (Name | readonly Name[])[]): DataFrame<R>;
  /** The same, for Columns. */
  select<R = Row>(...columns: Columns): DataFrame<R>;
  select<R>(...columns: Columns): DataFrame<R> {
    return wrap(select(this.frame, columns.flat().map(itemOf)));
  }

  /** As `select`, with each column written in SQL. */
  selectExpr<R = Row>(...expressions: (string | readonly string[])[]): DataFrame<R> {
    return wrap(select(this.frame, checkTexts(expressions.flat(), 'An expression').map(parseExpression)));
  }

  /** A column for every leaf inside the structs, named by its dotted path. */
  flatten<R = Row>(): DataFrame<R> {
    return wrap(flatten(this.frame));
  }

  /** Adds a column, or replaces the one of that name. The name is taken whole, dots and all. */
  withColumn<Name extends string, R = Extended<T, Name>>(name: Name, column: Column): DataFrame<R> {
    return wrap(withColumns(this.frame, [[checkText(name, 'The name of a column'), newColumn(column)]]));
  }

  /** Adds or replaces several columns at once. */
  withColumns<Name extends string, R = Extended<T, Name>>(columns: Readonly<Record<Name, Column>>): DataFrame<R> {
    return wrap(
      withColumns(
        this.frame,
        checkEntries(columns, 'The columns').map(([name, column]) => [name, newColumn(column)]),
      ),
    );
  }

  /** Renames a column, if there is one of that name. */
  withColumnRenamed<R = Row>(name: string, newName: string): DataFrame<R> {
    return this.withColumnsRenamed({ [checkText(name, 'The name of a column')]: newName });
  }

  /** Renames several columns, in order. */
  withColumnsRenamed<R = Row>(names: Readonly<Record<string, string>>): DataFrame<R> {
    return wrap(
      renameColumns(
        this.frame,
        checkEntries(names, 'The names').map(([old, name]) => [old, checkText(name, 'A new name')]),
      ),
    );
  }

  /** Leaves out those of these columns that exist. */
  drop<Name extends NameIn<T>, R = Dropped<T, Name>>(...names: (Name | readonly Name[])[]): DataFrame<R>;
  /** The same, for Columns. */
  drop<R = Row>(...columns: Columns): DataFrame<R>;
  drop<R>(...columns: Columns): DataFrame<R> {
    return wrap(
      drop(
        this.frame,
        columns.flat().map((column) => (typeof column === 'string' ? column : itemOf(column))),
      ),
    );
  }

  /** Gives every column a new name, in order. */
  toDF<R = Row>(...names: (string | readonly string[])[]): DataFrame<R> {
    return wrap(names.length === 0 ? this.frame : toDF(this.frame, checkTexts(names.flat(), 'The name of a column')));
  }

  /** Names the frame, so that `col('name.x')` means its column. */
  alias<R = T>(name: string): DataFrame<R> {
    return wrap(alias(this.frame, checkText(name, 'An alias')));
  }

  /** Keeps the rows for which a condition is true: a Column, SQL text, or a function that is given each row. */
  filter<R = T>(condition: Column | string | ((row: T) => unknown)): DataFrame<R> {
    if (typeof condition === 'function') return wrap(filterRows(this.frame, condition));
    return wrap(filter(this.frame, typeof condition === 'string' ? parseExpression(condition) : itemOf(condition)));
  }

  /** The same as `filter`. */
  where<R = T>(condition: Column | string | ((row: T) => unknown)): DataFrame<R> {
    return this.filter(condition);
  }

  /** Makes a new row of each row. Without a schema, the results are computed once and held, and theirs is inferred. */
  map<Change extends (row: T) => unknown, R = RowOf<ReturnType<Change>>>(change: Change): DataFrame<R>;
  /** The same, with a schema or a type for the new rows. */
  map<R = Row>(change: (row: T) => unknown, schema?: string | StructType): DataFrame<R>;
  map<R>(change: (row: T) => unknown, schema?: string | StructType): DataFrame<R> {
    checkFunction(change, 'The argument of `map`');
    return wrap(
      flatMapRows(this.frame, 'map', (row: T) => [change(row)], schema === undefined ? undefined : typeOf(schema)),
    );
  }

  /** As `map`, with any number of new rows for each row. */
  flatMap<Expand extends (row: T) => Iterable<unknown>, R = RowIn<ReturnType<Expand>>>(expand: Expand): DataFrame<R>;
  /** The same, with a schema or a type for the new rows. */
  flatMap<R = Row>(expand: (row: T) => Iterable<unknown>, schema?: string | StructType): DataFrame<R>;
  flatMap<R>(expand: (row: T) => Iterable<unknown>, schema?: string | StructType): DataFrame<R> {
    checkFunction(expand, 'The argument of `flatMap`');
    return wrap(flatMapRows(this.frame, 'flatMap', expand, schema === undefined ? undefined : typeOf(schema)));
  }

  #grouped(kind: Grouping['kind'], columns: Columns): GroupedData {
    return new GroupedData(this.frame, { kind, keys: columns.flat().map(itemOf) }, wrap);
  }

  /** Groups the rows by these columns. */
  groupBy(...columns: Columns): GroupedData {
    return this.#grouped('plain', columns);
  }

  /** Groups by each leading part of these columns, down to none. */
  rollup(...columns: Columns): GroupedData {
    return this.#grouped('rollup', columns);
  }

  /** Groups by every subset of these columns. */
  cube(...columns: Columns): GroupedData {
    return this.#grouped('cube', columns);
  }

  /** Aggregates all rows into one. */
  agg<R = Row>(...aggregates: Aggregates): DataFrame<R> {
    return this.groupBy().agg(...aggregates);
  }

  /** Joins on a condition, or on the names of columns that both sides have, which then appear once. */
  join<R = Row>(
    other: DataFrame<unknown>,
    on?: Column | string | readonly string[],
    how: JoinType = 'inner',
  ): DataFrame<R> {
    const using = on === undefined || on instanceof Column ? [] : checkTexts(on, 'A column to join on');
    const condition = on instanceof Column ? itemOf(on) : undefined;
    return wrap(join(this.frame, frameOf(other), joinType(how), condition, using.length > 0 ? using : undefined));
  }

  /** Pairs every row with every row of the other frame. */
  crossJoin<R = Row>(other: DataFrame<unknown>): DataFrame<R> {
    return this.join(other, undefined, 'cross');
  }

  #combined<R>(other: DataFrame<unknown>, operator: SetOperator['operator'], all: boolean): DataFrame<R> {
    return wrap(setOperation(this.frame, frameOf(other), operator, all));
  }

  /** The rows of both frames, duplicates included. Columns are matched by position. */
  union<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combined(other, 'union', true);
  }

  /** The same as `union`. */
  unionAll<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.union(other);
  }

  /** As `union`, with columns and nested fields matched by name. Those that one side lacks may be filled with NULL. */
  unionByName<R = Row>(other: DataFrame<unknown>, allowMissingColumns = false): DataFrame<R> {
    return wrap(unionByName(this.frame, frameOf(other), allowMissingColumns));
  }

  /** The distinct rows that both frames have. */
  intersect<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combined(other, 'intersect', false);
  }

  /** The rows that both frames have, as often as both have them. */
  intersectAll<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combined(other, 'intersect', true);
  }

  /** The distinct rows that the other frame does not have. */
  except<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combined(other, 'except', false);
  }

  /** The rows that are left when each row of the other frame takes one equal row away. */
  exceptAll<R = T>(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combined(other, 'except', true);
  }

  /** Each different row once. */
  distinct<R = T>(): DataFrame<R> {
    return wrap(distinct(this.frame));
  }

  /** Keeps the first row for each value of these columns. Without any, the same as `distinct`. */
  dropDuplicates<R = T>(...columns: (string | readonly string[])[]): DataFrame<R> {
    if (columns.length === 0) return this.distinct();
    return wrap(dropDuplicates(this.frame, checkTexts(columns.flat(), 'The name of a column')));
  }

  /** Sorts the rows. `col('x').desc()` turns the order around. */
  orderBy<R = T>(...columns: Columns): DataFrame<R> {
    return wrap(orderBy(this.frame, columns.flat().map(sortItemOf)));
  }

  /** The same as `orderBy`. */
  sort<R = T>(...columns: Columns): DataFrame<R> {
    return this.orderBy(...columns);
  }

  /** Keeps the first rows. */
  limit<R = T>(count: number): DataFrame<R> {
    return wrap(cut(this.frame, { kind: 'result', limit: valueNode(checkCount(count, 'The limit')) }));
  }

  /** Skips the first rows. */
  offset<R = T>(count: number): DataFrame<R> {
    return wrap(cut(this.frame, { kind: 'result', offset: valueNode(checkCount(count, 'The offset')) }));
  }

  /** Keeps each row with this probability. Every action on the result sees the same rows. */
  sample<R = T>(fraction: number, seed: number = randomSeed() % 2 ** 31): DataFrame<R> {
    checkFraction(fraction, 'The fraction');
    return wrap(cut(this.frame, { kind: 'sample', size: { fraction }, seed: checkCount(seed, 'The seed') }));
  }

  /** Deals the rows out at random, in proportion to the weights. Each row is in exactly one of the frames. */
  randomSplit(weights: readonly number[], seed: number = randomSeed() % 2 ** 31): DataFrame<T>[] {
    return randomSplit(this.frame, weights, checkCount(seed, 'The seed')).map(wrap<T>);
  }

  /** A row for each of the columns `values`, with its name and its value. With `null`, they are all but the `ids`. */
  unpivot<R = Row>(
    ids: Columns[number],
    values: Columns[number] | null,
    nameColumn: string,
    valueColumn: string,
  ): DataFrame<R> {
    const items = (columns: Columns[number]): Expression[] => [columns].flat().map(itemOf);
    const names = [checkText(nameColumn, '`nameColumn`'), checkText(valueColumn, '`valueColumn`')] as const;
    return wrap(unpivot(this.frame, items(ids), values === null ? undefined : items(values), names));
  }

  /** The same as `unpivot`. */
  melt<R = Row>(
    ids: Columns[number],
    values: Columns[number] | null,
    nameColumn: string,
    valueColumn: string,
  ): DataFrame<R> {
    return this.unpivot(ids, values, nameColumn, valueColumn);
  }

  /** Calls a function with this frame and the further arguments, so that steps of your own can join a chain. */
  transform<R, Args extends unknown[]>(
    step: (frame: this, ...args: Args) => DataFrame<R>,
    ...args: Args
  ): DataFrame<R> {
    const result = checkFunction(step, 'The argument of `transform`')(this, ...args);
    return isDataFrame(result) ? result : badArgument('The result of `transform`', 'a DataFrame', result);
  }

  /** The same as `na.fill`. */
  fillna<R = T>(...args: Parameters<DataFrameNaFunctions['fill']>): DataFrame<R> {
    return wrap(this.na.fill(...args).frame);
  }

  /** The same as `na.drop`. */
  dropna<R = T>(...args: Parameters<DataFrameNaFunctions['drop']>): DataFrame<R> {
    return wrap(this.na.drop(...args).frame);
  }

  /** Correlations, quantiles, tables of counts, and samples by value. */
  get stat(): DataFrameStatFunctions<T> {
    return new DataFrameStatFunctions(this);
  }

  /** Drops, fills or replaces missing values. */
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this.frame, wrap);
  }

  /** The count, mean, standard deviation, least and greatest value of these columns, or of all numbers and strings. */
  describe<R = Row>(...columns: (string | readonly string[])[]): DataFrame<R> {
    const chosen = columns.length > 0 ? this.select(...columns) : this;
    return chosen.summary('count', 'mean', 'stddev', 'min', 'max');
  }

  /** As `describe`, with quartiles, or with these statistics: also `count_distinct`, and percentiles such as `'90%'`. */
  summary<R = Row>(...statistics: string[]): DataFrame<R> {
    const chosen = statistics.length > 0 ? statistics : ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];
    return wrap(summary(this.frame, checkTexts(chosen, 'A statistic')));
  }

  /** Each row as JSON text, in the column `value`. NULLs are left out, as in Spark. */
  toJSON(): DataFrame<{ value: string }> {
    return wrap(select(this.frame, [aliasNode(callNode('to_json', callNode('struct', STAR)), 'value')]));
  }

  /** Writes the rows to files or to a saved table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.frame);
  }

  /** Keeps the rows in memory from the next action on, for this frame and those that are made from it afterwards. */
  cache(): this {
    const { frame } = this;
    frame.cache ??= frame.host.engine.cache('cached DataFrame', async () =>
      frame.bind({}, (await frame.ownTree({})).query),
    );
    return this;
  }

  /** The same as `cache`, whatever the storage level. */
  persist(_level?: unknown): this {
    return this.cache();
  }

  /** Gives the frame as it is. jsql divides the work among its threads by itself. */
  repartition(..._partitioning: (number | Columns[number])[]): this {
    return this;
  }

  /** Gives the frame as it is. jsql divides the work among its threads by itself. */
  coalesce(_partitions: number): this {
    return this;
  }

  /** Gives the frame as it is. jsql plans its joins by itself. */
  hint(_name: string, ..._parameters: unknown[]): this {
    return this;
  }

  /** Frees what `cache` keeps. */
  unpersist(): this {
    this.frame.cache?.release();
    this.frame.cache = undefined;
    return this;
  }

  /** Lets SQL read the frame under this name, in the statements that follow. */
  createOrReplaceTempView(name: string): void {
    registerView(this.frame, checkText(name, 'The name of a view').replace(/^`(.*)`$/s, '$1'));
  }

  /** The old name of `createOrReplaceTempView`. */
  registerTempTable(name: string): void {
    this.createOrReplaceTempView(name);
  }
}
