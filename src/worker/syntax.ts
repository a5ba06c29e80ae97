/** Makes syntax trees fit for a structured clone. */
import type { Span } from '../types/errors.js';
import { refuseFunctions } from './refuse.js';

export interface PackedSyntax {
  /** Children come before their parents, so that a clone of a deep tree does not recurse. */
  readonly nodes: object[];
  /** A clone would copy the SQL text for each span. So each text is in a box, which is copied once. */
  readonly spans: { text: object | string }[];
}

export class SyntaxPacker {
  readonly packed: PackedSyntax = { nodes: [], spans: [] };
  private readonly copies = new Map<object, object>();
  private readonly texts = new Map<string, object>();

  constructor(private readonly sourceId: (source: object) => number) {}

  /** A copy in which each source is `{ id }`. Subtrees that were shared stay so. */
  pack<Tree>(tree: Tree, onParameter: (key: string | number) => void): Tree {
    if (typeof tree === 'function') refuseFunctions();
    if (typeof tree !== 'object' || tree === null) return tree;
    const known = this.copies.get(tree);
    if (known) return known as Tree;
    const node = tree as Record<string, unknown>;
    const copy = (Array.isArray(tree) ? [] : {}) as Record<string, unknown>;
    if (node.kind === 'parameter') onParameter(node.key as string | number);
    for (const key of Object.keys(node)) {
      const part = node[key];
      if (key === 'at' && part) copy.at = this.span(part as Span);
      else if (key === 'source' && node.kind === 'source') copy.source = { id: this.sourceId(part as object) };
      else copy[key] = node.kind === 'literal' ? part : this.pack(part, onParameter);
    }
    this.copies.set(tree, copy);
    this.packed.nodes.push(copy);
    return copy as Tree;
  }

  private span(span: Span): object {
    const text = this.texts.get(span.text) ?? (Object(span.text) as object);
    const copy = { ...span, text };
    this.texts.set(span.text, text);
    this.packed.spans.push(copy);
    return copy;
  }
}

/** Repairs the cloned trees in place. */
export function unpackSyntax({ spans }: PackedSyntax): void {
  for (const span of spans) span.text = span.text.valueOf();
}
