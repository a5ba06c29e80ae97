/** Writes a pattern's tree in the syntax of an engine. */
import type { CharSet } from './char-set.js';
import type { Node } from './syntax.js';

/** The nodes that engines spell in different ways, or lack. */
export type SpecialNode = Extract<Node, { kind: 'atomic' | 'look' | 'reference' | 'anchor' }>;

export interface Dialect {
  /** The letter of the escape `\u{…}`. */
  readonly codeEscape: 'u' | 'x';
  /** Called as each group opens, in order. */
  capture(index: number): void;
  special(node: SpecialNode): string;
}

/** A match: its text, then that of each group. */
export interface Match extends ArrayLike<string | undefined> {
  readonly 0: string;
  readonly index: number;
}

export interface Engine {
  test(text: string): boolean;
  /** The first match that starts at `from` or later. */
  find(text: string, from: number): Match | null;
  /** Replaces every match with a text that has no `$`. Absent where only `find` steps from match to match as Java does. */
  replaceAll?(text: string, replacement: string): string;
}

function writeSet(set: CharSet, { codeEscape }: Dialect): string {
  const write = (code: number): string => `\\${codeEscape}{${code.toString(16)}}`;
  if (set.length === 0) return '[^\\s\\S]';
  if (set.length === 1 && set[0][0] === set[0][1]) return write(set[0][0]);
  return `[${set.map(([first, last]) => (first === last ? write(first) : `${write(first)}-${write(last)}`)).join('')}]`;
}

export function writeNode(node: Node, dialect: Dialect): string {
  switch (node.kind) {
    case 'set':
      return writeSet(node.set, dialect);
    case 'sequence':
      return node.items.map((item) => writeNode(item, dialect)).join('');
    case 'choice':
      return `(?:${node.items.map((item) => writeNode(item, dialect)).join('|')})`;
    case 'capture':
      dialect.capture(node.index);
      return `(${writeNode(node.body, dialect)})`;
    case 'repeat': {
      const count = `{${node.min},${node.max === Infinity ? '' : node.max}}`;
      return `(?:${writeNode(node.body, dialect)})${count}${node.lazy ? '?' : ''}`;
    }
    default:
      return dialect.special(node);
  }
}
