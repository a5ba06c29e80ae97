// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The string in upper case. */
export const upper: (str: Operand) => Column = wrapper('upper');
/** The string in upper case. */
export const ucase: (str: Operand) => Column = wrapper('ucase');
/** The string in lower case. */
export const lower: (str: Operand) => Column = wrapper('lower');
/** The string in lower case. */
export const lcase: (str: Operand) => Column = wrapper('lcase');
/** The string with a capital at its start and after each space, and the rest in lower case. */
export const initcap: (str: Operand) => Column = wrapper('initcap');
/** The number of characters in a string, or of bytes in a binary value. */
export const length: (value: Operand) => Column = wrapper('length');
/** The number of characters in a string, or of bytes in a binary value. */
export const len: (value: Operand) => Column = wrapper('len');
/** The number of characters in a string, or of bytes in a binary value. */
export const char_length: (value: Operand) => Column = wrapper('char_length');
/** The number of characters in a string, or of bytes in a binary value. */
export const character_length: (value: Operand) => Column = wrapper('character_length');
/** The number of bytes in a binary value, or in a string as UTF-8. */
export const octet_length: (value: Operand) => Column = wrapper('octet_length');
/** The number of bits in a binary value, or in a string as UTF-8. */
export const bit_length: (value: Operand) => Column = wrapper('bit_length');
/** The code point of the first character; 0 for an empty string. */
export const ascii: (str: Operand) => Column = wrapper('ascii');
/** The character with the code n modulo 256; empty if n is negative. */
export const chr: (n: Operand) => Column = wrapper('chr');
/** The character with the code n modulo 256; empty if n is negative. */
export const char: (n: Operand) => Column = wrapper('char');
/** The string, n times over. */
export const repeat: (str: Operand, n: Operand) => Column = wrapper('repeat');
/** A string of n spaces. */
export const space: (n: Operand) => Column = wrapper('space');
/** A random string of digits and ASCII letters. A seed gives the strings that Spark gives on one partition. */
export const randstr: (length: Operand, seed?: Operand) => Column = wrapper('randstr');
/** Replaces each character of `from` by the one at its place in `to`, or drops it if `to` is shorter. */
export const translate: (str: Operand, from: ColumnOrLiteral, to: ColumnOrLiteral) => Column = wrapper('translate', {
  roles: { '1': 'literal', '2': 'literal' },
});
/** The string in single quotes, with a backslash before each single quote inside it. */
export const quote: (str: Operand) => Column = wrapper('quote');
/** The part of a string or binary value that starts at pos, counted from 1 or, if negative, from the end. Also written `substring(value FROM pos FOR len)`. */
export const substring: (value: Operand, pos: Operand, len?: Operand) => Column = wrapper('substring');
/** The part of a string or binary value that starts at pos, counted from 1 or, if negative, from the end. Also written `substring(value FROM pos FOR len)`. */
export const substr: (value: Operand, pos: Operand, len?: Operand) => Column = wrapper('substr');
/** The first len characters of a string, or bytes of a binary value. */
export const left: (value: Operand, len: Operand) => Column = wrapper('left');
/** The last len characters of the string. */
export const right: (str: Operand, len: Operand) => Column = wrapper('right');
/** What comes before the nth delimiter or, if n is negative, after the nth from the end. */
export const substring_index: (str: Operand, delimiter: ColumnOrLiteral, n: Operand) => Column = wrapper(
  'substring_index',
  { roles: { '1': 'literal' } },
);
/** The nth part between delimiters, counted from 1 or, if negative, from the end; empty if there is none. */
export const split_part: (str: Operand, delimiter: Operand, n: Operand) => Column = wrapper('split_part');
/** Puts part in the place of len characters or bytes from pos on; by default as many as part has. Also written `overlay(value PLACING part FROM pos FOR len)`. */
export const overlay: (value: Operand, part: Operand, pos: Operand, len?: Operand) => Column = wrapper('overlay');
/** A string or binary value, padded on the left or cut to the length len. The default pad is a space, or a zero byte. */
export const lpad: (value: Operand, len: Operand, pad?: ColumnOrLiteral) => Column = wrapper('lpad', {
  roles: { '2': 'literal' },
});
/** A string or binary value, padded on the right or cut to the length len. The default pad is a space, or a zero byte. */
export const rpad: (value: Operand, len: Operand, pad?: ColumnOrLiteral) => Column = wrapper('rpad', {
  roles: { '2': 'literal' },
});
/** The string without spaces, or without any of chars, at either end. Also written `trim(BOTH chars FROM str)`. */
export const trim: (str: Operand, characters?: Operand) => Column = wrapper('trim', { isReversed: true });
/** The string without spaces, or without any of chars, at its start. Also written `trim(LEADING chars FROM str)`. */
export const ltrim: (str: Operand, characters?: Operand) => Column = wrapper('ltrim', { isReversed: true });
/** The string without spaces, or without any of chars, at its end. Also written `trim(TRAILING chars FROM str)`. */
export const rtrim: (str: Operand, characters?: Operand) => Column = wrapper('rtrim', { isReversed: true });
/** The string without spaces, or without any of chars, at either end. */
export const btrim: (str: Operand, chars?: Operand) => Column = wrapper('btrim');
/** Whether a string or binary value has the part anywhere. */
export const contains: (value: Operand, part: Operand) => Column = wrapper('contains');
/** Whether a string or binary value starts with the part. */
export const startswith: (value: Operand, part: Operand) => Column = wrapper('startswith');
/** Whether a string or binary value ends with the part. */
export const endswith: (value: Operand, part: Operand) => Column = wrapper('endswith');
/** Where the part first occurs, counted from 1; 0 if it does not. */
export const instr: (str: Operand, part: ColumnOrLiteral) => Column = wrapper('instr', { roles: { '1': 'literal' } });
/** Where the part first occurs from pos on, counted from 1; 0 if it does not. Also written `position(part IN str)`. */
export const locate: (part: ColumnOrLiteral, str: Operand, pos?: Operand) => Column = wrapper('locate', {
  roles: { '0': 'literal' },
});
/** Where the part first occurs from pos on, counted from 1; 0 if it does not. Also written `position(part IN str)`. */
export const position: (part: Operand, str: Operand, pos?: Operand) => Column = wrapper('position');
/** The place of the string in a comma-separated list, counted from 1; 0 if it is not there. */
export const find_in_set: (str: Operand, list: Operand) => Column = wrapper('find_in_set');
/** Replaces every occurrence of search; by default with nothing. */
export const replace: (str: Operand, search: Operand, replacement?: Operand) => Column = wrapper('replace');
/** Joins strings, binary values or arrays; NULL if any is NULL. Also written `a || b`. */
export const concat: (...more: (Operand | readonly Column[])[]) => Column = wrapper('concat', { rest: 0 });
/** Joins strings and the elements of arrays with a separator, and skips NULLs. */
export const concat_ws: (separator: ColumnOrLiteral, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'concat_ws',
  { roles: { '0': 'literal' }, rest: 1 },
);
/** The nth of the values, counted from 1. If there is none: an error in ANSI mode, else NULL. */
export const elt: (n: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper('elt', { rest: 1 });
/** A binary value or string in Base64, in lines of 76 characters. */
export const base64: (value: Operand) => Column = wrapper('base64');
/** The bytes that a Base64 string stands for. Characters outside its alphabet are skipped. */
export const unbase64: (str: Operand) => Column = wrapper('unbase64');
/** The bytes that a string stands for in the format 'hex' (the default), 'base64' or 'utf-8'. */
export const to_binary: (str: Operand, format?: Operand) => Column = wrapper('to_binary');
/** `to_binary`, with NULL in place of an error. */
export const try_to_binary: (str: Operand, format?: Operand) => Column = wrapper('try_to_binary');
/** The bytes of a string in US-ASCII, ISO-8859-1, UTF-8, UTF-16BE, UTF-16LE, UTF-16 or UTF-32. */
export const encode: (str: Operand, charset: ColumnOrLiteral) => Column = wrapper('encode', {
  roles: { '1': 'literal' },
});
/** With two arguments, the string that bytes stand for in a character set. With more, the result after the first search that equals the value, where NULL equals NULL. */
export const decode: (value: Operand, ...more: (ColumnOrLiteral | readonly Column[])[]) => Column = wrapper('decode', {
  roles: { '1': 'literal' },
  rest: 1,
});
/** Whether the bytes are valid UTF-8. */
export const is_valid_utf8: (value: Operand) => Column = wrapper('is_valid_utf8');
/** The bytes as a string, with U+FFFD for whatever is not valid UTF-8. */
export const make_valid_utf8: (value: Operand) => Column = wrapper('make_valid_utf8');
/** The bytes as a string; an error if they are not valid UTF-8. */
export const validate_utf8: (value: Operand) => Column = wrapper('validate_utf8');
/** `validate_utf8`, with NULL in place of an error. */
export const try_validate_utf8: (value: Operand) => Column = wrapper('try_validate_utf8');
/** The bytes as text in base 32, with padding. */
export const to_base32: (binary: Operand) => Column = wrapper('to_base32');
/** The bytes that text in base 32 spells. Characters outside its alphabet are skipped. */
export const from_base32: (str: Operand) => Column = wrapper('from_base32');
/** The bytes that gzip data holds. Damaged data is an error. */
export const gunzip: (binary: Operand) => Column = wrapper('gunzip');
/** How alike two strings are, from 0 to 1. A common start counts extra. */
export const jaro_winkler_similarity: (str1: Operand, str2: Operand) => Column = wrapper('jaro_winkler_similarity');
/** Fills in a format of Java's `Formatter`, such as `%s`, `%05d` or `%,.2f`. */
export const format_string: (format: ColumnOrLiteral, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'format_string',
  { roles: { '0': 'literal' }, rest: 1 },
);
/** Fills in a format of Java's `Formatter`, such as `%s`, `%05d` or `%,.2f`. */
export const printf: (format: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper('printf', {
  rest: 1,
});
/** The number with grouping commas and this many decimal places, or in a pattern of Java's `DecimalFormat`. A tie rounds to even. */
export const format_number: (number: Operand, places: Operand) => Column = wrapper('format_number');
/** Reads a DECIMAL in a format made of `0`, `9`, `,` or `G`, `.` or `D`, `$`, and the signs `S`, `MI` and `PR`. */
export const to_number: (str: Operand, format: Operand) => Column = wrapper('to_number');
/** `to_number`, with NULL for a string that does not fit. */
export const try_to_number: (str: Operand, format: Operand) => Column = wrapper('try_to_number');
/** Writes a number in a format of `to_number`, a date or timestamp in a date pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
export const to_char: (value: Operand, format: Operand) => Column = wrapper('to_char');
/** Writes a number in a format of `to_number`, a date or timestamp in a date pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
export const to_varchar: (value: Operand, format: Operand) => Column = wrapper('to_varchar');
/** The Soundex code, which names that sound alike in English share. */
export const soundex: (str: Operand) => Column = wrapper('soundex');
/** How many characters must be added, dropped or changed to turn one string into the other; -1 if more than the threshold. */
export const levenshtein: (str1: Operand, str2: Operand, threshold?: Operand) => Column = wrapper('levenshtein');
/** Whether the string is digits that pass the Luhn check, as card numbers do. */
export const luhn_check: (str: Operand) => Column = wrapper('luhn_check');
/** Hides capitals, small letters, digits and other characters, by default with `X`, `x` and `n`. NULL leaves a kind as it is. */
export const mask: (
  str: Operand,
  upperChar?: Operand,
  lowerChar?: Operand,
  digitChar?: Operand,
  otherChar?: Operand,
) => Column = wrapper('mask');
/** The words of each sentence. The same rules serve every language. */
export const sentences: (str: Operand, language?: Operand, country?: Operand) => Column = wrapper('sentences');
