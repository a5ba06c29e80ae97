/** `df.stat`: statistics of columns. */
import { randomSeed } from '../planner/analyzer/resolve-call.js';
import { isNumeric, quoteName, typeName } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { ActionOptions } from './actions.js';
import { badArgument, checkCount, checkEntries, checkFraction, checkText, checkTexts } from './checks.js';
import type { Column, ColumnOrName, Literal } from './column.js';
import type { DataFrame } from './data-frame.js';
import { call_function as call, col, expr, lit, when } from './functions/syntax.js';

const MOST_ACCURATE = 2 ** 31 - 1;

/** Statistics of a DataFrame. Those that give numbers run a query. */
export class DataFrameStatFunctions<T> {
  readonly #rows: DataFrame<T>;

  /** @internal */
  constructor(rows: DataFrame<T>) {
    this.#rows = rows;
  }

  /** Pearson's correlation of two columns. As in Spark, NULL counts as 0 here. */
  async corr(first: string, second: string, method: 'pearson' = 'pearson', options?: ActionOptions): Promise<number> {
    if (method !== 'pearson') badArgument('The method', "'pearson'", method);
    return (await this.#ofPair('corr', [first, second], options)) ?? NaN;
  }

  /** The sample covariance of two columns. As in Spark, NULL counts as 0 here. */
  async cov(first: string, second: string, options?: ActionOptions): Promise<number> {
    return (await this.#ofPair('covar_samp', [first, second], options)) ?? 0;
  }

  /** The values at these fractions of a column's order, without NULL and NaN. An error of 0 asks for exact ones. */
  approxQuantile(
    column: string,
    fractions: readonly number[],
    error: number,
    options?: ActionOptions,
  ): Promise<number[]>;
  /** The same for each of several columns. */
  approxQuantile(
    columns: readonly string[],
    fractions: readonly number[],
    error: number,
    options?: ActionOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: string | readonly string[],
    fractions: readonly number[],
    error: number,
    options?: ActionOptions,
  ): Promise<number[] | number[][]> {
    if (!Array.isArray(fractions)) badArgument('The fractions', 'an array', fractions);
    const wanted = lit(fractions.map((each) => checkFraction(each, 'A fraction'))).cast('array<double>');
    const accuracy = Math.min(Math.ceil(1 / checkFraction(error, 'The relative error')), MOST_ACCURATE);
    const quantiles = (await this.#numbers(columns, options)).map((number) =>
      call('percentile_approx', call('nanvl', number, lit(null)), wanted, accuracy),
    );
    const lists = (await this.#aggregate<number[]>(quantiles, options)).map((list) => list ?? []);
    return typeof columns === 'string' ? lists[0] : lists;
  }

  /** A row for each value of the first column and a column for each value of the second, with the count of each pair. */
  crosstab(first: string, second: string): DataFrame {
    const label = (name: string): Column => call('coalesce', col(name).cast('string'), lit('null'));
    const heading = call('replace', label(second), lit('`'), lit(''));
    return this.#rows
      .groupBy(label(first).as(`${first}_${second}`))
      .pivot(heading)
      .count()
      .na.fill(0);
  }

  /** One row, with an array for each column: its values that at least this share of the rows has. */
  freqItems(columns: readonly string[], support = 0.01): DataFrame {
    checkFraction(support, 'The support');
    const lists = checkTexts(columns, 'The name of a column').map((name) =>
      this.#rows
        .groupBy(col(name).as('item'))
        .count()
        .withColumn('total', expr('sum(count) OVER ()'))
        .filter(col('count').divide(col('total')).geq(support))
        // Inside a struct, NULL is collected too.
        .agg(expr('collect_list(struct(item)).item').as(`${name}_freqItems`)),
    );
    if (lists.length === 0) fail('INVALID_ARGUMENT', '`freqItems` needs at least one column.');
    return lists.reduce((all, list) => all.crossJoin(list));
  }

  /** Keeps each row with the probability of its value. Give a `Map`, or for strings an object. Other rows are left out. */
  sampleBy(
    column: ColumnOrName,
    fractions: ReadonlyMap<Literal, number> | Readonly<Record<string, number>>,
    seed: number = randomSeed() % 2 ** 31,
  ): DataFrame<T> {
    const key = typeof column === 'string' ? col(column) : column;
    const pairs: [Literal, number][] =
      fractions instanceof Map ? [...fractions] : checkEntries(fractions as Record<string, number>, 'The fractions');
    const fraction = pairs.reduce(
      (others, [value, share]) => others.when(key.eqNullSafe(value), checkFraction(share, 'A fraction')),
      when(lit(false), 0),
    );
    return this.#rows.filter(call('rand', checkCount(seed, 'The seed')).lt(fraction.otherwise(0)));
  }

  async #numbers(given: string | readonly string[], options?: ActionOptions): Promise<Column[]> {
    const names = [given].flat().map((name) => checkText(name, 'The name of a column'));
    const other = (await this.#rows.select(names).schema(options)).fields.find(({ type }) => !isNumeric(type));
    if (other) fail('INVALID_ARGUMENT', `${quoteName(other.name)} must hold numbers, but is ${typeName(other.type)}.`);
    return names.map((name) => col(name).cast('double'));
  }

  async #aggregate<V>(aggregates: readonly Column[], options?: ActionOptions): Promise<(V | null)[]> {
    const [{ all }] = await this.#rows.agg(call('array', ...aggregates).as('all')).collect(options);
    return all as (V | null)[];
  }

  async #ofPair(name: string, pair: readonly string[], options?: ActionOptions): Promise<number | null> {
    const numbers = (await this.#numbers(pair, options)).map((number) => call('coalesce', number, 0));
    return (await this.#aggregate<number>([call(name, ...numbers)], options))[0];
  }
}
