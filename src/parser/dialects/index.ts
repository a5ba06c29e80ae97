/** Hints for SQL that was written for another engine. Each gives `undefined` where it knows nothing. */
import { NumberLiteral, QuotedName, StringLiteral, Word, type Token } from '../lexer.js';
import { syntaxWays, type SyntaxWay } from './syntax-ways.js';
import { arrayWays, dateWays, jsonWays, otherWays, tableWays, typeWays, type Way } from './ways.js';

/** How many tokens before and after the fault a pattern sees. */
const [TOKENS_BEFORE, TOKENS_AFTER] = [24, 4];

function hintOf(way: Way | SyntaxWay | undefined): string | undefined {
  return way && [`That is another dialect of SQL. Write it like this:\n  ${way[1]}`, way[2]].filter(Boolean).join('\n');
}

function wordHint(ways: readonly Way[], word: string): string | undefined {
  return hintOf(ways.find(([words]) => words.split(' ').includes(word)));
}

export function functionWays(): Way[] {
  return [...jsonWays(), ...arrayWays(), ...dateWays(), ...otherWays()];
}

/** Names are in lower case. */
export function functionHint(name: string): string | undefined {
  return wordHint(functionWays(), name);
}

export function tableFunctionHint(name: string): string | undefined {
  return wordHint(tableWays(), name) ?? functionHint(name);
}

/** BigQuery's `date_trunc(d, MONTH)` and Snowflake's `date_trunc(month, d)` have a bare word for the unit. */
export function bareUnitHint(word: string): string | undefined {
  const isUnit = /^(iso)?(year|quarter|month|week|day|hour|minute|(milli|micro)?second)$/i.test(word);
  return isUnit ? functionHint('timestamp_trunc') : undefined;
}

export function typeHint(name: string): string | undefined {
  return wordHint(typeWays(), name);
}

/** For the token at `index`, which the grammar has no place for. */
export function syntaxHint(tokens: readonly Token[], index: number): string | undefined {
  const before = tokensBefore(tokens, index);
  const text = [...before.map(spell), '§', ...tokens.slice(index, index + TOKENS_AFTER).map(spell)].join(' ');
  const way = syntaxWays().find(([pattern]) => pattern.test(text));
  if (way) return hintOf(way);
  // Some functions of other dialects have a syntax of their own, as in `safe_cast(x AS INT)`.
  const open = before.findLastIndex((token, i) => token.key === '(' && before[i + 1]?.key !== ')');
  return open > 0 && before[open - 1].tokenType === Word ? functionHint(before[open - 1].key) : undefined;
}

/** Without what is inside the parentheses that close before the fault. */
function tokensBefore(tokens: readonly Token[], index: number): Token[] {
  const kept: Token[] = [];
  for (let i = 0; i < index; i++) {
    const { partner } = tokens[i];
    kept.push(tokens[i]);
    if (partner !== undefined && partner > i && partner < index) i = partner - 1;
  }
  return kept.slice(-TOKENS_BEFORE);
}

function spell({ key, image, tokenType }: Token): string {
  if (tokenType === StringLiteral) return "'";
  if (tokenType === NumberLiteral) return '0';
  return tokenType === QuotedName ? 'name' : (key || image).slice(0, 32).replaceAll('§', '_');
}
