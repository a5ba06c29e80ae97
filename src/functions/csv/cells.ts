/** Typed values out of CSV cells, and the type that a cell suggests. */
import { textReader, type TextReader } from '../../json/atoms.js';
import { briefType } from '../../types/brief.js';
import {
  BOOLEAN,
  DATE,
  DOUBLE,
  INT,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
  decimalType,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  type DataType,
} from '../../types/data-type.js';
import { decimalFor, parseDecimal } from '../../types/decimal.js';
import { fail } from '../../types/errors.js';
import { floatOfText } from '../../types/float.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { readDouble, integralReader } from '../cast/from-string.js';
import { toVariant } from '../cast/variant.js';
import type { CsvOptions } from './options.js';

const WHOLE_NUMBER = /^[+-]?\d+$/;
/** Spellings that a cast takes and Java's number parser does not. */
const LOOSE_NON_FINITE = /^(?![\0- ]*[+-]?(?:Infinity|NaN)[\0- ]*$).*n/is;

export function cellReader(type: DataType, options: CsvOptions): TextReader {
  if (isNested(type) || type.kind === 'void') {
    fail('UNSUPPORTED_DATATYPE', `A CSV cell cannot be read as ${briefType(type)}.`);
  }
  if (isIntegral(type)) {
    const read = integralReader(type, 'ansi');
    return (cell) => (WHOLE_NUMBER.test(cell) ? read(cell) : undefined);
  }
  if (isFloating(type)) {
    const nonFinite = new Map(options.nonFinite);
    return (cell) => {
      const value = nonFinite.get(cell) ?? (LOOSE_NON_FINITE.test(cell) ? undefined : readDouble(cell));
      return value !== undefined && type.kind === 'float' ? floatOfText(value, cell) : value;
    };
  }
  switch (type.kind) {
    case 'string':
      return (cell) => cell;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return (cell) => (/^(?:true|false)$/i.test(cell) ? cell.length === 'true'.length : undefined);
    case 'variant':
      return variantReader(options);
    default:
      return textReader(type, options.shared);
  }
}

interface Typed {
  readonly type: DataType;
  readonly value: Value;
}

type Guess = (cell: string) => Typed | undefined;

function guessOf(type: DataType, options: CsvOptions): Guess {
  const read = cellReader(type, options);
  return (cell) => {
    const value = read(cell);
    return value === undefined ? undefined : { type, value };
  };
}

function decimalGuess(cell: string): Typed | undefined {
  const decimal = parseDecimal(cell);
  if (!decimal || decimal.precision > MAX_PRECISION) return undefined;
  return { type: decimalType(decimal.precision, decimal.scale), value: decimal.unscaled };
}

/** Takes a number whose last digit counts ones, so neither `1.0` nor `1e3`. */
function wholeDecimalGuess(cell: string): Typed | undefined {
  const [, fraction = '', exponent = '0'] = /^[+-]?\d*(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(cell) ?? [];
  return Number(exponent) === fraction.length ? decimalGuess(cell) : undefined;
}

function datetimeGuesses(options: CsvOptions): Guess[] {
  const strictDates = {
    ...options,
    shared: { ...options.shared, dateFormat: options.shared.dateFormat ?? 'yyyy-MM-dd' },
  };
  return [...(options.preferDate ? [guessOf(DATE, strictDates)] : []), guessOf(TIMESTAMP, options)];
}

function firstFit(guesses: readonly Guess[], cell: string): Typed {
  for (const guess of guesses) {
    const typed = guess(cell);
    if (typed) return typed;
  }
  return { type: STRING, value: cell };
}

/** Gives the type of a column after one more cell. As in Spark, the types before the column's own are not tried. */
export function typeWidener(options: CsvOptions): (soFar: DataType, cell: string) => DataType {
  const of = (type: DataType): Guess => guessOf(type, options);
  const datetimes = datetimeGuesses(options);
  const guesses = [of(INT), of(LONG), wholeDecimalGuess, of(DOUBLE), ...datetimes, of(BOOLEAN)];
  const kinds = ['int', 'long', 'decimal', 'double', ...['date', 'timestamp'].slice(-datetimes.length), 'boolean'];
  return (soFar, cell) => {
    if (cell === '' || cell === options.nullValue || soFar.kind === 'string') return soFar;
    const { type } = firstFit(guesses.slice(Math.max(0, kinds.indexOf(soFar.kind))), cell);
    return widerCellType(soFar, type, options);
  };
}

/** The type of a column that has cells of both types. VOID stands for no cell. */
export function widerCellType(a: DataType, b: DataType, { shared }: CsvOptions): DataType {
  if (a.kind === 'void' || b.kind === 'void') return a.kind === 'void' ? b : a;
  if (a.kind === b.kind && a.kind !== 'decimal') return a;
  // A timestamp's reader takes a date only in the usual spelling.
  const readsDates = shared.timestampFormat === undefined && /^yyyy(-MM?(-dd?)?)?$/.test(shared.dateFormat ?? 'yyyy');
  if (isDatetime(a) && isDatetime(b)) return readsDates ? TIMESTAMP : STRING;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  if (isIntegral(a) && isIntegral(b)) return LONG;
  return decimalType(Math.max(decimalFor(a).precision, decimalFor(b).precision), 0);
}

export function cellTyper(options: CsvOptions): (cell: string | null) => DataType {
  const widen = typeWidener(options);
  return (cell) => (!cell || cell === options.nullValue ? STRING : widen(VOID, cell));
}

function variantReader(options: CsvOptions): TextReader {
  const guesses = [
    guessOf(LONG, options),
    (cell: string) => decimalGuess(cell.replaceAll(',', '')),
    ...datetimeGuesses(options),
    guessOf(BOOLEAN, options),
  ];
  return (cell) => {
    const { type, value } = firstFit(guesses, cell);
    return toVariant(type)(value);
  };
}
