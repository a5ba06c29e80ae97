/** Glob patterns: `*`, `?`, `[a-c]`, `[!a-c]` and `{a,b}`. Matching takes no regular expression, and never explodes. */
import { fail } from '../types/errors.js';

const MAX_ALTERNATIVES = 10_000;
const ROOT = /^(\/\/[?.]\/UNC\/[^/]+\/[^/]+\/|\/\/[^/]+\/[^/]+\/|[a-z][a-z\d+.-]+:\/\/[^/]+\/|[a-z]:\/|\/)/i;

export function isGlob(text: string): boolean {
  return /[*?[{\\]/.test(text);
}

/** What every name that matches the pattern begins with. */
export function fixedStart(pattern: string): string {
  return pattern.replace(/[*?[{\\][^]*/, '');
}

/** The patterns without braces that a pattern stands for. */
function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  const waiting = [pattern];
  for (let next; (next = waiting.pop()) !== undefined;) {
    const alternatives = firstAlternatives(next);
    if (alternatives) for (const each of alternatives.reverse()) waiting.push(each);
    else done.push(next);
    if (done.length + waiting.length > MAX_ALTERNATIVES) {
      fail('RESOURCE_LIMIT_EXCEEDED', `The braces in ${pattern} stand for more than ${MAX_ALTERNATIVES} patterns.`);
    }
  }
  return done;
}

function firstAlternatives(pattern: string): string[] | undefined {
  const cuts: number[] = [];
  for (let i = 0, depth = 0; i < pattern.length; i++) {
    const char = pattern[i];
    if (char === '\\') i++;
    else if (char === '{' ? ++depth === 1 : char === ',' && depth === 1) cuts.push(i);
    else if (char === '}' && depth > 0 && --depth === 0) {
      const [before, after] = [pattern.slice(0, cuts[0]), pattern.slice(i + 1)];
      return cuts.map((cut, n) => before + pattern.slice(cut + 1, cuts[n + 1] ?? i) + after);
    }
  }
  return undefined;
}

type Token = '*' | ((char: string) => boolean);

function tokenize(pattern: string): Token[] {
  const chars = Array.from(pattern);
  const tokens: Token[] = [];
  for (let i = 0; i < chars.length; i++) {
    const negated = chars[i + 1] === '!' || chars[i + 1] === '^';
    const first = i + (negated ? 2 : 1);
    const close = chars[i] === '[' ? chars.indexOf(']', first + 1) : -1;
    if (close >= 0) {
      const members = chars.slice(first, close);
      tokens.push((char) => inClass(members, char) !== negated);
      i = close;
    } else if (chars[i] === '*') tokens.push('*');
    else if (chars[i] === '?') tokens.push(() => true);
    else {
      const literal = chars[i] === '\\' && i + 1 < chars.length ? chars[++i] : chars[i];
      tokens.push((char) => char === literal);
    }
  }
  return tokens;
}

function inClass(members: readonly string[], char: string): boolean {
  for (let i = 0; i < members.length; i++) {
    const low = members[i];
    const high = members[i + 1] === '-' && i + 2 < members.length ? members[(i += 2)] : low;
    if (char >= low && char <= high) return true;
  }
  return false;
}

function matches(tokens: readonly Token[], chars: readonly string[]): boolean {
  // On a miss, only the last star takes one character more.
  let [at, star, resume] = [0, -1, 0];
  for (let i = 0; i < chars.length;) {
    const token: Token | undefined = tokens[at];
    if (token === '*') [star, resume] = [at++, i];
    else if (token?.(chars[i])) [at, i] = [at + 1, i + 1];
    else if (star < 0) return false;
    else [at, i] = [star + 1, ++resume];
  }
  return tokens.slice(at).every((token) => token === '*');
}

/** Tests one name, without its folder. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const alternatives = expandBraces(pattern).map(tokenize);
  return (name) => alternatives.some((tokens) => matches(tokens, Array.from(name)));
}

/** A path pattern as its root, which may be empty, and its names. The root may be a drive, a share or a URL's host. */
export function splitPattern(pattern: string): { root: string; names: string[] }[] {
  return expandBraces(pattern).map((each) => {
    const root = ROOT.exec(each)?.[0] ?? '';
    return { root, names: each.slice(root.length).split('/').filter(Boolean) };
  });
}
