/** Java's named character classes: `\d`, `\h`, `\p{Alpha}`, `\p{IsGreek}` and the like. */
import { complement, pairs, union, unicodeSet, type CharSet } from './char-set.js';

export const LINE_ENDS = '\n\n\r\r\x85\x85\u2028\u2029';
const CASED = '\\p{Lowercase}\\p{Uppercase}\\p{Lt}';
export const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const GRAPHIC = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}';

/** Each POSIX class: its ASCII pairs, and its members under the flag `U`. */
const POSIX: Readonly<Record<string, readonly [string, string]>> = {
  lower: ['az', '\\p{Lowercase}'],
  upper: ['AZ', '\\p{Uppercase}'],
  ascii: ['\0\x7f', '\\p{ASCII}'],
  alpha: ['azAZ', '\\p{Alphabetic}'],
  digit: ['09', '\\p{Nd}'],
  alnum: ['azAZ09', '\\p{Alphabetic}\\p{Nd}'],
  punct: ['!/:@[`{~', '\\p{P}'],
  graph: ['!~', GRAPHIC],
  print: [' ~', `${GRAPHIC}\\p{Zs}`],
  blank: ['  \t\t', '\\p{Zs}\\t'],
  cntrl: ['\0\x1f\x7f\x7f', '\\p{Cc}'],
  xdigit: ['09afAF', '\\p{Nd}\\p{Hex_Digit}'],
  space: ['  \t\r', '\\p{White_Space}'],
};

/** What may follow `Is`, in lower case and without underscores. */
const PROPERTIES: Readonly<Record<string, string>> = {
  alphabetic: '\\p{Alphabetic}',
  assigned: '\\p{Assigned}',
  control: '\\p{Cc}',
  emoji: '\\p{Emoji}',
  hexdigit: POSIX.xdigit[1],
  ideographic: '\\p{Ideographic}',
  joincontrol: '\\p{Join_Control}',
  letter: '\\p{L}',
  lowercase: '\\p{Lowercase}',
  noncharactercodepoint: '\\p{Noncharacter_Code_Point}',
  punctuation: '\\p{P}',
  titlecase: '\\p{Lt}',
  uppercase: '\\p{Uppercase}',
  whitespace: '\\p{White_Space}',
  word: WORD,
};

const JAVA_CLASSES: Readonly<Record<string, string>> = {
  all: '\\p{Any}',
  L1: '\\0-\\xff',
  LD: '\\p{L}\\p{Nd}',
  javaAlphabetic: '\\p{Alphabetic}',
  javaDefined: '\\p{Assigned}',
  javaDigit: '\\p{Nd}',
  javaISOControl: '\\p{Cc}',
  javaIdeographic: '\\p{Ideographic}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaLowerCase: '\\p{Lowercase}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  javaSpaceChar: '\\p{Z}',
  javaTitleCase: '\\p{Lt}',
  javaUpperCase: '\\p{Uppercase}',
  javaWhitespace: '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
};

/** The Unicode blocks that patterns commonly name. JavaScript has no table of them. */
const BLOCKS: Readonly<Record<string, string>> = {
  arabic: '\u0600\u06ff',
  basiclatin: '\0\x7f',
  cjksymbolsandpunctuation: '\u3000\u303f',
  cjkunifiedideographs: '\u4e00\u9fff',
  combiningdiacriticalmarks: '\u0300\u036f',
  currencysymbols: '\u20a0\u20cf',
  cyrillic: '\u0400\u04ff',
  devanagari: '\u0900\u097f',
  generalpunctuation: '\u2000\u206f',
  greek: '\u0370\u03ff',
  hangulsyllables: '\uac00\ud7af',
  hebrew: '\u0590\u05ff',
  hiragana: '\u3040\u309f',
  katakana: '\u30a0\u30ff',
  latin1supplement: '\x80\xff',
  latinextendeda: '\u0100\u017f',
  latinextendedb: '\u0180\u024f',
  thai: '\u0e00\u0e7f',
};

/** The class of `\d`, `\D` and their kind; `undefined` for any other letter. */
export function shorthandClass(letter: string, unicode: boolean): CharSet | undefined {
  if (/[DHSVW]/.test(letter)) return complement(shorthandClass(letter.toLowerCase(), unicode)!);
  if (letter === 'h')
    return pairs('  \t\t\xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000');
  if (letter === 'v') return union([pairs(LINE_ENDS), pairs('\n\r')]);
  const forms = letter === 'd' ? POSIX.digit : letter === 's' ? POSIX.space : letter === 'w' && ['azAZ09__', WORD];
  if (!forms) return undefined;
  return unicode ? unicodeSet(forms[1]) : pairs(forms[0]);
}

function entry<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

function loosely(name: string): string {
  return name.toLowerCase().replace(/[ _-]/g, '');
}

/** `\p{key=value}`, if the runtime knows it. */
function known(key: string, value: string): string | undefined {
  if (!/^\w+$/.test(value)) return undefined;
  try {
    return new RegExp(`\\p{${key}=${value}}`, 'u').source;
  } catch {
    return undefined;
  }
}

function category(name: string): string | undefined {
  return entry(JAVA_CLASSES, name) ?? (name.length <= 2 ? known('gc', name) : undefined);
}

function script(name: string): string | undefined {
  const capitalised = name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  return known('sc', capitalised);
}

/** The block that a name such as `InGreek` or `blk=Greek` asks for. */
export function blockName(name: string): string | undefined {
  return /^(?:In|(?:blk|block)=)(.+)/.exec(name)?.[1];
}

function unicodeMembers(name: string): string | undefined {
  const [key, value] = name.split('=');
  if (value !== undefined) {
    if (/^(sc|script)$/i.test(key)) return script(value);
    return /^(gc|general_category)$/i.test(key) ? category(value) : undefined;
  }
  if (!name.startsWith('Is')) return category(name);
  const rest = name.slice(2);
  return entry(PROPERTIES, loosely(rest)) ?? entry(POSIX, rest.toLowerCase())?.[1] ?? category(rest) ?? script(rest);
}

/** The class of `\p{name}`; `undefined` if the name is unknown. */
export function propertyClass(name: string, unicode: boolean, ignoreCase: boolean): CharSet | undefined {
  const block = blockName(name);
  if (block !== undefined) {
    const ends = entry(BLOCKS, loosely(block));
    return ends === undefined ? undefined : pairs(ends);
  }
  const posix = unicode || /^([A-Z][a-z]+|ASCII|XDigit)$/.test(name) ? entry(POSIX, name.toLowerCase()) : undefined;
  if (posix && !unicode) return pairs(ignoreCase && /Lower|Upper/.test(name) ? POSIX.alpha[0] : posix[0]);
  const members = posix?.[1] ?? unicodeMembers(name);
  if (members === undefined) return undefined;
  if (ignoreCase && /gc=L[ult]}/.test(members)) return unicodeSet('\\p{LC}');
  return unicodeSet(ignoreCase && CASED.includes(members) ? CASED : members);
}
