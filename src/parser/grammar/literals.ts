/** Constants and parameters. */
import { BINARY, BOOLEAN, STRING, VOID } from '../../types/data-type.js';
import { fail, unsupported, type Span } from '../../types/errors.js';
import type { Expression, ExpressionOf, IntervalSpelling, IntervalUnit } from '../ast.js';
import { NumberLiteral, StringLiteral, Word } from '../lexer.js';
import { binaryValue, numberValue, stringValue } from '../literal-value.js';
import { described, lookup, oneOf, opt, pick, rule, seq, some, token, words, type Rule } from '../notation.js';
import type { SqlParser } from '../parser.js';
import { isString } from './lookahead.js';
import { identifier } from './names.js';

export function stringLiteral(value: string, at: Span): Expression {
  return { kind: 'literal', value, type: STRING, at };
}

export const singleString = token(StringLiteral, 'a string').map(({ image }) => stringValue(image));

/** Strings that follow each other are one. */
export const string: Rule<string> = rule('string', () => some(singleString).map((pieces) => pieces.join('')));

export const integer: Rule<number> = rule('integer', () =>
  token(NumberLiteral, 'a whole number', ({ image }) => /^\d+$/.test(image)).map(({ image }) => Number(image)),
);

/** A minus sign belongs to the number, so that the least INT is an INT. */
export const number: Rule<Expression> = rule('number', () =>
  seq(opt('-'), token(NumberLiteral, 'a number'))
    .when((parser) => parser.key() !== '-' || parser.peek(1).tokenType === NumberLiteral)
    .map(([sign = '', { image }], at) => {
      const { value, type } = numberValue(sign + image.toLowerCase(), at);
      return { kind: 'literal', value, type, at };
    }),
);

const UNITS = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second', 'millisecond', 'microsecond', 'nanosecond'];

function unitOf(key: string): string | undefined {
  return UNITS.find((unit) => key === unit || key === `${unit}s`);
}

const intervalUnit: Rule<IntervalUnit> = rule('intervalUnit', () =>
  described('a unit such as DAY', ...UNITS.flatMap((unit) => [unit, `${unit}s`])).map((key, at) =>
    key.startsWith('nano')
      ? fail('INVALID_INTERVAL_FORMAT.INVALID_UNIT', 'The smallest unit of an interval is MICROSECOND.', { at })
      : (unitOf(key) as IntervalUnit),
  ),
);

function startsAmountAndUnit(parser: SqlParser, ahead = 0): boolean {
  const amount = parser.key(ahead) === '-' || parser.key(ahead) === '+' ? ahead + 1 : ahead;
  const { tokenType } = parser.peek(amount);
  return (tokenType === NumberLiteral || tokenType === StringLiteral) && unitOf(parser.key(amount + 1)) !== undefined;
}

interface IntervalPart {
  readonly negated: boolean;
  readonly text: string;
  readonly quoted: boolean;
  readonly unit: IntervalUnit;
  readonly to?: IntervalUnit;
}

const intervalPart: Rule<IntervalPart> = rule('intervalPart', () =>
  seq(
    opt(oneOf('+', '-')),
    oneOf(
      string,
      token(NumberLiteral, 'a plain number', ({ image }) => /^[\d.]+$/.test(image)),
    ),
    intervalUnit,
    opt(pick('to', intervalUnit)),
  )
    .when(startsAmountAndUnit)
    .map(([sign, amount, unit, to]) => {
      const quoted = typeof amount === 'string';
      return { negated: sign === '-', text: quoted ? amount : amount.image, quoted, unit, to };
    }),
);

function signedAmount({ text, negated }: IntervalPart): string {
  if (!negated) return text;
  return text.startsWith('-') ? text.slice(1) : `-${text.replace(/^\+/, '')}`;
}

function spellingOf(parts: readonly IntervalPart[], at: Span): IntervalSpelling {
  if (parts.every((part) => !part.to)) {
    return { form: 'units', parts: parts.map((part) => ({ amount: signedAmount(part), unit: part.unit })) };
  }
  const [{ text, negated, quoted, unit, to }] = parts;
  if (parts.length > 1 || !to || !quoted) {
    fail('INVALID_INTERVAL_FORMAT', "An interval with TO takes one string, as in INTERVAL '1-6' YEAR TO MONTH.", {
      at,
    });
  }
  return { form: 'range', text, negated, from: unit, to };
}

export const interval: Rule<Expression> = rule('interval', () =>
  pick('interval', some(intervalPart))
    .when((parser) => startsAmountAndUnit(parser, 1))
    .map((parts, at) => ({ kind: 'interval', spelling: spellingOf(parts, at), at })),
);

function typedLiteral(type: string, text: string, at: Span): Expression {
  switch (type) {
    case 'date':
    case 'timestamp':
    case 'timestamp_ltz':
    case 'timestamp_ntz':
      return { kind: 'typedLiteral', type, text, at };
    case 'interval':
      return { kind: 'interval', spelling: { form: 'text', text }, at };
    case 'x':
      return { kind: 'literal', value: binaryValue(text, at), type: BINARY, at };
    case 'time':
      return unsupported('The TIME type', { at });
    default:
      return fail('UNSUPPORTED_TYPED_LITERAL', `There is no literal of the type ${type.toUpperCase()}.`, {
        at,
        hint: 'DATE, TIMESTAMP, TIMESTAMP_NTZ, TIMESTAMP_LTZ, INTERVAL and X take a string. Is a comma or an operator missing?',
      });
  }
}

export const literal: Rule<Expression> = rule('literal', () =>
  oneOf(
    number,
    string.map(stringLiteral),
    lookup({ null: null, true: true, false: false }).map((value, at): Expression => ({
      kind: 'literal',
      value,
      type: value === null ? VOID : BOOLEAN,
      at,
    })),
    interval,
    seq(token(Word, 'a type'), string)
      .when((parser) => isString(parser.peek(1)) && parser.key() !== 'case')
      .map(([{ key }, text], at) => typedLiteral(key, text, at)),
  ),
);

export const parameter: Rule<ExpressionOf<'parameter'>> = rule('parameter', () =>
  oneOf(
    pick(':', identifier),
    words('?').map((_, _at, parser) => parser.positionalParameters++),
  ).map((key, at) => ({ kind: 'parameter', key, at })),
);
