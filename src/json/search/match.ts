/** Which paths of a record hold a text. */
import { indexOfBytes } from '../../types/bytes.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { readWholeDocument } from '../document.js';
import { sourceText, stringOf, type JsonNode } from '../node.js';
import type { JsonSyntax } from '../options.js';
import { stepText } from '../path.js';

/** What is told of each match: its path, and the index of its value in the bytes. */
export type OnMatch = (path: string, at: number) => void;

/** Whether a range of the bytes may hold the text. */
export type MayHold = (start: number, end: number) => boolean;

const STARTS_AS_JSON = /^\s*[{["]/;
const JSON_ESCAPE = /\\(?:u[0-9a-fA-F]{4}|["\\/bfnrt])/g;
/** How many times over JSON may be held in a string. Each time takes a parse, and a level of the stack. */
const MAX_EMBEDDING = 4;

/** The step from a container to one of its items. */
export function stepTo(parent: JsonNode, index: number): string {
  return parent.kind === 'object' ? stepText(parent.keys[index]) : '[*]';
}

export class Matcher {
  constructor(
    private readonly text: string,
    private readonly syntax: JsonSyntax,
  ) {}

  /** Tells of each value whose key or text holds the text, in the order of the bytes. Its path starts with `prefix`. */
  inValue(root: JsonNode, bytes: Uint8Array, prefix: string, onMatch: OnMatch, mayHold?: MayHold, embedding = 0): void {
    const visit = (node: JsonNode, path: string, keyHolds: boolean): void => {
      if (!('items' in node)) {
        const value = node.kind === 'string' ? stringOf(node, bytes) : sourceText(node, bytes);
        const inner = embedding < MAX_EMBEDDING ? this.inString(value, embedding + 1) : [];
        if (keyHolds || (inner.length === 0 && value.includes(this.text))) onMatch(path, node.start);
        for (const steps of inner) onMatch(steps ? `${path}:${steps.replace(/^\./, '')}` : path, node.start);
        return;
      }
      if (keyHolds) onMatch(path, node.start);
      node.items.forEach((item, i) => {
        // The key lies between the item before and this one.
        if (mayHold && !mayHold(i === 0 ? node.start : node.items[i - 1].end, item.end)) return;
        visit(item, path + stepTo(node, i), node.kind === 'object' && node.keys[i].includes(this.text));
      });
    };
    visit(root, prefix, false);
  }

  /** For what is not JSON: where the text is, or `start` if it is there only with escapes; -1 if it is not there. */
  inText(bytes: Uint8Array, start: number, end: number): number {
    const at = indexOfBytes(bytes.subarray(0, end), encodeUtf8(this.text), start);
    if (at >= 0) return at;
    const unescaped = decodeUtf8(bytes, start, end).replace(JSON_ESCAPE, (each) => JSON.parse(`"${each}"`) as string);
    return unescaped.includes(this.text) ? start : -1;
  }

  /** The paths of the matches in the JSON that a string holds, if it holds any. */
  private inString(value: string, embedding: number): string[] {
    if (!STARTS_AS_JSON.test(value)) return [];
    const bytes = encodeUtf8(value);
    const root = readWholeDocument(bytes, this.syntax);
    const paths: string[] = [];
    if (!('fault' in root)) this.inValue(root, bytes, '', (path) => paths.push(path), undefined, embedding);
    return paths;
  }
}
