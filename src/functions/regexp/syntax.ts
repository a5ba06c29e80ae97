/** Reads Java's regular-expression syntax into a tree in which every flag has been applied. */
import { fail, unsupported } from '../../types/errors.js';
import {
  complement,
  ignoringCase,
  intersection,
  MAX_CODE_POINT,
  pairs,
  single,
  union,
  type CharSet,
} from './char-set.js';
import { blockName, LINE_ENDS, propertyClass, shorthandClass } from './classes.js';

/** `lastLineEnd` is the end of the text, or the place before a line end that closes it. */
export type Anchor = 'start' | 'end' | 'lineStart' | 'lineEnd' | 'lastLineEnd' | 'boundary' | 'noBoundary';

export type Node =
  | { readonly kind: 'set'; readonly set: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'capture'; readonly index: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly sign: string; readonly body: Node }
  | { readonly kind: 'repeat'; readonly min: number; readonly max: number; readonly lazy: boolean; readonly body: Node }
  | { readonly kind: 'reference'; readonly index: number; readonly ignoreCase: boolean }
  | { readonly kind: 'anchor'; readonly anchor: Anchor; readonly unixLines: boolean; readonly unicode: boolean };

export interface Syntax {
  readonly root: Node;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
  /** Whether any character of it is matched with regard to case. */
  readonly mindsCase: boolean;
}

const MAX_DEPTH = 200;
const MAX_RANGES = 200_000;
const EMPTY: Node = { kind: 'sequence', items: [] };
const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const ANCHORS: Readonly<Record<string, Anchor>> = {
  A: 'start',
  z: 'end',
  Z: 'lastLineEnd',
  b: 'boundary',
  B: 'noBoundary',
};

/** A pattern as a message shows it. */
function showPattern(source: string): string {
  return JSON.stringify(source.length > 100 ? `${source.slice(0, 100)}…` : source).replaceAll('\\\\', '\\');
}

/** Rewrites each `\Q…\E` as escapes of its characters. */
function unquote(source: string): string {
  const escape = (char: string): string => `\\x{${char.codePointAt(0)!.toString(16)}}`;
  return source.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : Array.from(quoted, escape).join(''),
  );
}

export function parsePattern(source: string): Syntax {
  return new PatternReader(source).read();
}

class PatternReader {
  private readonly text: string;
  private readonly names = new Map<string, number>();
  private at = 0;
  private depth = 0;
  private ranges = 0;
  private groupCount = 0;
  private mindsCase = false;
  /** The letters of the flags in force. */
  private flags = '';

  constructor(private readonly source: string) {
    this.text = unquote(source);
  }

  read(): Syntax {
    const root = this.choice();
    if (this.at < this.text.length) this.invalid('a `)` closes no group');
    return { root, groupCount: this.groupCount, names: this.names, mindsCase: this.mindsCase };
  }

  private invalid(cause: string): never {
    const reason = `The regular expression ${showPattern(this.source)} is not valid: ${cause}.`;
    return fail('INVALID_PARAMETER_VALUE.PATTERN', reason);
  }

  private tooComplex(): never {
    return fail('RESOURCE_LIMIT_EXCEEDED', `The regular expression ${showPattern(this.source)} is too complex.`);
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Consumes what a sticky expression matches here. */
  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.text);
    if (match) this.at = token.lastIndex;
    return match;
  }

  /** The next unit that is not part of a comment; empty at the end. */
  private peek(): string {
    if (this.has('x')) while (this.take(/[ \t-\r]+|#.*/y));
    return this.text.charAt(this.at);
  }

  private accept(char: string): boolean {
    const found = this.peek() === char;
    if (found) this.at++;
    return found;
  }

  private codePoint(): number {
    const code = this.text.codePointAt(this.at) ?? this.invalid('it ends too early');
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.tooComplex();
    const result = read();
    this.depth--;
    return result;
  }

  private counted(set: CharSet): CharSet {
    this.ranges += set.length;
    return this.ranges > MAX_RANGES ? this.tooComplex() : set;
  }

  private choice(): Node {
    const items = [this.sequence()];
    while (this.accept('|')) items.push(this.sequence());
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  private sequence(): Node {
    const items: Node[] = [];
    while (!['', '|', ')'].includes(this.peek())) {
      const atom = this.atom();
      if (atom) items.push(this.quantified(atom));
    }
    return items.length === 1 ? items[0] : { kind: 'sequence', items };
  }

  private quantified(body: Node): Node {
    const bounds = this.bounds();
    if (!bounds) return body;
    const [min, max] = bounds;
    const lazy = this.accept('?');
    const repeat: Node = { kind: 'repeat', min, max, lazy, body };
    return !lazy && this.accept('+') ? { kind: 'atomic', body: repeat } : repeat;
  }

  private bounds(): [number, number] | undefined {
    if (this.accept('?')) return [0, 1];
    if (this.accept('*')) return [0, Infinity];
    if (this.accept('+')) return [1, Infinity];
    if (this.peek() !== '{') return undefined;
    const [, low, comma, high] = this.take(/\{(\d+)(,?)(\d*)\}/y) ?? this.invalid('a `{` starts no count; write `\\{`');
    const min = Number(low);
    const max = !comma ? min : high ? Number(high) : Infinity;
    if (min > max || Math.max(min, Number(high)) >= 2 ** 31) this.invalid('a count is out of range');
    return [min, max];
  }

  /** Gives `undefined` for a group that only sets flags. */
  private atom(): Node | undefined {
    if (this.peek() === '{') return EMPTY;
    const code = this.codePoint();
    const char = String.fromCodePoint(code);
    switch (char) {
      case '(':
        return this.nested(() => this.group());
      case '[':
        return this.setNode(this.characterClass());
      case '.':
        return this.setNode(complement(pairs(this.has('s') ? '' : this.has('d') ? '\n\n' : LINE_ENDS)));
      case '^':
        return this.anchor(this.has('m') ? 'lineStart' : 'start');
      case '$':
        return this.anchor(this.has('m') ? 'lineEnd' : 'lastLineEnd');
      case '\\':
        return this.escape();
      default:
        if ('*+?'.includes(char)) this.invalid(`a \`${char}\` has nothing to repeat; write \`\\${char}\``);
        return this.setNode(this.cased(single(code)));
    }
  }

  private setNode(set: CharSet): Node {
    this.mindsCase ||= !this.has('i');
    return { kind: 'set', set: this.counted(set) };
  }

  private cased(set: CharSet): CharSet {
    return this.has('i') ? ignoringCase(set, this.has('u')) : set;
  }

  private anchor(anchor: Anchor): Node {
    return { kind: 'anchor', anchor, unixLines: this.has('d'), unicode: this.has('U') };
  }

  private group(): Node | undefined {
    const outerFlags = this.flags;
    const body = (): Node => {
      const node = this.choice();
      if (!this.accept(')')) this.invalid('a group is not closed');
      this.flags = outerFlags;
      return node;
    };
    if (!this.accept('?')) return { kind: 'capture', index: ++this.groupCount, body: body() };
    const sign = this.take(/<?[=!]/y)?.[0];
    if (sign) return { kind: 'look', sign, body: body() };
    if (this.accept('>')) return { kind: 'atomic', body: body() };
    if (this.peek() === '<') {
      const name = this.groupName();
      if (this.names.has(name)) this.invalid(`two groups are named \`${name}\``);
      this.names.set(name, ++this.groupCount);
      return { kind: 'capture', index: this.groupCount, body: body() };
    }
    const [, on, off, close] =
      this.take(/([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y) ?? this.invalid('`(?` starts no known flag or group');
    // `U` switches `u` on and off with itself.
    const [added, removed] = [on, off ?? ''].map((letters) => letters.replace('U', 'Uu'));
    this.flags = [...new Set(this.flags + added)].filter((flag) => !removed.includes(flag)).join('');
    return close === ':' ? body() : undefined;
  }

  private groupName(): string {
    return this.take(/<([a-z][a-z\d]*)>/iy)?.[1] ?? this.invalid('a group name must be letters and digits in `<>`');
  }

  private escape(): Node {
    if (this.take(/G|X|b\{g\}/y)) unsupported('`\\G`, `\\X` or `\\b{g}` in a regular expression');
    const anchor = this.take(/[AzZbB]/y);
    if (anchor) return this.anchor(ANCHORS[anchor[0]]);
    if (this.take(/R/y)) return parsePattern('\\r\\n|\\v').root;
    if (!/[1-9k]/.test(this.text.charAt(this.at))) {
      return this.setNode(this.escapedClass() ?? this.cased(single(this.escapedChar())));
    }
    return { kind: 'reference', index: this.referredGroup(), ignoreCase: this.has('i') };
  }

  private referredGroup(): number {
    if (this.take(/k/y)) return this.names.get(this.groupName()) ?? this.invalid('`\\k` names no earlier group');
    let index = Number(this.text[this.at++]);
    while (/\d/.test(this.peek()) && index * 10 + Number(this.peek()) <= this.groupCount) {
      index = index * 10 + Number(this.text[this.at++]);
    }
    return index;
  }

  /** After a backslash: the class that follows, if one does. */
  private escapedClass(): CharSet | undefined {
    const shorthand = this.take(/[dhsvw]/iy);
    if (shorthand) return shorthandClass(shorthand[0], this.has('U'));
    const property = this.take(/(p)(?:\{([^}]*)\}|(.))/iy);
    if (!property) return undefined;
    const name = property[2] ?? property[3];
    const set = propertyClass(name, this.has('U'), this.has('i'));
    if (set) return property[1] === 'P' ? complement(set) : set;
    if (blockName(name)) unsupported(`The Unicode block ${showPattern(name)}`, { hint: 'Write its range in a class.' });
    return this.invalid(`no character class is named ${showPattern(name)}`);
  }

  /** After a backslash: the character that follows. */
  private escapedChar(): number {
    const pair = this.take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0)!;
    const hex = this.take(/u([\da-fA-F]{4})|x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}/y);
    if (hex) {
      const code = parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
      return code <= MAX_CODE_POINT ? code : this.invalid('a code point is too large');
    }
    const octal = this.take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return parseInt(octal[1], 8);
    if (this.take(/c/y)) return this.codePoint() ^ 64;
    if (this.take(/N\{/y)) unsupported('`\\N{name}` in a regular expression', { hint: 'Write `\\x{code}`.' });
    const letter = this.take(/[a-z\d]/iy)?.[0];
    if (letter === undefined) return this.codePoint();
    return CONTROLS[letter] ?? this.invalid(`\`\\${letter}\` is not a complete escape`);
  }

  /** After `[`. A `^` negates the whole class, intersections included. */
  private characterClass(): CharSet {
    const negated = this.take(/\^/y);
    const operands: CharSet[][] = [[]];
    for (let first = true; first || !this.accept(']'); first = false) {
      if (this.peek() === '') this.invalid('a character class is not closed');
      if (this.take(/&&/y)) operands.push([]);
      else operands.at(-1)!.push(this.counted(this.classMember()));
    }
    const sets = operands.filter((members) => members.length > 0).map(union);
    if (sets.length === 0) this.invalid('a character class is empty');
    const set = sets.reduce(intersection);
    return negated ? complement(set) : set;
  }

  private classMember(): CharSet {
    if (this.accept('[')) return this.nested(() => this.characterClass());
    const escaped = this.accept('\\');
    const named = escaped && this.escapedClass();
    if (named) return named;
    const first = escaped ? this.escapedChar() : this.codePoint();
    if (this.peek() !== '-' || !this.take(/-(?![[\]])/y)) return this.cased(single(first));
    const last = this.accept('\\') ? this.escapedChar() : this.codePoint();
    return last < first ? this.invalid('a range runs backwards') : this.cased([[first, last]]);
  }
}
