/** The values of `--param`. */
import type { Parameters } from '../session/names.js';
import { literal, type Expr } from '../functions/expr.js';
import { BOOLEAN, decimalType, INT, LONG, MAX_PRECISION, STRING } from '../types/data-type.js';
import { fitsLong, toLong } from '../types/value.js';

/** Only a number that reads back as it was written, so `007`, `+1` and `1e5` stay text. */
const NUMBER = /^(?!-0(?:\.0+)?$)-?(0|[1-9]\d*)(?:\.(\d+))?$/;

function parameterValue(text: string): Expr {
  if (text === 'true' || text === 'false') return literal(text === 'true', BOOLEAN);
  if (/^'[^]*'$/.test(text)) return literal(text.slice(1, -1), STRING);
  const [, whole, fraction = ''] = NUMBER.exec(text) ?? [];
  if (whole === undefined || whole.length + fraction.length > MAX_PRECISION) return literal(text, STRING);
  const digits = BigInt(text.replace('.', ''));
  if (fraction === '' && fitsLong(digits))
    return literal(toLong(digits), BigInt.asIntN(32, digits) === digits ? INT : LONG);
  return literal(digits, decimalType(whole.length + fraction.length, fraction.length));
}

export interface BoundParameters {
  readonly values: Parameters;
  /** For `IDENTIFIER(:name)`. */
  readonly texts: Readonly<Record<string, string>>;
}

export function bindParameters(pairs: readonly (readonly [string, string])[]): BoundParameters {
  return {
    values: new Map(pairs.map(([name, text]) => [name, parameterValue(text)])),
    texts: Object.fromEntries(pairs),
  };
}
