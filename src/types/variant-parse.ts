/** Builds the variant of JSON text that was validated before, when a row of a variant vector is wanted as a value. */
import { BOOLEAN, DOUBLE, LONG, MAX_PRECISION, STRING } from './data-type.js';
import { parseDecimal } from './decimal.js';
import { fitsLong, toLong, type Variant } from './value.js';
import { decimalVariant, objectVariant, scalarVariant, VARIANT_NULL } from './variant.js';

const WORDS = new Map<string, Variant>([
  ['null', VARIANT_NULL],
  ['true', scalarVariant(BOOLEAN, true)],
  ['false', scalarVariant(BOOLEAN, false)],
]);

/** Valid text needs no look at its commas and colons. A string is matched by its opening quote alone. */
const TOKEN = /[[\]{}"]|[^[\]{}",:\s]+/g;

export function variantOfValidJson(json: string): Variant {
  let at = 0;
  function nextToken(): string {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(json) as RegExpExecArray;
    at = TOKEN.lastIndex;
    return token;
  }
  function restOfString(): string {
    const start = at;
    let isEscaped = false;
    for (; json[at] !== '"'; at++) if (json[at] === '\\') [isEscaped, at] = [true, at + 1];
    at++;
    return isEscaped ? unescaped(json.slice(start - 1, at)) : json.slice(start, at - 1);
  }
  function read(token: string): Variant {
    if (token === '"') return scalarVariant(STRING, restOfString());
    if (token !== '[' && token !== '{') return WORDS.get(token) ?? numberVariant(token);
    const keys: string[] = [];
    const items: Variant[] = [];
    for (let next = nextToken(); next !== ']' && next !== '}'; next = nextToken()) {
      if (token === '{') keys.push(restOfString());
      items.push(read(token === '{' ? nextToken() : next));
    }
    return token === '[' ? { variant: 'array', items } : objectVariant(keys, items, () => {});
  }
  return read(nextToken());
}

/** Half a surrogate pair has no UTF-8 form, and becomes `?` as in Spark. */
function unescaped(quoted: string): string {
  return (JSON.parse(quoted) as string).replace(/\p{Surrogate}/gu, '?');
}

const SHORT_INTEGER = /^-?\d{1,15}$/;

/** An integer if it can be, else an exact decimal if it is written without an exponent, else a double. */
function numberVariant(text: string): Variant {
  if (SHORT_INTEGER.test(text)) return scalarVariant(LONG, Number(text) + 0);
  const decimal = /e/i.test(text) ? undefined : parseDecimal(text);
  if (!decimal || decimal.precision > MAX_PRECISION) return scalarVariant(DOUBLE, Number(text));
  const isLong = decimal.scale === 0 && fitsLong(decimal.unscaled);
  return isLong ? scalarVariant(LONG, toLong(decimal.unscaled)) : decimalVariant(decimal.unscaled, decimal.scale);
}
