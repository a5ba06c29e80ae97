/** Runs a pattern on JavaScript's `RegExp`. */
import { fail, unsupported } from '../../types/errors.js';
import { WORD } from './classes.js';
import { writeNode, type Dialect, type Engine, type Match, type SpecialNode } from './dialect.js';
import type { Node, Syntax } from './syntax.js';

const LETTERS = '\\p{L}\\p{Nd}';
/** A mark is part of a word only on a letter or digit, and so not on an emoji. */
const MARKED = `[${LETTERS}]\\p{Mn}*`;
const BOUNDARY = `(?=[${LETTERS}_])(?<!${MARKED}|_)|(?![${LETTERS}_])(?:(?<=_)|(?!\\p{Mn})(?<=${MARKED}))`;
const UNICODE_BOUNDARY = `(?=[${WORD}])(?<![${WORD}])|(?![${WORD}])(?<=[${WORD}])`;
const LINE_END = '[\\n\\r\\x85\\u2028\\u2029]';
const OUTSIDE_CRLF = '(?!(?<=\\r)\\n)';

function writeAnchor({ anchor, unixLines, unicode }: Extract<Node, { kind: 'anchor' }>): string {
  switch (anchor) {
    case 'start':
      return '^';
    case 'end':
      return '$';
    case 'lineStart':
      return unixLines ? '(?<![^\\n])(?!$)' : `(?<=^|${LINE_END})${OUTSIDE_CRLF}(?!$)`;
    case 'lineEnd':
      return unixLines ? '(?![^\\n])' : `(?=$|${LINE_END})${OUTSIDE_CRLF}`;
    case 'lastLineEnd':
      return unixLines ? '(?=\\n?$)' : `(?=(?:\\r\\n|${LINE_END})?$)${OUTSIDE_CRLF}`;
    case 'boundary':
      return `(?:${unicode ? UNICODE_BOUNDARY : BOUNDARY})`;
    case 'noBoundary':
      return `(?!${unicode ? UNICODE_BOUNDARY : BOUNDARY})`;
  }
}

/** The groups that a match need not pass through. */
function optionalGroups(node: Node, optional = false): Extract<Node, { kind: 'capture' }>[] {
  if ('items' in node) return node.items.flatMap((item) => optionalGroups(item, optional || node.kind === 'choice'));
  if (!('body' in node)) return [];
  const inner = optionalGroups(
    node.body,
    optional || node.kind === 'look' || (node.kind === 'repeat' && node.min === 0),
  );
  return optional && node.kind === 'capture' ? [node, ...inner] : inner;
}

function mayBeEmpty(node: Node): boolean {
  if ('items' in node) return node.kind === 'choice' ? node.items.some(mayBeEmpty) : node.items.every(mayBeEmpty);
  if (node.kind === 'look' || (node.kind === 'repeat' && node.min === 0)) return true;
  return 'body' in node ? mayBeEmpty(node.body) : node.kind !== 'set';
}

class NativeDialect implements Dialect {
  readonly codeEscape = 'u';
  /** For each of the pattern's groups, its number in the `RegExp`, where atomic groups take numbers too. */
  readonly places = [0];
  opened = 0;
  ignoreCase = false;
  private behind = false;

  constructor(private readonly syntax: Syntax) {}

  capture(index: number): void {
    this.places[index] = ++this.opened;
  }

  special(node: SpecialNode): string {
    if (node.kind === 'anchor') return writeAnchor(node);
    if (node.kind === 'look') {
      const outer = this.behind;
      this.behind = node.sign.startsWith('<');
      const body = writeNode(node.body, this);
      this.behind = outer;
      return `(?${node.sign}${body})`;
    }
    if (this.behind) unsupported('A back-reference, atomic group or possessive quantifier inside a look-behind');
    if (node.kind === 'reference') return this.reference(node.index, node.ignoreCase);
    // A look-ahead never gives back what it has matched.
    const place = ++this.opened;
    return `(?:(?=(${writeNode(node.body, this)}))\\${place})`;
  }

  private reference(index: number, ignoreCase: boolean): string {
    if (index > this.syntax.groupCount) return '(?!)';
    if (this.places[index] === undefined) unsupported('A back-reference to a later group');
    if (ignoreCase && this.syntax.mindsCase) {
      unsupported('A back-reference that ignores case in a pattern that elsewhere minds it');
    }
    this.ignoreCase ||= ignoreCase;
    const reference = `\\${this.places[index]}`;
    // A reference to an unset group fails in Java, and here is empty: only then does it match at the end of the text.
    const mayBeUnset = optionalGroups(this.syntax.root).some((group) => group.index === index && !mayBeEmpty(group));
    return `(?:${reference}${mayBeUnset ? `(?![\\s\\S]*$${reference})` : ''})`;
  }
}

function tooComplex(cause: unknown): never {
  return fail('RESOURCE_LIMIT_EXCEEDED', 'A regular expression is too complex to run on this text.', { cause });
}

export function nativeEngine(syntax: Syntax): Engine {
  const dialect = new NativeDialect(syntax);
  const source = writeNode(syntax.root, dialect);
  const { places, opened, ignoreCase } = dialect;
  const compile = (): RegExp => new RegExp(source, ignoreCase ? 'giu' : 'gu');
  let regexp: RegExp | undefined;

  // The runtime compiles on first use, and may refuse then.
  function exec(text: string, from: number): Match | null {
    try {
      regexp ??= compile();
      regexp.lastIndex = from;
      let match = regexp.exec(text);
      // V8 also tries the place between the halves of a surrogate pair, where a negative look-around holds.
      while (match?.[0] === '' && (text.codePointAt(match.index - 1) ?? 0) > 0xffff) {
        regexp.lastIndex = match.index + 1;
        match = regexp.exec(text);
      }
      return match;
    } catch (cause) {
      return tooComplex(cause);
    }
  }

  function replaceAll(text: string, replacement: string): string {
    try {
      return text.replace((regexp ??= compile()), replacement);
    } catch (cause) {
      return tooComplex(cause);
    }
  }

  function findRenumbered(text: string, from: number): Match | null {
    const match = exec(text, from);
    if (!match) return null;
    const groups = places.map((place) => match[place]);
    return Object.assign(groups, { 0: match[0], index: match.index });
  }

  return {
    test: (text) => exec(text, 0) !== null,
    find: opened === syntax.groupCount ? exec : findRenumbered,
    replaceAll: mayBeEmpty(syntax.root) ? undefined : replaceAll,
  };
}
