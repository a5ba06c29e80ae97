/** The number formats of `to_number` and `to_char`, such as `S$9,999.00`. */
import { magnitude } from '../../types/decimal.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';

export interface Template {
  /** `S`, `MI`, `PR` or nothing, on each side. */
  readonly leadingSign: string;
  readonly trailingSign: string;
  readonly currency: boolean;
  /** The runs of `0` and `9` between the grouping separators. A run that starts with `0` must be full. */
  readonly groups: readonly string[];
  readonly point: boolean;
  readonly precision: number;
  readonly scale: number;
}

/** Spark's name for each fault, how to see it, and its cause; in the order in which they are checked. */
const FAULTS: readonly (readonly [string, RegExp, string])[] = [
  ['EMPTY', /^$/, 'is empty'],
  ['WRONG_NUM_DIGIT', /^[^09,]*$/, 'has no `0` or `9`'],
  ['CUR_MUST_BEFORE_DIGIT', /^[^$09]*[09].*\$/s, 'has a `$` after digits'],
  ['CUR_MUST_BEFORE_DEC', /^[^$.]*\..*\$/s, 'has a `$` after the decimal point'],
  ['CONT_THOUSANDS_SEPS', /(?<![09]),|,(?![09])/, 'has a grouping separator that is not between digits'],
  ['THOUSANDS_SEPS_MUST_BEFORE_DEC', /^[^.]*\..*,/s, 'has a grouping separator after the decimal point'],
  ['WRONG_NUM_TOKEN', /(\.|S|MI|PR|\$).*\1/s, 'repeats a sign, a `$` or the decimal point'],
];

export function readTemplate(source: string): Template {
  const text = source.toUpperCase().replaceAll('D', '.').replaceAll('G', ',');
  const invalid = (sub: string, cause: string): never =>
    fail(`INVALID_FORMAT.${sub}`, `The number format ${quoteValue(source)} ${cause}.`);
  for (const [sub, fault, cause] of FAULTS) if (fault.test(text)) invalid(sub, cause);
  const [, leadingSign = '', currency, whole, fraction, trailingSign = ''] =
    /^(S|MI)?(\$)?([09,]*)(?:\.([09]*))?(S|MI|PR)?$/.exec(text) ??
    invalid('UNEXPECTED_TOKEN', 'must be a sign, `$`, digits, a decimal point, digits and a sign, in that order');
  const groups = whole === '' ? [] : whole.split(',');
  const scale = fraction?.length ?? 0;
  const precision = groups.join('').length + scale;
  return {
    leadingSign,
    trailingSign,
    currency: currency !== undefined,
    groups,
    point: fraction !== undefined,
    precision,
    scale,
  };
}

const SIGNS: Readonly<Record<string, string>> = { S: '([+-]?)', MI: '(-?)', PR: '(>?)', '': '()' };

/** Gives the unscaled value of a text, or `undefined` if the text does not fit. */
export function templateParser(template: Template): (text: string) => bigint | undefined {
  const { leadingSign, trailingSign, currency, groups, point, scale } = template;
  const shape = new RegExp(
    `^(${trailingSign === 'PR' ? '<?' : ''})${SIGNS[leadingSign]}${currency ? '\\$' : ''}` +
      `(${groups.length > 0 ? '[\\d,\\s]*' : ''})${point ? `(?:\\.(${scale > 0 ? '[\\d\\s]*' : ''}))?` : '()'}${SIGNS[trailingSign]}$`,
  );
  return (text) => {
    const match = shape.exec(text);
    if (!match) return undefined;
    const [, opening, before, whole, fraction, after] = match.map((part = '') => part.replace(/\s/g, ''));
    const found = whole.split(',');
    const fits = groups.every((group, i) => {
      const length = found[found.length - groups.length + i]?.length ?? 0;
      return group[0] === '0' ? length === group.length : length <= group.length;
    });
    const digits = found.join('');
    if (!fits || found.length > Math.max(groups.length, 1) || fraction.length > scale) return undefined;
    if (digits + fraction === '' || (opening === '<') !== (after === '>')) return undefined;
    const unscaled = BigInt(digits + fraction.padEnd(scale, '0'));
    return (before === '-') !== (after === '-' || after === '>') ? -unscaled : unscaled;
  };
}

function writeGroups(groups: readonly string[], digits: string): string {
  let at = 0;
  const texts = groups.map((group) => {
    const text = digits.slice(at, (at += group.length));
    return group[0] === '0' ? text.replaceAll(' ', '0') : text;
  });
  return texts.map((text, i) => (i === 0 ? '' : /\d/.test(texts[i - 1]) ? ',' : ' ') + text).join('');
}

function signText(sign: string, negative: boolean): string {
  if (sign === 'PR') return negative ? '>' : '  ';
  return sign === '' ? '' : negative ? '-' : sign === 'S' ? '+' : ' ';
}

/** Digits that do not fit, on either side of the point, turn every digit into `#`. */
export function formatByTemplate(template: Template, unscaled: bigint, valueScale: number): string {
  const { leadingSign, trailingSign, currency, groups, point, precision, scale } = template;
  const negative = unscaled < 0n;
  const width = precision - scale;
  const digits = String(magnitude(unscaled)).padStart(valueScale, '0');
  const whole = digits.slice(0, digits.length - valueScale).replace(/^0+/, '');
  const fraction = digits.slice(digits.length - valueScale).replace(/0+$/, '');
  const overflows = whole.length > width || fraction.length > scale;

  const lead = (negative && trailingSign === 'PR' ? '<' : '') + signText(leadingSign, negative);
  const body = writeGroups(groups, overflows ? '#'.repeat(width) : whole.padStart(width));
  // A sign stands next to the first digit, unless a `$` comes between.
  let text = currency ? `${lead}$${body}` : (lead + body.trimStart()).padStart(lead.length + body.length);
  if (point) {
    text = text.replace(/ $/, '0');
    text += scale === 0 ? ' ' : `.${overflows ? '#'.repeat(scale) : fraction.padEnd(scale, '0')}`;
  }
  const trail = signText(trailingSign, negative);
  return (text.trimEnd() + trail).padEnd(text.length + trail.length);
}
