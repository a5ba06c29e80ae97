import { isNumeric } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { Row } from './actions.js';
import { badArgument, checkEntries, checkText, checkTexts } from './checks.js';
import { Column, itemOf, type ColumnOrLiteral, type ColumnOrName } from './column.js';
import type { DataFrame } from './data-frame.js';
import type { Frame } from './frame.js';
import { aggregate, type Grouping } from './grouping.js';
import { aliasNode, bare, callNode, columnNode, nameNode, valueNode } from './syntax.js';

/** The columns of `agg`, or one object that gives the name of a function for each column: `{ price: 'max' }`. */
export type Aggregates = (Column | readonly Column[])[] | [Readonly<Record<string, string>>];

/** The groups of `groupBy`, `rollup` or `cube`. The keys come first in each result. */
export class GroupedData {
  readonly #frame: Frame;
  readonly #grouping: Grouping;
  readonly #wrap: <R>(frame: Frame) => DataFrame<R>;

  /** @internal */
  constructor(frame: Frame, grouping: Grouping, wrap: <R>(frame: Frame) => DataFrame<R>) {
    this.#frame = frame;
    this.#grouping = grouping;
    this.#wrap = wrap;
  }

  /** Computes aggregates for each group. */
  agg<R = Row>(...aggregates: Aggregates): DataFrame<R> {
    const items = aggregates.flat().flatMap((each) =>
      each instanceof Column
        ? [itemOf(each)]
        : checkEntries(each, 'An aggregate that is no Column').map(([column, written]) => {
            const name = checkText(written, 'The name of a function').toLowerCase();
            return callNode(name === 'mean' ? 'avg' : name, columnNode(column));
          }),
    );
    if (items.length === 0) fail('INVALID_ARGUMENT', '`agg` needs at least one aggregate.');
    return this.#wrap(aggregate(this.#frame, this.#grouping, async () => items));
  }

  /** The number of rows in each group, as the column `count`. */
  count<R = Row>(): DataFrame<R> {
    return this.agg(new Column(aliasNode(callNode('count', valueNode(1)), 'count')));
  }

  /** The sum of these columns, or of every numeric one. */
  sum<R = Row>(...columns: string[]): DataFrame<R> {
    return this.#each('sum', columns);
  }

  /** The mean of these columns, or of every numeric one. */
  avg<R = Row>(...columns: string[]): DataFrame<R> {
    return this.#each('avg', columns);
  }

  /** The same as `avg`. */
  mean<R = Row>(...columns: string[]): DataFrame<R> {
    return this.#each('avg', columns);
  }

  /** The least value of these columns, or of every numeric one. */
  min<R = Row>(...columns: string[]): DataFrame<R> {
    return this.#each('min', columns);
  }

  /** The greatest value of these columns, or of every numeric one. */
  max<R = Row>(...columns: string[]): DataFrame<R> {
    return this.#each('max', columns);
  }

  /** Makes a column of each value of `column`. Without `values`, a query finds them first. */
  pivot(column: ColumnOrName, values?: readonly ColumnOrLiteral[]): GroupedData {
    if (this.#grouping.kind !== 'plain' || this.#grouping.pivot)
      fail('UNSUPPORTED_FEATURE', '`pivot` must come straight after `groupBy`.');
    if (values !== undefined && !Array.isArray(values)) badArgument('The values of `pivot`', 'an array', values);
    const nodes = values?.map((value) => (value instanceof Column ? itemOf(value) : valueNode(value)));
    return new GroupedData(
      this.#frame,
      { ...this.#grouping, pivot: { column: bare(itemOf(column)), values: nodes } },
      this.#wrap,
    );
  }

  #each<R>(name: string, columns: readonly string[]): DataFrame<R> {
    const given = checkTexts(columns, 'The name of a column').map(columnNode);
    return this.#wrap(
      aggregate(this.#frame, this.#grouping, async (options) => {
        const fields = given.length > 0 ? [] : await this.#frame.fields(options);
        const numeric = fields.filter(({ type }) => isNumeric(type)).map((each) => nameNode(each.name));
        return [...given, ...numeric].map((node) => callNode(name, node));
      }),
    );
  }
}
