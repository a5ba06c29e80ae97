import type { BinaryOperator, Expression, SortItem, WindowSpec as WindowSyntax } from '../parser/ast.js';
import { brand } from '../types/brand.js';
import type { DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { badArgument, checkText, checkTexts, columnType } from './checks.js';
import { bare, callNode, castNode, columnNode, valueNode } from './syntax.js';
import type { WindowSpec } from './window.js';

/** A JavaScript value that stands for a constant. */
export type Literal =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Date
  | Uint8Array
  | readonly Literal[]
  | ReadonlyMap<Literal, Literal>
  | { readonly [key: string]: Literal };

/** A column, or the name of one. */
export type ColumnOrName = Column | string;

/** A column, or a constant. A string is a constant here. */
export type ColumnOrLiteral = Column | Literal;

type Order = Omit<SortItem, 'expression'>;

/** An expression over the columns of a DataFrame. It never changes. In its methods, a string is a constant. */
export class Column {
  /** @internal */
  constructor(
    /** @internal */
    readonly node: Expression,
    /** @internal */
    readonly order?: Order,
  ) {}

  /** @internal JavaScript has no operator overloading, so `column > 1` would quietly be `false`. */
  [Symbol.toPrimitive](hint: string): never {
    return fail(
      'INVALID_ARGUMENT',
      `A Column is no JavaScript value, so it cannot ${hint === 'string' ? 'be put into a string' : "take JavaScript's operators"}.`,
      {
        hint: 'Use its methods, as in x.gt(1) for x > 1, x.plus(1) for x + 1 and x.equalTo(1) for x == 1. To join text, use concat.',
      },
    );
  }

  #binary(operator: BinaryOperator, other: ColumnOrLiteral): Column {
    return new Column({ kind: 'binary', operator, left: operandOf(this), right: operandOf(other) });
  }

  #call(name: string, ...args: ColumnOrLiteral[]): Column {
    return new Column(callNode(name, ...[this, ...args].map(operandOf)));
  }

  #like(operator: 'like' | 'ilike' | 'rlike', pattern: Column | string): Column {
    return new Column({
      kind: 'like',
      operator,
      operand: operandOf(this),
      patterns: [operandOf(pattern)],
      negated: false,
    });
  }

  #openCase(method: string): Extract<Expression, { kind: 'case' }> {
    const { node } = this;
    if (node.kind === 'case' && !node.operand && !node.otherwise) return node;
    return fail('INVALID_ARGUMENT', `\`${method}\` must follow \`when\`, and nothing may follow \`otherwise\`.`);
  }

  /** `this + other` */
  plus(other: ColumnOrLiteral): Column {
    return this.#binary('+', other);
  }

  /** `this - other` */
  minus(other: ColumnOrLiteral): Column {
    return this.#binary('-', other);
  }

  /** `this * other` */
  multiply(other: ColumnOrLiteral): Column {
    return this.#binary('*', other);
  }

  /** `this / other` */
  divide(other: ColumnOrLiteral): Column {
    return this.#binary('/', other);
  }

  /** `this % other` */
  mod(other: ColumnOrLiteral): Column {
    return this.#binary('%', other);
  }

  /** `this = other` */
  equalTo(other: ColumnOrLiteral): Column {
    return this.#binary('=', other);
  }

  /** `this != other` */
  notEqual(other: ColumnOrLiteral): Column {
    return this.#binary('!=', other);
  }

  /** `this > other` */
  gt(other: ColumnOrLiteral): Column {
    return this.#binary('>', other);
  }

  /** `this >= other` */
  geq(other: ColumnOrLiteral): Column {
    return this.#binary('>=', other);
  }

  /** `this < other` */
  lt(other: ColumnOrLiteral): Column {
    return this.#binary('<', other);
  }

  /** `this <= other` */
  leq(other: ColumnOrLiteral): Column {
    return this.#binary('<=', other);
  }

  /** `this <=> other`: NULL equals NULL. */
  eqNullSafe(other: ColumnOrLiteral): Column {
    return this.#binary('<=>', other);
  }

  /** `this AND other` */
  and(other: ColumnOrLiteral): Column {
    return this.#binary('and', other);
  }

  /** `this OR other` */
  or(other: ColumnOrLiteral): Column {
    return this.#binary('or', other);
  }

  /** `this & other` */
  bitwiseAND(other: ColumnOrLiteral): Column {
    return this.#binary('&', other);
  }

  /** `this | other` */
  bitwiseOR(other: ColumnOrLiteral): Column {
    return this.#binary('|', other);
  }

  /** `this ^ other` */
  bitwiseXOR(other: ColumnOrLiteral): Column {
    return this.#binary('^', other);
  }

  /** `NOT this` */
  not(): Column {
    return new Column({ kind: 'unary', operator: 'not', operand: operandOf(this) });
  }

  /** `this IS NULL` */
  isNull(): Column {
    return this.#call('isnull');
  }

  /** `this IS NOT NULL` */
  isNotNull(): Column {
    return this.#call('isnotnull');
  }

  /** Whether the value is NaN. */
  isNaN(): Column {
    return this.#call('isnan');
  }

  /** Whether the value lies from `low` to `high`, both included. */
  between(low: ColumnOrLiteral, high: ColumnOrLiteral): Column {
    return this.geq(low).and(this.leq(high));
  }

  /** `this IN (…)`. The values may also come as one array. */
  isin(...values: ColumnOrLiteral[]): Column {
    const list = (values.length === 1 && Array.isArray(values[0]) ? (values[0] as Literal[]) : values).map(operandOf);
    return new Column(
      list.length === 0 ? valueNode(false) : { kind: 'inList', operand: operandOf(this), list, negated: false },
    );
  }

  /** `this LIKE pattern` */
  like(pattern: Column | string): Column {
    return this.#like('like', pattern);
  }

  /** `this ILIKE pattern`, which ignores case. */
  ilike(pattern: Column | string): Column {
    return this.#like('ilike', pattern);
  }

  /** Whether a Java regular expression matches somewhere in the string. */
  rlike(pattern: Column | string): Column {
    return this.#like('rlike', pattern);
  }

  /** Whether the string holds `part`. */
  contains(part: ColumnOrLiteral): Column {
    return this.#call('contains', part);
  }

  /** Whether the string starts with `part`. */
  startsWith(part: ColumnOrLiteral): Column {
    return this.#call('startswith', part);
  }

  /** Whether the string ends with `part`. */
  endsWith(part: ColumnOrLiteral): Column {
    return this.#call('endswith', part);
  }

  /** `length` characters from `start`, which counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#call('substr', start, length);
  }

  /** A field of a struct, or of each struct in an array. The name is taken whole, dots and all. */
  getField(name: string): Column {
    return this.getItem(checkText(name, 'The name of a field'));
  }

  /** An element of an array, counted from 0, or the value of a map under a key. */
  getItem(key: ColumnOrLiteral): Column {
    return new Column({ kind: 'subscript', base: operandOf(this), index: operandOf(key) });
  }

  /** The struct with a field added or replaced. A dotted path reaches into inner structs. */
  withField(path: string, value: ColumnOrLiteral): Column {
    return this.#call('with_field', checkText(path, 'The name of a field'), value);
  }

  /** The struct without these fields. A dotted path reaches into inner structs. */
  dropFields(...paths: string[]): Column {
    return this.#call('drop_fields', ...checkTexts(paths, 'The name of a field'));
  }

  /** Converts to a type, written as in SQL, such as `'decimal(10,2)'`, or built with `types`. */
  cast(type: string | DataType): Column {
    return new Column(castNode(operandOf(this), columnType(type)));
  }

  /** As `cast`, but gives NULL for a value that does not fit. */
  try_cast(type: string | DataType): Column {
    return new Column(castNode(operandOf(this), columnType(type), true));
  }

  /** Names the column. A generator takes a name for each column that it gives. */
  alias(name: string, ...more: string[]): Column {
    return new Column({ kind: 'alias', operand: operandOf(this), names: checkTexts([name, ...more], 'An alias') });
  }

  /** The same as `alias`. */
  as(name: string, ...more: string[]): Column {
    return this.alias(name, ...more);
  }

  /** Sorts ascending, with NULL first. */
  asc(): Column {
    return new Column(this.node, { descending: false });
  }

  /** Sorts ascending, with NULL first. */
  asc_nulls_first(): Column {
    return new Column(this.node, { descending: false, nulls: 'first' });
  }

  /** Sorts ascending, with NULL last. */
  asc_nulls_last(): Column {
    return new Column(this.node, { descending: false, nulls: 'last' });
  }

  /** Sorts descending, with NULL last. */
  desc(): Column {
    return new Column(this.node, { descending: true });
  }

  /** Sorts descending, with NULL first. */
  desc_nulls_first(): Column {
    return new Column(this.node, { descending: true, nulls: 'first' });
  }

  /** Sorts descending, with NULL last. */
  desc_nulls_last(): Column {
    return new Column(this.node, { descending: true, nulls: 'last' });
  }

  /** Adds a branch to a column that the function `when` began. */
  when(condition: Column, value: ColumnOrLiteral): Column {
    const node = this.#openCase('when');
    return new Column({
      ...node,
      branches: [...node.branches, { when: operandOf(condition), result: operandOf(value) }],
    });
  }

  /** The value for the rows that no `when` matches. */
  otherwise(value: ColumnOrLiteral): Column {
    return new Column({ ...this.#openCase('otherwise'), otherwise: operandOf(value) });
  }

  /** Computes an aggregate or a window function over a window. Without one, over all rows. */
  over(window?: WindowSpec): Column {
    const over =
      window === undefined ? WHOLE : (window?.syntax ?? badArgument('The argument of `over`', 'a window', window));
    const node = operandOf(this);
    if (node.kind === 'call') return new Column({ ...node, over });
    return fail('UNSUPPORTED_EXPR_FOR_WINDOW', '`over` must follow the call of an aggregate or a window function.');
  }
}

brand(Column, 'Column');

const WHOLE: WindowSyntax = { partitionBy: [], orderBy: [] };

/** @internal The syntax of a select item. A string names a column. */
export function itemOf(column: ColumnOrName): Expression {
  if (typeof column === 'string') return columnNode(column);
  if (!(column instanceof Column)) badArgument('A column', 'a Column or a name', column);
  return column.order ? fail('INVALID_ARGUMENT', 'A column with `asc` or `desc` can only be sorted by.') : column.node;
}

/** @internal The syntax of a value inside an expression. A string is a constant. */
export function operandOf(value: ColumnOrLiteral): Expression {
  if (Array.isArray(value)) return { kind: 'call', name: ['array'], args: value.map(operandOf) };
  return value instanceof Column ? bare(itemOf(value)) : valueNode(value);
}

/** @internal */
export function sortItemOf(column: ColumnOrName): SortItem {
  return column instanceof Column
    ? { expression: bare(column.node), descending: false, ...column.order }
    : { expression: itemOf(column), descending: false };
}
