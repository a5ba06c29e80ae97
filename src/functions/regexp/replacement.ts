/** Java's replacement strings: `$1` and `${name}` are groups, and a backslash takes the next character as it is. */
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import type { Pattern } from './compile.js';

/** Texts, and the numbers of groups. */
export type Replacement = readonly (string | number)[];

export function readReplacement(text: string, { groupCount, names }: Pattern): Replacement {
  const invalid = (cause: string): never =>
    fail('INVALID_REGEXP_REPLACE', `The replacement ${quoteValue(text)} ${cause}.`, {
      hint: 'For a plain `$` or backslash, put a backslash before it.',
    });
  const parts: (string | number)[] = [];
  for (const [token, plain, name, digits] of text.matchAll(/\\(.)|\$\{([a-z\d]+)\}|\$(\d+)|[^\\$]+|./gis)) {
    if (name !== undefined)
      parts.push(names.get(name) ?? invalid(`names the group \`${name}\`, which the pattern lacks`));
    else if (digits !== undefined) {
      // Further digits belong to the number only while it is that of a group.
      let length = 1;
      while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
      const group = Number(digits.slice(0, length));
      if (group > groupCount) invalid(`names group ${group}, but the pattern has ${groupCount}`);
      parts.push(group, digits.slice(length));
    } else if (token === '$' || token === '\\') invalid(`has a lone \`${token}\``);
    else parts.push(plain ?? token);
  }
  return parts;
}
