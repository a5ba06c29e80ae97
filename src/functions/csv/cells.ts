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
  decimalType,
  isFloating,
  isIntegral,
  isNested,
  type DataType,
} from '../../types/data-type.js';
import { parseDecimal } from '../../types/decimal.js';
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

export function cellTyper(options: CsvOptions): (cell: string | null) => DataType {
  const of = (type: DataType): Guess => guessOf(type, options);
  const guesses = [of(INT), of(LONG), wholeDecimalGuess, of(DOUBLE), ...datetimeGuesses(options), of(BOOLEAN)];
  return (cell) => (!cell || cell === options.nullValue ? STRING : firstFit(guesses, cell).type);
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
